//! Finds a goal's answers in Prolog's order: the control constructs, and backtracking.

use wamalu::flags::Flag;
use wamalu::text::{NodeId, Term};
use wamalu::{Error, ErrorKind, Host};

use super::call::Call;
use super::flag_goals;
use super::plan::{self, Plan};
use super::solver::Solver;
use crate::console::report::Problem;
use crate::terms::unify;

/// A number of choice points.
type Level = usize;

#[derive(Clone, Copy)]
enum Task {
    /// With the level that a `!` in it cuts back to.
    Goal(NodeId, Level),
    /// One answer of `current_prolog_flag/2` with these arguments.
    Flag([NodeId; 2], Flag),
    Cut(Level),
    /// Takes away the branch that the choice point at this level holds, but none of the later ones.
    SoftCut(Level),
    Fail,
}

/// What is left to do: a list that starts at this index among the frames.
type Continuation = Option<usize>;

struct ChoicePoint {
    continuation: Continuation,
    frames: usize,
    trail: usize,
    /// A call to get another answer from, before the continuation.
    call: Option<Box<Call>>,
    /// Whether a soft cut has taken it away.
    is_cut: bool,
}

pub struct Search<'a> {
    pub solver: Solver<'a>,
    /// The variables to show: neither those that `--let` gave, nor those that start with `_`.
    shown: Vec<NodeId>,
    plan: Plan,
    frames: Vec<(Task, Continuation)>,
    continuation: Continuation,
    choices: Vec<ChoicePoint>,
}

impl<'a> Search<'a> {
    pub fn new(plan: Plan, solver: Solver<'a>) -> Self {
        let Solver { terms, registers, .. } = &solver;
        let shown = (terms.tree.variables().iter().zip(registers))
            .filter(|&(name, &node)| !name.starts_with('_') && terms.unbound(node).is_some())
            .map(|(_, &node)| node)
            .collect();
        let (frames, continuation, choices) = Default::default();
        let mut search = Self { solver, shown, plan, frames, continuation, choices };
        search.restart();
        search
    }

    /// Goes back to before the first answer, but keeps the code that has been compiled.
    pub fn restart(&mut self) {
        self.solver.terms.undo(0);
        self.frames.clear();
        self.choices.clear();
        self.continuation = None;
        self.or_else(&[Task::Goal(self.solver.terms.tree.root(), 0)]);
    }

    pub fn is_finished(&self) -> bool {
        self.choices.is_empty()
    }

    /// The text of the next answer, if there is one.
    pub fn next_answer(&mut self) -> Result<Option<String>, Problem> {
        match (self.advance()?, &self.plan) {
            (false, _) => Ok(None),
            (true, Plan::Expression) => {
                Ok(Some(self.solver.value()?.display(self.solver.unit.flags()).to_string()))
            }
            (true, _) => self.bindings().map(Some),
        }
    }

    pub fn bindings(&self) -> Result<String, Problem> {
        self.solver.writer().answer(&self.shown)
    }

