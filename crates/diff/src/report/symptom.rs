//! Whether two answers differ, and in what way.

use std::fmt::{self, Display};

use num_traits::Zero;
use wamalu::{BigInt, Kind, Number};

use crate::edges::integers::power_of_2;
use crate::goals::Family;
use crate::goals::{Answer, ErrorTerm, Goal, Profile, Reference};
use crate::number::{approximate, exact, float_of, is_special};

/// Maths libraries differ by up to this many floats.
const LAST_BITS: u64 = 4;

/// The way in which an engine's answer differs from the unit's, the worst first. Errors go by name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symptom {
    Crash,
    Hang,
    LateCrash,
    Skipped,
    WrongValue,
    /// At a word of this many bits.
    Wraps(u64),
    /// An integer that is only as precise as a float.
    LowBitsLost,
    /// A number where this error is due.
    MissedError(String),
    /// This error where a number is due.
    NeedlessError(String),
    /// The right value, in this kind.
    WrongKind(&'static str),
    /// An infinity or a NaN where an error is due.
    Unchecked,
    Misrounded,
    SignOfZero,
    /// The engine's error, and the unit's.
    OtherError(String, String),
    OtherCulprit,
    LastBit,
}

impl Symptom {
    /// `None` if they agree.
    pub fn of(
        goal: &Goal,
        ours: &Answer,
        theirs: &Answer,
        reference: &mut Reference,
    ) -> Option<Self> {
        if agree(goal, ours, theirs, reference) {
            return None;
        }
        let profile = reference.profile;
        Some(match (ours, theirs) {
            (_, Answer::Crash(_)) => Self::Crash,
            (_, Answer::Hang) => Self::Hang,
            (_, Answer::LateCrash(_)) => Self::LateCrash,
            (_, Answer::Skipped) => Self::Skipped,
            (Answer::Error(ours), Answer::Error(theirs)) if ours.class == theirs.class => {
                Self::OtherCulprit
            }
            (Answer::Error(ours), Answer::Error(theirs)) => {
                Self::OtherError(theirs.name().into(), ours.name().into())
            }
            (_, Answer::Error(theirs)) => Self::NeedlessError(theirs.name().into()),
            (_, Answer::Value(theirs)) if *ours == Answer::int_overflow() => {
                match reference.unbounded(goal) {
                    Some(Answer::Value(ours)) => wrapping_width(goal, &ours, theirs, profile)
                        .map_or(Self::WrongValue, Self::Wraps),
                    _ => Self::WrongValue,
                }
            }
            (Answer::Error(_), Answer::Value(theirs)) if is_special(theirs) => Self::Unchecked,
            (Answer::Error(ours), _) => Self::MissedError(ours.name().into()),
            (Answer::Value(ours), Answer::Value(theirs)) => {
                Self::of_values(goal, ours, theirs, profile)
            }
            _ => Self::WrongValue,
        })
    }

    fn of_values(goal: &Goal, ours: &Number, theirs: &Number, profile: &Profile) -> Self {
        let (x, y) = (approximate(ours), approximate(theirs));
        let is_near = x.is_finite()
            && y.is_finite()
            && (x == 0.0) == (y == 0.0)
            && x.to_bits().abs_diff(y.to_bits()) <= LAST_BITS;
        let is_a_float = |it: &Number| exact(&Number::from_f64(approximate(it))) == exact(it);
        match ours.kind() {
            kind if kind != theirs.kind() && (is_near || x == y) => {
                Self::WrongKind(kind_name(theirs.kind()))
            }
            Kind::Float if x == 0.0 && y == 0.0 => Self::SignOfZero,
            Kind::Float if is_near && Family::is_of_the_c_library(goal.name()) => Self::LastBit,
            Kind::Float if is_near => Self::Misrounded,
            Kind::Integer if let Some(bits) = wrapping_width(goal, ours, theirs, profile) => {
                Self::Wraps(bits)
            }
            Kind::Integer if is_near && is_a_float(theirs) && ours.bits() > 53 => Self::LowBitsLost,
            _ => Self::WrongValue,
        }
    }

    /// Whether a simpler goal with the symptom `next` may stand for a goal with this one. A wrong
    /// value can look like a milder fault by chance.
    pub fn may_shrink_to(&self, next: &Self) -> bool {
        let is_milder = matches!(
            self,
            Self::Wraps(_)
                | Self::LowBitsLost
                | Self::Misrounded
                | Self::SignOfZero
                | Self::LastBit
        );
        let is_narrower = matches!((self, next), (Self::Wraps(wide), Self::Wraps(it)) if it < wide);
        self == next || is_narrower || is_milder && *next == Self::WrongValue
    }

