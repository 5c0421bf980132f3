//! Amounts of memory: the default limit, and sizes as people write them.

const UNITS: [&str; 5] = ["", "K", "M", "G", "T"];

/// Three quarters of the memory of the machine or container, on systems that tell it.
pub fn default_limit() -> Option<usize> {
    let read = |path: &str| std::fs::read_to_string(path).ok();
    let total: u64 = read("/proc/meminfo")?.strip_prefix("MemTotal:")?.split_whitespace().next()?.parse().ok()?;
    let container = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"];
    let caps = container.into_iter().filter_map(|path| read(path)?.trim().parse().ok());
    usize::try_from(caps.fold(total << 10, u64::min) / 4 * 3).ok()
}

/// Bytes from text such as `500M`, `1.5 GB` or `2GiB`. The units are powers of 1024.
pub fn parse_size(text: &str) -> Result<usize, &'static str> {
    let upper = text.to_ascii_uppercase();
    let (number, unit) = upper.split_at(upper.find(char::is_alphabetic).unwrap_or(upper.len()));
    let unit = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(unit);
    let (Ok(number), Some(power)) = (number.trim().parse::<f64>(), UNITS.iter().position(|known| *known == unit))
    else {
        return Err("write a size such as 500M or 4G");
    };
    match (number * 1024f64.powi(power as i32)) as usize {
        bytes if bytes < 1 << 20 => Err("the least is 1M; write a size such as 500M or 4G"),
        bytes => Ok(bytes),
    }
}

/// A size that [`parse_size`] reads, to one decimal.
pub fn format_size(bytes: usize) -> String {
    let power = (bytes.max(1).ilog2() as usize / 10).min(UNITS.len() - 1);
    format!("{}{}", (bytes as f64 / 1024f64.powi(power as i32) * 10.0).round() / 10.0, UNITS[power])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_in_their_usual_spellings() {
        for text in ["1.5G", "1.5 gb", "1536MiB", "1572864k", "1610612736"] {
            assert_eq!(parse_size(text), Ok(3 << 29), "{text}");
        }
        for text in ["", "G", "-1G", "500", "4X", "inf", "1e9"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
        assert_eq!((format_size(3 << 29), format_size(200 << 20)), ("1.5G".into(), "200M".into()));
    }
}
