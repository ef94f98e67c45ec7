//! The general loop: bytecode on tagged numbers, right for every input.

use wamalu_opcode::{Instruction, Label, Operation, Procedure, Register};

use super::machine::{Caller, Machine, Next};
use crate::evaluate::Evaluator;
use crate::host::{Error, Host, NodeBudget, View};

impl<H: Host> Machine<'_, '_, H> {
    /// Carries out instructions up to the next place where typed code could take over.
    #[inline(never)]
    pub(super) fn interpret(&mut self, mut at: Label) -> Result<Next, Error<H::Term>> {
        let source = &self.compiled.source;
        let (code, rules) = (&source.code, &source.rules);
        while let Some(&instruction) = code.instructions().get(at.index()) {
            at = at.next();
            match instruction {
                Instruction::Constant(index) => self.stack.push_copy(code.constant(index)),
                Instruction::Load(register) => self.load(register)?,
                Instruction::Recall(local) => {
                    let is_last_use = || !source.liveness().is_live(local, at);
                    self.stack.recall(self.base + local.index(), is_last_use)
                }
                Instruction::Store(local) => {
                    let value = self.stack.pop();
                    self.stack.store(self.base + local.index(), value);
                }
                Instruction::Apply(operation) => {
                    self.stack.apply(self.host, operation, rules)?;
                    if let Operation::Host(_) = operation {
                        return Ok(Next::Narrow(at));
                    }
                }
                Instruction::Test(comparison, otherwise) => {
                    let (y, x) = (self.stack.pop(), self.stack.pop());
                    if !self.stack.compare(self.host, comparison, [x, y], rules)? {
                        at = otherwise;
                    }
                }
                Instruction::Match(otherwise) if self.stack.pop() != self.stack.pop() => {
                    at = otherwise
                }
                Instruction::Match(_) => {}
                Instruction::Unify(register) => {
                    self.registers.get(register)?;
                    let value = self.stack.pop();
                    self.stack.count_output(&value);
                    self.push(value.clone())?;
                    if !self.registers.unify(self.host, register, value) {
                        at = Label::FAIL;
                    }
                }
                Instruction::Jump(label) => at = label,
                Instruction::Call(index, otherwise) => {
                    let procedure = code.procedure(index);
                    self.push_caller(Caller::General { base: self.base, after: at, otherwise })?;
                    self.base = self.stack.values().len() - procedure.inputs as usize;
                    return self.start(procedure);
                }
                Instruction::Execute(index) => {
                    let procedure = code.procedure(index);
                    self.stack.collapse(self.base, procedure.inputs as usize);
                    return self.start(procedure);
                }
                Instruction::Return(results) => return Ok(Next::Return(Some(results as usize))),
                Instruction::Raise(index) => return Err(code.error(index).clone().for_host()),
            }
        }
        Ok(Next::Return((at != Label::FAIL).then_some(0)))
    }

    /// Gives a procedure its frame, which holds the inputs already.
    #[inline]
    fn start(&mut self, procedure: &Procedure) -> Result<Next, Error<H::Term>> {
        self.pad(procedure.locals as usize).map(|()| Next::Narrow(procedure.start))
    }

    #[inline]
    fn load(&mut self, register: Register) -> Result<(), Error<H::Term>> {
        let (term, rules) = (self.registers.get(register)?, &self.compiled.source.rules);
        let leaf = self.host.with_view(
            term,
            #[inline(always)]
            |view| (!matches!(view, View::Evaluable(_))).then(|| view.into_number(term, rules)),
        );
        let value = leaf.unwrap_or_else(|| {
            // The term takes the place of the variable, which the compiler has counted.
            self.budget = NodeBudget(self.budget.0 + 1);
            Evaluator { stack: self.stack, rules, declared: self.declared }.value(
                self.host,
                term,
                &mut self.budget,
            )
        })?;
        self.push(value)
    }
}