    /// Whether some symptom displays as this text.
    pub fn is_a_name(text: &str) -> bool {
        use Symptom::*;
        let plain = [
            Crash,
            Hang,
            LateCrash,
            Skipped,
            WrongValue,
            LowBitsLost,
            Unchecked,
            Misrounded,
            SignOfZero,
            OtherCulprit,
            LastBit,
        ];
        let words: Vec<_> = text.split(' ').collect();
        matches!(
            words[..],
            ["wraps", "at", _, "bits"]
                | ["misses" | "raises", _, ..]
                | ["gives", "a" | "an", _]
                | [_, .., "for", _]
        ) || plain.iter().any(|it| it.to_string() == text)
    }

    /// Whether it names a cause by itself, whatever the function and the operands.
    pub fn is_a_cause(&self) -> bool {
        matches!(
            self,
            Self::Wraps(_)
                | Self::Unchecked
                | Self::SignOfZero
                | Self::OtherError(..)
                | Self::OtherCulprit
                | Self::LastBit
        )
    }
}

pub fn agree(goal: &Goal, ours: &Answer, theirs: &Answer, reference: &mut Reference) -> bool {
    let digits = reference.profile.float_digits;
    // A bounded engine may know the true answer, or meet another error before the overflow.
    is_same(ours, theirs, digits)
        || *ours == Answer::int_overflow()
            && reference.unbounded(goal).is_some_and(|it| is_same(&it, theirs, digits))
}

fn is_same(ours: &Answer, theirs: &Answer, digits: Option<usize>) -> bool {
    let is_same_number = |x: &Number, y: &Number| match (float_of(x), float_of(y), digits) {
        (Some(x), Some(y), _) if x.is_nan() => y.is_nan(),
        (Some(x), Some(y), Some(digits)) if x.is_finite() && x != 0.0 => {
            // The largest floats round up to text that reads as an infinity.
            (y / x - 1.0).abs() <= 0.51 * 10_f64.powi(1 - digits as i32)
                || format!("{x:.*e}", digits - 1).parse() == Ok(y)
        }
        _ => false,
    };
    match (ours, theirs) {
        _ if ours == theirs => true,
        (Answer::Value(x), Answer::Value(y)) => is_same_number(x, y),
        (Answer::Error(ErrorTerm { class, culprit }), Answer::Error(theirs)) => {
            *class == theirs.class
                && culprit.as_ref().zip(theirs.culprit.as_ref()).is_none_or(|(x, y)| {
                    x == y || x.value().zip(y.value()).is_some_and(|(x, y)| is_same_number(x, y))
                })
        }
        _ => false,
    }
}

/// The widest word of which `theirs` is what it keeps of `ours`.
fn wrapping_width(goal: &Goal, ours: &Number, theirs: &Number, profile: &Profile) -> Option<u64> {
    // A large float is a multiple of any word's range, so a 0 for it says nothing.
    if goal.numbers().any(|it| it.kind() != Kind::Integer) {
        return None;
    }
    let (x, y) = (BigInt::try_from(ours).ok()?, BigInt::try_from(theirs).ok()?);
    let own = profile.integers.as_ref().map(|it| Number::from(*it.end()).bits() + 1);
    let mut widths = own
        .into_iter()
        .chain([128, 64, 32].into_iter().filter(|&it| own.is_none_or(|own| it < own)));
    widths.find(|&bits| {
        x.bits() >= bits && y.bits() <= bits && ((&x - &y) % power_of_2(bits)).is_zero()
    })
}

pub fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Integer => "an integer",
        Kind::Float => "a float",
        Kind::Float32 => "a float32",
        Kind::Decimal => "a decimal",
        _ => "a rational",
    }
}

impl Display for Symptom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Crash => f.write_str("crashes"),
            Self::Hang => f.write_str("hangs"),
            Self::LateCrash => f.write_str("crashes after other goals"),
            Self::Skipped => f.write_str("skips the clause"),
            Self::WrongValue => f.write_str("wrong value"),
            Self::Wraps(bits) => write!(f, "wraps at {bits} bits"),
            Self::LowBitsLost => f.write_str("loses low bits"),
            Self::MissedError(name) => write!(f, "misses {name}"),
            Self::NeedlessError(name) => write!(f, "raises {name}"),
            Self::WrongKind(kind) => write!(f, "gives {kind}"),
            Self::Unchecked => f.write_str("inf or nan for an error"),
            Self::Misrounded => f.write_str("misrounds"),
            Self::SignOfZero => f.write_str("sign of zero"),
            Self::OtherError(theirs, ours) => write!(f, "{theirs} for {ours}"),
            Self::OtherCulprit => f.write_str("blames another term"),
            Self::LastBit => f.write_str("last bit"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_float_may_be_printed_with_too_few_digits() {
        let agrees = |ours: f64, text| is_same(&ours.into(), &Answer::read(text), Some(15));
        assert!(agrees(0.1 + 0.2, "0.3") && agrees(-f64::MAX, "-1.79769313486232e308"));
        assert!(!agrees(0.3, "0.30000000000001") && !agrees(1e308, "inf"));
    }
}
