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

// Those that a host gets with lists.
named! {
    ListLibrary {
        NumList "numlist" NumberCodes "number_codes" IsList "is_list" Length "length"
        Member "member" MemberChk "memberchk" Nth0 "nth0" Nth1 "nth1" Last "last"
        Append "append" Reverse "reverse" Select "select" Permutation "permutation"
        MSort "msort" Sort "sort"
        SumList "sum_list" OldSumList "sumlist" MaxList "max_list" MinList "min_list"
    }
}

// Those whose first argument is a closure.
named! { Mapper { MapList "maplist" FoldLeft "foldl" Include "include" Exclude "exclude" } }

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

impl ListLibrary {
    pub fn arity(self) -> usize {
        match self {
            Self::NumList | Self::Nth0 | Self::Nth1 | Self::Append | Self::Select => 3,
            Self::IsList => 1,
            _ => 2,
        }
    }

    /// Whether SWI-Prolog keeps a program from defining it.
    pub fn is_built_in(self) -> bool {
        use ListLibrary::{IsList, Length, MSort, MemberChk, NumberCodes, Sort};
        matches!(self, NumberCodes | IsList | Length | MemberChk | MSort | Sort)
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
