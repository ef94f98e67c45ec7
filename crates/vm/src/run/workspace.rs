//! What a unit keeps for its runs.

use smallvec::SmallVec;

use super::choice_stack::ChoiceStack;
use super::ladder::Words;
use super::machine::{Machine, Stress};
use super::program::Program;
use super::registers::Registers;
use crate::evaluate::Stack;
use crate::execute::native::Tiering;
use crate::heap::Heap;
use crate::host::{Declarations, Error, Host};

#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) stack: Stack,
    pub(crate) declared: Declarations,
    pub(crate) tiering: Option<Tiering>,
    /// For tests: the machine enters no typed code.
    pub(crate) keeps_to_the_general_loop: bool,
    /// About how many operations its predicates have done. It wraps around.
    pub(crate) work: u64,
    pub(crate) stress: Stress,
    pub(super) words: Words,
    pub(super) choices: ChoiceStack,
    pub(super) heap: Heap,
}

impl Workspace {
    /// One with the same declarations and back end.
    pub(crate) fn like(Self { declared, tiering, .. }: &Self) -> Self {
        Self { declared: declared.clone(), tiering: tiering.clone(), ..Self::default() }
    }

    #[inline(always)]
    pub(super) fn with_machine<'p, H: Host, R, E: From<Error<H::Term>>>(
        &mut self,
        Program(compiled): &'p Program,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
        work: impl FnOnce(&mut Machine<'p, '_, '_, H>, &mut Words) -> Result<R, E>,
    ) -> Result<R, E> {
        compiled.called.as_ref().map_or(Ok(()), |called| self.declared.agree_with(called))?;
        // Typed code reads all its inputs first, and would find one missing too soon.
        let has_registers = registers.as_slice().len() >= compiled.register_count;
        let result = self.stack.scope(|stack| {
            // A host's panic may have left values.
            stack.collapse(0);
            let machine = &mut Machine {
                compiled,
                may_run_typed_code: has_registers && !self.keeps_to_the_general_loop,
                stress: self.stress,
                tiering: self.tiering.as_ref(),
                declared: &self.declared,
                host,
                registers,
                stack,
                work: &mut self.work,
                choices: &mut self.choices,
                heap: &mut self.heap,
                words_in_use: 0,
                callers: SmallVec::new(),
                budget: compiled.spare_nodes,
                refused: None,
            };
            work(machine, &mut self.words)
        });
        self.words.release();
        result
    }
}
