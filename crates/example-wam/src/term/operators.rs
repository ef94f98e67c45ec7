//! The reader's operators, which writing has to agree with.

/// The highest priority that a term may have in some place, or that of an operator.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Priority(u16);

impl Priority {
    pub const ARGUMENT: Self = Self(999);
    pub const TERM: Self = Self(1200);
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub priority: Priority,
    pub left: Priority,
    pub right: Priority,
}

pub fn operator(name: &str, arity: usize) -> Option<Operator> {
    let (priority, left, right) = match (arity, name) {
        (2, ":-" | "-->") | (1, ":-" | "?-") => (1200, 1199, 1199),
        (2, ";") => (1100, 1099, 1100),
        (2, "->") => (1050, 1049, 1050),
        (2, ",") => (1000, 999, 1000),
        (1, "\\+") => (900, 0, 900),
        (2, "is" | "=:=" | "=\\=" | "<" | ">" | "=<" | ">=" | "=" | "\\=" | "==" | "\\==")
        | (2, "@<" | "@>" | "@=<" | "@>=" | "=..") => (700, 699, 699),
        (2, "+" | "-" | "/\\" | "\\/" | "xor") => (500, 500, 499),
        (2, "*" | "/" | "//" | "rem" | "mod" | "div" | "<<" | ">>") => (400, 400, 399),
        (2, "**") => (200, 199, 199),
        (2, "^") | (1, "-" | "+" | "\\") => (200, 199, 200),
        _ => return None,
    };
    Some(Operator { priority: Priority(priority), left: Priority(left), right: Priority(right) })
}

pub fn is_operator(name: &str) -> bool {
    operator(name, 1).or(operator(name, 2)).is_some()
}
