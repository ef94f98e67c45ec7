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
    /// A number, a variable, or a list of those.
    Value,
    Goal,
    /// A goal that lacks its last arguments.
    Closure,
    /// `count`, `sum(E)`, `max(E)` or `min(E)`.
    Fold,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Relation(Relation),
    /// The relation that its first argument names.
    MustBe,
    Meta(MetaPredicate),
    /// It has clauses in the source of the list library.
    Source,
    Mapping(Mapping),
}

/// A library predicate that takes goals, and is rewritten to control constructs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MetaPredicate {
    Not,
    Once,
    Ignore,
    ForAll,
    AggregateAll,
    FindAll,
}

/// A library predicate that calls a goal for each element of some lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mapping {
    MapList,
    FoldLeft,
    Include,
    Exclude,
}

impl LibraryPredicate {
    /// All but those on [lists](Self::LISTS).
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
            Self::test("number", &[Number], TermTest::Number),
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

    /// Those that a database knows too if it takes lists.
    pub const LISTS: &'static [Self] = {
        use Argument::{Closure, Goal, Value};
        &[
            Self::source("numlist", &[Value; 3]),
            Self::source("number_codes", &[Value; 2]),
            Self::source("is_list", &[Value]),
            Self::source("length", &[Value; 2]),
            Self::source("member", &[Value; 2]),
            Self::source("memberchk", &[Value; 2]),
            Self::source("nth0", &[Value; 3]),
            Self::source("nth1", &[Value; 3]),
            Self::source("last", &[Value; 2]),
            Self::source("append", &[Value; 3]),
            Self::source("reverse", &[Value; 2]),
            Self::source("select", &[Value; 3]),
            Self::source("permutation", &[Value; 2]),
            Self::source("msort", &[Value; 2]),
            Self::source("sort", &[Value; 2]),
            Self::source("sum_list", &[Value; 2]),
            Self::source("sumlist", &[Value; 2]),
            Self::source("max_list", &[Value; 2]),
            Self::source("min_list", &[Value; 2]),
            Self::meta("findall", &[Value, Goal, Value], MetaPredicate::FindAll),
            Self::mapping("maplist", &[Closure, Value], Mapping::MapList),
            Self::mapping("maplist", &[Closure, Value, Value], Mapping::MapList),
            Self::mapping("maplist", &[Closure, Value, Value, Value], Mapping::MapList),
            Self::mapping("foldl", &[Closure, Value, Value, Value], Mapping::FoldLeft),
            Self::mapping("include", &[Closure, Value, Value], Mapping::Include),
            Self::mapping("exclude", &[Closure, Value, Value], Mapping::Exclude),
        ]
    };

    /// What the source of the list library needs that Prolog cannot say.
    const PRIMITIVES: &'static [Self] = {
        use Argument::Value;
        &[
            Self::relation("$wamalu:order", &[Value; 3], Relation::Order),
            Self::test("$wamalu:ground", &[Value], TermTest::Ground),
            Self::relation("$wamalu:partial", &[], Relation::Partial),
            Self::relation("$wamalu:not_a_list", &[Value], Relation::Blame(ErrorKind::NotAList)),
            Self::relation("$wamalu:negative", &[Value], Relation::Blame(ErrorKind::LessThanZero)),
            Self::relation("$wamalu:not_digits", &[], Relation::Blame(ErrorKind::NotDigits)),
        ]
    };

    const fn source(name: &'static str, arguments: &'static [Argument]) -> Self {
        Self { name, arguments, meaning: Meaning::Source }
    }

    const fn mapping(name: &'static str, arguments: &'static [Argument], it: Mapping) -> Self {
        Self { name, arguments, meaning: Meaning::Mapping(it) }
    }

    const fn relation(name: &'static str, arguments: &'static [Argument], it: Relation) -> Self {
        Self { name, arguments, meaning: Meaning::Relation(it) }
    }

    const fn test(name: &'static str, arguments: &'static [Argument], it: TermTest) -> Self {
        Self::relation(name, arguments, Relation::Test(it))
    }

    const fn meta(name: &'static str, arguments: &'static [Argument], it: MetaPredicate) -> Self {
        Self { name, arguments, meaning: Meaning::Meta(it) }
    }

    /// The one of [`ALL`](Self::ALL) with this functor.
    pub fn find(name: &str, arity: usize) -> Option<Self> {
        Self::among(&[Self::ALL], name, arity)
    }

    fn among(tables: &[&[Self]], name: &str, arity: usize) -> Option<Self> {
        tables.iter().copied().flatten().copied().find(|it| it.arity() == arity && it.name == name)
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

/// How much of the library a database knows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Extent {
    #[default]
    Nothing,
    Numbers,
    Lists,
}

impl Extent {
    pub(crate) fn find(self, name: &str, arity: usize) -> Option<LibraryPredicate> {
        let tables = [LibraryPredicate::ALL, LibraryPredicate::LISTS, LibraryPredicate::PRIMITIVES];
        let count = match self {
            Self::Nothing => 0,
            Self::Numbers => 1,
            Self::Lists => tables.len(),
        };
        LibraryPredicate::among(&tables[..count], name, arity)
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
                Argument::Value => "value",
                Argument::Goal => "goal",
                Argument::Closure => "closure",
                Argument::Fold => "fold",
            })?;
        }
        f.write_str(")")
    }
}

/// A library predicate whose arguments are variables and values, and that is emitted in its caller.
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
    /// −1, 0 or 1, by the standard order of two values.
    Order,
    /// Raises an error, and blames its argument if it has one.
    Blame(ErrorKind),
    /// Has its clause refused, if it can be reached.
    Partial,
}

/// A library predicate that binds nothing and raises no error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TermTest {
    Identical,
    NotIdentical,
    NotUnifiable,
    Is(Class),
    Number,
    Bound,
    Free,
    Ground,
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
