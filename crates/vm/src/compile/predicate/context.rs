//! What the procedures of one program share while they are compiled.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use wamalu_opcode::ProcedureIndex;

use super::clause::{Clause, Step};
use super::exclusion::{guards, heads_differ, shuts_out};
use super::refusal::Reason;
use super::signature::Signature;
use crate::compile::emit::{Emitter, folding};

pub(super) struct Context<'a> {
    pub(super) code: Emitter<'a>,
    /// Those of the procedures that have been called, in their order.
    pub(super) signatures: Vec<Signature>,
    indices: BTreeMap<Signature, ProcedureIndex>,
    /// How much more work may be done, in nodes.
    budget: u64,
}

impl<'a> Context<'a> {
    pub(super) fn new(code: Emitter<'a>) -> Self {
        let budget = code.rules.limits.max_nodes();
        Self { code, signatures: Vec::new(), indices: BTreeMap::new(), budget }
    }

    pub(super) fn procedure_for(&mut self, signature: Signature) -> Result<ProcedureIndex, Reason> {
        let fresh = ProcedureIndex(self.signatures.len().try_into().map_err(|_| Reason::TooLarge)?);
        let index = *self.indices.entry(signature.clone()).or_insert(fresh);
        self.signatures.extend((index == fresh).then_some(signature));
        Ok(index)
    }

    pub(super) fn spend(&mut self, nodes: usize) -> Result<(), Reason> {
        self.budget = self.budget.checked_sub(nodes as u64).ok_or(Reason::TooLarge)?;
        Ok(())
    }

    /// The first of the later clauses that this one does not shut out.
    pub(super) fn rival(
        &mut self,
        signature: &Signature,
        clauses: &[Clause],
        index: usize,
    ) -> Result<Option<usize>, Reason> {
        let (first, rules) = (&clauses[index], folding(self.code.rules));
        // A cut straight after the guards does as much as a proof.
        if let Some(Step::Cut) = first.steps.get(guards(first).len()) {
            return Ok(Some(index + 1));
        }
        self.spend((clauses.len() - index) / 16)?;
        for (later, clause) in clauses.iter().enumerate().skip(index + 1) {
            if !heads_differ(signature, first, clause) {
                self.spend(first.lifetimes.len() + guards(first).len() + guards(clause).len())?;
                if !shuts_out(signature, first, clause, &rules) {
                    return Ok(Some(later));
                }
            }
        }
        Ok(None)
    }
}
