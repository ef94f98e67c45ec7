//! The general loop: bytecode on tagged numbers, right for every input.

use wamalu_opcode::{Instruction, Label, Operation, Register};
use wamalu_value::Number;

use super::call::Halted;
use super::machine::{Caller, Machine, Next, Words};
use crate::evaluate::Evaluator;
use crate::host::{Error, Host, NodeBudget, View};

impl<'a, H: Host> Machine<'a, '_, H> {
    /// The value of an expression, any number if goals succeed, and `None` if they fail.
    pub(super) fn run(
        &mut self,
        halted: Option<Halted<'a>>,
        words: &mut Words,
    ) -> Result<Option<Number>, Error<H::Term>> {
        let mut next = halted
            .map_or(Ok(Next::Arrive(Label::START)), |it| self.resume(it, &mut words.narrow))?;
        loop {
            // Every loop passes through here. The main part has none, and is not held to the limit.
            if !self.callers.is_empty() && !matches!(next, Next::Widen(_) | Next::Interpret(_)) {
                self.check(self.words_in_use)?;
            }
            next = match next {
                Next::Arrive(at) => self.arrive(at, &mut words.narrow)?,
                Next::Widen(at) => self.widen(at, &mut words.wide)?,
                Next::Interpret(at) => self.interpret(at)?,
                Next::Return(results) => match self.callers.pop() {
                    None => return Ok(results.map(|_| self.stack.pop())),
                    Some(Caller::General { base, after, otherwise }) => {
                        self.stack.collapse(self.base, results.unwrap_or(0));
                        self.base = base;
                        Next::Arrive(if results.is_some() { after } else { otherwise })
                    }
                    Some(Caller::Untagged { variant, place }) => {
                        self.return_to(variant, place, results, &mut words.narrow)?
                    }
                },
            };
        }
    }

    /// Carries out instructions up to the next place where untagged code could take over.
    fn interpret(&mut self, mut at: Label) -> Result<Next, Error<H::Term>> {
        let (code, rules) = (&self.compiled.source.code, &self.compiled.source.rules);
        while let Some(&instruction) = code.instructions().get(at.index()) {
            at = at.next();
            match instruction {
                Instruction::Constant(index) => self.push(code.constant(index).clone())?,
                Instruction::Load(register) => self.load(register)?,
                Instruction::Recall(local) => {
                    self.push(self.stack.values()[self.base + local.index()].clone())?
                }
                Instruction::Store(local) => {
                    let value = self.stack.pop();
                    self.stack.store(self.base + local.index(), value);
                }
                Instruction::Apply(operation) => {
                    self.stack.apply(self.host, operation, rules)?;
                    if let Operation::Host(_) = operation {
                        return Ok(Next::Arrive(at));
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
                    return self
                        .pad(procedure.locals as usize)
                        .map(|()| Next::Arrive(procedure.start));
                }
                Instruction::Execute(index) => {
                    let procedure = code.procedure(index);
                    self.stack.collapse(self.base, procedure.inputs as usize);
                    return self
                        .pad(procedure.locals as usize)
                        .map(|()| Next::Arrive(procedure.start));
                }
                Instruction::Return(results) => return Ok(Next::Return(Some(results as usize))),
                Instruction::Raise(index) => return Err(code.error(index).clone().for_host()),
            }
        }
        Ok(Next::Return((at != Label::FAIL).then_some(0)))
    }

    #[inline(always)]
    fn push(&mut self, value: Number) -> Result<(), Error<H::Term>> {
        self.stack.push(value).map_err(Error::from_fault)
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
