//! Numbers and flags, as the values of attributes spell them.

use crate::limits;

pub fn parse_flag(text: &str) -> Option<bool> {
    let is_any = |words: [&str; 2]| words.iter().any(|word| word.eq_ignore_ascii_case(text.trim()));
    if is_any(["true", "yes"]) {
        Some(true)
    } else if is_any(["false", "no"]) {
        Some(false)
    } else {
        leading_number(text).map(|number| number.abs() >= 1.0)
    }
}

/// The finite number that `text` starts with, after any blanks. What follows it, such as a unit, is ignored.
pub fn leading_number(text: &str) -> Option<f64> {
    let text = text.trim_start();
    let bytes = text.as_bytes();
    let after_sign = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
    let after_digits = |at: usize| at + bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = after_digits(after_sign(0));
    if bytes.get(end) == Some(&b'.') {
        end = after_digits(end + 1);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) && bytes.get(after_sign(end + 1)).is_some_and(u8::is_ascii_digit) {
        end = after_digits(after_sign(end + 1));
    }
    text[..end].parse().ok().filter(|number: &f64| number.is_finite())
}

pub fn coordinate(text: &str) -> Option<f64> {
    leading_number(text).filter(|number| number.abs() <= limits::FARTHEST_COORDINATE)
}

#[cfg(test)]
mod tests {
    use super::leading_number;

    #[test]
    fn numbers_may_carry_blanks_and_units() {
        for (text, expected) in [(" 14px", 14.0), ("-.5", -0.5), ("1e2", 100.0), ("2em", 2.0), ("+3.,4", 3.0)] {
            assert_eq!(leading_number(text), Some(expected), "{text}");
        }
        for text in ["", "nan", "inf", "-", ".", "1e999", "px"] {
            assert_eq!(leading_number(text), None, "{text}");
        }
    }
}
