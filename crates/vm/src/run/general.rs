//! The general loop: bytecode on tagged numbers, right for every input.

use smallvec::SmallVec;
use wamalu_opcode::Instruction;
use wamalu_value::Number;

use super::program::Compiled;
use super::registers::Registers;
use crate::evaluate::{Evaluator, Stack};
use crate::host::{Error, Host, NodeBudget, View};

/// The value of an expression, any number if goals succeed, and `None` if they fail.
pub(super) fn run<H: Host>(
    compiled: &Compiled,
    stack: &mut Stack,
    host: &mut H,
    registers: &mut Registers<'_, H::Term>,
) -> Result<Option<Number>, Error<H::Term>> {
    let Compiled { code, rules, .. } = compiled;
    let mut budget = compiled.spare_nodes;
    let mut outputs = SmallVec::<[Number; 8]>::new();
    for &instruction in code.instructions() {
        let mut push = |number| stack.push(number).map_err(Error::from_fault);
        let succeeded = match instruction {
            Instruction::Constant(index) => push(code.constant(index).clone()).map(|()| true)?,
            Instruction::Recall(index) => push(outputs[index.0 as usize].clone()).map(|()| true)?,
            Instruction::Load(register) => {
                let term = registers.get(register)?;
                let leaf = host.with_view(term, |view| {
                    (!matches!(view, View::Evaluable(_))).then(|| view.into_number(term, rules))
                });
                let value = leaf.unwrap_or_else(|| {
                    // The term takes the place of the variable, which the compiler has counted.
                    budget = NodeBudget(budget.0 + 1);
                    Evaluator { stack, rules }.value(host, term, &mut budget)
                })?;
                stack.push(value).map(|()| true).map_err(Error::from_fault)?
            }
            Instruction::Apply(operation) => stack.apply(host, operation, rules).map(|()| true)?,
            Instruction::Test(comparison) => stack.test(comparison),
            Instruction::Unify(register) => {
                registers.get(register)?;
                let value = stack.pop();
                stack.count_output(&value);
                outputs.push(value.clone());
                registers.unify(host, register, value)
            }
            Instruction::Match => stack.pop() == stack.pop(),
            Instruction::Fail => false,
            Instruction::Raise => {
                let error = code.error().map(|error| error.clone().for_host());
                return error.map_or(Ok(None), Err);
            }
        };
        if !succeeded {
            return Ok(None);
        }
    }
    Ok(Some(stack.pop()))
}
