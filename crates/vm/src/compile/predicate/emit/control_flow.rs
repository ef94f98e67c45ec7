//! The control flow of one clause.
//!
//! Which variables are bound is known at every statement, so no trail is needed. A statement that
//! is reached with different bindings is compiled once for each.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use wamalu_opcode::{Instruction, ListOperation};

use super::assembler::{Content, Operand, Target};
use super::choices::{Alternative, Cause, ChoiceId};
use super::writer::{ClauseWriter, Condition, Point, Resolved};
use crate::compile::predicate::clause::{Construct, Leaf, Position, Statement, Variable};
use crate::compile::predicate::prove::{Prover, Rivals};
use crate::compile::predicate::refusal::Reason;
use crate::compile::predicate::signature::{Binding, CellId, Sort};

impl ClauseWriter<'_, '_> {
    /// Emits the clause, and gives the ways in which it may leave a choice point.
    pub(super) fn lower(mut self) -> Result<Vec<Cause>, Reason> {
        self.head()?;
        if self.code.is_reachable() {
            self.follow()?;
        }
        while let Some((point, arrivals)) = self.waiting.pop_first() {
            self.resume(point, arrivals)?;
        }
        self.code.check_size().map(|()| self.choices.causes)
    }

    /// Emits statements until the path ends or joins another.
    fn follow(&mut self) -> Result<(), Reason> {
        loop {
            self.choice = self.choices.pruned(self.choice, self.position);
            let Some(statement) = self.clause.body.get(self.position) else {
                return self.exit();
            };
            self.position += 1;
            self.code.spend(1)?;
            self.statement(statement)?;
            if !self.code.is_reachable() {
                return Ok(());
            }
            // Another path may be waiting to join this one.
            if self.waiting.first_key_value().is_some_and(|it| it.0.position <= self.position) {
                return self.go_to(self.position);
            }
        }
    }

    fn resume(&mut self, point: Point, arrivals: BTreeMap<ChoiceId, Target>) -> Result<(), Reason> {
        let arrivals: Vec<_> = arrivals.into_iter().filter(|it| self.code.is_used(it.1)).collect();
        if arrivals.is_empty() {
            return Ok(());
        }
        self.code.check_size()?;
        self.choice = self.choices.join(self.code, point.position, &arrivals)?;
        (self.position, self.bindings, self.condition) =
            (point.position, point.bindings, point.condition);
        self.follow()
    }

    /// The target for going on from a position with the present bindings and choices.
    fn target(&mut self, position: Position) -> Target {
        self.code.charge(self.bindings.len());
        let mut bindings = self.bindings.clone();
        for (binding, _) in
            bindings.iter_mut().zip(&self.clause.lifetimes).filter(|it| *it.1 <= position)
        {
            *binding = Binding::Dead;
        }
        // A list that is still to be built keeps its parts alive.
        for variable in self.variables_in(cells_among(&bindings)) {
            bindings[variable.0] = self.bindings[variable.0];
        }
        let point = Point { position, bindings, condition: self.condition };
        let choice = self.choices.pruned(self.choice, position);
        *self.waiting.entry(point).or_default().entry(choice).or_insert_with(|| self.code.target())
    }

    fn go_to(&mut self, position: Position) -> Result<(), Reason> {
        if self.clause.is_done_at(position) {
            return self.exit();
        }
        // Branches that give a variable different lists can join only once those are built.
        for variable in (0..self.bindings.len()).map(Variable) {
            if self.clause.lifetimes.get(variable.0).is_none_or(|&end| end > position) {
                self.built(self.follow_binding(Resolved::Free(variable)));
            }
        }
        let target = self.target(position);
        self.code.jump(target);
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Reason> {
        match statement {
            Statement::Is(leaf, tokens) => {
                if self.evaluate(tokens) {
                    self.unify_top(leaf);
                }
            }
            &Statement::Compare(comparison, ref tokens) => {
                if self.evaluate(tokens) {
                    self.code.branch(self.failure(), |it| Instruction::Test(comparison, it));
                }
            }
            Statement::Unify(left, right) => self.unify(self.resolve(left), self.resolve(right)),
            Statement::Call(predicate, arguments) => self.call(predicate, arguments)?,
            Statement::Library(relation, arguments) => self.relation(*relation, arguments),
            Statement::Assign(variable, tokens) => {
                if self.evaluate(tokens) {
                    self.store(*variable, Sort::Number);
                }
            }
            &Statement::Gather(list, ref template) => self.gather(list, template),
            // A cut in a condition is local to it.
            Statement::Cut => self.cut(self.condition.unwrap_or(ChoiceId::NONE)),
            Statement::Fail => self.fail(),
            &Statement::Fork(construct, second) => self.fork(construct, second)?,
            Statement::Then => self.then(),
            &Statement::Goto(position) => self.go_to(position)?,
        }
        Ok(())
    }

    fn gather(&mut self, list: Variable, template: &Leaf) {
        let Resolved::Bound(value) = self.built(self.resolve(template)) else {
            return self.code.refuse(Reason::PartialList);
        };
        let local = self.code.local(Content::Variable(list));
        self.code.emit(Instruction::Recall(local));
        self.code.push_as(&value, Sort::Word);
        self.code.emit(Instruction::List(ListOperation::Cons));
        self.code.emit(Instruction::Store(local));
    }

    fn fork(&mut self, construct: Construct, second: Position) -> Result<(), Reason> {
        let branch = self.target(second);
        let succeeded = match construct {
            Construct::Or => {
                let mut prover = Prover::new(self.code.emitter.rules, &mut self.code.budget);
                let branches = [self.position, second];
                let shut_out = prover.branch_shuts_out(self.clause, &self.bindings, branches)?;
                // A goal after the whole construct may fail back to its second branch.
                self.code.expect_jumps_to(branch);
                let always = Rivals::Always(Reason::Disjunction);
                self.add_choice(
                    branch,
                    Alternative::Rivals(shut_out.map_or(always, Rivals::ShutOutFrom)),
                );
                return Ok(());
            }
            Construct::If => {
                self.add_choice(branch, Alternative::Nothing);
                None
            }
            Construct::SoftIf => {
                let (flag, no) =
                    (self.code.local(Content::Succeeded(self.position)), &Operand::integer(0));
                self.code.assign(flag, no);
                self.add_choice_with(Alternative::Nothing, |it| {
                    it.code.jump_if_identical([&Operand::Local(flag), no], branch);
                    it.fail();
                });
                Some(flag)
            }
        };
        let outer = self.condition.replace(self.choice);
        self.conditions.insert(self.choice, Condition { outer, succeeded });
        Ok(())
    }

    fn then(&mut self) {
        let Some(choice) = self.condition else { return };
        let Condition { outer, succeeded } = self.conditions[&choice];
        self.condition = outer;
        match succeeded {
            Some(flag) if self.choice != choice => self.code.assign(flag, &Operand::integer(1)),
            _ => self.cut(self.choices.previous(choice)),
        }
    }
}

fn cells_among(bindings: &[Binding]) -> Vec<CellId> {
    bindings
        .iter()
        .filter_map(|it| if let Binding::Cell(cell) = *it { Some(cell) } else { None })
        .collect()
}
