//! What an expression can apply: a built-in operation, or a function of the host's.

use crate::{Binary, Nullary, Unary};

/// An evaluable functor: one of the constants below, or one that a host has declared.
///
/// A host maps its own atoms to these once, and hands them back when asked about a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Evaluable(pub(crate) Operation);

impl Evaluable {
    /// How many arguments it takes.
    #[inline]
    pub const fn arity(self) -> usize {
        self.0.arity()
    }

    /// The name of its functor, such as `"div"`, if it is built in.
    pub const fn name(self) -> Option<&'static str> {
        match self.0.name_and_mnemonic() {
            Some((name, _)) => Some(name),
            None => None,
        }
    }

    /// Its name in a bytecode listing, such as `"FDIV"`.
    pub const fn mnemonic(self) -> &'static str {
        match self.0.name_and_mnemonic() {
            Some((_, mnemonic)) => mnemonic,
            None => "CALL",
        }
    }
}

/// The inside of an [`Evaluable`], which embedders do not see, so that it can grow while the
/// interpreter still matches it exhaustively.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// A built-in constant.
    Nullary(Nullary),
    /// A built-in function of one argument.
    Unary(Unary),
    /// A built-in function of two arguments.
    Binary(Binary),
    /// A function of the host's.
    Host(HostCall),
}

/// Which of the host's functions to call. Packed, so that an [`Operation`] is four bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(Rust, packed)]
pub struct HostCall {
    /// Its place among the host's declarations.
    pub index: u16,
    /// How many arguments it takes.
    pub arity: u8,
}

impl Operation {
    /// Opens an evaluable.
    #[inline]
    pub const fn of(evaluable: Evaluable) -> Self {
        evaluable.0
    }

    /// The opaque form that embedders see.
    #[inline]
    pub const fn evaluable(self) -> Evaluable {
        Evaluable(self)
    }

    /// How many operands it takes.
    #[inline]
    pub const fn arity(self) -> usize {
        match self {
            Self::Host(call) => call.arity as usize,
            // Arithmetic on the tag, where a match would be a jump table.
            _ => {
                matches!(self, Self::Unary(_)) as usize
                    + 2 * matches!(self, Self::Binary(_)) as usize
            }
        }
    }

    const fn name_and_mnemonic(self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::Nullary(operation) => Some(operation.name_and_mnemonic()),
            Self::Unary(operation) => Some(operation.name_and_mnemonic()),
            Self::Binary(operation) => Some(operation.name_and_mnemonic()),
            Self::Host(_) => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_is_found_by_its_functor() {
        for &evaluable in Evaluable::BUILT_IN {
            let name = evaluable.name().unwrap();
            assert_eq!(Evaluable::built_in(name, evaluable.arity()), Some(evaluable));
        }
        assert_eq!(Evaluable::built_in("floor", 2), None);
    }

    #[test]
    fn the_divisions_have_their_mnemonics() {
        let mnemonic = |name| Evaluable::built_in(name, 2).unwrap().mnemonic();
        assert_eq!(["//", "div", "rem", "mod"].map(mnemonic), ["IDIV", "FDIV", "REM", "MOD"]);
    }
}
