//! How a call gets from clause to clause: one by one, but through a table for a long run of them.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use wamalu_opcode::Local;

use super::exclusion::Prover;
use super::keys::{Keys, Search, key_hole};
use super::rivals::{Rivals, rivals_of};
use super::rows::{Groups, Layout, MIN_ROWS, Template};
use crate::compile::predicate::clause::Clause;
use crate::compile::predicate::definition::{Definition, Shape};
use crate::compile::predicate::refusal::Reason;
use crate::compile::predicate::signature::{CallPattern, Sort};
use crate::table::Table;

/// A clause is compared with no more parts of its group than these, to find one with its rivals.
const MAX_KINDS: usize = 16;

/// A predicate's clauses in one mode, in the order in which they are tried.
#[derive(Default)]
pub(crate) struct Plan {
    /// An argument that is a heap word, and by which a table could be searched. Where it is a number
    /// the call starts again with that, so the rest of the plan is for lists.
    pub(crate) wrapped_key: Option<usize>,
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
    /// The first of them, which a refusal names.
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
        let keyed_shapes = |argument| {
            definition.shapes().iter().filter(move |it| key_hole(it, argument).is_some()).count()
        };
        let words = pattern.inputs().filter(|it| it.1.sort == Sort::Word && count >= MIN_ROWS);
        let wrapped_key = words.map(|it| it.0).find(|&it| keyed_shapes(it) > 0);
        if wrapped_key.is_some_and(|it| keyed_shapes(it) == definition.shapes().len()) {
            return Ok(Self { wrapped_key, ..Self::default() });
        }
        if count >= MIN_ROWS
            && let keys = Keys::choose(definition, pattern)
            && let Some(groups) = Groups::new(definition, &keys)
        {
            let Range { start, end } = groups.clauses;
            let before = planner.cases(0..start);
            let lookup = Some(planner.lookup(&keys, groups)?);
            return Ok(Self { wrapped_key, before, lookup, after: planner.cases(end..count) });
        }
        Ok(Self { wrapped_key, before: planner.cases(0..count), ..Self::default() })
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

    fn lookup(&mut self, keys: &Keys<'_>, groups: Groups) -> Result<Lookup, Reason> {
        let mut search = Search::new(keys, groups.clauses.clone());
        let after = groups.clauses.end..self.definition.len();
        // Among facts alone, the search for a next row says all that proofs could.
        let is_fact = |it: &Shape| it.clause.body.is_empty();
        let are_facts = after.is_empty() && self.definition.shapes().iter().all(is_fact);
        let mut parts = Vec::new();
        for members in &groups.members {
            let first_part = parts.len();
            for (place, &member) in members.iter().enumerate() {
                let (number, mut last) = (member as usize, member as usize);
                let next = || search.next_like(number, last).inspect(|&it| last = it);
                let rivals =
                    [self.rivals(number, iter::from_fn(next)), self.rivals(number, after.clone())];
                if are_facts && matches!(rivals[0], Rivals::Always(_)) {
                    parts.push(Part { members: members[place..].into(), rivals });
                    break;
                }
                match parts[first_part..]
                    .iter_mut()
                    .rev()
                    .take(MAX_KINDS)
                    .find(|it| it.has(&rivals))
                {
                    Some(part) => part.members.push(member),
                    None => parts.push(Part { members: vec![member], rivals }),
                }
            }
        }
        parts.sort_unstable_by_key(|it| it.members[0]);
        let (members, rivals): (_, Vec<_>) =
            parts.into_iter().map(|it| (it.members, it.rivals)).unzip();
        let groups = Groups { members, ..groups };
        let Layout { table, templates, directory } =
            groups.lay_out((self.definition, keys), search.into_indexes(), &self.prover.rules)?;
        let case =
            |((template, members), [rivals_in_table, rivals_after]): ((_, &Vec<u32>), [_; 2])| {
                let number = members[0] as usize;
                RowCase {
                    template,
                    number,
                    is_unkeyed: !keys.has_any(number),
                    rivals_in_table,
                    rivals_after,
                }
            };
        let cases = templates.into_iter().zip(&groups.members).zip(rivals).map(case).collect();
        let keys = keys.columns.iter().map(|it| it.input).collect();
        Ok(Lookup { table: Arc::new(table), keys, directory, cases })
    }
}

/// Like clauses that have like rivals too, in the table and after it, and so can share their code.
struct Part {
    members: Vec<u32>,
    rivals: [Rivals; 2],
}

impl Part {
    fn has(&self, rivals: &[Rivals; 2]) -> bool {
        self.rivals.iter().zip(rivals).all(|pair| match pair {
            (Rivals::ShutOutFrom(own), Rivals::ShutOutFrom(other)) => own == other,
            (Rivals::Always(_), Rivals::Always(_)) => true,
            _ => false,
        })
    }
}
