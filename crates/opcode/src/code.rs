//! Checked code: the only kind that can run.

use std::{error, fmt};

use crate::{ConstantIndex, Instruction, OutputIndex};

/// What a piece of code is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It leaves one value, and cannot fail.
    Expression,
    /// It succeeds or fails, and leaves nothing.
    Goals,
}

/// Instructions with their constants `C` and deferred error `E`, known to be well formed: no
/// instruction lacks an operand or names what is not there, and the stack ends as it should.
#[derive(Debug)]
pub struct Code<C, E> {
    instructions: Box<[Instruction]>,
    constants: Box<[C]>,
    error: Option<E>,
}

impl<C, E> Code<C, E> {
    /// Checks the instructions.
    pub fn new(
        purpose: Purpose,
        instructions: Box<[Instruction]>,
        constants: Box<[C]>,
        error: Option<E>,
    ) -> Result<Self, Malformed> {
        let code = Self { instructions, constants, error };
        code.check(purpose).map(|()| code)
    }

    /// The instructions, in order.
    #[inline]
    pub fn instructions(&self) -> &[Instruction] {
        &self.instructions
    }

    /// The constant that one of this code's instructions names.
    #[inline]
    pub fn constant(&self, index: ConstantIndex) -> &C {
        &self.constants[index.0 as usize]
    }

    /// What [`Instruction::Raise`] raises.
    pub fn error(&self) -> Option<&E> {
        self.error.as_ref()
    }

    fn check(&self, purpose: Purpose) -> Result<(), Malformed> {
        let mut depth: usize = 0;
        let mut outputs = 0;
        for (at, &instruction) in self.instructions.iter().enumerate() {
            let (pops, pushes) = instruction.stack_effect();
            depth = depth.checked_sub(pops).ok_or(Malformed::MissingOperand { at })? + pushes;
            match instruction {
                Instruction::Constant(ConstantIndex(n)) if n as usize >= self.constants.len() => {
                    return Err(Malformed::Dangling { at });
                }
                Instruction::Recall(OutputIndex(n)) if n as usize >= outputs => {
                    return Err(Malformed::Dangling { at });
                }
                Instruction::Raise if self.error.is_none() => {
                    return Err(Malformed::Dangling { at });
                }
                Instruction::Test(_)
                | Instruction::Unify(_)
                | Instruction::Match
                | Instruction::Fail
                    if purpose == Purpose::Expression =>
                {
                    return Err(Malformed::GoalInExpression { at });
                }
                Instruction::Unify(_) => outputs += 1,
                Instruction::Fail | Instruction::Raise if at + 1 < self.instructions.len() => {
                    return Err(Malformed::Unreachable { at: at + 1 });
                }
                Instruction::Fail | Instruction::Raise => return Ok(()),
                _ => {}
            }
        }
        match (purpose, depth) {
            (Purpose::Expression, 1) | (Purpose::Goals, 0) => Ok(()),
            _ => Err(Malformed::Unbalanced { depth }),
        }
    }
}

/// Why instructions were refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "`at` is the index of the instruction")]
pub enum Malformed {
    /// An instruction pops more than the stack holds.
    MissingOperand { at: usize },
    /// An instruction names a constant, an output or an error that is not there.
    Dangling { at: usize },
    /// An expression holds an instruction that can fail.
    GoalInExpression { at: usize },
    /// An instruction follows one that always ends the run.
    Unreachable { at: usize },
    /// The code ends with the wrong number of values on the stack.
    Unbalanced { depth: usize },
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MissingOperand { at } => write!(f, "instruction {at} lacks an operand"),
            Self::Dangling { at } => write!(f, "instruction {at} names something undefined"),
            Self::GoalInExpression { at } => {
                write!(f, "instruction {at} can fail, which an expression cannot")
            }
            Self::Unreachable { at } => write!(f, "instruction {at} can never run"),
            Self::Unbalanced { depth } => write!(f, "the code leaves {depth} values on the stack"),
        }
    }
}

impl error::Error for Malformed {}

#[cfg(test)]
mod tests {
    use super::Instruction::*;
    use super::Purpose::*;
    use super::*;
    use crate::{BuiltIn, Operation, Register};

    const ONE: Instruction = Constant(ConstantIndex(0));
    const ADD: Instruction = Apply(Operation::BuiltIn(BuiltIn::Add));
    const FIRST_OUTPUT: Instruction = Recall(OutputIndex(0));

    fn refusal(purpose: Purpose, instructions: &[Instruction]) -> Option<Malformed> {
        Code::new(purpose, instructions.into(), [1].into(), None::<()>).err()
    }

    #[test]
    fn well_formed_code_is_accepted() {
        assert_eq!(refusal(Expression, &[ONE, Load(Register(7)), ADD]), None);
        assert_eq!(refusal(Goals, &[ONE, Unify(Register(0)), FIRST_OUTPUT, ONE, Match]), None);
        assert_eq!(refusal(Goals, &[ONE, Fail]), None);
        assert_eq!(refusal(Goals, &[]), None);
    }

    #[test]
    fn malformed_code_is_refused_with_its_cause() {
        let cases: [(_, &[_], _); 8] = [
            (Expression, &[ONE, ADD], Malformed::MissingOperand { at: 1 }),
            (Expression, &[Constant(ConstantIndex(1))], Malformed::Dangling { at: 0 }),
            (Goals, &[FIRST_OUTPUT], Malformed::Dangling { at: 0 }),
            (Goals, &[Raise], Malformed::Dangling { at: 0 }),
            (Expression, &[ONE, ONE, Match, ONE], Malformed::GoalInExpression { at: 2 }),
            (Goals, &[Fail, ONE], Malformed::Unreachable { at: 1 }),
            (Expression, &[], Malformed::Unbalanced { depth: 0 }),
            (Goals, &[ONE], Malformed::Unbalanced { depth: 1 }),
        ];
        for (purpose, instructions, cause) in cases {
            assert_eq!(refusal(purpose, instructions), Some(cause));
        }
    }

    #[test]
    fn an_instruction_is_one_word() {
        assert_eq!(size_of::<Instruction>(), 8);
    }
}
