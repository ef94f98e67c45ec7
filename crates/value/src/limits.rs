//! Bounds on the size of numbers and goals.

use alloc::borrow::Cow;

use crate::inline::{self, Inline};
use crate::number::Value;
use crate::{Fault, Flags, Number};

/// Bounds on the work that one goal can ask for. Each is checked before the work is done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limits {
    max_bits: u64,
    max_nodes: u64,
    max_stack: u64,
}

impl Limits {
    /// Integers of 2<sup>26</sup> bits (20 million digits), goals of 10 million nodes, and a stack
    /// of 1 GiB.
    pub const DEFAULT: Self = Self { max_bits: 1 << 26, max_nodes: 10_000_000, max_stack: 1 << 30 };

    /// The highest that the limits on bits and nodes go. A number of this many bits takes 256 MiB.
    pub const CEILING: u64 = 1 << 31;

    /// The most bits in the magnitude of an integer, a decimal's coefficient or a rational's part. Past it lies
    /// `resource_error(memory)`.
    #[inline]
    pub const fn max_bits(&self) -> u64 {
        self.max_bits
    }

    /// The most nodes in one goal, counting a shared subterm at each use. Past it lies
    /// `resource_error(term_size)`.
    #[inline]
    pub const fn max_nodes(&self) -> u64 {
        self.max_nodes
    }

    /// The most bytes in a predicate's unfinished calls and choice points, with the digits that they
    /// keep alive. Past it lies `resource_error(stack)`. They lie on three stacks, each of which keeps
    /// its room until the run ends, so at worst a run takes about three times this much.
    #[inline]
    pub const fn max_stack(&self) -> u64 {
        self.max_stack
    }

    /// These limits with another [`max_stack`](Self::max_stack).
    #[must_use]
    pub fn with_max_stack(self, bytes: u64) -> Self {
        Self { max_stack: bytes, ..self }
    }

    /// These limits with another [`max_bits`](Self::max_bits), clamped between 1 and
    /// [`CEILING`](Self::CEILING).
    #[must_use]
    pub fn with_max_bits(self, bits: u64) -> Self {
        Self { max_bits: bits.clamp(1, Self::CEILING), ..self }
    }

    /// These limits with another [`max_nodes`](Self::max_nodes), clamped between 1 and
    /// [`CEILING`](Self::CEILING).
    #[must_use]
    pub fn with_max_nodes(self, nodes: u64) -> Self {
        Self { max_nodes: nodes.clamp(1, Self::CEILING), ..self }
    }

    #[inline]
    pub(crate) fn allow_bits(&self, bits: u64) -> Result<(), Fault> {
        if bits <= self.max_bits { Ok(()) } else { Err(Fault::TooManyBits) }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// All that an operation's answer depends on besides its operands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    /// The flags.
    pub flags: Flags,
    /// The limits.
    pub limits: Limits,
}

impl Rules {
    /// The default flags and limits.
    pub const DEFAULT: Self = Self { flags: Flags::DEFAULT, limits: Limits::DEFAULT };

    /// Checks that a number from outside is one that these rules could have made, but for the sign
    /// of a zero. Operations rely on it.
    #[inline(always)]
    pub fn check(&self, number: &Number) -> Result<(), Fault> {
        // Only for speed: a small number needs no closer look.
        let is_small = Inline::<i64>::of(number).is_some() || inline::small_ratio(number).is_some();
        if is_small && self.admit_every_word(i64::BITS) {
            return Ok(());
        }
        self.check_closely(number)
    }

    #[inline]
    fn check_closely(&self, number: &Number) -> Result<(), Fault> {
        // Only for speed: it need not be taken apart if its digits are well within the limit.
        if (1..=self.limits.max_bits / 8).contains(&inline::heap_bytes(number)) {
            return Ok(());
        }
        match number.value() {
            Value::Float(_, x) if x.is_nan() && !self.flags.admits_nan() => Err(Fault::Undefined),
            Value::Float(_, x) if x.is_infinite() && !self.flags.admits_infinity() => {
                Err(Fault::FloatOverflow)
            }
            _ => self.limits.allow_bits(number.bits()),
        }
    }

    /// The number, if it passes the [`check`](Self::check). A zero loses its sign, unless that is kept.
    #[inline(always)]
    pub fn admit(&self, number: Number) -> Result<Number, Fault> {
        self.check(&number)?;
        Ok(match number.is_negative_zero().then(|| number.value()) {
            Some(Value::Float(precision, x)) => Number::any_float(precision, self.flags.signed(x)),
            _ => number,
        })
    }

    /// [`admit`](Self::admit) for borrowed numbers, which are copied only if one is to change.
    #[inline]
    pub fn admit_all<'a>(&self, numbers: &'a [Number]) -> Result<Cow<'a, [Number]>, Fault> {
        if numbers.iter().any(Number::is_negative_zero) {
            return numbers.iter().map(|number| self.admit(number.clone())).collect();
        }
        numbers.iter().try_for_each(|number| self.check(number)).map(|()| Cow::Borrowed(numbers))
    }

    /// Whether every machine integer of this width is within the limits, so that none needs a check.
    #[inline]
    pub fn admit_every_word(&self, bits: u32) -> bool {
        u64::from(bits) <= self.limits.max_bits
    }
}
