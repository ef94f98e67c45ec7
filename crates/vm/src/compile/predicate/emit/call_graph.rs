//! The procedures of one program, and which of them may leave a choice point.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;

use wamalu_opcode::ProcedureIndex;

use super::choices::Cause;
use crate::compile::predicate::refusal::{Reason, Refusal};
use crate::compile::predicate::signature::{CallPattern, Signature};

#[derive(Default)]
pub(super) struct CallGraph {
    /// Those of the procedures that have been called in this pass, in their order.
    pub(super) signatures: Vec<Signature>,
    indices: BTreeMap<Signature, ProcedureIndex>,
    /// Why a procedure may leave a choice point, with the clause that does so.
    causes: Vec<(ProcedureIndex, usize, Cause)>,
    /// From the pass before: `Ok` for at most one answer, or else the clause that may have more.
    pub(super) verdicts: BTreeMap<CallPattern, Result<(), Refusal>>,
}

impl CallGraph {
    pub(super) fn procedure_for(&mut self, signature: Signature) -> Result<ProcedureIndex, Reason> {
        let fresh = ProcedureIndex(self.signatures.len().try_into().map_err(|_| Reason::TooLarge)?);
        let index = *self.indices.entry(signature.clone()).or_insert(fresh);
        self.signatures.extend((index == fresh).then_some(signature));
        Ok(index)
    }

    fn pattern(&self, procedure: ProcedureIndex) -> &CallPattern {
        &self.signatures[usize::from(procedure.0)].pattern
    }

    pub(super) fn may_leave_a_choice(&self, pattern: &CallPattern) -> bool {
        self.verdicts.get(pattern).is_none_or(Result::is_err)
    }

    pub(super) fn note(&mut self, procedure: ProcedureIndex, clause: usize, causes: Vec<Cause>) {
        self.causes.extend(causes.into_iter().map(|cause| (procedure, clause, cause)));
    }

    /// Starts again, with what the causes prove. A choice point that a call leaves was made by some
    /// clause, and passed up through a finite chain of callers. So a pattern with no such chain
    /// leaves none, however it recurses.
    pub(super) fn into_next_pass(self) -> Self {
        let mut callers: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let mut found = VecDeque::new();
        for (procedure, clause, cause) in &self.causes {
            let pattern = self.pattern(*procedure);
            match cause {
                Cause::Own(reason) => {
                    found.push_back((pattern, (&pattern.predicate, *clause, reason)))
                }
                Cause::Callee(callee) => {
                    callers.entry(self.pattern(*callee)).or_default().push(pattern)
                }
            }
        }
        let mut verdicts: BTreeMap<_, _> =
            self.signatures.iter().map(|it| (it.pattern.clone(), Ok(()))).collect();
        while let Some((pattern, origin @ (predicate, clause, reason))) = found.pop_front() {
            if let Some(verdict @ Ok(())) = verdicts.get_mut(pattern) {
                *verdict = Err(Refusal {
                    predicate: predicate.clone(),
                    clause: Some(clause),
                    reason: reason.clone(),
                });
                found.extend(callers.get(pattern).into_iter().flatten().map(|&it| (it, origin)));
            }
        }
        Self { verdicts, ..Self::default() }
    }
}
