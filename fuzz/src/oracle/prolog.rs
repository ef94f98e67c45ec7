//! A plain Prolog interpreter. It knows nothing of modes, or of which clauses shut out which.

use std::slice;

use super::evaluator::Evaluator;
use super::order::holds;
use super::profile::Profile;
use super::stop::Stop;
use super::store::{Cell, Mark, Store};
use crate::model::{
    Call, Clause, Expression, Goal, Outcome, PredicateCase, Subgoal, Term, Transcript, Value,
    Variable,
};

const MAX_STEPS: usize = 40_000;

/// All that Prolog makes of a goal.
pub struct Solution {
    pub first: Transcript<Value>,
    /// What backtracking into an answer brings, unless that is plain failure.
    pub second: Option<Transcript<Value>>,
    /// Up to the first answer.
    pub profile: Profile,
}

/// `None` if the goal takes too many steps, or its arithmetic is out of reach.
pub fn solve(case: &PredicateCase, goal: &Call) -> Option<Solution> {
    let query = Subgoal::Call(goal.clone());
    let mut machine = Machine {
        clauses: &case.clauses,
        evaluator: Evaluator::new(&case.settings),
        store: Store::default(),
        links: Vec::new(),
        next: None,
        choices: Vec::new(),
        profile: Profile::default(),
    };
    let frame = machine.store.allocate(goal.arguments.len());
    machine.push_body(slice::from_ref(&query), Scope { frame, barrier: 0 });
    let first = machine.answer(goal)?;
    let profile = machine.profile.clone();
    let mut second = None;
    if let Outcome::True(_) = first.outcome {
        machine.push(Task::Fail);
        second = Some(machine.answer(goal)?);
    }
    let second = second.filter(|it| it.outcome != Outcome::False || !it.calls.is_empty());
    Some(Solution { first, second, profile })
}

#[derive(Clone, Copy)]
struct Scope {
    /// The address of the clause's first variable.
    frame: usize,
    /// How many choices a cut leaves.
    barrier: usize,
}

#[derive(Clone, Copy)]
enum Task<'a> {
    Prove(&'a [Subgoal], Scope),
    /// Tries these clauses in turn for a call from this frame.
    Resolve(&'a Call, usize, &'a [Clause]),
    CutTo(usize),
    Fail,
}

/// A task and those after it, as an index among the machine's links.
type Continuation = Option<usize>;

#[derive(Clone, Copy)]
struct Link<'a> {
    task: Task<'a>,
    rest: Continuation,
    length: usize,
}

struct Choice<'a> {
    task: Task<'a>,
    rest: Continuation,
    mark: Mark,
}

struct Machine<'a> {
    clauses: &'a [Clause],
    evaluator: Evaluator<'a>,
    store: Store,
    links: Vec<Link<'a>>,
    next: Continuation,
    choices: Vec<Choice<'a>>,
    profile: Profile,
}

impl<'a> Machine<'a> {
    fn answer(&mut self, goal: &Call) -> Option<Transcript<Value>> {
        let outcome = self.search().map(|succeeded| {
            let outputs = (0..goal.arguments.len())
                .filter_map(|address| Some((Variable(address), self.store.value(address)?)));
            if succeeded { Outcome::True(outputs.collect()) } else { Outcome::False }
        });
        self.evaluator.transcript(outcome)
    }

    fn search(&mut self) -> Result<bool, Stop> {
        while let Some(index) = self.next {
            self.profile.steps += 1;
            if self.profile.steps > MAX_STEPS {
                return Err(Stop::OutOfReach);
            }
            let Link { task, rest, .. } = self.links[index];
            self.next = rest;
            if !self.perform(task)? {
                let Some(choice) = self.choices.pop() else { return Ok(false) };
                self.store.undo(choice.mark);
                self.next = choice.rest;
                self.push(choice.task);
            }
        }
        Ok(true)
    }

    fn perform(&mut self, task: Task<'a>) -> Result<bool, Stop> {
        match task {
            Task::Prove([], _) => Ok(true),
            Task::Prove([goal, rest @ ..], scope) => {
                self.push_body(rest, scope);
                self.prove(goal, scope)
            }
            Task::Resolve(call, frame, clauses) => Ok(self.resolve(call, frame, clauses)),
            Task::CutTo(height) => {
                self.choices.truncate(height);
                Ok(true)
            }
            Task::Fail => Ok(false),
        }
    }

