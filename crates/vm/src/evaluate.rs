//! Evaluates a host's terms as it walks them, without compiling.

use wamalu_opcode::Operation;
use wamalu_value::Rules;

use crate::stack::Stack;
use crate::walk::{NodeBudget, Visitor, walk};
use crate::{Error, Goal, Host, View};

pub(crate) struct Evaluator<'a> {
    pub(crate) stack: &'a mut Stack,
    pub(crate) rules: &'a Rules,
}

impl Evaluator<'_> {
    /// Pushes the term's value.
    pub(crate) fn push<H: Host>(
        &mut self,
        host: &mut H,
        term: &H::Term,
        budget: &mut NodeBudget,
    ) -> Result<(), Error<H::Term>> {
        walk(host, term, budget, self)
    }

    /// Whether all the goals succeed.
    #[inline]
    pub(crate) fn solve<H: Host>(
        &mut self,
        host: &mut H,
        goals: &[Goal<H::Term>],
    ) -> Result<bool, Error<H::Term>> {
        let budget = &mut NodeBudget(self.rules.limits.max_nodes());
        for goal in goals {
            let succeeded = match goal {
                Goal::Is(left, expression) => {
                    self.push(host, expression, budget)?;
                    host.unify(&mut left.clone(), self.stack.pop_output())
                }
                Goal::Compare(comparison, left, right) => {
                    self.push(host, left, budget)?;
                    self.push(host, right, budget)?;
                    self.stack.test(*comparison)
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
    fn leaf(&mut self, _: &H, term: &H::Term, view: View<'_>) -> Result<(), Error<H::Term>> {
        self.stack.push(view.into_number(term, self.rules)?).map_err(Error::from_fault)
    }

    #[inline(always)]
    fn operation(&mut self, host: &mut H, operation: Operation) -> Result<(), Error<H::Term>> {
        self.stack.apply(host, operation, self.rules)
    }
}
