//! The two sides of a call: a clause's head and its answers, and the calls that it makes.

use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Local, ProcedureIndex};

use super::assembler::Operand;
use super::choices::{Alternative, Cause, jump_if_above_mark, store_mark};
use super::writer::{ClauseWriter, Resolved};
use crate::compile::predicate::clause::{Functor, Leaf, Position, Variable};
use crate::compile::predicate::refusal::Reason;
use crate::compile::predicate::signature::{Binding, Parameter, Signature};

impl ClauseWriter<'_, '_> {
    pub(super) fn head(&mut self) -> Result<(), Reason> {
        // The inputs come first, so that a head that does not match has stored nothing.
        let pattern = &self.signature.pattern;
        for (argument, input) in pattern.inputs() {
            let leaf = &self.clause.head[argument];
            if let Resolved::Free(variable) = self.resolve(leaf) {
                self.bind(variable, Binding::Bound(input));
            } else {
                self.code.emit(Instruction::Recall(input));
                self.unify_top(leaf);
            }
            // Each binding is a pass over the variables, so a wide head must be stopped on the way.
            self.code.check_size()?;
        }
        for (&argument, leaf) in pattern.arguments.iter().zip(&self.clause.head) {
            let Parameter::Free(index) = argument else { continue };
            self.unify(&self.free(index), leaf);
            self.code.check_size()?;
        }
        self.code.spend(pattern.arguments.len() / 4)
    }

    /// One of the mode's free variables.
    fn free(&self, index: usize) -> Leaf {
        Leaf::Variable(Variable(self.clause.lifetimes.len() + index))
    }

    pub(super) fn call(&mut self, predicate: &Functor, arguments: &[Leaf]) -> Result<(), Reason> {
        self.code.spend((arguments.len() + 1) * self.bindings.len() / 4 + arguments.len())?;
        let mut call = Call {
            callee: Signature::new(predicate.clone()),
            inputs: Vec::new(),
            free: Vec::new(),
        };
        for leaf in arguments {
            let argument = call.parameter_for(self.resolve(leaf));
            call.callee.pattern.arguments.push(argument);
        }
        let may_leave_a_choice = self.call_graph.may_leave_a_choice(&call.callee.pattern);
        if self.clause.is_done_at(self.position) {
            self.unless_a_choice_is_left(|this| {
                this.last_call(call.clone(), Instruction::Execute)
            })?;
            // Its answers then go straight to our caller, and do not pass through here one by one.
            if may_leave_a_choice && self.code.is_reachable() {
                self.last_call(call.clone(), Instruction::Try)?;
                self.fail();
            }
            if !self.code.is_reachable() {
                return Ok(());
            }
        }
        let mut wanted = Vec::new();
        for (index, &variable) in call.free.iter().enumerate() {
            if self.is_wanted(variable)? {
                wanted.push(variable);
                call.callee.results.push(Parameter::Free(index));
            }
        }
        let callee = self.call_graph.procedure_for(call.callee)?;
        if may_leave_a_choice {
            self.call_and_redo(callee, &call.inputs, &wanted);
        } else {
            call.inputs.iter().for_each(|it| self.code.push(it));
            self.code.branch(self.failure(), |label| Instruction::Call(callee, label));
            self.store_results(&wanted);
        }
        Ok(())
    }

    /// A last call, whose results are the clause's.
    fn last_call(
        &mut self,
        mut call: Call,
        instruction: fn(ProcedureIndex) -> Instruction,
    ) -> Result<(), Reason> {
        for &result in &self.signature.results {
            let result = match self.resolve_result(result) {
                Resolved::Free(it) if !call.free.contains(&it) => {
                    return Err(Reason::LeavesOutputFree);
                }
                value => call.parameter_for(value),
            };
            call.callee.results.push(result);
        }
        let callee = self.call_graph.procedure_for(call.callee)?;
        call.inputs.iter().for_each(|it| self.code.push(it));
        self.code.emit(instruction(callee));
        self.choices.causes.push(Cause::Callee(callee));
        Ok(())
    }

