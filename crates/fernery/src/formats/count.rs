//! Whole numbers as people abbreviate them.

use super::ParseError;
use super::message::quoted;

/// Reads `5000000000`, `5_000_000_000`, `5e9`, `2.5e9` or `5G` exactly. The suffixes are `k`, `M`,
/// `G`, `T` and `P`, in either case.
pub fn parse_count(text: &str) -> Result<u64, ParseError> {
    let fault = |cause| ParseError::new(format_args!("{} {cause}", quoted(text)));
    let (digits, exponent) =
        decimal(text).ok_or_else(|| fault("is not a count such as 5000000, 5e6 or 5M"))?;
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return Ok(0);
    }
    let exponent = exponent + (digits.len() - significant.len()) as i64;
    if exponent < 0 {
        return Err(fault("is not a whole number"));
    }
    let scale = u32::try_from(exponent).ok().and_then(|exponent| 10_u64.checked_pow(exponent));
    let count = scale.and_then(|scale| significant.parse::<u64>().ok()?.checked_mul(scale));
    count.ok_or_else(|| fault("is too large"))
}

/// The digits of `text` and the power of ten that they stand at. An `f64` would round above 2^53.
fn decimal(text: &str) -> Option<(String, i64)> {
    let text = text.trim().replace('_', "").to_ascii_lowercase();
    let suffixed = ['k', 'm', 'g', 't', 'p']
        .into_iter()
        .zip(1..)
        .find_map(|(suffix, thousands)| Some((text.strip_suffix(suffix)?, 3 * thousands)));
    let (mantissa, exponent) = match (suffixed, text.split_once('e')) {
        (Some((mantissa, exponent)), _) => (mantissa.trim_end(), exponent),
        (None, Some((mantissa, exponent))) => (mantissa, exponent.parse::<i32>().ok()?),
        (None, None) => (text.as_str(), 0),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let valid = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    valid.then(|| (digits, i64::from(exponent) - fraction.len() as i64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_exact() {
        for text in ["2500000000", "2_500_000_000", "2.5e9", "2.5E+09", "2.5G", " 2500 m "] {
            assert_eq!(parse_count(text), Ok(2_500_000_000), "{text}");
        }
        assert_eq!(parse_count("1.8446744073709551615e19"), Ok(u64::MAX));
        assert_eq!(parse_count("9007199254740.993k"), Ok((1 << 53) + 1));
        assert_eq!(parse_count("0e99"), Ok(0));
    }

    #[test]
    fn faults_are_named() {
        for (text, cause) in [
            ("1.2345k", "not a whole number"),
            ("18446744073709551616", "too large"),
            ("1e2147483647", "too large"),
            ("-5", "not a count"),
            ("5,000", "not a count"),
            ("G", "not a count"),
        ] {
            assert!(parse_count(text).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
