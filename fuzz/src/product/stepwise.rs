//! A goal answered by `Unit::apply` and `Unit::compare`, one operation at a time.

use wamalu::text::{Answer, NodeId, Term, Tree};
use wamalu::{Comparison, Culprit, Error, ErrorKind, Evaluable, Number, Unit};

pub(super) struct Stepwise<'a> {
    pub(super) unit: &'a mut Unit,
    pub(super) tree: &'a Tree,
    pub(super) registers: &'a mut [Option<Number>],
}

impl Stepwise<'_> {
    pub(super) fn answer(&mut self, node: NodeId) -> Result<Answer, Error> {
        match self.tree.term(node) {
            Term::Compound(",", &[first, second]) => match self.answer(first)? {
                Answer::True => self.answer(second),
                failure => Ok(failure),
            },
            Term::Compound("is", &[left, right]) => {
                let value = self.value(right)?;
                Ok(Answer::from(match self.tree.term(left) {
                    Term::Variable(index) => {
                        *self.registers[index].get_or_insert(value.clone()) == value
                    }
                    term => term == Term::Number(&value),
                }))
            }
            Term::Compound(name, &[x, y]) if let Some(comparison) = Comparison::from_name(name) => {
                let (x, y) = (self.value(x)?, self.value(y)?);
                self.unit.compare(comparison, &x, &y).map(Answer::from)
            }
            _ => self.value(node).map(Answer::Value),
        }
    }

    fn value(&mut self, node: NodeId) -> Result<Number, Error> {
        let leaf = match self.tree.term(node) {
            Term::Number(number) => number.clone(),
            Term::Variable(index) => {
                self.registers[index].clone().ok_or_else(|| Error::new(ErrorKind::Instantiation))?
            }
            Term::Compound(name, arguments) => {
                let arity = arguments.len();
                let evaluable = Evaluable::built_in(name, arity).ok_or_else(|| {
                    let culprit = Culprit::Functor { name: name.to_owned(), arity };
                    Error::new(ErrorKind::NotEvaluable).with_culprit(culprit)
                })?;
                let operands: Result<Vec<_>, _> =
                    arguments.iter().map(|&it| self.value(it)).collect();
                return self.unit.apply(evaluable, &operands?);
            }
            term => unreachable!("the generators write no {term:?}"),
        };
        // A leaf past the limit raises its error now, before anything to its right can.
        self.unit.apply(Evaluable::PLUS, &[leaf])
    }
}
