//! The procedures of one program, and which of them may leave a choice point.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;

use wamalu_opcode::ProcedureIndex;

use super::choices::Cause;
use super::refusal::{Reason, Refusal};
use super::signature::{CallPattern, Signature};

/// For each call pattern, `Ok` if it has at most one answer, or else the clause that may have more.
pub(super) type Determinism = BTreeMap<CallPattern, Result<(), Refusal>>;

pub(super) struct Linkage {
    /// Those of the procedures that have been called, in their order.
    pub(super) signatures: Vec<Signature>,
    indices: BTreeMap<Signature, ProcedureIndex>,
    proven: Determinism,
    /// Why a procedure may leave a choice point, with the clause that does so.
    causes: Vec<(ProcedureIndex, usize, Cause)>,
}

impl Linkage {
    pub(super) fn new(proven: Determinism) -> Self {
        Self { signatures: Vec::new(), indices: BTreeMap::new(), proven, causes: Vec::new() }
    }

    pub(super) fn procedure_for(&mut self, signature: Signature) -> Result<ProcedureIndex, Reason> {
        let fresh = ProcedureIndex(self.signatures.len().try_into().map_err(|_| Reason::TooLarge)?);
        let index = *self.indices.entry(signature.clone()).or_insert(fresh);
        self.signatures.extend((index == fresh).then_some(signature));
        Ok(index)
    }

    fn pattern(&self, procedure: ProcedureIndex) -> &CallPattern {
        &self.signatures[usize::from(procedure.0)].pattern
    }

    pub(super) fn may_leave_a_choice(&self, procedure: ProcedureIndex) -> bool {
        self.proven.get(self.pattern(procedure)).is_none_or(Result::is_err)
    }

    pub(super) fn note(&mut self, procedure: ProcedureIndex, clause: usize, causes: Vec<Cause>) {
        self.causes.extend(causes.into_iter().map(|cause| (procedure, clause, cause)));
    }

    /// What the causes prove. A choice point that a call leaves was made by some clause, and passed
    /// up through a finite chain of callers. So a pattern with no such chain leaves none, however
    /// it recurses.
    pub(super) fn determinism(&self) -> Determinism {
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
        let mut proven: Determinism =
            self.signatures.iter().map(|it| (it.pattern.clone(), Ok(()))).collect();
        while let Some((pattern, origin @ (predicate, clause, reason))) = found.pop_front() {
            if let Some(verdict @ Ok(())) = proven.get_mut(pattern) {
                *verdict = Err(Refusal {
                    predicate: predicate.clone(),
                    clause: Some(clause),
                    reason: reason.clone(),
                });
                found.extend(callers.get(pattern).into_iter().flatten().map(|&it| (it, origin)));
            }
        }
        proven
    }
}
