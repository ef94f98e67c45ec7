//! The names of the library's predicates.

use wamalu_opcode::{Class, Comparison};

use crate::host::ErrorKind;

/// A library predicate whose arguments are variables and numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// Without its upper bound, if that is infinite.
    Between,
    Succ,
    Plus,
    DivMod,
    /// Without its type.
    MustBe(NumberType),
    Test(TermTest),
}

/// A library predicate that binds nothing and raises no error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TermTest {
    Identical,
    NotIdentical,
    NotUnifiable,
    Is(Class),
    Bound,
    Free,
}

/// What an argument is required to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumberType {
    Any,
    Of(Class),
    /// An integer that compares so with zero, and the error for any other number.
    Signed(Comparison, ErrorKind),
}

impl Relation {
    pub(crate) fn named(name: &str, arity: usize) -> Option<Self> {
        Some(match (name, arity) {
            ("between", 3) => Self::Between,
            ("succ", 2) => Self::Succ,
            ("plus", 3) => Self::Plus,
            ("divmod", 4) => Self::DivMod,
            ("==", 2) => Self::Test(TermTest::Identical),
            ("\\==", 2) => Self::Test(TermTest::NotIdentical),
            ("\\=", 2) => Self::Test(TermTest::NotUnifiable),
            ("number" | "nonvar", 1) => Self::Test(TermTest::Bound),
            ("var", 1) => Self::Test(TermTest::Free),
            (name, 1) => Self::Test(TermTest::Is(class_named(name)?)),
            _ => return None,
        })
    }

    /// The relation for a goal whose argument of this index is an atom.
    pub(crate) fn with_atom(name: &str, arity: usize, index: usize, atom: &str) -> Option<Self> {
        match (name, arity, index) {
            ("between", 3, 1) if matches!(atom, "inf" | "infinite") => Some(Self::Between),
            ("must_be", 2, 0) => NumberType::named(atom).map(Self::MustBe),
            _ => None,
        }
    }
}

impl NumberType {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "number" => Self::Any,
            "nonneg" => Self::Signed(Comparison::GreaterOrEqual, ErrorKind::NotANonNegativeInteger),
            "positive_integer" => Self::Signed(Comparison::Greater, ErrorKind::NotAPositiveInteger),
            "negative_integer" => Self::Signed(Comparison::Less, ErrorKind::NotANegativeInteger),
            _ => Self::Of(class_named(name)?),
        })
    }
}

pub(crate) fn takes_goals(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("not" | "once" | "ignore", 1) | ("forall", 2) | ("aggregate_all", 3))
}

/// Whether a predicate's first argument says what it is to do. The library knows only some such terms.
pub(crate) fn takes_a_specifier(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("must_be", 2) | ("aggregate_all", 3))
}

fn class_named(name: &str) -> Option<Class> {
    [Class::Integer, Class::Rational, Class::Float].into_iter().find(|class| class.name() == name)
}
