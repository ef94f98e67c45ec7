//! The general loop: bytecode on tagged numbers, right for every input.

use smallvec::SmallVec;
use wamalu_opcode::Instruction;
use wamalu_value::Number;

use crate::evaluate::Evaluator;
use crate::program::Compiled;
use crate::stack::Stack;
use crate::walk::NodeBudget;
use crate::{Error, Host, View};

/// The host's registers. An expression only reads them.
pub(crate) enum Registers<'a, T> {
    ReadOnly(&'a [T]),
    Writable(&'a mut [T]),
}

impl<T> Registers<'_, T> {
    fn as_slice(&self) -> &[T] {
        match self {
            Self::ReadOnly(registers) => registers,
            Self::Writable(registers) => registers,
        }
    }

    fn as_mut_slice(&mut self) -> &mut [T] {
        match self {
            Self::ReadOnly(_) => &mut [],
            Self::Writable(registers) => registers,
        }
    }
}

/// Whether the code succeeds. An expression leaves its value on the stack.
pub(crate) fn run<H: Host>(
    compiled: &Compiled,
    stack: &mut Stack,
    host: &mut H,
    mut registers: Registers<'_, H::Term>,
) -> Result<bool, Error<H::Term>> {
    let Compiled { code, rules, .. } = compiled;
    let mut budget = compiled.spare_nodes;
    let mut outputs = SmallVec::<[Number; 8]>::new();
    for &instruction in code.instructions() {
        let mut push = |number| stack.push(number).map_err(Error::from_fault);
        let succeeded = match instruction {
            Instruction::Constant(index) => push(code.constant(index).clone()).map(|()| true)?,
            Instruction::Recall(index) => push(outputs[index.0 as usize].clone()).map(|()| true)?,
            Instruction::Load(register) => {
                let term = registers.as_slice().get(register.index());
                let term = term.ok_or_else(|| Error::missing(register))?;
                let view = host.view(term);
                if matches!(view, View::Evaluable(_)) {
                    // The term takes the place of the variable, which the compiler has counted.
                    budget = NodeBudget(budget.0 + 1);
                    let value = Evaluator { stack, rules }.value(host, term, &mut budget)?;
                    stack.push(value).map_err(Error::from_fault)?;
                } else {
                    push(view.into_number(term, rules)?)?;
                }
                true
            }
            Instruction::Apply(operation) => stack.apply(host, operation, rules).map(|()| true)?,
            Instruction::Test(comparison) => stack.test(comparison),
            Instruction::Unify(register) => {
                let term = registers.as_mut_slice().get_mut(register.index());
                let term = term.ok_or_else(|| Error::missing(register))?;
                let value = stack.pop();
                stack.count_output(&value);
                outputs.push(value.clone());
                host.unify(term, value)
            }
            Instruction::Match => stack.pop() == stack.pop(),
            Instruction::Fail => false,
            Instruction::Raise => {
                let error = code.error().map(|error| error.clone().for_host());
                return error.map_or(Ok(false), Err);
            }
        };
        if !succeeded {
            return Ok(false);
        }
    }
    Ok(true)
}
