//! ISO's operators, `xor` and `rdiv`.

/// A table of operators, for a writer that must agree with the reader.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Operators;

impl Operators {
    /// Those of the default flags.
    pub const DEFAULT: Self = Self;

    /// If the functor is an infix or a prefix operator: its priority, and the most that the operand
    /// on its left and the one on its right may have without brackets.
    pub fn priorities(&self, name: &str, arity: usize) -> Option<[u16; 3]> {
        let operator = match (name, arity) {
            (",", 2) => COMMA,
            (_, 2) => infix(name)?,
            (_, 1) => prefix(name)?,
            _ => return None,
        };
        Some([operator.priority, operator.left, operator.right])
    }
}

/// An operator's priority, and the most that each of its operands may have.
#[derive(Clone, Copy)]
pub(crate) struct Operator {
    pub(crate) priority: u16,
    pub(crate) left: u16,
    pub(crate) right: u16,
}

const fn xfx(priority: u16) -> Operator {
    Operator { priority, left: priority - 1, right: priority - 1 }
}

const fn xfy(priority: u16) -> Operator {
    Operator { right: priority, ..xfx(priority) }
}

const fn yfx(priority: u16) -> Operator {
    Operator { left: priority, ..xfx(priority) }
}

pub(crate) const COMMA: Operator = xfy(1000);

pub(crate) fn infix(name: &str) -> Option<Operator> {
    Some(match name {
        ":-" | "-->" => xfx(1200),
        ";" => xfy(1100),
        "->" => xfy(1050),
        "is" | "=:=" | "=\\=" | "<" | ">" | "=<" | ">=" => xfx(700),
        "=" | "\\=" | "==" | "\\==" | "@<" | "@>" | "@=<" | "@>=" | "=.." => xfx(700),
        "+" | "-" | "/\\" | "\\/" | "xor" => yfx(500),
        "*" | "/" | "//" | "rem" | "mod" | "div" | "rdiv" | "<<" | ">>" => yfx(400),
        "**" => xfx(200),
        "^" => xfy(200),
        _ => return None,
    })
}

/// A prefix operator is an infix one without its left operand.
pub(crate) fn prefix(name: &str) -> Option<Operator> {
    Some(match name {
        ":-" | "?-" => xfx(1200),
        "\\+" => xfy(900),
        "-" | "+" | "\\" => xfy(200),
        _ => return None,
    })
}
