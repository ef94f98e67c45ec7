//! The general loop: bytecode on tagged numbers, right for every input.

use smallvec::SmallVec;
use wamalu_opcode::{Instruction, Label, ListOperation, Operation, Procedure, Register};

use super::machine::{Caller, Machine, Next, Refused, stack_is_full};
use crate::evaluate::Evaluator;
use crate::host::{Culprit, Error, Host, NodeBudget, View};
use crate::rules::general::is_of;
use crate::specialise::yields::main_call;
use crate::table::Table;

impl<H: Host> Machine<'_, '_, '_, H> {
    /// Carries out instructions up to the next place where typed code could take over.
    #[inline(never)]
    pub(super) fn interpret(&mut self, mut at: Label) -> Result<Next, Error<H::Term>> {
        let source = &self.compiled.source;
        let (code, rules) = (&source.code, &source.rules);
        let instructions = code.instructions();
        while let Some(instruction) = instructions.get(at.index()) {
            at.0 += 1;
            let label = match *instruction {
                Instruction::Test(comparison, otherwise) => {
                    let (y, x) = (self.stack.pop(), self.stack.pop());
                    (!self.stack.compare(self.host, comparison, [x, y], rules)?)
                        .then_some(otherwise)
                }
                Instruction::Match(otherwise) => {
                    (self.stack.pop() != self.stack.pop()).then_some(otherwise)
                }
                Instruction::Check(class, otherwise) => {
                    (!is_of(class, self.stack.pop().kind())).then_some(otherwise)
                }
                Instruction::ListTest(test, otherwise) => {
                    (!self.list_test(test)?).then_some(otherwise)
                }
                Instruction::LoadList(register) => {
                    (!self.load_list(register)?).then_some(Label::FAIL)
                }
                Instruction::Jump(label) => Some(label),
                Instruction::Unify(register) => (!self.unify(register)?).then_some(Label::FAIL),
                Instruction::Constant(index) => {
                    self.stack.push_copy(code.constant(index));
                    continue;
                }
                Instruction::Load(register) => {
                    self.load(register)?;
                    continue;
                }
                Instruction::SetMode(direction) => {
                    self.stack.set_direction(direction);
                    continue;
                }
                Instruction::LoadMode(register) => {
                    self.load_mode(register)?;
                    continue;
                }
                Instruction::Recall(local) => {
                    self.stack.recall(local, || !source.liveness().is_live(local, at));
                    continue;
                }
                Instruction::Store(local) => {
                    let value = self.stack.pop();
                    self.stack.store(local, value);
                    continue;
                }
                Instruction::Apply(operation) => {
                    self.stack.apply(self.host, operation, rules)?;
                    if matches!(operation, Operation::Host(_)) {
                        return Ok(Next::Narrow(at));
                    }
                    continue;
                }
                Instruction::Fetch(table, field) => {
                    let row = self.stack.pop().as_i64().unwrap_or(Table::NO_ROW);
                    self.stack.push_copy(&code.table(table).fetch(row, field).unwrap_or_default());
                    continue;
                }
                Instruction::Find(table, keys) => {
                    self.find(code.table(table), keys.into());
                    continue;
                }
                Instruction::List(ListOperation::Cons | ListOperation::Wrap)
                    if self.heap.is_due() =>
                {
                    return Ok(Next::Collect(Label(at.0 - 1)));
                }
                Instruction::List(operation) => {
                    self.list_operation(operation)?;
                    continue;
                }
                Instruction::Mark => {
                    self.push((self.choices.height() as i64).into())?;
                    continue;
                }
                Instruction::Cut => {
                    self.choices.cut(self.stack.pop().as_i64().unwrap_or(i64::MAX));
                    continue;
                }
                Instruction::Call(index, otherwise) => {
                    let procedure = code.procedure(index);
                    self.wait(at, otherwise, procedure.inputs)?;
                    return self.start(procedure);
                }
                Instruction::Execute(index) | Instruction::Try(index) => {
                    if let Instruction::Try(_) = instruction {
                        self.push_choice_point(at)?;
                    }
                    let procedure = code.procedure(index);
                    self.stack.collapse(procedure.inputs as usize);
                    return self.start(procedure);
                }
                Instruction::Redo(index, otherwise) => {
                    return self.redo(code.procedure(index), at, otherwise);
                }
                Instruction::Yield(results) => {
                    self.push_choice_point(at)?;
                    return Ok(Next::Return(Some(results)));
                }
                Instruction::Return(results) => return Ok(Next::Return(Some(results))),
                Instruction::Raise(index) => return Err(code.error(index).clone().for_host()),
                Instruction::Blame(index) => {
                    let value = self.stack.pop();
                    let culprit = self.export(value)?;
                    return Err(code.error(index).clone().for_host().with_culprit(culprit));
                }
            };
            match label {
                Some(back) if back < at => return Ok(Next::Narrow(back)),
                _ => at = label.unwrap_or(at),
            }
        }
        Ok(Next::Return((at != Label::FAIL).then_some(0)))
    }

    fn find(&mut self, table: &Table, keys: usize) {
        let operands = &self.stack.values()[self.stack.values().len() - keys - 1..];
        let after = operands[0].as_i64().unwrap_or(Table::NO_ROW);
        let row = table.find(after, |key| operands.get(key + 1).cloned().unwrap_or_default());
        (0..=keys).for_each(|_| _ = self.stack.pop());
        self.stack.push_copy(&row.into());
    }

    /// Has the present frame wait for a call, whose own frame starts with its inputs.
    #[inline]
    fn wait(&mut self, after: Label, otherwise: Label, inputs: u32) -> Result<(), Error<H::Term>> {
        self.push_caller(Caller::General { base: self.stack.base, after, otherwise })?;
        self.stack.base = self.stack.values().len() - inputs as usize;
        Ok(())
    }

    /// Gives a procedure its frame, which holds the inputs already.
    #[inline]
    fn start(&mut self, procedure: &Procedure) -> Result<Next, Error<H::Term>> {
        self.pad(procedure.locals as usize).map(|()| Next::Narrow(procedure.start))
    }

    fn push_choice_point(&mut self, at: Label) -> Result<(), Error<H::Term>> {
        let (frame, kept) = (self.stack.frame(), self.compiled.source.liveness().kept_at(at));
        let values: SmallVec<[_; 8]> = kept.map(|local| &frame[local.index()]).collect();
        self.choices.push(at, &values).map_err(stack_is_full)
    }

    /// Resumes the latest choice point as the call that a predicate's main part makes.
    pub(super) fn redo_main(&mut self) -> Result<Next, Error<H::Term>> {
        let code = &self.compiled.source.code;
        main_call(code).map_or(Ok(Next::Return(None)), |(at, index, otherwise)| {
            self.redo(code.procedure(index), at.next(), otherwise)
        })
    }

    /// Resumes the latest choice point as a call of the procedure.
    fn redo(
        &mut self,
        procedure: &Procedure,
        after: Label,
        otherwise: Label,
    ) -> Result<Next, Error<H::Term>> {
        let source = &self.compiled.source;
        let gives_as_many_results =
            |at: &Label| match source.code.instructions().get(at.index().wrapping_sub(1)) {
                Some(&Instruction::Yield(results)) => results == procedure.results,
                Some(&Instruction::Try(callee)) => {
                    source.code.procedure(callee).results == procedure.results
                }
                _ => false,
            };
        let Some(at) = self.choices.resumes_at().filter(gives_as_many_results) else {
            return Ok(Next::Narrow(otherwise));
        };
        let kept = || source.liveness().kept_at(at);
        let Some(values) = self.choices.pop(kept().count(), &source.rules.flags) else {
            return Ok(Next::Narrow(otherwise));
        };
        self.wait(after, otherwise, 0)?;
        self.pad(source.liveness().depth(at))?;
        kept().zip(values).for_each(|(local, value)| self.stack.store(local, value));
        Ok(Next::Narrow(at))
    }

    fn unify(&mut self, register: Register) -> Result<bool, Error<H::Term>> {
        self.registers.get(register)?;
        let value = self.stack.pop();
        self.stack.count_output(&value);
        self.stack.push_copy(&value);
        let is_unified = match self.export(value)? {
            Culprit::Number(number) => self.registers.unify(self.host, register, number),
            Culprit::List(items) => self.registers.unify_list(self.host, register, &items),
            _ => false,
        };
        self.refused = (!is_unified).then_some(Refused::Output);
        Ok(is_unified)
    }

    #[inline]
    fn load(&mut self, register: Register) -> Result<(), Error<H::Term>> {
        let (term, rules) = (self.registers.get(register)?, &self.compiled.source.rules);
        let leaf = self.host.with_view(
            term,
            #[inline(always)]
            |view| {
                (!matches!(view, View::Evaluable(_) | View::Unknown { .. }))
                    .then(|| view.into_number(term, rules))
            },
        );
        let value = leaf.unwrap_or_else(|| {
            // The term takes the place of the variable, which the compiler has counted.
            self.budget = NodeBudget(self.budget.0 + 1);
            let rules = &self.stack.local_rules(rules);
            Evaluator { stack: self.stack, rules, declared: self.declared }.value(
                self.host,
                term,
                &mut self.budget,
            )
        })?;
        self.push(value)
    }

    #[cold]
    fn load_mode(&mut self, register: Register) -> Result<(), Error<H::Term>> {
        let term = self.registers.get(register)?;
        let direction = self.host.with_view(term, |view| view.into_direction(term, self.declared));
        direction.map(|it| self.stack.set_direction(it))
    }
}