    /// A call that may leave choice points, whether it succeeds or fails.
    fn call_and_redo(&mut self, callee: ProcedureIndex, inputs: &[Operand], results: &[Variable]) {
        let mark = self.choices.mark_after(self.code, self.choice);
        let [again, redo, onward] = [(); 3].map(|()| self.code.target());
        store_mark(self.code, mark);
        inputs.iter().for_each(|it| self.code.push(it));
        self.code.branch(again, |label| Instruction::Call(callee, label));
        self.store_results(results);
        self.code.jump(onward);
        self.code.place(again);
        jump_if_above_mark(self.code, mark, redo);
        self.fail();
        self.code.place(redo);
        self.code.branch(again, |label| Instruction::Redo(callee, label));
        self.store_results(results);
        self.code.place(onward);
        self.add_choice(again, Alternative::Redo(callee));
    }

    fn store_results(&mut self, results: &[Variable]) {
        results.iter().rev().for_each(|&it| _ = self.store(it));
    }

    /// Whether a later statement, or the caller, would see a value that a variable got here.
    fn is_wanted(&mut self, representative: Variable) -> Result<bool, Reason> {
        let (clause, bindings) = (self.clause, &self.bindings);
        let is_it = |variable: Variable| bindings[variable.0] == Binding::Free(representative);
        let is_result = (self.signature.results.iter()).any(
            |&it| matches!(self.resolve_result(it), Resolved::Free(it) if it == representative),
        );
        let lifetimes = clause.lifetimes.iter().enumerate().filter(|it| is_it(Variable(it.0)));
        let end =
            if is_result { Position::MAX } else { lifetimes.map(|it| *it.1).max().unwrap_or(0) };
        let mut visited = 0;
        let mut ahead = clause.reachable_from(self.position).take_while(|&it| it < end);
        let is_wanted = ahead.any(|position| {
            visited += 1;
            clause.body.get(position).is_none_or(|statement| statement.variables().any(is_it))
        });
        self.code.spend(visited / 4).map(|()| is_wanted)
    }

    fn resolve_result(&self, result: Parameter) -> Resolved {
        match result {
            Parameter::Free(index) => self.resolve(&self.free(index)),
            Parameter::Input(index) => Resolved::Bound(Operand::Local(Local(index as u32))),
        }
    }

    /// Emits an end of the procedure for when no choice is left, and goes on for when one is.
    fn unless_a_choice_is_left(
        &mut self,
        end: impl FnOnce(&mut Self) -> Result<(), Reason>,
    ) -> Result<(), Reason> {
        let open = self.code.target();
        self.choices.jump_if_open(self.code, self.choice, open);
        if self.code.is_reachable() {
            end(self)?;
        }
        self.code.place(open);
        Ok(())
    }

    pub(super) fn exit(&mut self) -> Result<(), Reason> {
        self.unless_a_choice_is_left(|this| this.answer(Instruction::Return))?;
        if self.code.is_reachable() {
            self.answer(Instruction::Yield)?;
            self.fail();
        }
        Ok(())
    }

    fn answer(&mut self, instruction: fn(u32) -> Instruction) -> Result<(), Reason> {
        for &result in &self.signature.results {
            let Resolved::Bound(value) = self.resolve_result(result) else {
                return Err(Reason::LeavesOutputFree);
            };
            self.code.push(&value);
        }
        self.code.emit(instruction(self.signature.results.len() as u32));
        Ok(())
    }
}

/// A call as its caller sees it.
#[derive(Clone)]
struct Call {
    callee: Signature,
    inputs: Vec<Operand>,
    /// The representative of each of the callee's free variables.
    free: Vec<Variable>,
}

impl Call {
    fn parameter_for(&mut self, value: Resolved) -> Parameter {
        match value {
            Resolved::Bound(operand) => {
                self.inputs.push(operand);
                self.callee.add_input()
            }
            Resolved::Free(it)
                if let Some(index) = self.free.iter().position(|&known| known == it) =>
            {
                Parameter::Free(index)
            }
            Resolved::Free(representative) => {
                self.free.push(representative);
                self.callee.add_free()
            }
        }
    }
}
