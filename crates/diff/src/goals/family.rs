//! Functions that engines tend to write with the same code.

/// Two names for one rule, or its mirror image.
const TWINS: [&str; 8] = [
    "^ **",
    "<< >>",
    "min max",
    "=:= =\\= < > =< >=",
    "atan2 atan",
    "ceiling ceil",
    "round integer",
    "+ eval",
];

const C_LIBRARY: &str = "exp log log2 log10 sin cos tan cot asin acos atan atan2 \
    sinh cosh tanh asinh acosh atanh erf erfc lgamma";

const POWERS: &str = "^ **";

const FAMILIES: [&str; 10] = [
    "+ - * abs sign eval",
    "// div rem mod",
    "gcd lcm",
    POWERS,
    "<< >>",
    "/\\ \\/ xor \\ msb lsb popcount getbit",
    "=:= =\\= < > =< >= min max cmpr minr maxr",
    "truncate floor ceiling ceil round integer float_integer_part float_fractional_part",
    "rational rationalize numerator denominator",
    C_LIBRARY,
];

/// A set of functions, by their names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Family(String);

impl Family {
    pub fn of(name: &str) -> Self {
        Self::among(&FAMILIES, name)
    }

    /// The function with only its closest kin.
    pub fn twins_of(name: &str) -> Self {
        Self::among(&TWINS, name)
    }

    pub fn is_elementary(name: &str) -> bool {
        has(C_LIBRARY, name)
    }

    /// Whether its last bit is the maths library's choice.
    pub fn is_of_the_c_library(name: &str) -> bool {
        has(C_LIBRARY, name) || has(POWERS, name)
    }

    fn among(sets: &[&str], name: &str) -> Self {
        Self(sets.iter().copied().find(|set| has(set, name)).unwrap_or(name).to_owned())
    }
}

fn has(names: &str, name: &str) -> bool {
    names.split(' ').any(|it| it == name)
}
