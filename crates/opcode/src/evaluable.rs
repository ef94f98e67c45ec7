//! What an expression can apply: a built-in operation, or a function of the host's.

use crate::for_each_built_in;

/// An evaluable functor: one of the constants below, or one that a host has declared.
///
/// A host maps its own atoms to these once, and hands them back when asked about a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Evaluable {
    operation: Operation,
    /// A copy, which spares the walk of a term a lookup at each node.
    arity: u8,
}

/// Makes [`BuiltIn`], a constant of [`Evaluable`] for each mnemonic, and the lookups.
macro_rules! built_ins {
    ($($variant:ident $mnemonic:ident $name:literal / $arity:literal $rule:ident)*) => {
        /// A built-in operation.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum BuiltIn {
            $(#[doc = concat!("`", $name, "` of arity ", $arity, ".")] $variant,)*
        }

        impl BuiltIn {
            /// How many operands it takes.
            #[inline]
            pub const fn arity(self) -> usize {
                match self { $(Self::$variant => $arity,)* }
            }

            const fn name_and_mnemonic(self) -> (&'static str, &'static str) {
                match self { $(Self::$variant => ($name, stringify!($mnemonic)),)* }
            }
        }

        impl Evaluable {
            $(
                #[doc = concat!("`", $name, "` of arity ", $arity, ".")]
                pub const $mnemonic: Self = Operation::BuiltIn(BuiltIn::$variant).evaluable();
            )*

            /// Every built-in evaluable.
            pub const BUILT_IN: &[Self] = &[$(Self::$mnemonic),*];

            /// The built-in evaluable with this functor, if there is one.
            pub fn built_in(name: &str, arity: usize) -> Option<Self> {
                match (arity, name) {
                    $(($arity, $name) => Some(Self::$mnemonic),)*
                    _ => None,
                }
            }
        }
    };
}

for_each_built_in!(built_ins);

impl BuiltIn {
    /// Whether a host may declare a function that takes its place. Hosts were doing so before these
    /// were built in.
    #[inline]
    pub const fn is_replaceable(self) -> bool {
        self as u8 > Self::Epsilon as u8
    }
}

impl Evaluable {
    /// How many arguments it takes.
    #[inline]
    pub const fn arity(self) -> usize {
        self.arity as usize
    }

    /// The name of its functor, such as `"div"`, if it is built in.
    pub const fn name(self) -> Option<&'static str> {
        match self.operation {
            Operation::BuiltIn(built_in) => Some(built_in.name_and_mnemonic().0),
            Operation::Host(_) => None,
        }
    }

    /// Its name in a bytecode listing, such as `"FDIV"`.
    pub const fn mnemonic(self) -> &'static str {
        match self.operation {
            Operation::BuiltIn(built_in) => built_in.name_and_mnemonic().1,
            Operation::Host(_) => "CALL",
        }
    }
}

/// The inside of an [`Evaluable`], which embedders do not see, so that it can grow while the
/// interpreter still matches it exhaustively.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// A row of the table.
    BuiltIn(BuiltIn),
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
        evaluable.operation
    }

    /// The opaque form that embedders see.
    #[inline]
    pub const fn evaluable(self) -> Evaluable {
        Evaluable { operation: self, arity: self.arity() as u8 }
    }

    /// How many operands it takes.
    #[inline]
    pub const fn arity(self) -> usize {
        match self {
            Self::Host(call) => call.arity as usize,
            Self::BuiltIn(built_in) => built_in.arity(),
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
        assert_eq!(Evaluable::built_in("floor", 3), None);
    }

    #[test]
    fn the_divisions_have_their_mnemonics() {
        let mnemonic = |name| Evaluable::built_in(name, 2).unwrap().mnemonic();
        assert_eq!(["//", "div", "rem", "mod"].map(mnemonic), ["IDIV", "FDIV", "REM", "MOD"]);
    }
}
