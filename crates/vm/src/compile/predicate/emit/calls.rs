//! The two sides of a call: a clause's head and its answers, and the calls that it makes.

use alloc::vec::Vec;

use wamalu_opcode::{Instruction, ProcedureIndex};

use super::assembler::Operand;
use super::choices::{Alternative, Cause, jump_if_above_mark, store_mark};
use super::writer::{ClauseWriter, Resolved};
use crate::compile::predicate::clause::{Functor, Leaf, Position, Variable};
use crate::compile::predicate::refusal::Reason;
use crate::compile::predicate::signature::{Binding, Parameter, Signature, Sort};

/// A call may pass no more cells that have unbound parts. Each shape is compiled for itself, and a
/// recursion may make ever larger ones.
const MAX_PATTERN_CELLS: usize = 32;

impl ClauseWriter<'_, '_> {
    pub(super) fn head(&mut self) -> Result<(), Reason> {
        // The inputs come first, so that a head that does not match has stored little.
        let pattern = &self.signature.pattern;
        for (argument, input) in pattern.inputs() {
            match self.resolve(&self.clause.head[argument]) {
                Resolved::Free(variable) => {
                    self.bind(variable, Binding::Bound(input.local, input.sort))
                }
                term => self.unify(self.resolve_parameter(Parameter::Input(input)), term),
            }
            // Each binding is a pass over the variables, so a wide head must be stopped on the way.
            self.code.check_size()?;
        }
        for (&argument, leaf) in pattern.arguments.iter().zip(&self.clause.head) {
            if !matches!(argument, Parameter::Input(_)) {
                self.unify(self.resolve_parameter(argument), self.resolve(leaf));
                self.code.check_size()?;
            }
        }
        self.code.spend(pattern.arguments.len() / 4)
    }

    pub(super) fn call(&mut self, predicate: &Functor, arguments: &[Leaf]) -> Result<(), Reason> {
        self.code.spend((arguments.len() + 1) * self.bindings.len() / 4 + arguments.len())?;
        let mut call = Call {
            callee: Signature::new(predicate.clone()),
            inputs: Vec::new(),
            free: Vec::new(),
        };
        for leaf in arguments {
            let argument = self.pass(&mut call, self.resolve(leaf))?;
            call.callee.pattern.arguments.push(argument);
        }
        let may_leave_a_choice = self.call_graph.may_leave_a_choice(&call.callee.pattern);
        if self.clause.is_done_at(self.position)
            && let results = self.results()
            // A list that waits for this call is built after it.
            && !results.iter().any(|it| matches!(it, Resolved::Cell(_)))
        {
            self.unless_a_choice_is_left(|this| {
                this.last_call(call.clone(), &results, Instruction::Execute)
            })?;
            // Its answers then go straight to our caller, and do not pass through here one by one.
            if may_leave_a_choice && self.code.is_reachable() {
                self.last_call(call.clone(), &results, Instruction::Try)?;
                self.fail();
            }
            if !self.code.is_reachable() {
                return Ok(());
            }
        }
        let mut wanted = Vec::new();
        for (index, &variable) in call.free.iter().enumerate() {
            if self.is_wanted(variable)? {
                let sort = self.call_graph.sort_of(&call.callee.pattern, index);
                wanted.push((variable, sort));
                call.callee.results.push((Parameter::Free(index), sort));
            }
        }
        let callee = self.call_graph.procedure_for(call.callee)?;
        if may_leave_a_choice {
            self.call_and_redo(callee, &call.inputs, &wanted);
        } else {
            self.push_inputs(&call.inputs);
            self.code.branch(self.failure(), |label| Instruction::Call(callee, label));
            self.store_results(&wanted);
        }
        Ok(())
    }

    /// The parameter for an argument. It recurses no deeper than a pattern has cells.
    fn pass(&mut self, call: &mut Call, argument: Resolved) -> Result<Parameter, Reason> {
        Ok(match self.built(argument) {
            Resolved::Bound(value) => call.add_input(value.sort(), value),
            Resolved::Free(variable) => call.add_free(variable),
            Resolved::Cell(_) if call.callee.pattern.cells.len() == MAX_PATTERN_CELLS => {
                return Err(Reason::PartialList);
            }
            Resolved::Cell(cell) => {
                let index = call.callee.pattern.cells.len();
                call.callee.pattern.cells.push([Parameter::Cell(index); 2]);
                for (place, part) in self.parts_of(cell).into_iter().enumerate() {
                    call.callee.pattern.cells[index][place] =
                        self.pass(call, self.follow_binding(part))?;
                }
                Parameter::Cell(index)
            }
        })
    }

    fn push_inputs(&mut self, inputs: &[(Operand, Sort)]) {
        inputs.iter().for_each(|(value, sort)| self.code.push_as(value, *sort));
    }

