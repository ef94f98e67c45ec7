//! A goal answered by `Unit::apply` and `Unit::compare`, one operation at a time.

use wamalu::flags::{EvaluationOrder, FunctorCheck};
use wamalu::text::Answer;
use wamalu::{Culprit, Error, ErrorKind, Evaluable, Goal, Host, Number, Unit};

use super::engine::{Engine, Term};
use crate::model::{Binary, Expression, FLOAT_ROUNDING, Query};

const TRUNCATED: [Evaluable; 2] = [Evaluable::IDIV, Evaluable::REM];
const FLOORED: [Evaluable; 2] = [Evaluable::FDIV, Evaluable::MOD];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Divisions {
    Single,
    /// By `Unit::div_rem` and `Unit::div_mod`.
    Paired,
}

impl Divisions {
    pub(super) fn route(self) -> &'static str {
        match self {
            Self::Single => "one operation at a time",
            Self::Paired => "quotient and remainder together",
        }
    }

    /// Those that make a difference to the query.
    pub(super) fn for_query(query: &Query) -> &'static [Self] {
        let mut divides = false;
        query
            .clone()
            .visit(|it| divides |= matches!(it, Expression::Binary(Binary::Division(_), ..)));
        if divides { &[Self::Single, Self::Paired] } else { &[Self::Single] }
    }
}

pub(super) struct Stepwise<'a> {
    pub(super) divisions: Divisions,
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
            Term::Apply(Evaluable::ROUNDTOWARD, arguments) => {
                return self.round_toward(&arguments[0], &arguments[1]);
            }
            Term::Apply(evaluable, arguments) => {
                let operands = &self.operands(arguments)?[..arguments.len()];
                return match evaluable.name() {
                    Some(_) => self.apply(*evaluable, operands).map_err(Error::for_host),
                    None => self.engine.call(*evaluable, operands),
                };
            }
            Term::Unknown(name, arguments) => {
                if self.unit.flags().functor_check == FunctorCheck::AfterArguments {
                    self.operands(arguments)?;
                }
                let culprit = Culprit::Functor { name: name.to_string(), arity: arguments.len() };
                return Err(Error::new(ErrorKind::NotEvaluable).with_culprit(culprit));
            }
        };
        let is_plain = match leaf.as_f64().or(leaf.as_f32().map(f64::from)) {
            Some(float) => float.is_finite() && float != 0.0,
            None => leaf.bits() <= self.unit.limits().max_bits(),
        };
        // A leaf that is refused raises its error now, before anything after it can.
        if is_plain {
            Ok(leaf)
        } else {
            self.unit.apply(Evaluable::PLUS, &[leaf]).map_err(Error::for_host)
        }
    }

    fn round_toward(&mut self, term: &Term, mode: &Term) -> Result<Number, Error<Term>> {
        let Term::Unknown(mode, _) = mode else { unreachable!("a generated mode is an atom") };
        let before = self.unit.flags().float_rounding;
        if self.unit.flags_mut().set(FLOAT_ROUNDING, mode).is_err() {
            let culprit = Culprit::Atom(mode.to_string());
            return Err(Error::new(ErrorKind::NotADirection).with_culprit(culprit));
        }
        let value = self.value(term);
        self.unit.flags_mut().float_rounding = before;
        value
    }

    fn operands(&mut self, arguments: &[Term]) -> Result<[Number; 3], Error<Term>> {
        let is_reversed = self.unit.flags().evaluation_order == EvaluationOrder::RightToLeft;
        let mut operands = <[Number; 3]>::default();
        for step in 0..arguments.len() {
            let index = if is_reversed { arguments.len() - 1 - step } else { step };
            operands[index] = self.value(&arguments[index])?;
        }
        Ok(operands)
    }

    fn apply(&mut self, evaluable: Evaluable, operands: &[Number]) -> Result<Number, Error> {
        let (pair, both) = match (self.divisions, operands) {
            (Divisions::Paired, [x, y]) if TRUNCATED.contains(&evaluable) => {
                (TRUNCATED, self.unit.div_rem(x, y))
            }
            (Divisions::Paired, [x, y]) if FLOORED.contains(&evaluable) => {
                (FLOORED, self.unit.div_mod(x, y))
            }
            _ => return self.unit.apply(evaluable, operands),
        };
        match both {
            Ok((quotient, rest)) => Ok(if evaluable == pair[0] { quotient } else { rest }),
            // The error may rightly be that of the half that was not asked for.
            Err(error) => match pair.iter().find_map(|&it| self.unit.apply(it, operands).err()) {
                Some(first) if first.kind() == error.kind() => self.unit.apply(evaluable, operands),
                _ => Err(error),
            },
        }
    }
}
