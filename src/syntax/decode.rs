//! Bytes to text, in the encodings that editors and spreadsheets save.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file in any encoding that people save worksheets and data in, or why it is not text.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.starts_with(&[0xFF, 0xFE, 0, 0]) || bytes.starts_with(&[0, 0, 0xFE, 0xFF]) {
        return Err("it is saved as UTF-32; save it as UTF-8".to_owned());
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) if !text.contains(is_binary) => Ok(text.into_owned()),
        None if encoding == UTF_8 && !bytes.iter().any(|&byte| is_binary(byte.into())) => {
            let valid = std::str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len);
            let (line, _) = super::line_and_column(&String::from_utf8_lossy(&bytes[..valid]));
            Err(format!(
                "it is UTF-8, but the byte 0x{:02X} in line {line} is not; type that character again",
                bytes[valid]
            ))
        }
        None if mark > 0 => Err(format!("it starts as {} but is damaged or cut short", encoding.name())),
        _ => Err("it is a binary file, not text".to_owned()),
    }
}

/// Control characters that no text file has.
fn is_binary(c: char) -> bool {
    matches!(c, '\0'..='\u{6}' | '\u{E}'..='\u{19}' | '\u{1C}'..='\u{1F}')
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16 every digit, space and line break has a zero byte, always on the same side.
    let zeros = |side: usize| bytes.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) > bytes.len() / 16 {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    // Windows-1252 next to never spells a valid sequence of UTF-8, so a file with many is damaged UTF-8.
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    if invalid > valid { WINDOWS_1252 } else { UTF_8 }
}