    /// What the clause has for its caller so far, with each list built that can be.
    fn results(&mut self) -> Vec<Resolved> {
        self.signature.results.iter().map(|it| self.built(self.resolve_parameter(it.0))).collect()
    }

    /// A last call, whose results are the clause's.
    fn last_call(
        &mut self,
        mut call: Call,
        results: &[Resolved],
        instruction: fn(ProcedureIndex) -> Instruction,
    ) -> Result<(), Reason> {
        for (&(own, sort), value) in self.signature.results.iter().zip(results) {
            let result = match value {
                Resolved::Bound(value) => {
                    self.call_graph.note_result(&self.signature.pattern, own, value.sort());
                    call.add_input(sort, value.clone())
                }
                &Resolved::Free(it) if call.free.contains(&it) => call.add_free(it),
                _ => return Err(Reason::LeavesOutputFree),
            };
            call.callee.results.push((result, sort));
        }
        self.call_graph.note_last_call(self.signature, &call.callee);
        let callee = self.call_graph.procedure_for(call.callee)?;
        self.push_inputs(&call.inputs);
        self.code.emit(instruction(callee));
        self.choices.causes.push(Cause::Callee(callee));
        Ok(())
    }

    /// A call that may leave choice points, whether it succeeds or fails.
    fn call_and_redo(
        &mut self,
        callee: ProcedureIndex,
        inputs: &[(Operand, Sort)],
        results: &[(Variable, Sort)],
    ) {
        let mark = self.choices.mark_after(self.code, self.choice);
        let [again, redo, onward] = [(); 3].map(|()| self.code.target());
        store_mark(self.code, mark);
        self.push_inputs(inputs);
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

    fn store_results(&mut self, results: &[(Variable, Sort)]) {
        results.iter().rev().for_each(|&(variable, sort)| _ = self.store(variable, sort));
    }

    /// Whether a later statement, or the caller, would see a value that a variable got here.
    fn is_wanted(&mut self, representative: Variable) -> Result<bool, Reason> {
        let variables = 0..self.bindings.len();
        let holds_it = |index: usize| match self.bindings[index] {
            Binding::Cell(cell) => self.free_in(&Resolved::Cell(cell)).contains(&representative),
            binding => binding == Binding::Free(representative),
        };
        let holders: Vec<_> = variables.map(holds_it).collect();
        let (clause, is_it) = (self.clause, |variable: Variable| holders[variable.0]);
        let is_result = (self.signature.results.iter()).any(
            |it| matches!(it.0, Parameter::Free(index) if holders[clause.lifetimes.len() + index]),
        );
        let lifetimes = clause.lifetimes.iter().enumerate().filter(|it| is_it(Variable(it.0)));
        let end =
            if is_result { Position::MAX } else { lifetimes.map(|it| *it.1).max().unwrap_or(0) };
        let mut visited = 0;
        let mut ahead = clause.reachable_from(self.position).take_while(|&it| it < end);
        let is_wanted = ahead.any(|position| {
            visited += 1;
            clause
                .body
                .get(position)
                .is_none_or(|statement| statement.variables(&clause.cells).any(is_it))
        });
        self.code.spend(visited / 4).map(|()| is_wanted)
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
        let results = self.results();
        self.unless_a_choice_is_left(|this| this.answer(&results, Instruction::Return))?;
        if self.code.is_reachable() {
            self.answer(&results, Instruction::Yield)?;
            self.fail();
        }
        Ok(())
    }

    fn answer(
        &mut self,
        results: &[Resolved],
        instruction: fn(u32) -> Instruction,
    ) -> Result<(), Reason> {
        for (&(own, sort), value) in self.signature.results.iter().zip(results) {
            let Resolved::Bound(value) = value else { return Err(Reason::LeavesOutputFree) };
            self.call_graph.note_result(&self.signature.pattern, own, value.sort());
            self.code.push_as(value, sort);
        }
        self.code.emit(instruction(results.len() as u32));
        Ok(())
    }
}

/// A call as its caller sees it.
#[derive(Clone)]
struct Call {
    callee: Signature,
    /// Each with the sort that the callee takes it as.
    inputs: Vec<(Operand, Sort)>,
    /// The representative of each of the callee's free variables.
    free: Vec<Variable>,
}

impl Call {
    fn add_input(&mut self, sort: Sort, value: Operand) -> Parameter {
        self.inputs.push((value, sort));
        self.callee.add_input(sort)
    }

    fn add_free(&mut self, representative: Variable) -> Parameter {
        if let Some(index) = self.free.iter().position(|&known| known == representative) {
            return Parameter::Free(index);
        }
        self.free.push(representative);
        self.callee.add_free()
    }
}
