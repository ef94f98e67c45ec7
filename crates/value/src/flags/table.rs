//! The one table of flags.

use alloc::borrow::ToOwned;

use super::flag::{Flag, FlagError};
use super::precision::DecimalPrecision;

const ROUNDING_FUNCTION: Flag = Flag {
    name: "integer_rounding_function",
    value: "toward_zero",
    choices: &["toward_zero", "down"],
    range: None,
    writable: false,
};

/// Which of the built-in evaluables can be named. The VM has the lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Names {
    /// Every one.
    All,
    /// Those that SWI-Prolog has.
    Swi,
    /// Those that Scryer Prolog has.
    Scryer,
}

/// Makes, from each row, a field of [`Flags`], the enum of its values, and their Prolog names. The
/// first value is the default.
macro_rules! flags {
    ($(
        $(#[$about:meta])*
        $flag:ident: $values:ident { $($(#[$meaning:meta])* $variant:ident = $atom:literal,)* }
    )*) => {
        /// The choices that change what arithmetic answers. Start from [`Flags::DEFAULT`] or a
        /// [`dialect`](Self::dialect), then assign to fields or call [`set`](Self::set).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub struct Flags {
            $($(#[$about])* pub $flag: $values,)*
            /// The significant digits of a decimal quotient or function.
            pub decimal_precision: DecimalPrecision,
            pub(crate) names: Names,
        }

        $(
            $(#[$about])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            #[non_exhaustive]
            pub enum $values {
                $($(#[$meaning])* $variant,)*
            }
        )*

        impl Flags {
            /// Rounding and division on every kind of number.
            pub const DEFAULT: Self = Self {
                $($flag: [$($values::$variant),*][0],)*
                decimal_precision: DecimalPrecision::DEFAULT,
                names: Names::All,
            };

            /// Every flag with its present value, the read-only ones too.
            pub fn iter(&self) -> impl Iterator<Item = Flag> + use<> {
                let flags = [ROUNDING_FUNCTION, $(Flag {
                    name: stringify!($flag),
                    value: match self.$flag { $($values::$variant => $atom,)* },
                    choices: &[$($atom),*],
                    range: None,
                    writable: true,
                },)* self.decimal_precision.as_flag()];
                flags.into_iter()
            }

            /// Does what `set_prolog_flag/2` does.
            ///
            /// # Errors
            /// If there is no such flag, it has no such value, or it is read-only.
            pub fn set(&mut self, name: &str, value: &str) -> Result<(), FlagError> {
                match (name, value) {
                    $($((stringify!($flag), $atom) => self.$flag = $values::$variant,)*)*
                    ("decimal_precision", _)
                        if let Some(it) = value.parse().ok().and_then(DecimalPrecision::new) =>
                    {
                        self.decimal_precision = it;
                    }
                    _ => return Err(self.refusal(name, value)),
                }
                Ok(())
            }
        }
    };
}

flags! {
    /// The kind of number that `truncate`, `floor`, `ceiling` and `round` answer.
    rounding_result: RoundingResult {
        /// The argument's own: `floor(2.5)` is `2.0`.
        ArgumentType = "argument_type",
        /// An integer: `floor(2.5)` is `2`.
        Integer = "integer",
    }
    /// What `truncate`, `floor`, `ceiling`, `round`, `float_integer_part` and
    /// `float_fractional_part` accept.
    rounding_operand: RoundingOperand {
        /// Any number.
        Number = "number",
        /// Any but an integer, which is a `type_error(float, N)`.
        NonInteger = "non_integer",
    }
    /// Where `round` sends a number that lies halfway between two integers.
    round_ties: RoundTies {
        /// `round(-3.5)` is −4.
        AwayFromZero = "away_from_zero",
        /// `round(-3.5)` is −3.
        TowardPositive = "toward_positive",
        /// `round(2.5)` is 2, and `round(3.5)` is 4.
        ToEven = "to_even",
    }
    /// What `//`, `rem`, `div` and `mod` accept.
    division_operands: DivisionOperands {
        /// Any number.
        Number = "number",
        /// Integers; any other number is a `type_error(integer, N)`.
        Integer = "integer",
    }
    /// What `rem` and `mod` answer for floats.
    float_remainder: FloatRemainder {
        /// `X - (X // Y) * Y`, each step rounded: `1.0 rem 0.1` is `0.0`.
        Equation = "equation",
        /// The remainder of the exact quotient, as C's `fmod`: `1.0 rem 0.1` is
        /// `0.09999999999999995`.
        Exact = "exact",
    }
    /// What `/` answers where its wider operand is a decimal, and `^` for a negative exponent.
    decimal_quotient: DecimalQuotient {
        /// A float: `0d1 / 4` is `0.25`.
        Float = "float",
        /// A decimal of up to `decimal_precision` digits: `0d1 / 4` is `0d0.25`.
        Decimal = "decimal",
    }
    /// What a float that is too large becomes.
    float_overflow: FloatOverflow {
        /// `evaluation_error(float_overflow)`.
        Error = "error",
        /// An infinity of its sign.
        Infinity = "infinity",
    }
    /// What a float divided by zero becomes, and a function at a pole, such as `log(0.0)`.
    float_zero_div: FloatZeroDiv {
        /// An error.
        Error = "error",
        /// An infinity of its sign.
        Infinity = "infinity",
    }
    /// What a float result that has no value becomes.
    float_undefined: FloatUndefined {
        /// `evaluation_error(undefined)`.
        Error = "error",
        /// A NaN.
        Nan = "nan",
    }
    /// Whether a float's zero has a sign.
    float_zero: FloatZero {
        /// `-0.0` is `0.0`.
        Unsigned = "unsigned",
        /// `-0.0` is kept.
        Signed = "signed",
    }
    /// What becomes of an infinity or a NaN where the flags above make it an error.
    float_specials: FloatSpecials {
        /// It is that error wherever it appears.
        Refused = "refused",
        /// It can be named, handed in, compared, negated and rounded. To compute one is the error.
        Passed = "passed",
    }
    /// The error of `log`, `atanh` and `lgamma` at a pole.
    float_pole: FloatPole {
        /// `evaluation_error(undefined)`.
        Undefined = "undefined",
        /// `evaluation_error(float_overflow)`, which `lgamma` has for every negative number.
        Overflow = "overflow",
    }
    /// The error of `0.0 / 0`.
    zero_by_zero: ZeroByZero {
        /// `evaluation_error(zero_divisor)`.
        ZeroDivisor = "zero_divisor",
        /// `evaluation_error(undefined)`.
        Undefined = "undefined",
    }
    /// What `atan2(0, 0)` answers.
    atan2_origin: Atan2Origin {
        /// `evaluation_error(undefined)`.
        Undefined = "undefined",
        /// `0.0`, or what IEEE 754 makes of the zeros' signs.
        Zero = "zero",
    }
    /// What `/` answers for two integers.
    integer_quotient: IntegerQuotient {
        /// A float: `4 / 2` is `2.0`.
        Float = "float",
        /// An integer if there is no remainder: `4 / 2` is `2`, and `4 / inf` is `0`.
        IntegerIfWhole = "integer_if_whole",
    }
    /// What `/` answers where its wider operand is a rational.
    rational_quotient: RationalQuotient {
        /// The exact quotient.
        Rational = "rational",
        /// The float nearest to that.
        Float = "float",
    }
    /// What `/`, `sqrt` and the logarithms make of an exact operand beyond the normal floats.
    huge_operands: HugeOperands {
        /// `log10(10^400)` is `400.0`.
        Accepted = "accepted",
        /// It overflows or underflows first.
        Overflow = "overflow",
        /// It is accepted, but `sqrt` and the logarithms of one that is too large overflow.
        OverflowInFunctions = "overflow_in_functions",
    }
    /// How `integer/1` rounds.
    integer_direction: IntegerDirection {
        /// `integer(2.5)` is 2.
        TowardZero = "toward_zero",
        /// As `round` does: `integer(2.5)` is 3.
        Nearest = "nearest",
    }
    /// When a power is exact.
    power_result: PowerResult {
        /// `**` never is. `^` is for an exact base and an integer exponent.
        ByOperator = "by_operator",
        /// The same, but not for a rational base.
        FloatForRationals = "float_for_rationals",
        /// Both are wherever they can be: `2 ** 3` is `8`, `8 ^ 1r3` is `2`, `2.0 ^ 0` is `1`. But
        /// `2 ^ -1` is `0.5`, and `0 ^ -1` a zero divisor.
        ExactIfPossible = "exact_if_possible",
    }
    /// What `min` and `max` make of the operand that they choose.
    min_max: MinMax {
        /// It is widened: `max(2, 1.0)` is `2.0`.
        Widened = "widened",
        /// It is unchanged. On a tie it is the wider, and it is a NaN only if both are.
        Unchanged = "unchanged",
        /// The same, but operands of two kinds must be within the range of floats.
        UnchangedWithinFloats = "unchanged_within_floats",
    }
    /// What `float_integer_part` and `float_fractional_part` answer.
    float_parts: FloatParts {
        /// A number of the argument's kind.
        ArgumentType = "argument_type",
        /// The same, where a fraction of zero has the argument's sign, as from C's `modf`.
        Signed = "signed",
        /// The parts of the nearest float.
        Float = "float",
    }
    /// What `rdiv` accepts.
    rdiv_operands: RdivOperands {
        /// Exact numbers; a float is a `type_error(rational, F)`.
        Rational = "rational",
        /// Any number, at its exact value.
        Number = "number",
    }
    /// What `powm` accepts as its base.
    powm_base: PowmBase {
        /// Any integer.
        Integer = "integer",
        /// A negative one is a `domain_error(not_less_than_zero, B)`.
        Natural = "natural",
    }
    /// Which of the fractions that round to a float `rationalize` answers.
    rationalize_result: RationalizeResult {
        /// The one of least terms.
        Simplest = "simplest",
        /// The first that its continued fraction gives, when that is worked out in floats.
        Convergent = "convergent",
    }
    /// The order of a function's arguments, and so whose error wins.
    evaluation_order: EvaluationOrder {
        /// The first argument first.
        LeftToRight = "left_to_right",
        /// The last argument first.
        RightToLeft = "right_to_left",
    }
    /// When a functor that cannot be evaluated is found out.
    functor_check: FunctorCheck {
        /// At once.
        BeforeArguments = "before_arguments",
        /// Once its arguments have been evaluated, for which the host is then asked.
        AfterArguments = "after_arguments",
    }
    /// How a float is written.
    float_format: FloatFormat {
        /// Plainly from 0.0001 to below 10<sup>15</sup>, and otherwise as `1.0e22`.
        Short = "short",
        /// The same, but as `1.0e+22`, and plainly whenever it has a fraction above 0.0001.
        SignedExponent = "signed_exponent",
        /// Plainly from 0.00001 to below 10<sup>16</sup>, and otherwise as `1.0e22`.
        Long = "long",
    }
    /// How a rational is written.
    rational_format: RationalFormat {
        /// `1r3`.
        R = "r",
        /// `1 rdiv 3`.
        Rdiv = "rdiv",
    }
    /// What `sqrt`, `exp`, `log/1` and `log10` answer for a decimal, and `**` and `^` where the wider
    /// operand is a decimal.
    decimal_functions: DecimalFunctions {
        /// A float: `sqrt(0d6.25)` is `2.5`.
        Float = "float",
        /// A decimal of up to `decimal_precision` digits: `sqrt(0d6.25)` is `0d2.5`.
        /// A whole exponent still gives a float, so prefer [`All`](Self::All).
        Decimal = "decimal",
        /// The same for a whole exponent too: `0d1.05 ** 2` is `0d1.1025`.
        All = "all",
    }
    /// The direction in which float operations, conversions and functions round, and decimals that
    /// are rounded to `decimal_precision`. Literals are always read to the nearest.
    float_rounding: FloatRounding {
        /// To the nearest float, ties to even.
        ToNearest = "to_nearest",
        /// Up: `1 / 3.0` is `0.33333333333333337`.
        ToPositive = "to_positive",
        /// Down.
        ToNegative = "to_negative",
        /// Toward zero.
        ToZero = "to_zero",
    }
}

impl Flags {
    /// The flag of this name, as `current_prolog_flag/2` sees it.
    pub fn get(&self, name: &str) -> Option<Flag> {
        self.iter().find(|flag| flag.name == name)
    }

    fn refusal(&self, name: &str, value: &str) -> FlagError {
        match self.get(name) {
            None => FlagError::Unknown { flag: name.to_owned() },
            Some(flag) if flag.choices.contains(&value) => FlagError::ReadOnly { flag: flag.name },
            Some(flag) => FlagError::IllegalValue { flag: flag.name, value: value.to_owned() },
        }
    }
}
