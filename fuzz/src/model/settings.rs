//! The flags and limits that a goal runs under.

use std::fmt::{self, Display};

/// A flag at the value that is not its default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    RoundingGivesInteger,
    RoundingRefusesInteger,
    TiesTowardPositive,
    DivisionNeedsIntegers,
    ExactRemainder,
}

impl Flag {
    /// Those that differ in ISO Prolog.
    pub const ISO: [Self; 4] = [
        Self::RoundingGivesInteger,
        Self::RoundingRefusesInteger,
        Self::TiesTowardPositive,
        Self::DivisionNeedsIntegers,
    ];

    pub fn all() -> impl Iterator<Item = Self> {
        Self::ISO.into_iter().chain([Self::ExactRemainder])
    }

    pub fn name_and_value(self) -> (&'static str, &'static str) {
        match self {
            Self::RoundingGivesInteger => ("rounding_result", "integer"),
            Self::RoundingRefusesInteger => ("rounding_operand", "non_integer"),
            Self::TiesTowardPositive => ("round_ties", "toward_positive"),
            Self::DivisionNeedsIntegers => ("division_operands", "integer"),
            Self::ExactRemainder => ("float_remainder", "exact"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub flags: Vec<Flag>,
    pub max_bits: u64,
    /// `None` for the default, which no generated goal comes near.
    pub max_nodes: Option<u64>,
    /// In bytes, and likewise.
    pub max_stack: Option<u64>,
}

impl Settings {
    pub const DEFAULT: Self =
        Self { flags: Vec::new(), max_bits: 1 << 26, max_nodes: None, max_stack: None };

    pub fn has(&self, flag: Flag) -> bool {
        self.flags.contains(&flag)
    }

    /// As the command takes them.
    pub fn options(&self) -> String {
        let flags = self.flags.iter().map(|flag| flag.name_and_value());
        let flags: String = flags.map(|(name, value)| format!("--flag {name}={value} ")).collect();
        format!("{flags}--max-bits {}", self.max_bits)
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
