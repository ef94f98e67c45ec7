//! The predicates of the library, each with its name.

use super::named::named;

// Those whose arguments are all numbers or variables.
named! {
    Library {
        Between "between" Succ "succ" Plus "plus" DivMod "divmod"
        Identical "==" NotIdentical "\\==" NotUnifiable "\\="
        Integer "integer" Float "float" Rational "rational" Number "number"
        Var "var" NonVar "nonvar"
    }
}

// Those whose one argument is a goal. `\+` needs no library.
named! { Wrapper { NotProvable "\\+" Not "not" Once "once" Ignore "ignore" } }

// The upper bounds of `between/3` that are no numbers.
named! { Endless { Inf "inf" Infinite "infinite" } }

// The types of `must_be/2`.
named! {
    NumberType {
        Integer "integer" NonNegative "nonneg" Positive "positive_integer"
        Negative "negative_integer" Float "float" Rational "rational" Number "number"
    }
}

impl Library {
    pub fn arity(self) -> usize {
        match self {
            Self::DivMod => 4,
            Self::Between | Self::Plus => 3,
            Self::Succ | Self::Identical | Self::NotIdentical | Self::NotUnifiable => 2,
            _ => 1,
        }
    }
}
