//! The table of the library's predicates, and what each means to the compiler.

use core::fmt;

use wamalu_opcode::{Class, Comparison};
use wamalu_value::text;

use crate::host::ErrorKind;

/// One of the predicates that a [`Database::with_library`](crate::Database::with_library) knows.
///
/// It displays as a declaration that Prolog can read, such as `aggregate_all(fold,goal,number)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LibraryPredicate {
    name: &'static str,
    arguments: &'static [Argument],
    pub(crate) meaning: Meaning,
}

/// What must stand as an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Argument {
    /// A number or a variable.
    Number,
    /// The same, or one of a few atoms.
    Name,
    Goal,
    /// `count`, `sum(E)`, `max(E)` or `min(E)`.
    Fold,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Relation(Relation),
    /// The relation that its first argument names.
    MustBe,
    Meta(MetaPredicate),
}

/// A library predicate that takes goals, and is rewritten to control constructs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MetaPredicate {
    Not,
    Once,
    Ignore,
    ForAll,
    AggregateAll,
}

impl LibraryPredicate {
    /// All of them.
    pub const ALL: &'static [Self] = {
        use Argument::{Fold, Goal, Name, Number};
        &[
            Self::relation("between", &[Number, Name, Number], Relation::Between),
            Self::relation("succ", &[Number; 2], Relation::Succ),
            Self::relation("plus", &[Number; 3], Relation::Plus),
            Self::relation("divmod", &[Number; 4], Relation::DivMod),
            Self::test("==", &[Number; 2], TermTest::Identical),
            Self::test("\\==", &[Number; 2], TermTest::NotIdentical),
            Self::test("\\=", &[Number; 2], TermTest::NotUnifiable),
            Self::test("var", &[Number], TermTest::Free),
            Self::test("nonvar", &[Number], TermTest::Bound),
            Self::test("number", &[Number], TermTest::Bound),
            Self::test("integer", &[Number], TermTest::Is(Class::Integer)),
            Self::test("rational", &[Number], TermTest::Is(Class::Rational)),
            Self::test("float", &[Number], TermTest::Is(Class::Float)),
            Self { name: "must_be", arguments: &[Name, Number], meaning: Meaning::MustBe },
            Self::meta("not", &[Goal], MetaPredicate::Not),
            Self::meta("once", &[Goal], MetaPredicate::Once),
            Self::meta("ignore", &[Goal], MetaPredicate::Ignore),
            Self::meta("forall", &[Goal; 2], MetaPredicate::ForAll),
            Self::meta("aggregate_all", &[Fold, Goal, Number], MetaPredicate::AggregateAll),
        ]
    };

    const fn relation(name: &'static str, arguments: &'static [Argument], it: Relation) -> Self {
        Self { name, arguments, meaning: Meaning::Relation(it) }
    }

    const fn test(name: &'static str, arguments: &'static [Argument], it: TermTest) -> Self {
        Self::relation(name, arguments, Relation::Test(it))
    }

    const fn meta(name: &'static str, arguments: &'static [Argument], it: MetaPredicate) -> Self {
        Self { name, arguments, meaning: Meaning::Meta(it) }
    }

    /// The one with this functor.
    pub fn find(name: &str, arity: usize) -> Option<Self> {
        Self::ALL.iter().copied().find(|it| it.arity() == arity && it.name == name)
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// Its arity.
    pub fn arity(self) -> usize {
        self.arguments.len()
    }

    /// Whether it never binds a variable, as `forall/2` and `var/1` do not.
    pub fn is_test(self) -> bool {
        matches!(
            self.meaning,
            Meaning::Relation(Relation::Test(_))
                | Meaning::MustBe
                | Meaning::Meta(MetaPredicate::Not | MetaPredicate::ForAll)
        )
    }

    /// The relation for a call whose argument of this index is an atom.
    pub(crate) fn with_atom(self, index: usize, atom: &str) -> Option<Relation> {
        match (self.meaning, self.arguments[index], atom) {
            (Meaning::Relation(between), Argument::Name, "inf" | "infinite") => Some(between),
            (Meaning::MustBe, Argument::Name, _) => NumberType::named(atom).map(Relation::MustBe),
            _ => None,
        }
    }
}

impl fmt::Display for LibraryPredicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", text::quote(self.name))?;
        for (index, argument) in self.arguments.iter().enumerate() {
            f.write_str(if index == 0 { "(" } else { "," })?;
            f.write_str(match argument {
                Argument::Number => "number",
                Argument::Name => "name",
                Argument::Goal => "goal",
                Argument::Fold => "fold",
            })?;
        }
        f.write_str(")")
    }
}

/// A library predicate whose arguments are variables and numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TermTest {
    Identical,
    NotIdentical,
    NotUnifiable,
    Is(Class),
    Bound,
    Free,
}

/// What an argument is required to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum NumberType {
    Any,
    Of(Class),
    /// An integer that compares so with zero, and the error for any other number.
    Signed(Comparison, ErrorKind),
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

fn class_named(name: &str) -> Option<Class> {
    [Class::Integer, Class::Rational, Class::Float].into_iter().find(|class| class.name() == name)
}
