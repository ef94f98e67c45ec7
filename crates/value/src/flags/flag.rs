//! Flags in Prolog's words.

use alloc::string::String;
use core::{error, fmt};

/// One flag, in Prolog's words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flag {
    /// Its name.
    pub name: &'static str,
    /// Its present value.
    pub value: &'static str,
    /// Its legal values, or only some of them if it has a [`range`](Self::range).
    pub choices: &'static [&'static str],
    /// Its least and greatest value, if its values are integers.
    pub range: Option<(u32, u32)>,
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
