//! `maplist/2` and its kin, as a predicate of their own for each goal that they are given.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use wamalu_opcode::Comparison;

use crate::compile::predicate::clause::{Clause, Construct, Functor, Leaf, Statement, Token};
use crate::compile::predicate::library::Mapping;

/// A mapping with its goal. Its predicate takes the goal's arguments, and then the mapping's others.
pub(super) struct Loop {
    pub(super) mapping: Mapping,
    /// As they are written.
    pub(super) library: Functor,
    pub(super) goal: Functor,
}

fn variables(clause: &mut Clause, count: usize) -> Vec<Leaf> {
    (0..count).map(|_| Leaf::Variable(clause.add_variable())).collect()
}

impl Loop {
    pub(super) fn predicate(&self) -> Functor {
        let name = format!("$wamalu:{}({})", self.library, self.goal);
        Functor { name: name.into(), arity: self.goal.arity + self.library.arity - 1 }
    }

    pub(super) fn clauses(&self) -> [Clause; 2] {
        let mut end = Clause::default();
        end.head = variables(&mut end, self.goal.arity);
        let rest = match self.mapping {
            Mapping::FoldLeft => {
                let total = Leaf::Variable(end.add_variable());
                vec![Leaf::Empty, total.clone(), total]
            }
            _ => vec![Leaf::Empty; self.library.arity - 1],
        };
        end.head.extend(rest);
        [end, self.step()]
    }

    fn step(&self) -> Clause {
        let mut clause = Clause::default();
        let lists = if self.mapping == Mapping::MapList { self.library.arity - 1 } else { 1 };
        let given = variables(&mut clause, self.goal.arity);
        let (heads, tails) = (variables(&mut clause, lists), variables(&mut clause, lists));
        let cells: Vec<_> = heads
            .iter()
            .zip(&tails)
            .map(|(head, tail)| clause.add_cell(head.clone(), tail.clone()))
            .collect();
        let [before, after, result] = [(); 3].map(|()| Leaf::Variable(clause.add_variable()));
        let goal = |more: &[Leaf]| self.call([&given, &heads, more].concat());
        // What the head has after the lists, the round, and what the next round gets there.
        let (outer, round, inner) = match self.mapping {
            Mapping::MapList => (vec![], vec![goal(&[])], vec![]),
            Mapping::FoldLeft => (
                vec![before.clone(), result.clone()],
                vec![goal(&[before, after.clone()])],
                vec![after, result],
            ),
            Mapping::Include | Mapping::Exclude => {
                let mut results = [clause.add_cell(heads[0].clone(), after.clone()), after.clone()];
                if self.mapping == Mapping::Exclude {
                    results.reverse();
                }
                let [yes, no] = results.map(|it| Statement::Unify(result.clone(), it));
                let fork = Statement::Fork(Construct::If, 5);
                (
                    vec![result],
                    vec![fork, goal(&[]), Statement::Then, yes, Statement::Goto(6), no],
                    vec![after],
                )
            }
        };
        clause.head = [&given[..], &cells, &outer].concat();
        round.into_iter().for_each(|it| clause.push(it));
        clause.push(Statement::Call(self.predicate(), [given, tails, inner].concat()));
        clause
    }

    /// The goal with all its arguments.
    fn call(&self, arguments: Vec<Leaf>) -> Statement {
        let token = |leaf: &Leaf| Token::Leaf(leaf.clone());
        match (&*self.goal.name, &arguments[..]) {
            ("=", [left, right]) => Statement::Unify(left.clone(), right.clone()),
            ("is", [left, right]) => Statement::Is(left.clone(), vec![token(right)]),
            (name, [left, right]) if let Some(comparison) = Comparison::from_name(name) => {
                Statement::Compare(comparison, vec![token(left), token(right)])
            }
            _ => Statement::Call(
                Functor { name: self.goal.name.clone(), arity: arguments.len() },
                arguments,
            ),
        }
    }
}