    fn prove(&mut self, goal: &'a Subgoal, scope: Scope) -> Result<bool, Stop> {
        let frame = scope.frame;
        match goal {
            Subgoal::Arithmetic(goal) => return self.compute(goal, frame),
            Subgoal::Unify(x, y) => return Ok(self.store.unify(cell(x, frame), cell(y, frame))),
            Subgoal::True => {}
            Subgoal::Fail => self.push(Task::Fail),
            Subgoal::Cut => self.push(Task::CutTo(scope.barrier)),
            Subgoal::Call(call) => {
                self.note(call, frame);
                self.push(Task::Resolve(call, frame, self.clauses));
            }
            Subgoal::If { condition, then, otherwise } => {
                let otherwise = otherwise.as_ref().map_or(Task::Fail, |it| Task::Prove(it, scope));
                self.branch(condition, frame, Task::Prove(then, scope), otherwise);
            }
            Subgoal::Not(body) => self.branch(body, frame, Task::Fail, Task::Prove(&[], scope)),
        }
        Ok(true)
    }

    fn compute(&mut self, goal: &Goal, frame: usize) -> Result<bool, Stop> {
        let binding = |Variable(index)| self.store.value(frame + index);
        let mut value_of = |expression| self.evaluator.value(expression, &binding);
        match goal {
            Goal::Compare(test, x, y) => holds(*test, &value_of(x)?, &value_of(y)?),
            Goal::Is(left, right) => Ok(match (left, value_of(right)?) {
                (Expression::Literal(literal), value) => *literal == value,
                (Expression::Variable(Variable(index)), value) => {
                    self.store.unify(Cell::Reference(frame + index), Cell::Number(value))
                }
                _ => false,
            }),
        }
    }

    fn resolve(&mut self, call: &'a Call, caller: usize, clauses: &'a [Clause]) -> bool {
        let found = clauses.iter().position(|it| it.head.predicate == call.predicate);
        let Some([clause, later @ ..]) = found.map(|index| &clauses[index..]) else { return false };
        let barrier = self.choices.len();
        self.offer(Task::Resolve(call, caller, later));
        let frame = self.store.allocate(clause.variable_count);
        self.push_body(&clause.body, Scope { frame, barrier });
        let mut pairs = call.arguments.iter().zip(&clause.head.arguments);
        pairs.all(|(given, wanted)| self.store.unify(cell(given, caller), cell(wanted, frame)))
    }

    fn branch(&mut self, condition: &'a [Subgoal], frame: usize, then: Task<'a>, or: Task<'a>) {
        let height = self.choices.len();
        self.offer(or);
        self.push(then);
        self.push(Task::CutTo(height));
        // A cut in a condition is local to it.
        self.push_body(condition, Scope { frame, barrier: height + 1 });
    }

    fn offer(&mut self, task: Task<'a>) {
        self.choices.push(Choice { task, rest: self.next, mark: self.store.mark() });
    }

    fn push_body(&mut self, body: &'a [Subgoal], scope: Scope) {
        if !body.is_empty() {
            self.push(Task::Prove(body, scope));
        }
    }

    fn push(&mut self, task: Task<'a>) {
        self.links.push(Link { task, rest: self.next, length: self.waiting() + 1 });
        self.next = Some(self.links.len() - 1);
    }

    fn waiting(&self) -> usize {
        self.next.map_or(0, |index| self.links[index].length)
    }

    fn note(&mut self, call: &Call, frame: usize) {
        let value = |term| match cell(term, frame) {
            Cell::Number(value) => Some(value),
            Cell::Reference(address) => self.store.value(address),
        };
        let inputs: Vec<_> = call.arguments.iter().filter_map(value).collect();
        self.profile.note_call(self.waiting(), &inputs);
    }
}

fn cell(term: &Term, frame: usize) -> Cell {
    match term {
        Term::Number(value) => Cell::Number(value.clone()),
        Term::Variable(Variable(index)) => Cell::Reference(frame + index),
    }
}
