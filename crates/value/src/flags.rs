//! The flags that choose between the default arithmetic and ISO Prolog's.

use std::{error, fmt};

const ROUNDING_FUNCTION: Flag = Flag {
    name: "integer_rounding_function",
    value: "toward_zero",
    choices: &["toward_zero", "down"],
    writable: false,
};

/// Makes, from each row, a field of [`Flags`], the enum of its values, and their Prolog names.
macro_rules! flags {
    ($(
        $(#[$about:meta])*
        $flag:ident: $values:ident { $($(#[$meaning:meta])* $variant:ident = $atom:literal,)* }
    )*) => {
        /// The choices that change what arithmetic answers. Start from [`Flags::DEFAULT`] or
        /// [`Flags::ISO`], then assign to fields or call [`set`](Self::set).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub struct Flags {
            $($(#[$about])* pub $flag: $values,)*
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
            /// Every flag with its present value, the read-only ones too.
            pub fn iter(&self) -> impl Iterator<Item = Flag> + use<> {
                let flags = [ROUNDING_FUNCTION, $(Flag {
                    name: stringify!($flag),
                    value: match self.$flag { $($values::$variant => $atom,)* },
                    choices: &[$($atom),*],
                    writable: true,
                }),*];
                flags.into_iter()
            }

            /// Does what `set_prolog_flag/2` does.
            ///
            /// # Errors
            /// If there is no such flag, it has no such value, or it is read-only.
            pub fn set(&mut self, name: &str, value: &str) -> Result<(), FlagError> {
                match (name, value) {
                    $($((stringify!($flag), $atom) => self.$flag = $values::$variant,)*)*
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
}

impl Flags {
    /// Rounding and division on every kind of number.
    pub const DEFAULT: Self = Self {
        rounding_result: RoundingResult::ArgumentType,
        rounding_operand: RoundingOperand::Number,
        round_ties: RoundTies::AwayFromZero,
        division_operands: DivisionOperands::Number,
        float_remainder: FloatRemainder::Equation,
    };

    /// ISO Prolog.
    pub const ISO: Self = Self {
        rounding_result: RoundingResult::Integer,
        rounding_operand: RoundingOperand::NonInteger,
        round_ties: RoundTies::TowardPositive,
        division_operands: DivisionOperands::Integer,
        float_remainder: FloatRemainder::Equation,
    };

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

impl Default for Flags {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// One flag, in Prolog's words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flag {
    /// Its name.
    pub name: &'static str,
    /// Its present value.
    pub value: &'static str,
    /// Its legal values.
    pub choices: &'static [&'static str],
    /// Whether it can be set.
    pub writable: bool,
}

/// Why a flag was not set. It displays as the ISO formal term, with the name and the value as
/// they were given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlagError {
    /// `domain_error(prolog_flag, Flag)`
    Unknown {
        /// The name that was given.
        flag: String,
    },
    /// `domain_error(flag_value, Flag+Value)`
    IllegalValue {
        /// The flag's name.
        flag: &'static str,
        /// The value that was given.
        value: String,
    },
    /// `permission_error(modify, flag, Flag)`
    ReadOnly {
        /// The flag's name.
        flag: &'static str,
    },
}

impl fmt::Display for FlagError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown { flag } => write!(f, "domain_error(prolog_flag,{flag})"),
            Self::IllegalValue { flag, value } => {
                write!(f, "domain_error(flag_value,{flag}+{value})")
            }
            Self::ReadOnly { flag } => write!(f, "permission_error(modify,flag,{flag})"),
        }
    }
}

impl error::Error for FlagError {}
