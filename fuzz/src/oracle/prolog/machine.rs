//! A plain Prolog interpreter. It knows nothing of modes, or of which clauses shut out which.

use std::slice;

use malachite_nz::integer::Integer;

use super::library;
use super::profile::Profile;
use super::store::{Cell, Mark, Store};
use crate::model::{
    Arrow, Binary, Call, Clause, Expression, Fold, Goal, Library, NumberType, Outcome,
    PredicateCase, Subgoal, Term, Transcript, Value, Variable, Wrapper,
};
use crate::oracle::evaluator::Evaluator;
use crate::oracle::functions::{admitted, binary};
use crate::oracle::order::holds;
use crate::oracle::stop::Stop;

const MAX_ANSWERS: usize = 60;

/// What Prolog makes of a goal that is asked again and again.
pub struct Solution {
    /// The answers, and then failure or an error. They stop short if there are too many, if they
    /// take too many steps, or if their arithmetic is out of reach.
    pub responses: Vec<Response>,
    pub profile: Profile,
}

/// What asking once brings.
pub struct Response {
    pub transcript: Transcript<Value>,
    /// Since the last response.
    pub steps: usize,
    /// A bound on the frames and choice points that have been alive at once so far.
    pub frames: usize,
}

pub fn solve(case: &PredicateCase, goal: &Call) -> Solution {
    let query = Subgoal::Call(goal.clone());
    let mut machine = Machine {
        case,
        evaluator: Evaluator::new(&case.settings),
        store: Store::default(),
        links: Vec::new(),
        next: None,
        choices: Vec::new(),
        accumulators: Vec::new(),
        profile: Profile::default(),
    };
    let frame = machine.store.allocate(goal.arguments.len());
    machine.push_body(slice::from_ref(&query), Scope { frame, barrier: 0 });
    let mut responses = Vec::new();
    while let Some(response) = machine.respond(goal) {
        let is_answer = matches!(response.transcript.outcome, Outcome::True(_));
        responses.push(response);
        if !is_answer || responses.len() == MAX_ANSWERS {
            break;
        }
        machine.push(Task::Fail);
    }
    Solution { responses, profile: machine.profile }
}

#[derive(Clone, Copy)]
struct Scope {
    /// The address of the clause's first variable.
    frame: usize,
    /// How many choices a cut leaves.
    barrier: usize,
}

#[derive(Clone)]
enum Task<'a> {
    Prove(&'a [Subgoal], Scope),
    /// Tries these clauses in turn for a call from this frame.
    Resolve(&'a Call, usize, &'a [Clause]),
    /// Succeeds if these goals of this frame have no answer.
    Refute(&'a [Subgoal], usize),
    CutTo(usize),
    /// Takes away the choice at this height, and no other.
    SoftCut(usize),
    Count {
        next: Integer,
        last: Option<Integer>,
        counter: Cell,
    },
    Accumulate(Aggregation<'a>),
    Conclude(Aggregation<'a>, Cell),
    Succeed,
    Fail,
}

/// One call of `aggregate_all/3`.
#[derive(Clone, Copy)]
struct Aggregation<'a> {
    fold: &'a Fold,
    frame: usize,
    /// An index among the machine's accumulators.
    accumulator: usize,
}

/// A task and those after it, as an index among the machine's links.
type Continuation = Option<usize>;

#[derive(Clone)]
struct Link<'a> {
    task: Task<'a>,
    rest: Continuation,
    length: usize,
}

struct Choice<'a> {
    task: Task<'a>,
    rest: Continuation,
    mark: Mark,
    /// The choices up to this one and the tasks that wait in each, all added up.
    held: usize,
}

struct Machine<'a> {
    case: &'a PredicateCase,
    evaluator: Evaluator<'a>,
    store: Store,
    links: Vec<Link<'a>>,
    next: Continuation,
    choices: Vec<Choice<'a>>,
    /// Backtracking does not undo these.
    accumulators: Vec<Option<Value>>,
    profile: Profile,
}

impl<'a> Machine<'a> {
    fn respond(&mut self, goal: &Call) -> Option<Response> {
        let steps_before = self.profile.steps;
        let outcome = self.search().map(|succeeded| {
            let outputs = (0..goal.arguments.len()).filter_map(|address| {
                Some((Variable(address), self.store.value(Cell::Reference(address))?))
            });
            if succeeded { Outcome::True(outputs.collect()) } else { Outcome::False }
        });
        Some(Response {
            transcript: self.evaluator.transcript(outcome)?,
            steps: self.profile.steps - steps_before,
            frames: 1 + self.profile.depth + self.profile.held_by_choices,
        })
    }

