//! Why the oracle gives no value.

use std::fmt::Display;

#[derive(Clone, Debug)]
pub enum Stop {
    /// The formal term of an error that the specification asks for.
    Error(String),
    /// Plain arithmetic would need a number too long to write out, such as 10^2000000000; or a
    /// predicate takes too many steps; or the specification leaves the answer open.
    OutOfReach,
}

impl Stop {
    pub(super) fn instantiation() -> Self {
        Self::Error("instantiation_error".into())
    }

    pub(super) fn wrong_type(wanted: &str, culprit: impl Display) -> Self {
        Self::Error(format!("type_error({wanted},{culprit})"))
    }

    pub(super) fn outside(domain: &str, culprit: impl Display) -> Self {
        Self::Error(format!("domain_error({domain},{culprit})"))
    }

    pub(super) fn zero_divisor() -> Self {
        Self::Error("evaluation_error(zero_divisor)".into())
    }

    pub(super) fn float_overflow() -> Self {
        Self::Error("evaluation_error(float_overflow)".into())
    }

    pub(super) fn undefined() -> Self {
        Self::Error("evaluation_error(undefined)".into())
    }

    pub(super) fn decimal_scale() -> Self {
        Self::Error("representation_error(decimal_scale)".into())
    }

    pub(super) fn memory() -> Self {
        Self::Error("resource_error(memory)".into())
    }
}
