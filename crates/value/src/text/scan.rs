//! Reading literals.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use core::str::FromStr;
use core::{error, fmt};

use super::escape;
use crate::exact::{Big, Decimal, Int};
use crate::flags::Names;
use crate::float::Precision;
#[cfg(not(feature = "std"))]
use crate::system_math::Float;
use crate::{Context, Flags, Limits, Number, Rules, Sign, limbs, ops};

/// Why text is not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseNumberError {
    /// It is not written as a literal.
    Malformed,
    /// It is a float too large for its precision.
    FloatOverflow,
    /// It has more bits than the limit.
    TooManyBits,
    /// It is a decimal whose scale does not fit 32 bits.
    ScaleOutOfRange,
}

impl fmt::Display for ParseNumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Malformed => "this is not a number",
            Self::FloatOverflow => "this number is too large for its kind of float",
            Self::TooManyBits => "this number has more bits than the limit allows",
            Self::ScaleOutOfRange => "this decimal's scale does not fit 32 bits",
        })
    }
}

impl error::Error for ParseNumberError {}

/// What may stand between two digits of an integer. SWI-Prolog allows a space up to radix 10.
const UNDERSCORE: &[u8] = b"_";
const UNDERSCORE_OR_SPACE: &[u8] = b"_ ";

type Scanned = Result<(Number, usize), ParseNumberError>;

impl Number {
    /// Reads one literal, as [`str::parse`] does, under other limits than the default.
    ///
    /// # Errors
    /// If the text is not exactly one literal, or the literal is out of range.
    pub fn parse_within(text: &str, limits: &Limits) -> Result<Self, ParseNumberError> {
        Self::parse_with(text, &Flags::DEFAULT, limits)
    }

    /// The same under other flags, which say whether `-0.0` keeps its sign.
    ///
    /// # Errors
    /// As [`parse_within`](Self::parse_within).
    pub fn parse_with(
        text: &str,
        flags: &Flags,
        limits: &Limits,
    ) -> Result<Self, ParseNumberError> {
        match scan_with(text, flags, limits)? {
            (number, length) if length == text.len() => Ok(number),
            _ => Err(ParseNumberError::Malformed),
        }
    }
}

impl FromStr for Number {
    type Err = ParseNumberError;

    fn from_str(text: &str) -> Result<Self, ParseNumberError> {
        Self::parse_within(text, &Limits::DEFAULT)
    }
}

/// Reads the literal that `text` starts with, which may have a minus sign, and gives its length.
pub fn scan(text: &str, limits: &Limits) -> Scanned {
    scan_with(text, &Flags::DEFAULT, limits)
}

/// The same under other flags, which say whether `-0.0` keeps its sign.
pub fn scan_with(text: &str, flags: &Flags, limits: &Limits) -> Scanned {
    let Some(magnitude) = text.strip_prefix('-') else { return unsigned(text, flags, limits) };
    let (number, length) = unsigned(magnitude, flags, limits)?;
    let negated = ops::negate(&number, &Context::of(&Rules { flags: *flags, ..Rules::DEFAULT }));
    Ok((negated.map_err(|_| ParseNumberError::Malformed)?, length + 1))
}

fn unsigned(text: &str, flags: &Flags, limits: &Limits) -> Scanned {
    let separators = if flags.names() == Names::Swi { UNDERSCORE_OR_SPACE } else { UNDERSCORE };
    let (number, length) = match text.as_bytes() {
        [b'0', b'x', ..] => integer(&text[2..], 16, UNDERSCORE, limits),
        [b'0', b'o', ..] => integer(&text[2..], 8, separators, limits),
        [b'0', b'b', ..] => integer(&text[2..], 2, separators, limits),
        [b'0', b'\'', ..] => character_code(&text[2..], limits),
        [b'0', b'f', ..] => Notation::scan(&text[2..])?.to_float(Precision::Single),
        [b'0', b'd', ..] => Notation::scan(&text[2..])?.to_decimal(limits),
        _ if let Some((radix, digits)) = radix_prefix(text) => {
            let separators = if radix <= 10 { separators } else { UNDERSCORE };
            let (number, length) = integer(digits, radix, separators, limits)?;
            return Ok((number, text.len() - digits.len() + length));
        }
        _ => {
            let notation = Notation::scan(text)?;
            let is_integer = notation.length == notation.whole.len();
            return if is_integer {
                integer_or_rational(text, separators, limits)
            } else {
                notation.to_float(Precision::Double)
            };
        }
    }?;
    Ok((number, length + 2))
}

fn integer(text: &str, radix: u32, separators: &[u8], limits: &Limits) -> Scanned {
    let digits = grouped_digits(text, radix, separators)?;
    Ok((magnitude(&ungrouped(digits), radix, limits)?.into(), digits.len()))
}

/// The radix of a literal such as `16'FF`, and the text after its quote.
fn radix_prefix(text: &str) -> Option<(u32, &str)> {
    let quote = text.bytes().take(3).position(|byte| !byte.is_ascii_digit())?;
    let digits = text[quote..].strip_prefix('\'')?;
    let radix = text[..quote].parse().ok().filter(|radix| (2..=36).contains(radix))?;
    digits.starts_with(|first: char| first.is_digit(radix)).then_some((radix, digits))
}

