//! Which clause a call tries first, and which when one has failed.
//!
//! Clauses stay in their order. A long run of them that all have a number for one input is split by
//! those keys, and each group is indexed again on the next input. A search only narrows the clauses
//! down: each still matches its whole head.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::iter;

use wamalu_opcode::{Class, Local};
use wamalu_value::{Context, Number, Rules, ops};

use crate::compile::predicate::clause::Clause;
use crate::compile::predicate::signature::CallPattern;
use crate::rules::general;

/// Fewer clauses are tried one by one sooner than they are searched.
const MIN_RUN: usize = 5;

/// No more inputs are searched, which bounds the recursion here.
const MAX_INPUTS: usize = 8;

/// The classes within which numbers compare exactly. Decimals, which have none, are a third.
pub(crate) const KEY_CLASSES: [Class; 2] = [Class::Rational, Class::Float];

pub(crate) fn class_of(key: &Number) -> Option<Class> {
    KEY_CLASSES.into_iter().find(|&class| general::is_of(class, key.kind()))
}

#[derive(Clone, Copy)]
pub(crate) enum Attempt {
    Clause(usize),
    Search(usize),
    Fail,
}

pub(crate) struct Search<'a> {
    argument: usize,
    pub(crate) input: Local,
    /// The clauses that it searches, in their order.
    pub(crate) run: Vec<usize>,
    /// The first attempt for each key, by class and then by value.
    pub(crate) groups: Vec<(&'a Number, Attempt)>,
    /// What follows the run.
    pub(crate) otherwise: Attempt,
}

pub(crate) struct ClauseIndex<'a> {
    pub(crate) rules: &'a Rules,
    pub(crate) clauses: &'a [Clause],
    pub(crate) first: Attempt,
    /// What follows the failure of each clause.
    pub(crate) next: Vec<Attempt>,
    /// One that leads to another stands after it.
    pub(crate) searches: Vec<Search<'a>>,
}

impl<'a> ClauseIndex<'a> {
    pub(crate) fn new(rules: &'a Rules, pattern: &CallPattern, clauses: &'a [Clause]) -> Self {
        let next = vec![Attempt::Fail; clauses.len()];
        let mut index = Self { rules, clauses, first: Attempt::Fail, next, searches: Vec::new() };
        let all: Vec<_> = (0..clauses.len()).collect();
        let has_keys =
            |input: &(usize, Local)| all.iter().any(|&it| index.key(it, input.0).is_some());
        let inputs: Vec<_> = pattern.inputs().filter(has_keys).take(MAX_INPUTS).collect();
        index.first = index.chain(&all, &inputs, Attempt::Fail);
        index
    }

    /// A NaN has no place in an order, so it is no key.
    fn key(&self, clause: usize, argument: usize) -> Option<&'a Number> {
        let number = self.clauses[clause].head[argument].number()?;
        ops::compare(number, number, &Context::of(self.rules)).map(|_| number)
    }

    /// Keys of one class and value, such as the two zeros, are equal here.
    fn order(&self, x: &Number, y: &Number) -> Ordering {
        let rank = |key| class_of(key).map(|class| class as u8);
        let by_value = || ops::compare(x, y, &Context::of(self.rules)).unwrap_or(Ordering::Equal);
        rank(x).cmp(&rank(y)).then_with(by_value)
    }

    /// Links these clauses, and gives the first attempt at them.
    fn chain(
        &mut self,
        clauses: &[usize],
        inputs: &[(usize, Local)],
        mut rest: Attempt,
    ) -> Attempt {
        let Some((&(argument, input), further)) =
            inputs.split_first().filter(|_| clauses.len() >= MIN_RUN)
        else {
            for &clause in clauses.iter().rev() {
                (self.next[clause], rest) = (rest, Attempt::Clause(clause));
            }
            return rest;
        };
        let has_key = |clause| self.key(clause, argument).is_some();
        let runs: Vec<_> = clauses.chunk_by(|&x, &y| has_key(x) == has_key(y)).collect();
        for run in runs.into_iter().rev() {
            let mut keyed: Vec<_> =
                run.iter().filter_map(|&it| Some((self.key(it, argument)?, it))).collect();
            keyed.sort_by(|x, y| self.order(x.0, y.0));
            let groups: Vec<_> = keyed.chunk_by(|x, y| self.order(x.0, y.0).is_eq()).collect();
            if run.len() < MIN_RUN || groups.len() < 2 {
                rest = self.chain(run, further, rest);
                continue;
            }
            let chain_group = |group: &[(&'a Number, usize)]| {
                let clauses: Vec<_> = group.iter().map(|it| it.1).collect();
                (group[0].0, self.chain(&clauses, further, rest))
            };
            let groups = groups.into_iter().map(chain_group).collect();
            self.searches.push(Search {
                argument,
                input,
                run: run.to_vec(),
                groups,
                otherwise: rest,
            });
            rest = Attempt::Search(self.searches.len() - 1);
        }
        rest
    }

    /// The later clauses, in order, but for those that a search shows not to match where this does.
    pub(crate) fn after(&self, clause: usize) -> impl Iterator<Item = usize> {
        let (mut attempt, mut run) = (self.next[clause], [].iter());
        iter::from_fn(move || {
            loop {
                if let Some(&later) = run.next() {
                    return Some(later);
                }
                let search = match attempt {
                    Attempt::Fail => return None,
                    Attempt::Search(search) => &self.searches[search],
                    Attempt::Clause(later) => {
                        attempt = self.next[later];
                        return Some(later);
                    }
                };
                attempt = search.otherwise;
                match self.key(clause, search.argument) {
                    None => run = search.run.iter(),
                    Some(key) => {
                        let found = search.groups.binary_search_by(|it| self.order(it.0, key));
                        attempt = found.map_or(attempt, |group| search.groups[group].1);
                    }
                }
            }
        })
    }
}
