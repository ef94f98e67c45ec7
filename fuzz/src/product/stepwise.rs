//! A goal answered by `Unit::apply` and `Unit::compare`, one operation at a time.

use wamalu::text::Answer;
use wamalu::{Culprit, Error, ErrorKind, Evaluable, Goal, Host, Number, Unit};

use super::engine::{Engine, Term};

pub(super) struct Stepwise<'a> {
    pub(super) unit: &'a mut Unit,
    pub(super) engine: &'a mut Engine,
}

impl Stepwise<'_> {
    /// Of the goals, or of the term if there are none.
    pub(super) fn answer(
        &mut self,
        term: &Term,
        goals: &[Goal<Term>],
    ) -> Result<Answer, Error<Term>> {
        if goals.is_empty() {
            return self.value(term).map(Answer::Value);
        }
        for goal in goals {
            if !self.holds(goal)? {
                return Ok(Answer::False);
            }
        }
        Ok(Answer::True)
    }

    fn holds(&mut self, goal: &Goal<Term>) -> Result<bool, Error<Term>> {
        match goal {
            Goal::Is(left, right) => {
                let value = self.value(right)?;
                Ok(self.engine.unify(&mut left.clone(), value))
            }
            Goal::Compare(comparison, x, y) => {
                let (x, y) = (self.value(x)?, self.value(y)?);
                self.unit.compare(*comparison, &x, &y).map_err(Error::for_host)
            }
            goal => unreachable!("the generators write no {goal:?}"),
        }
    }

    fn value(&mut self, term: &Term) -> Result<Number, Error<Term>> {
        let leaf = match term {
            Term::Number(number) => number.clone(),
            Term::Variable(index) => self.engine.bindings[*index]
                .clone()
                .ok_or_else(|| Error::new(ErrorKind::Instantiation))?,
            Term::Apply(evaluable, arguments) => {
                let operands: Result<Vec<_>, _> =
                    arguments.iter().map(|it| self.value(it)).collect();
                return match evaluable.name() {
                    Some(_) => self.unit.apply(*evaluable, &operands?).map_err(Error::for_host),
                    None => self.engine.call(*evaluable, &operands?),
                };
            }
            Term::Unknown(name, arity) => {
                let culprit = Culprit::Functor { name: name.to_string(), arity: *arity };
                return Err(Error::new(ErrorKind::NotEvaluable).with_culprit(culprit));
            }
        };
        // A leaf past the limit raises its error now, before anything to its right can.
        self.unit.apply(Evaluable::PLUS, &[leaf]).map_err(Error::for_host)
    }
}
