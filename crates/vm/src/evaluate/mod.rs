//! Evaluates a host's terms as it walks them, without compiling.

mod directed;
mod small;
mod stack;

use wamalu_opcode::Operation;
use wamalu_value::{Flags, Number, Rules};

pub(crate) use self::stack::{MAX_LIVE_BYTES, Stack};
use crate::host::{Declarations, Error, ErrorKind, Goal, Host, NodeBudget, View, Visitor, walk};

/// Small goals never reach the walk, which is what asks the host whether to stop.
const GOALS_BETWEEN_POLLS: usize = 1024;

pub(crate) struct Evaluator<'a> {
    pub(crate) stack: &'a mut Stack,
    pub(crate) rules: &'a Rules,
    pub(crate) declared: &'a Declarations,
}

impl Evaluator<'_> {
    /// The value of a term that is a whole goal.
    #[inline]
    pub(crate) fn evaluate<H: Host>(
        self,
        host: &mut H,
        term: &H::Term,
    ) -> Result<Number, Error<H::Term>> {
        let Self { stack, rules, declared } = self;
        let budget = &mut NodeBudget::new(rules);
        match small::evaluate(host, term, budget, rules) {
            Some(value) => Ok(value),
            None => stack.scope(|stack| {
                Evaluator { stack, rules, declared }.value_generally(host, term, budget)
            }),
        }
    }

    /// The term's value.
    #[inline]
    pub(crate) fn value<H: Host>(
        &mut self,
        host: &mut H,
        term: &H::Term,
        budget: &mut NodeBudget,
    ) -> Result<Number, Error<H::Term>> {
        match small::evaluate(host, term, budget, self.rules) {
            Some(value) => Ok(value),
            None => self.value_generally(host, term, budget),
        }
    }

    #[inline(never)]
    fn value_generally<H: Host>(
        &mut self,
        host: &mut H,
        term: &H::Term,
        budget: &mut NodeBudget,
    ) -> Result<Number, Error<H::Term>> {
        walk(host, term, budget, self).map(|()| self.stack.pop())
    }

    /// Whether all the goals succeed.
    #[inline]
    pub(crate) fn solve<H: Host>(
        &mut self,
        host: &mut H,
        goals: &[Goal<H::Term>],
    ) -> Result<bool, Error<H::Term>> {
        let budget = &mut NodeBudget::new(self.rules);
        for (index, goal) in goals.iter().enumerate() {
            if index % GOALS_BETWEEN_POLLS == GOALS_BETWEEN_POLLS - 1 && host.is_interrupted() {
                return Err(Error::new(ErrorKind::Interrupted));
            }
            let succeeded = match goal {
                Goal::Is(left, expression) => {
                    let value = self.value(host, expression, budget)?;
                    self.stack.count_output(&value);
                    host.unify(&mut left.clone(), value)
                }
                Goal::Compare(comparison, left, right) => {
                    let (x, y) =
                        (self.value(host, left, budget)?, self.value(host, right, budget)?);
                    self.stack.compare(host, *comparison, [x, y], self.rules)?
                }
            };
            if !succeeded {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl<H: Host> Visitor<H> for Evaluator<'_> {
    #[inline(always)]
    fn setting(&self) -> (&Flags, &Declarations) {
        (&self.rules.flags, self.declared)
    }

    #[inline(always)]
    fn leaf(&mut self, _: &H, term: &H::Term, view: View<'_>) -> Result<(), Error<H::Term>> {
        self.stack.push(view.into_number(term, self.rules)?).map_err(Error::from_fault)
    }

    fn mode(&mut self, _: &H, term: &H::Term, view: View<'_>) -> Result<(), Error<H::Term>> {
        view.into_direction(term, self.declared).map(|it| self.stack.set_direction(it))
    }

    #[inline(always)]
    fn operation(&mut self, host: &mut H, operation: Operation) -> Result<(), Error<H::Term>> {
        self.stack.apply(host, operation, self.rules)
    }
}
