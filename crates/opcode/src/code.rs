//! Instructions with all that they name.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use crate::{ConstantIndex, ErrorIndex, Instruction, Label, ProcedureIndex, TableIndex};

/// What a piece of code is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It leaves one value, and cannot fail.
    Expression,
    /// It succeeds or fails.
    Goals,
}

/// A predicate in one mode.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Procedure {
    /// What a listing calls it.
    pub name: Box<str>,
    /// Its first instruction. Its last is the one before the next procedure's first.
    pub start: Label,
    /// How many values it takes, which are the first of its locals.
    pub inputs: u32,
    /// How many values its frame starts with. Those past the inputs are zero.
    pub locals: u32,
    /// How many values it gives.
    pub results: u32,
}

/// Code with constants `C`, deferred errors `E` and tables `T`, not yet checked.
///
/// It starts with the main part, which alone sees the host's registers and runs straight through.
/// The procedures follow, if there are any.
#[derive(Clone, Debug)]
pub struct Assembly<C, E, T> {
    /// What a [`Label`] names.
    pub instructions: Box<[Instruction]>,
    /// What a [`ConstantIndex`] names.
    pub constants: Box<[C]>,
    /// What an [`ErrorIndex`] names.
    pub errors: Box<[E]>,
    /// What a [`TableIndex`] names.
    pub tables: Box<[T]>,
    /// What a [`ProcedureIndex`] names, in the order of their instructions.
    pub procedures: Box<[Procedure]>,
}

/// An [`Assembly`] that has passed its [`check`](Assembly::check): the only kind of code that runs.
#[derive(Debug)]
pub struct Code<C, E, T>(pub(crate) Assembly<C, E, T>);

impl<C, E, T> Assembly<C, E, T> {
    /// The instructions of the main part, and then those of each procedure.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (Option<&Procedure>, Range<usize>)> {
        let starts = || self.procedures.iter().map(|procedure| procedure.start.index());
        let ranges = [0].into_iter().chain(starts()).zip(starts().chain([self.instructions.len()]));
        let owners = [None].into_iter().chain(self.procedures.iter().map(Some));
        owners.zip(ranges.map(|(start, end)| start..end))
    }

    #[inline(always)]
    pub(crate) fn stack_effect(&self, instruction: Instruction) -> (usize, usize) {
        let procedure = |index: ProcedureIndex| &self.procedures[usize::from(index.0)];
        match instruction {
            Instruction::Constant(_) | Instruction::Load(_) | Instruction::Recall(_) => (0, 1),
            Instruction::SetMode(_) | Instruction::LoadMode(_) | Instruction::Mark => (0, 1),
            Instruction::Store(_)
            | Instruction::Check(..)
            | Instruction::Blame(_)
            | Instruction::Cut => (1, 0),
            Instruction::LoadList(_) => (0, 1),
            Instruction::List(operation) => (operation.arity(), 1),
            Instruction::ListTest(test, _) => test.stack_effect(),
            Instruction::Apply(operation) => (operation.arity(), 1),
            Instruction::Test(..) | Instruction::Match(_) => (2, 0),
            Instruction::Unify(_) | Instruction::Fetch(..) => (1, 1),
            Instruction::Find(_, keys) => (usize::from(keys) + 1, 1),
            Instruction::Jump(_) | Instruction::Raise(_) => (0, 0),
            Instruction::Call(it, _) => {
                (procedure(it).inputs as usize, procedure(it).results as usize)
            }
            Instruction::Execute(it) | Instruction::Try(it) => (procedure(it).inputs as usize, 0),
            Instruction::Redo(it, _) => (0, procedure(it).results as usize),
            Instruction::Return(results) | Instruction::Yield(results) => (results as usize, 0),
        }
    }
}

impl<C, E, T> Code<C, E, T> {
    /// The instructions, in order.
    #[inline]
    pub fn instructions(&self) -> &[Instruction] {
        &self.0.instructions
    }

    /// The procedures, in order.
    #[inline]
    pub fn procedures(&self) -> &[Procedure] {
        &self.0.procedures
    }

    /// The constant that one of this code's instructions names.
    #[inline]
    pub fn constant(&self, index: ConstantIndex) -> &C {
        &self.0.constants[index.0 as usize]
    }

    /// The error that one of this code's instructions names.
    pub fn error(&self, index: ErrorIndex) -> &E {
        &self.0.errors[index.0 as usize]
    }

    /// The table that one of this code's instructions names.
    #[inline]
    pub fn table(&self, index: TableIndex) -> &T {
        &self.0.tables[usize::from(index.0)]
    }

    /// The procedure that one of this code's instructions names.
    #[inline]
    pub fn procedure(&self, index: ProcedureIndex) -> &Procedure {
        &self.0.procedures[usize::from(index.0)]
    }

    /// How many values one of this code's instructions pops, and how many it then pushes.
    #[inline(always)]
    pub fn stack_effect(&self, instruction: Instruction) -> (usize, usize) {
        self.0.stack_effect(instruction)
    }

    /// How many values the frame holds before each instruction.
    pub fn depths(&self) -> Vec<usize> {
        let mut depths = Vec::with_capacity(self.instructions().len());
        for (procedure, range) in self.0.parts() {
            let locals = procedure.map_or(0, |it| it.locals as usize);
            let mut depth = locals;
            for &instruction in &self.instructions()[range] {
                depths.push(depth);
                let (pops, pushes) = self.stack_effect(instruction);
                depth = if instruction.falls_through() { depth - pops + pushes } else { locals };
            }
        }
        depths
    }
}
