//! The procedures of one program, which of them may leave a choice point, and which of their
//! results may be lists.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::vec::Vec;
use core::mem;

use wamalu_opcode::ProcedureIndex;

use super::choices::Cause;
use crate::compile::predicate::refusal::{Reason, Refusal};
use crate::compile::predicate::signature::{CallPattern, Parameter, Signature, Sort};

/// A program may have no more procedures for calls that pass lists with unbound parts.
const MAX_PARTIAL_PATTERNS: usize = 512;

/// One of a pattern's free variables.
type Output = (CallPattern, usize);

#[derive(Default)]
pub(super) struct CallGraph {
    /// Those of the procedures that have been called in this pass, in their order.
    pub(super) signatures: Vec<Signature>,
    indices: BTreeMap<Signature, ProcedureIndex>,
    /// Why a procedure may leave a choice point, with the clause that does so.
    causes: Vec<(ProcedureIndex, usize, Cause)>,
    /// From the pass before: `Ok` for at most one answer, or else the clause that may have more.
    pub(super) verdicts: BTreeMap<CallPattern, Result<(), Refusal>>,
    /// From the passes before: the outputs that may be heap words. Any other is taken for a number.
    words: BTreeSet<Output>,
    /// Those that this pass has found.
    new_words: Vec<Output>,
    /// For an output, those that it becomes by a last call.
    passed_on: BTreeMap<Output, Vec<Output>>,
    partial_patterns: usize,
}

impl CallGraph {
    pub(super) fn procedure_for(&mut self, signature: Signature) -> Result<ProcedureIndex, Reason> {
        let fresh = ProcedureIndex(self.signatures.len().try_into().map_err(|_| Reason::TooLarge)?);
        let index = *self.indices.entry(signature.clone()).or_insert(fresh);
        if index == fresh {
            self.partial_patterns += usize::from(!signature.pattern.cells.is_empty());
            self.signatures.push(signature);
        }
        if self.partial_patterns <= MAX_PARTIAL_PATTERNS {
            Ok(index)
        } else {
            Err(Reason::PartialList)
        }
    }

    pub(super) fn sort_of(&self, pattern: &CallPattern, free: usize) -> Sort {
        let is_word = !self.words.is_empty() && self.words.contains(&(pattern.clone(), free));
        if is_word { Sort::Word } else { Sort::Number }
    }

    /// Notes that a clause gives a value of this sort for a result.
    pub(super) fn note_result(&mut self, pattern: &CallPattern, result: Parameter, sort: Sort) {
        if let (Parameter::Free(index), Sort::Word) = (result, sort) {
            self.new_words.push((pattern.clone(), index));
        }
    }

    pub(super) fn note_last_call(&mut self, caller: &Signature, callee: &Signature) {
        for (own, its) in caller.results.iter().zip(&callee.results) {
            if let (Parameter::Free(own), Parameter::Free(its)) = (own.0, its.0) {
                let takers = self.passed_on.entry((callee.pattern.clone(), its)).or_default();
                takers.push((caller.pattern.clone(), own));
            }
        }
    }

    /// Whether this pass has taken for a number some output that may be a heap word. If so its code
    /// is wrong, and the graph is made ready for another.
    pub(super) fn revise_sorts(&mut self) -> bool {
        let (known, mut found) = (self.words.len(), mem::take(&mut self.new_words));
        found.extend(self.words.iter().cloned());
        while let Some(output) = found.pop() {
            found.extend(self.passed_on.remove(&output).into_iter().flatten());
            self.words.insert(output);
        }
        let has_changed = self.words.len() > known;
        if has_changed {
            let (verdicts, words) = (mem::take(&mut self.verdicts), mem::take(&mut self.words));
            *self = Self { verdicts, words, ..Self::default() };
        }
        has_changed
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
                *verdict = Err(Refusal::new(predicate.clone(), Some(clause), reason.clone()));
                found.extend(callers.get(pattern).into_iter().flatten().map(|&it| (it, origin)));
            }
        }
        Self { verdicts, words: self.words, ..Self::default() }
    }
}
