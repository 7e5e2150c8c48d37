//! Numbers as messages and reports show them.

/// A count in three digits and a prefix.
///
/// ```
/// let counts = [7.0, 999.0, 999_600.0, 1.234e9, 45.67e12].map(fernery::units::short_count);
/// assert_eq!(counts, ["7", "999", "1.00M", "1.23G", "45.7T"]);
/// ```
pub fn short_count(count: f64) -> String {
    let prefixes = [(1e15, "P"), (1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    let Some((unit, prefix)) = prefixes.into_iter().find(|&(unit, _)| count >= 0.9995 * unit)
    else {
        return format!("{count:.0}");
    };
    let scaled = count / unit;
    let decimals = usize::from(scaled < 99.95) + usize::from(scaled < 9.995);
    format!("{scaled:.decimals$}{prefix}")
}

/// Six decimals without trailing zeros, or an exponent where those would say too little or too much.
///
/// ```
/// let numbers = [0.5, 2.0 / 3.0, 1e-17, 2.5e-7].map(fernery::units::short_decimal);
/// assert_eq!(numbers, ["0.5", "0.666667", "0", "2.500e-7"]);
/// ```
pub fn short_decimal(value: f64) -> String {
    if value.abs() >= 1e9 || (1e-14..1e-4).contains(&value.abs()) {
        return format!("{value:.3e}");
    }
    // Adding zero turns -0 into 0.
    ((value * 1e6).round() / 1e6 + 0.0).to_string()
}
