//! The flags and limits that a goal runs under.

use std::fmt::{self, Display};

use super::Direction;

pub const FLOAT_ROUNDING: &str = "float_rounding";

/// A flag at the value that is not its default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    RoundingGivesInteger,
    RoundingRefusesInteger,
    TiesTowardPositive,
    DivisionNeedsIntegers,
    HugeOperandsOverflow,
    ExactRemainder,
    TiesToEven,
    DecimalQuotient,
    OverflowGivesInfinity,
    PoleGivesInfinity,
    UndefinedGivesNan,
    SignedZero,
}

impl Flag {
    /// Those that differ in ISO Prolog.
    pub const ISO: [Self; 5] = [
        Self::RoundingGivesInteger,
        Self::RoundingRefusesInteger,
        Self::TiesTowardPositive,
        Self::DivisionNeedsIntegers,
        Self::HugeOperandsOverflow,
    ];

    /// Those that together give IEEE 754.
    pub const IEEE: [Self; 4] = [
        Self::OverflowGivesInfinity,
        Self::PoleGivesInfinity,
        Self::UndefinedGivesNan,
        Self::SignedZero,
    ];

    pub fn all() -> impl Iterator<Item = Self> {
        let others = [Self::ExactRemainder, Self::TiesToEven, Self::DecimalQuotient];
        Self::ISO.into_iter().chain(others).chain(Self::IEEE)
    }

    pub fn name_and_value(self) -> (&'static str, &'static str) {
        match self {
            Self::RoundingGivesInteger => ("rounding_result", "integer"),
            Self::RoundingRefusesInteger => ("rounding_operand", "non_integer"),
            Self::TiesTowardPositive => ("round_ties", "toward_positive"),
            Self::DivisionNeedsIntegers => ("division_operands", "integer"),
            Self::HugeOperandsOverflow => ("huge_operands", "overflow_in_functions"),
            Self::ExactRemainder => ("float_remainder", "exact"),
            Self::TiesToEven => ("round_ties", "to_even"),
            Self::DecimalQuotient => ("decimal_quotient", "decimal"),
            Self::OverflowGivesInfinity => ("float_overflow", "infinity"),
            Self::PoleGivesInfinity => ("float_zero_div", "infinity"),
            Self::UndefinedGivesNan => ("float_undefined", "nan"),
            Self::SignedZero => ("float_zero", "signed"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Settings {
    /// An engine's dialect, which the oracle does not know.
    pub dialect: Option<&'static str>,
    /// Of two values for one flag, the later holds.
    pub flags: Vec<Flag>,
    pub float_rounding: Direction,
    /// The names and values of flags that only the dialects need, which it does not know either.
    pub dialect_flags: Vec<(&'static str, &'static str)>,
    pub max_bits: u64,
    /// `None` for the default, which no generated goal comes near.
    pub max_nodes: Option<u64>,
    /// In bytes, and likewise.
    pub max_stack: Option<u64>,
}

impl Settings {
    pub const DEFAULT: Self = Self {
        dialect: None,
        flags: Vec::new(),
        float_rounding: Direction::Nearest,
        dialect_flags: Vec::new(),
        max_bits: 1 << 26,
        max_nodes: None,
        max_stack: None,
    };

    pub fn has(&self, flag: Flag) -> bool {
        self.flags.contains(&flag)
    }

    pub fn is_known_to_the_oracle(&self) -> bool {
        self.dialect.is_none() && self.dialect_flags.is_empty()
    }

    /// In the order in which they are set.
    pub fn names_and_values(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let is_directed = self.float_rounding != Direction::Nearest;
        let rounding = is_directed.then_some((FLOAT_ROUNDING, self.float_rounding.mode()));
        let flags = self.flags.iter().map(|flag| flag.name_and_value());
        flags.chain(rounding).chain(self.dialect_flags.clone())
    }

    /// As the command takes them.
    pub fn options(&self) -> String {
        let dialect = self.dialect.map_or(String::new(), |name| format!("--dialect {name} "));
        let flags = self.names_and_values();
        let flags: String = flags.map(|(name, value)| format!("--flag {name}={value} ")).collect();
        format!("{dialect}{flags}--max-bits {}", self.max_bits)
    }
}

/// The line that opens a group in a case file.
impl Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // No option sets this limit.
        if let Some(nodes) = self.max_nodes {
            writeln!(f, "# Under a limit of {nodes} nodes.")?;
        }
        write!(f, "# options: {}", self.options())
    }
}