    fn search(&mut self) -> Result<bool, Stop> {
        while let Some(index) = self.next {
            self.profile.steps += 1;
            if self.profile.steps > self.case.max_steps {
                return Err(Stop::OutOfReach);
            }
            let Link { task, rest, .. } = self.links[index].clone();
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
            Task::Succeed | Task::Prove([], _) => {}
            Task::Prove([goal, rest @ ..], scope) => {
                self.push_body(rest, scope);
                return self.prove(goal, scope);
            }
            Task::Resolve(call, frame, clauses) => return self.resolve(call, frame, clauses),
            Task::Refute(body, frame) => {
                self.branch(Arrow::Hard, Task::Fail, Task::Succeed);
                self.push_opaque(body, frame);
            }
            Task::CutTo(height) => self.choices.truncate(height),
            Task::SoftCut(height) => self.choices[height].task = Task::Fail,
            Task::Count { next, last, counter } => return self.count(next, last, counter),
            Task::Accumulate(aggregation) => self.accumulate(aggregation)?,
            Task::Conclude(aggregation, result) => return Ok(self.conclude(aggregation, result)),
            Task::Fail => return Ok(false),
        }
        Ok(true)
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
                let inputs = call.arguments.iter().filter_map(|it| self.value(it, frame));
                self.profile.note_call(self.waiting(), &inputs.collect::<Vec<_>>());
                self.push(Task::Resolve(call, frame, &self.case.clauses));
            }
            Subgoal::Or(left, right) => {
                self.offer(Task::Prove(right, scope));
                self.push_body(left, scope);
            }
            Subgoal::If { condition, arrow, then, otherwise } => {
                let otherwise = otherwise.as_ref().map_or(Task::Fail, |it| Task::Prove(it, scope));
                self.branch(*arrow, Task::Prove(then, scope), otherwise);
                self.push_opaque(condition, frame);
            }
            Subgoal::Wrapped(wrapper, body) => {
                let (then, otherwise) = match wrapper {
                    Wrapper::NotProvable | Wrapper::Not => (Task::Fail, Task::Succeed),
                    Wrapper::Once => (Task::Succeed, Task::Fail),
                    Wrapper::Ignore => (Task::Succeed, Task::Succeed),
                };
                self.branch(Arrow::Hard, then, otherwise);
                self.push_opaque(body, frame);
            }
            Subgoal::ForAll { generator, test } => {
                self.branch(Arrow::Hard, Task::Fail, Task::Succeed);
                self.push(Task::Refute(test, frame));
                self.push_opaque(generator, frame);
            }
            Subgoal::Aggregate { fold, generator, result } => {
                let aggregation = Aggregation { fold, frame, accumulator: self.accumulators.len() };
                let is_additive = matches!(fold, Fold::Count | Fold::Sum(_));
                self.accumulators.push(is_additive.then(|| Value::integer(0)));
                self.offer(Task::Conclude(aggregation, cell(result, frame)));
                self.push(Task::Fail);
                self.push(Task::Accumulate(aggregation));
                self.push_opaque(generator, frame);
            }
            Subgoal::Library(predicate, arguments) => {
                return self.call_library(*predicate, arguments, frame);
            }
            Subgoal::CountFrom { low, counter, .. } => {
                let low = library::integer(&self.value(low, frame))?;
                return self.between(low, None, cell(counter, frame));
            }
            Subgoal::MustBe(wanted, term) => library::must_be(*wanted, self.value(term, frame))?,
        }
        Ok(true)
    }

    fn compute(&mut self, goal: &Goal, frame: usize) -> Result<bool, Stop> {
        match goal {
            Goal::Compare(test, x, y) => holds(
                *test,
                &self.evaluate(x, frame)?,
                &self.evaluate(y, frame)?,
                &self.case.settings,
            ),
            Goal::Is(left, right) => Ok(match (left, self.evaluate(right, frame)?) {
                (Expression::Literal(literal), value) => *literal == value,
                (Expression::Variable(Variable(index)), value) => {
                    self.store.unify(Cell::Reference(frame + index), Cell::Number(value))
                }
                _ => false,
            }),
        }
    }

    fn evaluate(&mut self, expression: &Expression, frame: usize) -> Result<Value, Stop> {
        let binding = |Variable(index)| self.store.value(Cell::Reference(frame + index));
        self.evaluator.value(expression, &binding)
    }

    fn resolve(&mut self, call: &'a Call, caller: usize, from: &'a [Clause]) -> Result<bool, Stop> {
        let is_match = |clause: &Clause| clause.head.name == call.name;
        // Shrinking can take a predicate's last clause.
        let index = from.iter().position(is_match).ok_or(Stop::OutOfReach)?;
        let (clause, later) = (&from[index], &from[index + 1..]);
        let barrier = self.choices.len();
        if later.iter().any(is_match) {
            self.offer(Task::Resolve(call, caller, later));
        }
        let frame = self.store.allocate(clause.variable_count);
        self.push_body(&clause.body, Scope { frame, barrier });
        let mut pairs = call.arguments.iter().zip(&clause.head.arguments);
        Ok(pairs.all(|(given, wanted)| self.store.unify(cell(given, caller), cell(wanted, frame))))
    }

    fn call_library(&mut self, name: Library, terms: &[Term], frame: usize) -> Result<bool, Stop> {
        let cells: Vec<_> = terms.iter().map(|it| self.store.resolve(cell(it, frame))).collect();
        let values: Vec<_> = terms.iter().map(|it| self.value(it, frame)).collect();
        let has_type = |wanted| values[0].as_ref().is_some_and(|it| library::has_type(wanted, it));
        let mut bind = |(position, value): library::Binding| {
            self.store.unify(cells[position].clone(), Cell::Number(value))
        };
        Ok(match name {
            Library::Between => {
                let (low, high) = (library::integer(&values[0])?, library::integer(&values[1])?);
                self.between(low, Some(high), cells[2].clone())?
            }
            Library::Succ => library::succ(&values, &self.case.settings)?.is_some_and(bind),
            Library::Plus => bind(library::plus(&values, &self.case.settings)?),
            Library::DivMod => library::divmod(&values)?.into_iter().all(bind),
            Library::Identical => cells[0] == cells[1],
            Library::NotIdentical => cells[0] != cells[1],
            Library::NotUnifiable => matches!(&values[..], [Some(x), Some(y)] if x != y),
            Library::Integer => has_type(NumberType::Integer),
            Library::Float => has_type(NumberType::Float),
            Library::Rational => has_type(NumberType::Rational),
            Library::Number | Library::NonVar => values[0].is_some(),
            Library::Var => values[0].is_none(),
        })
    }

    fn between(&mut self, low: Integer, last: Option<Integer>, x: Cell) -> Result<bool, Stop> {
        let is_within = |x: &Integer| low <= *x && last.as_ref().is_none_or(|last| x <= last);
        match library::integer_if_bound(&self.store.value(x.clone()))? {
            Some(x) => Ok(is_within(&x)),
            None => Ok(is_within(&low) && self.count(low, last, x)?),
        }
    }

    fn count(&mut self, now: Integer, last: Option<Integer>, counter: Cell) -> Result<bool, Stop> {
        let value = admitted(Value::Integer(now.clone()), &self.case.settings)?;
        if last.as_ref() != Some(&now) {
            let next = now + Integer::from(1);
            self.profile.note_count(&value, &Value::Integer(next.clone()));
            self.offer(Task::Count { next, last, counter: counter.clone() });
        }
        Ok(self.store.unify(counter, Cell::Number(value)))
    }

    fn accumulate(
        &mut self,
        Aggregation { fold, frame, accumulator }: Aggregation,
    ) -> Result<(), Stop> {
        let (function, value) = match fold {
            Fold::Count => (Binary::Add, Value::integer(1)),
            Fold::Sum(it) => (Binary::Add, self.evaluate(it, frame)?),
            Fold::Max(it) => (Binary::Max, self.evaluate(it, frame)?),
            Fold::Min(it) => (Binary::Min, self.evaluate(it, frame)?),
        };
        self.accumulators[accumulator] = Some(match &self.accumulators[accumulator] {
            None => value,
            Some(before) => {
                let after = binary(function, before, &value, &self.case.settings)?;
                self.profile.note_fold(before, &after);
                after
            }
        });
        Ok(())
    }

    fn conclude(&mut self, aggregation: Aggregation, result: Cell) -> bool {
        let total = match (self.accumulators[aggregation.accumulator].take(), aggregation.fold) {
            (Some(total), _) => Cell::Number(total),
            // With no answers, SWI-Prolog gives E itself for `max(E)` or `min(E)`, unless it is free.
            (None, Fold::Max(it) | Fold::Min(it)) if let Some(term) = it.as_term() => {
                cell(&term, aggregation.frame)
            }
            (None, _) => return false,
        };
        self.store.unify(total, result.clone()) && self.store.value(result).is_some()
    }

    /// Makes the goals that are pushed next the condition of an if-then-else.
    fn branch(&mut self, arrow: Arrow, then: Task<'a>, otherwise: Task<'a>) {
        let height = self.choices.len();
        self.offer(otherwise);
        self.push(then);
        self.push(if arrow == Arrow::Soft { Task::SoftCut(height) } else { Task::CutTo(height) });
    }

    fn offer(&mut self, task: Task<'a>) {
        let held = self.choices.last().map_or(0, |it| it.held) + 1 + self.waiting();
        self.profile.held_by_choices = self.profile.held_by_choices.max(held);
        self.choices.push(Choice { task, rest: self.next, mark: self.store.mark(), held });
    }

    /// A cut among these goals is local to them.
    fn push_opaque(&mut self, body: &'a [Subgoal], frame: usize) {
        self.push_body(body, Scope { frame, barrier: self.choices.len() });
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

    fn value(&self, term: &Term, frame: usize) -> Option<Value> {
        self.store.value(cell(term, frame))
    }
}

fn cell(term: &Term, frame: usize) -> Cell {
    match term {
        Term::Number(value) => Cell::Number(value.clone()),
        Term::Variable(Variable(index)) => Cell::Reference(frame + index),
    }
}
