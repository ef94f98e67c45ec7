//! The instructions of the stack machine.

use crate::{Comparison, Operation};

/// A place in the slice of terms that a host runs a program on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Register(pub u32);

impl Register {
    /// Its index in the slice.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A place among a program's constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConstantIndex(pub u32);

/// Names a value by the [`Instruction::Unify`] that gave it out, counting from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutputIndex(pub u32);

/// One instruction. Code runs straight through; it can fail or raise an error, but never jumps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Pushes a constant.
    Constant(ConstantIndex),
    /// Pushes the value of the term in a register.
    Load(Register),
    /// Pushes an earlier output again.
    Recall(OutputIndex),
    /// Replaces an operation's operands by its result.
    Apply(Operation),
    /// Pops two values, and fails unless they compare so.
    Test(Comparison),
    /// Pops a value, and fails unless the host unifies it with the term in a register.
    Unify(Register),
    /// Pops two values, and fails unless they are the same in kind, value and scale.
    Match,
    /// Fails.
    Fail,
    /// Raises the program's deferred error.
    Raise,
}

impl Instruction {
    /// How many values it pops, and how many it then pushes.
    #[inline]
    pub const fn stack_effect(self) -> (usize, usize) {
        match self {
            Self::Constant(_) | Self::Load(_) | Self::Recall(_) => (0, 1),
            Self::Apply(operation) => (operation.arity(), 1),
            Self::Test(_) | Self::Match => (2, 0),
            Self::Unify(_) => (1, 0),
            Self::Fail | Self::Raise => (0, 0),
        }
    }
}
