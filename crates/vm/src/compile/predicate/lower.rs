//! The control flow of one clause.
//!
//! Which variables are bound is known at every statement, so no trail is needed. A statement that
//! is reached with different bindings is compiled once for each.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Local};

use super::assembler::{Content, Operand, Target};
use super::choices::{Alternative, Cause, ChoiceId};
use super::clause::{Construct, Leaf, Position, Statement};
use super::exclusion::Prover;
use super::refusal::Reason;
use super::writer::{Binding, ClauseWriter};

/// Emits a clause, and gives the ways in which it may leave a choice point.
pub(super) fn lower(mut writer: ClauseWriter<'_, '_>) -> Result<Vec<Cause>, Reason> {
    writer.head()?;
    let (position, condition, conditions, waiting) = Default::default();
    let mut lowering = Lowering { writer, position, condition, conditions, waiting };
    lowering.follow()?;
    while let Some((point, arrivals)) = lowering.waiting.pop_first() {
        lowering.resume(point, arrivals)?;
    }
    lowering.writer.code.check_size().map(|()| lowering.writer.choices.causes)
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
    /// Emits statements until the path ends or joins another.
    fn follow(&mut self) -> Result<(), Reason> {
        loop {
            self.writer.choice = self.writer.choices.pruned(self.writer.choice, self.position);
            let Some(statement) = self.writer.clause.body.get(self.position) else {
                return self.writer.exit();
            };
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
        let ClauseWriter { code, choices, choice, bindings, .. } = &mut self.writer;
        let arrivals: Vec<_> = arrivals.into_iter().filter(|it| code.is_used(it.1)).collect();
        if arrivals.is_empty() {
            return Ok(());
        }
        code.check_size()?;
        *choice = choices.join(code, point.position, &arrivals)?;
        (self.position, *bindings, self.condition) =
            (point.position, point.bindings, point.condition);
        self.follow()
    }

    /// The target for going on from a position with the present bindings and choices.
    fn target(&mut self, position: Position) -> Target {
        let ClauseWriter { code, choices, choice, bindings, clause, .. } = &mut self.writer;
        code.charge(bindings.len());
        let mut bindings = bindings.clone();
        for (binding, _) in
            bindings.iter_mut().zip(&clause.lifetimes).filter(|it| *it.1 <= position)
        {
            *binding = Binding::Dead;
        }
        let arrivals = self
            .waiting
            .entry(Point { position, bindings, condition: self.condition })
            .or_default();
        *arrivals.entry(choices.pruned(*choice, position)).or_insert_with(|| code.target())
    }

    fn go_to(&mut self, position: Position) -> Result<(), Reason> {
        if self.writer.clause.is_done_at(position) {
            return self.writer.exit();
        }
        let target = self.target(position);
        self.writer.code.jump(target);
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Reason> {
        let writer = &mut self.writer;
        match statement {
            Statement::Is(leaf, tokens) => {
                if writer.evaluate(tokens) {
                    writer.unify_top(leaf);
                }
            }
            &Statement::Compare(comparison, ref tokens) => {
                if writer.evaluate(tokens) {
                    writer.code.branch(writer.failure(), |it| Instruction::Test(comparison, it));
                }
            }
            Statement::Unify(left, right) => writer.unify(left, right),
            Statement::Call(predicate, arguments) => {
                writer.call(predicate, arguments, self.position)?
            }
            Statement::Library(relation, arguments) => writer.relation(*relation, arguments),
            Statement::Assign(variable, leaf) => {
                if let Some(value) = writer.value(leaf) {
                    writer.code.push(&value);
                    writer.store(*variable);
                }
            }
            Statement::Accumulate(variable, operation, leaf) => {
                if let Some((total, value)) =
                    writer.value(&Leaf::Variable(*variable)).zip(writer.value(leaf))
                {
                    writer.code.apply(*operation, [&total, &value]);
                    writer.store(*variable);
                }
            }
            // A cut in a condition is local to it.
            Statement::Cut => writer.cut(self.condition.unwrap_or(ChoiceId::NONE)),
            Statement::Fail => writer.fail(),
            &Statement::Fork(construct, second) => self.fork(construct, second)?,
            Statement::Then => self.then(),
            &Statement::Goto(position) => self.go_to(position)?,
        }
        Ok(())
    }

    fn fork(&mut self, construct: Construct, second: Position) -> Result<(), Reason> {
        let branch = self.target(second);
        let writer = &mut self.writer;
        let succeeded = match construct {
            Construct::Or => {
                let mut prover = Prover::new(writer.code.emitter.rules, &mut writer.code.budget);
                let shut_out = prover.branch_shuts_out(
                    writer.clause,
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
                writer.code.assign(flag, no);
                writer.add_choice_with(Alternative::Nothing, |it| {
                    it.code.jump_if_identical([&Operand::Local(flag), no], branch);
                    it.fail();
                });
                Some(flag)
            }
        };
        let outer = self.condition.replace(writer.choice);
        self.conditions.insert(writer.choice, Condition { outer, succeeded });
        Ok(())
    }

    fn then(&mut self) {
        let Some(choice) = self.condition else { return };
        let (Condition { outer, succeeded }, writer) = (self.conditions[&choice], &mut self.writer);
        self.condition = outer;
        match succeeded {
            Some(flag) if writer.choice != choice => writer.code.assign(flag, &Operand::integer(1)),
            _ => writer.cut(writer.choices.previous(choice)),
        }
    }
}