fn integer_or_rational(text: &str, separators: &[u8], limits: &Limits) -> Scanned {
    let (numerator, length) = integer(text, 10, separators, limits)?;
    let below = text[length..].strip_prefix('r').filter(|it| leading_digits(it).is_ok());
    let Some(below) = below else { return Ok((numerator, length)) };
    let (denominator, more) = integer(below, 10, separators, limits)?;
    let ratio = Number::from_rational_parts(&numerator, &denominator);
    Ok((ratio.ok_or(ParseNumberError::Malformed)?, length + 1 + more))
}

fn character_code(text: &str, limits: &Limits) -> Scanned {
    let (character, length) = match text.chars().next() {
        Some('\\') => escape(&text[1..]).map(|(character, length)| (character, length + 1)),
        Some('\'') => text.starts_with("''").then_some(('\'', 2)),
        Some('\n' | '\r') | None => None,
        Some(character) => Some((character, character.len_utf8())),
    }
    .ok_or(ParseNumberError::Malformed)?;
    let code = Number::from(u32::from(character)).within(limits);
    Ok((code.map_err(|_| ParseNumberError::TooManyBits)?, length))
}

fn leading_digits(text: &str) -> Result<&str, ParseNumberError> {
    grouped_digits(text, 10, UNDERSCORE)
}

/// One or more digits, with single separators between them.
fn grouped_digits<'a>(
    text: &'a str,
    radix: u32,
    separators: &[u8],
) -> Result<&'a str, ParseNumberError> {
    let bytes = text.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(|&byte| char::from(byte).is_digit(radix));
    let mut length = 0;
    while is_digit(length) {
        let grouped =
            bytes.get(length + 1).is_some_and(|it| separators.contains(it)) && is_digit(length + 2);
        length += 1 + usize::from(grouped);
    }
    if length == 0 { Err(ParseNumberError::Malformed) } else { Ok(&text[..length]) }
}

fn ungrouped(digits: &str) -> Cow<'_, str> {
    if digits.contains(['_', ' ']) { digits.replace(['_', ' '], "").into() } else { digits.into() }
}

fn magnitude(digits: &str, radix: u32, limits: &Limits) -> Result<Int<'static>, ParseNumberError> {
    let allow = |bits| limits.allow_bits(bits).map_err(|_| ParseNumberError::TooManyBits);
    let after_the_first = digits.trim_start_matches('0').len().saturating_sub(1);
    allow((after_the_first as f64 * f64::from(radix).log2()) as u64)?;
    let value = match i128::from_str_radix(digits, radix) {
        Ok(small) => Int::Small(small),
        Err(_) => {
            let limbs =
                limbs::parse(digits, radix, limbs::InterruptCheck::NONE).unwrap_or_default();
            Big::new(Sign::Plus, limbs.ok_or(ParseNumberError::Malformed)?).into()
        }
    };
    allow(value.bits()).map(|()| value)
}

/// Digits with an optional fraction and exponent.
struct Notation<'a> {
    whole: &'a str,
    fraction: &'a str,
    exponent: i64,
    length: usize,
    /// The text from its first digit on.
    text: &'a str,
}

impl<'a> Notation<'a> {
    fn scan(text: &'a str) -> Result<Self, ParseNumberError> {
        let whole = leading_digits(text)?;
        let mut notation = Self { whole, fraction: "", exponent: 0, length: whole.len(), text };
        if let Some(rest) = text[notation.length..].strip_prefix('.')
            && let Ok(fraction) = leading_digits(rest)
        {
            notation.fraction = fraction;
            notation.length += 1 + fraction.len();
        }
        if let Some(signed) = text[notation.length..].strip_prefix(['e', 'E'])
            && let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed)
            && let Ok(digits) = leading_digits(unsigned)
        {
            // Saturates far past every range, but with room left to add a count of digits.
            let size = ungrouped(digits).parse().unwrap_or(i64::MAX).min(1 << 60);
            notation.exponent = if signed.starts_with('-') { -size } else { size };
            notation.length += 1 + signed.len() - unsigned.len() + digits.len();
        }
        Ok(notation)
    }

    /// All the digits, and the scale that goes with them.
    fn digits_and_scale(&self) -> (String, i64) {
        let fraction = ungrouped(self.fraction);
        let scale = fraction.len() as i64 - self.exponent;
        (ungrouped(self.whole).into_owned() + &fraction, scale)
    }

    fn to_decimal(&self, limits: &Limits) -> Scanned {
        let (digits, scale) = self.digits_and_scale();
        let scale = scale.try_into().map_err(|_| ParseNumberError::ScaleOutOfRange)?;
        Ok((Decimal { coefficient: magnitude(&digits, 10, limits)?, scale }.into(), self.length))
    }

    fn to_float(&self, precision: Precision) -> Scanned {
        for (name, special) in [("1.0Inf", f64::INFINITY), ("1.5NaN", f64::NAN)] {
            if self.text.starts_with(name) {
                return Ok((Number::any_float(precision, special), name.len()));
            }
        }
        let (digits, scale) = self.digits_and_scale();
        // Rust's reader saturates the exponent, so a long literal must not offset its length by it.
        let digits = digits.trim_start_matches('0');
        let text = format!("0.{digits}e{}", (digits.len() as i64 - scale).clamp(-9999, 9999));
        let value = match precision {
            Precision::Single => text.parse::<f32>().map(f64::from),
            Precision::Double => text.parse::<f64>(),
        };
        let number = Number::float(
            precision,
            value.map_err(|_| ParseNumberError::Malformed)?,
            &Flags::DEFAULT,
        );
        Ok((number.map_err(|_| ParseNumberError::FloatOverflow)?, self.length))
    }
}