    /// Whether there is another answer.
    pub fn advance(&mut self) -> Result<bool, Problem> {
        while let Some(choice) = self.choices.pop() {
            if self.solver.terms.is_interrupted() {
                return Err(self.solver.raised(&Error::new(ErrorKind::Interrupted), None));
            }
            let succeeds = match &self.plan {
                Plan::Expression => true,
                Plan::Program(goals) => {
                    self.solver.program(self.solver.terms.tree.root(), goals)?
                }
                Plan::Search(_) => self.go_on_from(choice)?,
            };
            if succeeds {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether this way leads to an answer without backtracking.
    fn go_on_from(&mut self, choice: ChoicePoint) -> Result<bool, Problem> {
        self.solver.terms.undo(choice.trail);
        self.frames.truncate(choice.frames);
        self.continuation = choice.continuation;
        let mut succeeds =
            !choice.is_cut && choice.call.map_or(Ok(true), |call| self.resume(call))?;
        while succeeds && let Some((task, rest)) = self.continuation.map(|index| self.frames[index])
        {
            self.continuation = rest;
            match task {
                Task::Goal(node, cut) => succeeds = self.goal(node, cut)?,
                Task::Flag(arguments, flag) => {
                    succeeds = flag_goals::unify(&mut self.solver.terms, arguments, flag)
                }
                Task::Cut(level) => self.choices.truncate(level),
                Task::SoftCut(level) => self.choices[level].is_cut = true,
                Task::Fail => succeeds = false,
            }
        }
        Ok(succeeds)
    }

    /// Whether a call gives an answer. If it may have another, it stays in a choice point.
    fn resume(&mut self, mut call: Box<Call>) -> Result<bool, Problem> {
        let choice = self.choice_point();
        let succeeds = self.solver.next_answer(&mut call)?;
        if !call.pending.is_finished() {
            self.choices.push(ChoicePoint { call: Some(call), ..choice });
        }
        Ok(succeeds)
    }

    /// Whether it succeeds so far. A control construct only lays out what is to be done.
    fn goal(&mut self, node: NodeId, cut: Level) -> Result<bool, Problem> {
        use Task::{Cut, Fail, Goal, SoftCut};
        let (tree, library) = (self.solver.terms.tree, &*self.solver.library);
        match tree.term(node) {
            Term::Compound(",", &[first, second]) => {
                self.then(&[Goal(first, cut), Goal(second, cut)])
            }
            Term::Compound(";", &[first, second]) => match tree.term(first) {
                Term::Compound(arrow @ ("->" | "*->"), &[test, then]) => {
                    let commit = if arrow == "->" { Cut } else { SoftCut };
                    self.conditional(test, commit, &[Goal(then, cut)], &[Goal(second, cut)]);
                }
                _ => {
                    self.or_else(&[Goal(second, cut)]);
                    self.then(&[Goal(first, cut)]);
                }
            },
            Term::Compound("->", &[test, then]) => {
                self.conditional(test, Cut, &[Goal(then, cut)], &[Fail])
            }
            Term::Compound("*->", &[test, then]) => {
                self.then(&[Goal(test, self.choices.len()), Goal(then, cut)])
            }
            Term::Compound(name @ ("not" | "once" | "ignore"), [_]) if library.defines(name, 1) => {
                return self.call(node);
            }
            Term::Compound("once", &[goal]) => self.conditional(goal, Cut, &[], &[Fail]),
            Term::Compound("ignore", &[goal]) => self.conditional(goal, Cut, &[], &[]),
            Term::Compound("\\+" | "not", &[goal]) => self.conditional(goal, Cut, &[Fail], &[]),
            Term::Compound("true", []) => {}
            Term::Compound("fail" | "false", []) => return Ok(false),
            Term::Compound("!", []) => self.choices.truncate(cut),
            Term::Compound("=", &[left, right]) => return self.solver.unify(left, right),
            Term::Compound(name @ ("==" | "\\==" | "\\="), &[left, right]) => {
                return Ok(unify::test(&mut self.solver.terms, name, left, right));
            }
            Term::Compound("set_prolog_flag", &[name, value]) => {
                self.solver.set_flag(name, value)?
            }
            Term::Compound("current_prolog_flag", &[name, value]) => {
                let flags = flag_goals::named(&self.solver.writer(), name)?;
                flags
                    .into_iter()
                    .rev()
                    .for_each(|it| self.or_else(&[Task::Flag([name, value], it)]));
                return Ok(false);
            }
            _ if let Some(goal) = plan::arithmetic(tree, node) => {
                return self.solver.program(node, &[goal]);
            }
            _ => return self.call(node),
        }
        Ok(true)
    }

    fn call(&mut self, goal: NodeId) -> Result<bool, Problem> {
        let call = self.solver.start(goal)?;
        self.resume(call)
    }

    /// Lays out an if-then-else. Once the test has succeeded, `commit` takes the other branch away.
    fn conditional(&mut self, test: NodeId, commit: fn(Level) -> Task, yes: &[Task], no: &[Task]) {
        let level = self.choices.len();
        self.or_else(no);
        self.then(yes);
        self.then(&[Task::Goal(test, level + 1), commit(level)]);
    }

    /// Puts tasks before what is left to do.
    fn then(&mut self, tasks: &[Task]) {
        for &task in tasks.iter().rev() {
            self.frames.push((task, self.continuation));
            self.continuation = Some(self.frames.len() - 1);
        }
    }

    /// Leaves a choice point, which does these tasks and then what is left to do now.
    fn or_else(&mut self, tasks: &[Task]) {
        let rest = self.continuation;
        self.then(tasks);
        self.choices.push(self.choice_point());
        self.continuation = rest;
    }

    fn choice_point(&self) -> ChoicePoint {
        let (frames, trail) = (self.frames.len(), self.solver.terms.mark());
        ChoicePoint { continuation: self.continuation, frames, trail, call: None, is_cut: false }
    }
}
