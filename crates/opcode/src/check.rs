//! The check that makes code safe to run without looking at it again.

use alloc::vec;
use core::ops::Range;
use core::{error, fmt};

use crate::{Assembly, Code, Instruction, Label, Procedure, Purpose};

impl<C, E, T> Assembly<C, E, T> {
    /// Sees that no instruction lacks an operand or names what is not there, that every jump stays
    /// within its procedure and carries no operands, that a choice point holds only locals, and that
    /// no path runs past the end.
    pub fn check(self, purpose: Purpose) -> Result<Code<C, E, T>, Malformed> {
        let misshapen = self.parts().position(|(procedure, range)| {
            let is_empty = range.is_empty() && !self.procedures.is_empty();
            is_empty
                || range.end > self.instructions.len().min(Label::FAIL.index() - 1)
                || procedure.is_some_and(|it| it.inputs > it.locals)
        });
        if let Some(part) = misshapen {
            return Err(Malformed::BadProcedure { index: part.saturating_sub(1) });
        }
        self.parts()
            .try_for_each(|(procedure, range)| self.check_part(purpose, procedure, range))?;
        Ok(Code(self))
    }

    fn check_part(
        &self,
        purpose: Purpose,
        procedure: Option<&Procedure>,
        range: Range<usize>,
    ) -> Result<(), Malformed> {
        let locals = procedure.map_or(0, |it| it.locals as usize);
        let mut is_target = vec![false; procedure.map_or(0, |_| range.len())];
        for label in self.instructions[range.clone()].iter().filter_map(|it| it.label()) {
            if let Some(flag) = is_target.get_mut(label.index().wrapping_sub(range.start)) {
                *flag = true;
            }
        }
        // Nothing is popped from below here: not a local, and not a value that has been unified.
        let mut floor = locals;
        // `None` after an instruction that does not fall through.
        let mut depth = Some(locals);
        for at in range.clone() {
            let instruction = self.instructions[at];
            if is_target.get(at - range.start) == Some(&true)
                && depth.replace(locals).is_some_and(|depth| depth != locals)
            {
                return Err(Malformed::BadJump { at });
            }
            let before = depth.ok_or(Malformed::Unreachable { at })?;
            if !self.has_all_that_is_named(instruction, before, locals) {
                return Err(Malformed::Dangling { at });
            }
            let (pops, pushes) = self.stack_effect(instruction);
            let rest = before.checked_sub(pops).filter(|&rest| rest >= floor);
            let rest = rest.ok_or(Malformed::MissingOperand { at })?;
            if !self.belongs(instruction, purpose, procedure) {
                return Err(Malformed::Misplaced { at });
            }
            if let Some(label) = instruction.label().filter(|&label| label != Label::FAIL)
                && (procedure.is_none() || rest != locals || !range.contains(&label.index()))
            {
                return Err(Malformed::BadJump { at });
            }
            if matches!(
                instruction,
                Instruction::Yield(_) | Instruction::Try(_) | Instruction::Redo(..)
            ) && rest != locals
            {
                return Err(Malformed::BadChoicePoint { at });
            }
            if let Instruction::Unify(_) = instruction {
                floor = before;
            }
            depth = instruction.falls_through().then_some(rest + pushes);
        }
        match depth {
            Some(_) if !self.procedures.is_empty() => {
                Err(Malformed::Unfinished { at: range.end - 1 })
            }
            Some(depth) if purpose == Purpose::Expression && depth != 1 => {
                Err(Malformed::Unbalanced { depth })
            }
            _ => Ok(()),
        }
    }

