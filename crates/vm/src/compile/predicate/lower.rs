//! One clause, in one mode, as code.
//!
//! Which variables are bound is known at every statement, so no trail is needed. A statement that
//! is reached with different bindings is compiled once for each.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Local, ProcedureIndex};

use super::assembler::{Assembler, Content, Operand, Target};
use super::choices::{Alternative, Cause, ChoiceId, jump_if_above_mark, store_mark};
use super::clause::{Clause, Construct, Functor, Leaf, Position, Statement, Variable};
use super::exclusion::branch_shuts_out;
use super::linkage::Linkage;
use super::refusal::Reason;
use super::signature::{Parameter, Signature};
use super::writer::{Binding, ClauseWriter, Resolved};

/// Emits a clause that fails to `next`, and gives the ways in which it may leave a choice point.
pub(super) fn lower(
    code: &mut Assembler<'_>,
    linkage: &mut Linkage,
    signature: &Signature,
    clause: &Clause,
    next: Target,
    later_clauses: Alternative,
) -> Result<Vec<Cause>, Reason> {
    let mut writer = ClauseWriter::new(code, clause.lifetimes.len() + signature.free);
    if next != Target::FAIL {
        writer.add_choice(next, later_clauses);
    }
    let (position, condition, conditions, waiting) = Default::default();
    let mut lowering =
        Lowering { writer, linkage, signature, clause, position, condition, conditions, waiting };
    lowering.head()?;
    lowering.follow()?;
    while let Some((point, arrivals)) = lowering.waiting.pop_first() {
        lowering.resume(point, arrivals)?;
    }
    Ok(lowering.writer.choices.causes)
}

/// All that the code from some statement on depends on, but for where it fails to.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Point {
    position: Position,
    bindings: Vec<Binding>,
    condition: Option<ChoiceId>,
}

#[derive(Clone, Copy)]
struct Condition {
    /// The condition that it stands in.
    outer: Option<ChoiceId>,
    /// That of a `*->`.
    succeeded: Option<Local>,
}

struct Lowering<'a, 'c> {
    writer: ClauseWriter<'a, 'c>,
    linkage: &'a mut Linkage,
    signature: &'a Signature,
    clause: &'a Clause,
    /// Of the next statement.
    position: Position,
    /// The innermost condition that the statement stands in, by the choice of its second branch.
    condition: Option<ChoiceId>,
    conditions: BTreeMap<ChoiceId, Condition>,
    /// The points that are still to be compiled, with the chains of choices that arrive at each.
    /// They are taken in order of position, so that all the arrivals are known.
    waiting: BTreeMap<Point, BTreeMap<ChoiceId, Target>>,
}

impl Lowering<'_, '_> {
    fn head(&mut self) -> Result<(), Reason> {
        // The inputs come first, so that a head that does not match has stored nothing.
        let pattern = &self.signature.pattern;
        for (argument, input) in pattern.inputs() {
            let leaf = &self.clause.head[argument];
            if let Resolved::Free(variable) = self.writer.resolve(leaf) {
                self.writer.bind(variable, Binding::Bound(input))?;
            } else {
                self.writer.code.emit(Instruction::Recall(input));
                self.writer.unify_top(leaf)?;
            }
        }
        for (&argument, leaf) in pattern.arguments.iter().zip(&self.clause.head) {
            let Parameter::Free(index) = argument else { continue };
            self.writer.unify(&self.free(index), leaf)?;
        }
        self.writer.code.spend(pattern.arguments.len() / 4)
    }

    /// One of the mode's free variables.
    fn free(&self, index: usize) -> Leaf {
        Leaf::Variable(Variable(self.clause.lifetimes.len() + index))
    }

    /// Emits statements until the path ends or joins another.
    fn follow(&mut self) -> Result<(), Reason> {
        loop {
            self.writer.choice = self.writer.choices.pruned(self.writer.choice, self.position);
            let Some(statement) = self.clause.body.get(self.position) else { return self.exit() };
            self.position += 1;
            self.writer.code.spend(1)?;
            self.statement(statement)?;
            if !self.writer.code.is_reachable() {
                return Ok(());
            }
            // Another path may be waiting to join this one.
            if self.waiting.first_key_value().is_some_and(|it| it.0.position <= self.position) {
                return self.go_to(self.position);
            }
        }
    }

    fn resume(&mut self, point: Point, arrivals: BTreeMap<ChoiceId, Target>) -> Result<(), Reason> {
        let ClauseWriter { code, choices, choice, bindings } = &mut self.writer;
        let arrivals: Vec<_> = arrivals.into_iter().filter(|it| code.is_used(it.1)).collect();
        if arrivals.is_empty() {
            return Ok(());
        }
        *choice = choices.join(code, point.position, &arrivals)?;
        (self.position, *bindings, self.condition) =
            (point.position, point.bindings, point.condition);
        self.follow()
    }

