//! Lines, whichever system ended them.

pub fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Each line with the break that ends it.
pub fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut length = text.split_inclusive(is_line_break).next()?.len();
        length += usize::from(text[..length].ends_with('\r') && text[length..].starts_with('\n'));
        let line;
        (line, text) = text.split_at(length);
        Some(line)
    })
}

/// The line and the column, both from 1, of what follows `before`.
pub fn line_and_column(before: &str) -> (usize, usize) {
    // Every diagnostic counts from the top of its file, so this scans bytes instead of decoding characters.
    let bytes = before.as_bytes();
    let pairs = bytes.iter().zip(bytes.iter().skip(1)).filter(|&(&a, &b)| (a == b'\r') & (b == b'\n')).count();
    let plain = bytes.iter().filter(|&&byte| matches!(byte, b'\n' | b'\r')).count();
    let rare: usize = ['\u{85}', '\u{2028}', '\u{2029}'].iter().map(|&c| before.matches(c).count()).sum();
    (plain - pairs + rare + 1, before.chars().rev().take_while(|&c| !is_line_break(c)).count() + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_break_ends_one_line() {
        let parts = ["a\r\n", "b\r", "\r\n", "\n", "c\u{85}", "d\u{2028}", "\u{2029}", "ηx"];
        assert_eq!(lines(&parts.concat()).collect::<Vec<_>>(), parts);
        assert_eq!(line_and_column(&parts.concat()), (8, 3));
        assert_eq!((lines("").count(), line_and_column("")), (0, (1, 1)));
    }
}