    #[inline]
    fn has_all_that_is_named(&self, instruction: Instruction, depth: usize, locals: usize) -> bool {
        match instruction {
            Instruction::Constant(index) => (index.0 as usize) < self.constants.len(),
            Instruction::Raise(index) | Instruction::Blame(index) => {
                (index.0 as usize) < self.errors.len()
            }
            Instruction::Find(index, _) | Instruction::Fetch(index, _) => {
                usize::from(index.0) < self.tables.len()
            }
            Instruction::Recall(local) => local.index() < depth,
            Instruction::Store(local) => local.index() < locals,
            Instruction::Call(index, _)
            | Instruction::Redo(index, _)
            | Instruction::Try(index)
            | Instruction::Execute(index) => usize::from(index.0) < self.procedures.len(),
            _ => true,
        }
    }

    #[inline]
    fn belongs(
        &self,
        instruction: Instruction,
        purpose: Purpose,
        within: Option<&Procedure>,
    ) -> bool {
        let results = within.map(|procedure| procedure.results);
        match instruction {
            Instruction::Constant(_) | Instruction::Apply(_) | Instruction::Raise(_) => true,
            Instruction::SetMode(_) => true,
            Instruction::Load(_) | Instruction::LoadMode(_) => within.is_none(),
            _ if purpose == Purpose::Expression => false,
            Instruction::Unify(_) | Instruction::LoadList(_) => within.is_none(),
            Instruction::Return(count) => count == results.unwrap_or(0),
            Instruction::Yield(count) => results == Some(count),
            Instruction::Check(..)
            | Instruction::Blame(_)
            | Instruction::Redo(..)
            | Instruction::Mark
            | Instruction::Cut
            | Instruction::Find(..)
            | Instruction::Fetch(..)
            | Instruction::List(_)
            | Instruction::ListTest(..) => within.is_some(),
            Instruction::Execute(index) | Instruction::Try(index) => {
                results == Some(self.procedures[usize::from(index.0)].results)
            }
            _ => true,
        }
    }
}

/// Why instructions were refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Malformed {
    /// An instruction pops more than has been pushed.
    MissingOperand {
        /// The index of the instruction.
        at: usize,
    },
    /// An instruction names a constant, a local, an error, a table or a procedure that is not there.
    Dangling {
        /// The index of the instruction.
        at: usize,
    },
    /// An expression holds a goal, the main part holds what only a procedure may, a procedure uses
    /// a register, or one gives the wrong results.
    Misplaced {
        /// The index of the instruction.
        at: usize,
    },
    /// A jump goes out of its procedure, or operands are on the stack at either end.
    BadJump {
        /// The index of the instruction.
        at: usize,
    },
    /// A choice point is made or resumed with operands on the stack.
    BadChoicePoint {
        /// The index of the instruction.
        at: usize,
    },
    /// Neither a jump nor the instruction before leads to an instruction.
    Unreachable {
        /// The index of the instruction.
        at: usize,
    },
    /// A path runs past the last instruction of its part.
    Unfinished {
        /// The index of the instruction.
        at: usize,
    },
    /// A procedure is empty or out of order, or has more inputs than locals.
    BadProcedure {
        /// The index of the procedure.
        index: usize,
    },
    /// An expression ends with other than one value on the stack.
    Unbalanced {
        /// How many it leaves.
        depth: usize,
    },
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MissingOperand { at } => write!(f, "instruction {at} lacks an operand"),
            Self::Dangling { at } => write!(f, "instruction {at} names something undefined"),
            Self::Misplaced { at } => write!(f, "instruction {at} cannot stand where it does"),
            Self::BadJump { at } => write!(f, "a jump from or to instruction {at} is not allowed"),
            Self::BadChoicePoint { at } => {
                write!(f, "instruction {at} has operands under its choice point")
            }
            Self::Unreachable { at } => write!(f, "instruction {at} can never run"),
            Self::Unfinished { at } => write!(f, "nothing follows instruction {at}"),
            Self::BadProcedure { index } => write!(f, "procedure {index} has impossible bounds"),
            Self::Unbalanced { depth } => write!(f, "the code leaves {depth} values on the stack"),
        }
    }
}

impl error::Error for Malformed {}
