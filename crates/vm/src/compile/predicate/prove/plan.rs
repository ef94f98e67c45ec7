//! How a call gets from clause to clause: one by one, but through a table for a long run of them.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use wamalu_opcode::Local;

use super::exclusion::Prover;
use super::keys::{Keys, Search};
use super::rivals::{Rivals, rivals_of};
use super::rows::{Groups, Layout, MIN_ROWS, Template};
use crate::compile::predicate::clause::Clause;
use crate::compile::predicate::definition::Definition;
use crate::compile::predicate::refusal::Reason;
use crate::compile::predicate::signature::CallPattern;
use crate::table::Table;

/// A predicate's clauses in one mode, in the order in which they are tried.
pub(crate) struct Plan {
    pub(crate) before: Vec<Case>,
    pub(crate) lookup: Option<Lookup>,
    pub(crate) after: Vec<Case>,
}

/// A clause that is tried by itself.
pub(crate) struct Case {
    pub(crate) number: usize,
    pub(crate) clause: Clause,
    pub(crate) rivals: Rivals,
}

pub(crate) struct Lookup {
    pub(crate) table: Arc<Table>,
    /// The inputs that it is searched by.
    pub(crate) keys: Vec<Local>,
    /// See [`Layout::directory`].
    pub(crate) directory: Option<Range<i64>>,
    pub(crate) cases: Vec<RowCase>,
}

/// The clauses of a table that share a template.
pub(crate) struct RowCase {
    pub(crate) template: Template,
    /// The clause that a refusal names: the first that has rivals, or else the first.
    pub(crate) number: usize,
    /// Whether every call reaches its first row, unless an earlier row cuts.
    pub(crate) is_unkeyed: bool,
    pub(crate) rivals_in_table: Rivals,
    pub(crate) rivals_after: Rivals,
}

impl Plan {
    pub(crate) fn new(
        prover: &mut Prover<'_>,
        pattern: &CallPattern,
        definition: &Definition<'_>,
    ) -> Result<Self, Reason> {
        let mut planner = Planner { prover, pattern, definition };
        let count = definition.len();
        if count >= MIN_ROWS
            && let keys = Keys::choose(definition, pattern)
            && let Some(groups) = Groups::new(definition, &keys)
        {
            let before = planner.cases(0..groups.clauses.start);
            let lookup = Some(planner.lookup(&keys, &groups)?);
            return Ok(Self { before, lookup, after: planner.cases(groups.clauses.end..count) });
        }
        Ok(Self { before: planner.cases(0..count), lookup: None, after: Vec::new() })
    }
}

struct Planner<'a, 'p> {
    prover: &'a mut Prover<'p>,
    pattern: &'a CallPattern,
    definition: &'a Definition<'a>,
}

impl Planner<'_, '_> {
    fn cases(&mut self, numbers: Range<usize>) -> Vec<Case> {
        let case = |number| {
            let rivals = self.rivals(number, number + 1..self.definition.len());
            Case { number, clause: self.definition.clause(number), rivals }
        };
        numbers.map(case).collect()
    }

    fn rivals(&mut self, number: usize, later: impl Iterator<Item = usize>) -> Rivals {
        rivals_of(self.prover, (self.pattern, self.definition), number, later)
    }

    fn lookup(&mut self, keys: &Keys<'_>, groups: &Groups) -> Result<Lookup, Reason> {
        let mut search = Search::new(keys, groups.clauses.clone());
        let after = groups.clauses.end..self.definition.len();
        let mut proved = Vec::new();
        for members in &groups.members {
            let in_table = rivals_of_all(members, |number| {
                let mut last = number;
                let next = || search.next_like(number, last).inspect(|&it| last = it);
                self.rivals(number, iter::from_fn(next))
            });
            proved.push((in_table, rivals_of_all(members, |it| self.rivals(it, after.clone()))));
        }
        let Layout { table, templates, directory } =
            groups.lay_out((self.definition, keys), search.into_indexes(), &self.prover.rules)?;
        let case =
            |((template, members), (in_table, after)): ((_, &Vec<u32>), (Verdict, Verdict))| {
                let first = members[0] as usize;
                RowCase {
                    template,
                    number: after.clause.or(in_table.clause).unwrap_or(first),
                    is_unkeyed: !keys.has_any(first),
                    rivals_in_table: in_table.rivals,
                    rivals_after: after.rivals,
                }
            };
        let cases = templates.into_iter().zip(&groups.members).zip(proved).map(case).collect();
        let keys = keys.columns.iter().map(|it| it.input).collect();
        Ok(Lookup { table: Arc::new(table), keys, directory, cases })
    }
}

/// What holds for all the clauses that share some code.
struct Verdict {
    rivals: Rivals,
    /// The first that has any.
    clause: Option<usize>,
}

fn rivals_of_all(clauses: &[u32], mut rivals_of: impl FnMut(usize) -> Rivals) -> Verdict {
    let mut shut_out_from = 0;
    for clause in clauses.iter().map(|&it| it as usize) {
        let rivals = match rivals_of(clause) {
            Rivals::ShutOutFrom(position) => {
                shut_out_from = position.max(shut_out_from);
                continue;
            }
            // The other clauses may have other rivals.
            Rivals::IfKey(_, _, reason) if clauses.len() > 1 => Rivals::Always(reason),
            rivals => rivals,
        };
        return Verdict { rivals, clause: Some(clause) };
    }
    Verdict { rivals: Rivals::ShutOutFrom(shut_out_from), clause: None }
}