    /// The target for going on from a position with the present bindings and choices.
    fn target(&mut self, position: Position) -> Result<Target, Reason> {
        let ClauseWriter { code, choices, choice, bindings } = &mut self.writer;
        code.spend(bindings.len())?;
        let mut bindings = bindings.clone();
        for (binding, _) in
            bindings.iter_mut().zip(&self.clause.lifetimes).filter(|it| *it.1 <= position)
        {
            *binding = Binding::Dead;
        }
        let arrivals = self
            .waiting
            .entry(Point { position, bindings, condition: self.condition })
            .or_default();
        Ok(*arrivals.entry(choices.pruned(*choice, position)).or_insert_with(|| code.target()))
    }

    fn go_to(&mut self, position: Position) -> Result<(), Reason> {
        if self.clause.is_done_at(position) {
            return self.exit();
        }
        self.target(position).map(|target| self.writer.code.jump(target))
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Reason> {
        let writer = &mut self.writer;
        match statement {
            Statement::Is(leaf, tokens) => writer.evaluate(tokens, |it| it.unify_top(leaf))?,
            &Statement::Compare(comparison, ref tokens) => writer.evaluate(tokens, |it| {
                it.code.branch(it.failure(), |label| Instruction::Test(comparison, label));
                Ok(())
            })?,
            Statement::Unify(left, right) => writer.unify(left, right)?,
            Statement::Call(predicate, arguments) => self.call(predicate, arguments)?,
            Statement::Library(relation, arguments) => writer.relation(*relation, arguments)?,
            Statement::Assign(variable, leaf) => {
                if let Some(value) = writer.value(leaf) {
                    writer.code.push(&value)?;
                    writer.store(*variable)?;
                }
            }
            Statement::Accumulate(variable, operation, leaf) => {
                if let Some((total, value)) =
                    writer.value(&Leaf::Variable(*variable)).zip(writer.value(leaf))
                {
                    writer.code.apply(*operation, [&total, &value])?;
                    writer.store(*variable)?;
                }
            }
            // A cut in a condition is local to it.
            Statement::Cut => writer.cut(self.condition.unwrap_or(ChoiceId::NONE)),
            Statement::Fail => writer.fail(),
            &Statement::Fork(construct, second) => self.fork(construct, second)?,
            Statement::Then => self.then()?,
            &Statement::Goto(position) => self.go_to(position)?,
        }
        Ok(())
    }

    fn fork(&mut self, construct: Construct, second: Position) -> Result<(), Reason> {
        let branch = self.target(second)?;
        let writer = &mut self.writer;
        let succeeded = match construct {
            Construct::Or => {
                let shut_out = branch_shuts_out(
                    writer.code,
                    self.clause,
                    &writer.bindings,
                    [self.position, second],
                )?;
                // A goal after the whole construct may fail back to its second branch.
                writer.code.expect_jumps_to(branch);
                let always = Alternative::Always(Reason::Disjunction);
                writer.add_choice(branch, shut_out.map_or(always, Alternative::ShutOutFrom));
                return Ok(());
            }
            Construct::If => {
                writer.add_choice(branch, Alternative::Nothing);
                None
            }
            Construct::SoftIf => {
                let (flag, no) =
                    (writer.code.local(Content::Succeeded(self.position)), &Operand::integer(0));
                writer.code.assign(flag, no)?;
                writer.add_choice_with(Alternative::Nothing, |it| {
                    it.code
                        .jump_if_identical([&Operand::Local(flag), no], branch)
                        .map(|()| it.fail())
                })?;
                Some(flag)
            }
        };
        let outer = self.condition.replace(writer.choice);
        self.conditions.insert(writer.choice, Condition { outer, succeeded });
        Ok(())
    }

    fn then(&mut self) -> Result<(), Reason> {
        let Some(choice) = self.condition else { return Ok(()) };
        let (Condition { outer, succeeded }, writer) = (self.conditions[&choice], &mut self.writer);
        self.condition = outer;
        match succeeded {
            Some(flag) if writer.choice != choice => {
                writer.code.assign(flag, &Operand::integer(1))?
            }
            _ => writer.cut(writer.choices.previous(choice)),
        }
        Ok(())
    }

    fn call(&mut self, predicate: &Functor, arguments: &[Leaf]) -> Result<(), Reason> {
        self.writer
            .code
            .spend((arguments.len() + 1) * self.writer.bindings.len() / 4 + arguments.len())?;
        let mut call = Call {
            callee: Signature::new(predicate.clone()),
            inputs: Vec::new(),
            free: Vec::new(),
        };
        for leaf in arguments {
            let argument = call.parameter_for(self.writer.resolve(leaf));
            call.callee.pattern.arguments.push(argument);
        }
        if self.clause.is_done_at(self.position) {
            self.unless_a_choice_is_left(|this| this.execute(call.clone()))?;
            if !self.writer.code.is_reachable() {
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
        let callee = self.linkage.procedure_for(call.callee)?;
        self.call_and_return(callee, &call.inputs, &wanted)
    }

    /// A last call, whose results are the clause's.
    fn execute(&mut self, mut call: Call) -> Result<(), Reason> {
        for &result in &self.signature.results {
            let result = match self.resolve_result(result) {
                Resolved::Free(it) if !call.free.contains(&it) => {
                    return Err(Reason::LeavesOutputFree);
                }
                value => call.parameter_for(value),
            };
            call.callee.results.push(result);
        }
        let callee = self.linkage.procedure_for(call.callee)?;
        call.inputs.iter().try_for_each(|it| self.writer.code.push(it))?;
        self.writer.code.emit(Instruction::Execute(callee));
        self.writer.choices.causes.push(Cause::Callee(callee));
        Ok(())
    }

    fn call_and_return(
        &mut self,
        callee: ProcedureIndex,
        inputs: &[Operand],
        results: &[Variable],
    ) -> Result<(), Reason> {
        let (writer, may_leave_a_choice) =
            (&mut self.writer, self.linkage.may_leave_a_choice(callee));
        let mark =
            may_leave_a_choice.then(|| writer.choices.mark_after(writer.code, writer.choice));
        mark.inspect(|&mark| store_mark(writer.code, mark));
        inputs.iter().try_for_each(|it| writer.code.push(it))?;
        let run = |writer: &mut ClauseWriter<'_, '_>, instruction: fn(_, _) -> _| {
            writer.code.branch(writer.failure(), |label| instruction(callee, label));
            results.iter().rev().try_for_each(|&it| writer.store(it).map(drop))
        };
        run(writer, Instruction::Call)?;
        let Some(mark) = mark else { return Ok(()) };
        writer.add_choice_with(Alternative::Redo(callee), |writer| {
            let redo = writer.code.target();
            jump_if_above_mark(writer.code, mark, redo);
            writer.fail();
            writer.code.place(redo);
            run(writer, Instruction::Redo)
        })
    }

    /// Whether a later statement, or the caller, would see a value that a variable got here.
    fn is_wanted(&mut self, representative: Variable) -> Result<bool, Reason> {
        let (clause, bindings) = (self.clause, &self.writer.bindings);
        let is_it = |variable: Variable| bindings[variable.0] == Binding::Free(representative);
        let is_result = (self.signature.results.iter()).any(
            |&it| matches!(self.resolve_result(it), Resolved::Free(it) if it == representative),
        );
        let lifetimes = clause.lifetimes.iter().enumerate().filter(|it| is_it(Variable(it.0)));
        let end =
            if is_result { Position::MAX } else { lifetimes.map(|it| *it.1).max().unwrap_or(0) };
        let mut visited = 0;
        let is_wanted =
            clause.reachable_from(self.position).take_while(|&it| it < end).any(|position| {
                visited += 1;
                clause.body.get(position).is_none_or(|statement| statement.variables().any(is_it))
            });
        self.writer.code.spend(visited / 4).map(|()| is_wanted)
    }

    fn resolve_result(&self, result: Parameter) -> Resolved {
        match result {
            Parameter::Free(index) => self.writer.resolve(&self.free(index)),
            Parameter::Input(index) => Resolved::Bound(Operand::Local(Local(index as u32))),
        }
    }

    /// Emits an end of the procedure for when no choice is left, and goes on for when one is.
    fn unless_a_choice_is_left(
        &mut self,
        end: impl FnOnce(&mut Self) -> Result<(), Reason>,
    ) -> Result<(), Reason> {
        let open = self.writer.code.target();
        self.writer.choices.jump_if_open(self.writer.code, self.writer.choice, open)?;
        if self.writer.code.is_reachable() {
            end(self)?;
        }
        self.writer.code.place(open);
        Ok(())
    }

    fn exit(&mut self) -> Result<(), Reason> {
        self.unless_a_choice_is_left(|this| this.answer(Instruction::Return))?;
        if self.writer.code.is_reachable() {
            self.answer(Instruction::Yield)?;
            self.writer.fail();
        }
        Ok(())
    }

    fn answer(&mut self, instruction: fn(u32) -> Instruction) -> Result<(), Reason> {
        for &result in &self.signature.results {
            let Resolved::Bound(value) = self.resolve_result(result) else {
                return Err(Reason::LeavesOutputFree);
            };
            self.writer.code.push(&value)?;
        }
        self.writer.code.emit(instruction(self.signature.results.len() as u32));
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
