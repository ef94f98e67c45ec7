//! Copies a predicate with all that it reaches, and compiles it, within a budget.

use alloc::collections::BTreeSet;
use alloc::sync::Arc;
use alloc::vec;

use wamalu_value::Rules;

use super::account::{COMPILING_TIME, COPYING_TIME, Nanoseconds};
use super::cause::Cause;
use super::copies::Copies;
use super::engine::{Clauses, Definition, Engine, Stop};
use super::lock::Lock;
use super::record::{Code, Record};
use crate::compile::{Answers, Functor, Reason, ValueMode};
use crate::host::NodeBudget;
use crate::run::{Generator, Predicate, Program};
use crate::unit::Unit;

/// To ask the engine about a predicate, its clauses aside.
const ASKING_TIME: Nanoseconds = 1000;

/// For each node of the compiler's own budget, which bounds its work on many modes or on proofs.
const COMPILER_NODE_TIME: Nanoseconds = 25;

/// How often it starts again because clauses have changed meanwhile.
const MOST_ATTEMPTS: usize = 4;

pub(super) struct Preparation<'a> {
    pub(super) copies: &'a Lock<Copies>,
    pub(super) record: &'a Record,
    pub(super) unit: &'a Unit,
    pub(super) modes: &'a [ValueMode],
    pub(super) budget: Nanoseconds,
    pub(super) spent: Nanoseconds,
}

/// Why an attempt has settled nothing.
enum Setback {
    /// It takes at least this long.
    OverBudget(Nanoseconds),
    Changed,
    Interrupted,
}

impl Preparation<'_> {
    #[cold]
    pub(super) fn run(mut self, engine: &mut impl Engine) -> Code {
        let account = &self.record.account;
        let mut attempts = (0..MOST_ATTEMPTS).map(|_| self.attempt(engine));
        let outcome = attempts.find(|it| !matches!(it, Err(Setback::Changed)));
        let code = match outcome.unwrap_or(Err(Setback::Changed)) {
            Err(Setback::OverBudget(needed)) => {
                account.save_up(needed);
                return Err(Cause::Cold.into());
            }
            Ok(code) => code,
            Err(Setback::Changed) => Err(Cause::Changing.into()),
            Err(Setback::Interrupted) => Err(Cause::Interrupted.into()),
        };
        account.add(-self.spent.min(account.budget()));
        code
    }

    fn attempt(&mut self, engine: &mut impl Engine) -> Result<Code, Setback> {
        let root = &self.record.predicate;
        let (mut reached, mut agenda) = (BTreeSet::from([root.clone()]), vec![root.clone()]);
        let mut copies = self.copies.write();
        let (changes, mut nodes) = (copies.changes, 0);
        while let Some(predicate) = agenda.pop() {
            if copies.outline(&predicate).is_none() {
                self.spend(ASKING_TIME)?;
                // The engine may run any code, which may come back here or wait for another thread.
                copies.start_asking(&predicate);
                drop(copies);
                let answer = self.ask(engine, &predicate);
                copies = self.copies.write();
                copies.stop_asking(&predicate);
                let (definition, clauses) = answer?;
                if copies.changes != changes {
                    return Err(Setback::Changed);
                }
                copies.keep(&predicate, definition, clauses);
            }
            let outline = copies.outline(&predicate).ok_or(Setback::Changed)?;
            // Some mode may never reach it, but only an eager hand-over pays to find that out.
            if let Some(cause) = &outline.refusal
                && !self.record.common.settings.is_eager
            {
                self.record.account.rest_until_it_changes();
                return Ok(Err(cause.clone()));
            }
            self.spend(COPYING_TIME * outline.callees.len() as Nanoseconds)?;
            nodes += outline.nodes;
            agenda.extend(outline.callees.iter().filter(|&it| reached.insert(it.clone())).cloned());
        }
        let rules = *self.unit.rules();
        if let Some(of_another_thread) = self.record.code(self.modes, &rules) {
            return Ok(of_another_thread);
        }
        let code = self.compile(&copies, nodes)?;
        self.record.add_version(self.modes, rules, code.clone());
        Ok(code)
    }

    fn ask<'a>(
        &mut self,
        engine: &mut impl Engine,
        predicate: &'a Functor,
    ) -> Result<(Definition, Clauses<'a>), Setback>
    where
        Self: 'a,
    {
        let mut clauses = Clauses::new(
            self.unit,
            predicate,
            self.budget - self.spent,
            self.record.common.empty.clone(),
        );
        let definition = engine.define(&predicate.name, predicate.arity, &mut clauses);
        self.spent += clauses.time();
        match clauses.stop {
            Some(Stop::OverBudget) => Err(Setback::OverBudget(self.spent)),
            Some(Stop::Interrupted) => Err(Setback::Interrupted),
            _ if definition == Definition::Interrupted => Err(Setback::Interrupted),
            _ => Ok((definition, clauses)),
        }
    }

    fn compile(&mut self, copies: &Copies, nodes: usize) -> Result<Code, Setback> {
        let (rules, available) = (*self.unit.rules(), self.budget - self.spent);
        self.spend(COMPILING_TIME * nodes as Nanoseconds)?;
        let max_nodes = rules.limits.max_nodes().min((available / COMPILER_NODE_TIME) as u64);
        let bounded = Rules { limits: rules.limits.with_max_nodes(max_nodes), ..rules };
        let name = &self.record.predicate.name;
        let code = match copies.database.compile(&bounded, name, self.modes, Answers::Any) {
            Ok(code) => code,
            Err(refusal) if *refusal.reason() == Reason::TooLarge && bounded != rules => {
                return Err(Setback::OverBudget(self.budget));
            }
            Err(refusal) => return Ok(Err(Cause::Refused(refusal).into())),
        };
        let program = Program::new((code, NodeBudget(0)), rules, &self.unit.workspace.declared);
        if program.calls_the_host() && !self.record.common.settings.has_pure_functions {
            return Ok(Err(Cause::HostFunction.into()));
        }
        Ok(Ok(Generator(Arc::new(Predicate::new(program, self.modes.into())))))
    }

    /// Pays for work that is about to be done.
    fn spend(&mut self, time: Nanoseconds) -> Result<(), Setback> {
        self.spent += time;
        if self.spent <= self.budget { Ok(()) } else { Err(Setback::OverBudget(self.spent)) }
    }
}
