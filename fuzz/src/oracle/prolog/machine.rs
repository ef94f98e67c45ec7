//! A plain Prolog interpreter. It knows nothing of modes, or of which clauses shut out which.

use std::rc::Rc;
use std::slice;

use malachite_nz::integer::Integer;

use super::library;
use super::lists::{self, Relation, Step};
use super::profile::Profile;
use super::store::{Cell, Mark, Store};
use crate::model::{
    Arrow, Binary, Call, Clause, Comparison, Expression, Fold, Goal, Library, ListLibrary,
    NumberType, Outcome, PredicateCase, Subgoal, Term, Transcript, Value, Variable, Wrapper,
};
use crate::oracle::evaluator::Evaluator;
use crate::oracle::functions::{admitted, binary};
use crate::oracle::order::holds;
use crate::oracle::stop::Stop;

const MAX_ANSWERS: usize = 60;

/// Sorting is one step here, but the unit's library takes many for each pair.
const STEPS_FOR_A_PAIR: usize = 16;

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
        bags: Vec::new(),
        profile: Profile::default(),
    };
    let frame = machine.store.allocate(goal.arguments.len());
    machine.push_body(slice::from_ref(&query), Scope { frame, barrier: 0 });
    let mut responses = Vec::new();
    while let Some(response) = machine.respond(goal) {
        let is_answer = response.transcript.outcome.is_true();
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
    /// Tries these clauses in turn for a call. The first is one of its predicate's.
    Resolve(Rc<[Cell]>, &'a [Clause]),
    Take(Vec<Step>),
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
    /// Adds a copy of the cell to the bag of this index.
    Gather(usize, Cell),
    /// Unifies the cell with the list of what is in that bag.
    Empty(usize, Cell),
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
    /// Nor these, each of which belongs to a call of `findall/3`.
    bags: Vec<Vec<Term>>,
    profile: Profile,
}

impl<'a> Machine<'a> {
    fn respond(&mut self, goal: &Call) -> Option<Response> {
        let work = |it: &Self| it.profile.steps + STEPS_FOR_A_PAIR * it.store.pairs_seen;
        let work_before = work(self);
        let outcome = self
            .search()
            .and_then(|holds| if holds { self.answer(goal) } else { Ok(Outcome::False) });
        // The unit keeps a frame where a list is built around a last call, and cells take room too.
        let for_lists = if self.case.has_lists { work(self) } else { 0 };
        Some(Response {
            transcript: self.evaluator.transcript(outcome)?,
            steps: work(self) - work_before,
            frames: 1 + self.profile.depth + self.profile.held_by_choices + for_lists,
        })
    }

    fn answer(&self, goal: &Call) -> Result<Outcome<Value>, Stop> {
        let output = |term: &Term| match term {
            Term::Variable(it) => Some((*it, self.store.term(&Cell::Reference(it.0)))),
            _ => None,
        };
        let outputs: Vec<_> = goal.arguments.iter().filter_map(output).collect();
        if outputs.iter().any(|(_, it)| it.has(Term::is_improper)) {
            return Err(Stop::Error("representation_error(proper_list)".into()));
        }
        let number = |(variable, term): &(Variable, Term)| match term {
            Term::Number(value) => Some((*variable, value.clone())),
            _ => None,
        };
        let numbers: Option<_> = outputs.iter().map(number).collect();
        Ok(numbers.map_or_else(|| Outcome::with_lists(outputs.into_iter()), Outcome::True))
    }

    fn search(&mut self) -> Result<bool, Stop> {
        while let Some(index) = self.next {
            self.profile.steps += 1;
            if self.profile.steps > self.case.max_steps {
                return Err(Stop::OutOfReach);
            }
            let Link { task, rest, .. } = self.links[index].clone();
            self.next = rest;
            let holds = self.perform(task)?;
            if self.store.has_given_up {
                return Err(Stop::OutOfReach);
            }
            if !holds {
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
            Task::Resolve(arguments, clauses) => return Ok(self.resolve(&arguments, clauses)),
            Task::Take(steps) => return self.take(steps),
            Task::Gather(bag, template) => self.bags[bag].push(self.store.ground_term(&template)?),
            Task::Empty(bag, result) => {
                let found = Term::List(std::mem::take(&mut self.bags[bag]), None);
                return Ok(self.store.unify(&result, &Cell::new(&found, 0)));
            }
            Task::Refute(body, frame) => {
                self.branch(Arrow::Hard, Task::Fail, Task::Succeed);
                self.push_opaque(body, frame);
            }
            Task::CutTo(height) => self.choices.truncate(height),
            Task::SoftCut(height) => self.choices[height].task = Task::Fail,
            Task::Count { next, last, counter } => return self.count(next, last, counter),
            Task::Accumulate(aggregation) => self.accumulate(aggregation)?,
            Task::Conclude(aggregation, result) => return Ok(self.conclude(aggregation, &result)),
            Task::Fail => return Ok(false),
        }
        Ok(true)
    }

    fn prove(&mut self, goal: &'a Subgoal, scope: Scope) -> Result<bool, Stop> {
        let frame = scope.frame;
        let cell = |term: &Term| Cell::new(term, frame);
        let cells = |terms: &[Term]| terms.iter().map(cell).collect::<Vec<_>>();
        match goal {
            Subgoal::Arithmetic(goal) => return self.compute(goal, frame),
            Subgoal::Unify(x, y) => return Ok(self.store.unify(&cell(x), &cell(y))),
            Subgoal::True => {}
            Subgoal::Fail => self.push(Task::Fail),
            Subgoal::Cut => self.push(Task::CutTo(scope.barrier)),
            Subgoal::Call(call) => return self.call(call.name, cells(&call.arguments)),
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
                self.offer(Task::Conclude(aggregation, cell(result)));
                self.push(Task::Fail);
                self.push(Task::Accumulate(aggregation));
                self.push_opaque(generator, frame);
            }
            Subgoal::FindAll { template, generator, result } => {
                self.offer(Task::Empty(self.bags.len(), cell(result)));
                self.push(Task::Fail);
                self.push(Task::Gather(self.bags.len(), cell(template)));
                self.push_opaque(generator, frame);
                self.bags.push(Vec::new());
            }
            Subgoal::Mapping { mapper, closure, arguments } => {
                let arguments = [vec![Cell::list(&cells(&closure.arguments))], cells(arguments)];
                return self.relate(Relation::Mapping(*mapper, closure.name), &arguments.concat());
            }
            Subgoal::Library(predicate, arguments) => {
                return self.call_library(*predicate, &cells(arguments));
            }
            Subgoal::CountFrom { low, counter, .. } => {
                let low = library::integer(&self.store.value(&cell(low)))?;
                return self.between(low, None, cell(counter));
            }
            Subgoal::MustBe(wanted, term) => {
                library::must_be(*wanted, self.store.value(&cell(term)))?
            }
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
                    self.store.unify(&Cell::Reference(frame + index), &Cell::Number(value))
                }
                _ => false,
            }),
        }
    }

    fn evaluate(&mut self, expression: &Expression, frame: usize) -> Result<Value, Stop> {
        let binding =
            |Variable(index)| lists::operand(self.store.resolve(&Cell::Reference(frame + index)));
        self.evaluator.value(expression, &binding)
    }

    fn call(&mut self, name: &'static str, arguments: Vec<Cell>) -> Result<bool, Stop> {
        let (store, clauses) = (&mut self.store, &self.case.clauses);
        if let Some(first) = clauses.iter().position(|it| it.head.name == name) {
            let inputs: Vec<_> = arguments.iter().filter_map(|it| store.value(it)).collect();
            self.profile.note_call(self.waiting(), &inputs);
            self.push(Task::Resolve(arguments.into(), &clauses[first..]));
            return Ok(true);
        }
        match &arguments[..] {
            // Shrinking can take a predicate's last clause.
            _ if !self.case.has_lists => Err(Stop::OutOfReach),
            [x, y] if name == "=" => Ok(store.unify(x, y)),
            [x, y] if let Some(test) = Comparison::from_name(name) => {
                let [x, y] = [x, y].map(|it| lists::operand(store.resolve(it)));
                holds(test, &x?, &y?, &self.case.settings)
            }
            _ if let Some(it) = Library::from_name(name) => self.call_library(it, &arguments),
            _ => {
                let predicate = ListLibrary::from_name(name).ok_or(Stop::OutOfReach)?;
                self.relate(Relation::Library(predicate), &arguments)
            }
        }
    }

    fn resolve(&mut self, arguments: &Rc<[Cell]>, clauses: &'a [Clause]) -> bool {
        let (clause, later, barrier) = (&clauses[0], &clauses[1..], self.choices.len());
        if let Some(next) = later.iter().position(|it| it.head.name == clause.head.name) {
            self.offer(Task::Resolve(arguments.clone(), &later[next..]));
        }
        let frame = self.store.allocate(clause.variable_count);
        self.push_body(&clause.body, Scope { frame, barrier });
        let mut pairs = arguments.iter().zip(&clause.head.arguments);
        pairs.all(|(given, wanted)| self.store.unify(given, &Cell::new(wanted, frame)))
    }

    fn relate(&mut self, relation: Relation, arguments: &[Cell]) -> Result<bool, Stop> {
        let ways = lists::ways(relation, arguments, &mut self.store, &self.case.settings)?;
        // Failing takes up the first of them.
        ways.into_iter().rev().for_each(|way| self.offer(Task::Take(way)));
        Ok(false)
    }

    fn take(&mut self, steps: Vec<Step>) -> Result<bool, Stop> {
        let mut steps = steps.into_iter();
        while let Some(step) = steps.next() {
            if !matches!(step, Step::Unify(..)) && steps.len() > 0 {
                self.push(Task::Take(steps.by_ref().collect()));
            }
            match step {
                Step::Unify(x, y) if self.store.unify(&x, &y) => {}
                Step::Unify(..) => return Ok(false),
                Step::Call(name, arguments) => return self.call(name, arguments),
                Step::Relate(relation, arguments) => return self.relate(relation, &arguments),
                Step::If(parts) => {
                    let [condition, then, otherwise] = parts.map(|it| Task::Take(vec![it]));
                    self.branch(Arrow::Hard, then, otherwise);
                    self.push(condition);
                }
            }
        }
        Ok(true)
    }

    fn call_library(&mut self, name: Library, cells: &[Cell]) -> Result<bool, Stop> {
        let values: Vec<_> = cells.iter().map(|it| self.store.value(it)).collect();
        if matches!(name, Library::Between | Library::Succ | Library::Plus)
            && let Some(position) = cells.iter().position(|it| self.store.resolve(it).is_list())
        {
            // Which of two faults counts is left open.
            let is_sound = |it: &Option<Value>| {
                it.as_ref().is_some_and(|it| library::has_type(NumberType::NonNegative, it))
            };
            return Err(match values[..position].iter().all(is_sound) {
                true => self.store.wrong_type("integer", &cells[position]),
                false => Stop::OutOfReach,
            });
        }
        let is_free = matches!(self.store.resolve(&cells[0]), Cell::Reference(_));
        let has_type = |wanted| values[0].as_ref().is_some_and(|it| library::has_type(wanted, it));
        let mut bind = |(position, value): library::Binding| {
            self.store.unify(&cells[position], &Cell::Number(value))
        };
        Ok(match name {
            Library::Between => {
                let (low, high) = (library::integer(&values[0])?, library::integer(&values[1])?);
                self.between(low, Some(high), cells[2].clone())?
            }
            Library::Succ => library::succ(&values, &self.case.settings)?.is_some_and(bind),
            Library::Plus => bind(library::plus(&values, &self.case.settings)?),
            Library::DivMod => library::divmod(&values)?.into_iter().all(bind),
            Library::Identical => self.store.are_identical(&cells[0], &cells[1]),
            Library::NotIdentical => !self.store.are_identical(&cells[0], &cells[1]),
            Library::NotUnifiable => !self.store.would_unify(&cells[0], &cells[1]),
            Library::Integer => has_type(NumberType::Integer),
            Library::Float => has_type(NumberType::Float),
            Library::Rational => has_type(NumberType::Rational),
            Library::Number => values[0].is_some(),
            Library::NonVar => !is_free,
            Library::Var => is_free,
        })
    }

    fn between(&mut self, low: Integer, last: Option<Integer>, x: Cell) -> Result<bool, Stop> {
        let is_within = |x: &Integer| low <= *x && last.as_ref().is_none_or(|last| x <= last);
        match library::integer_if_bound(&self.store.value(&x))? {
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
        Ok(self.store.unify(&counter, &Cell::Number(value)))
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

    fn conclude(&mut self, aggregation: Aggregation, result: &Cell) -> bool {
        let total = match (self.accumulators[aggregation.accumulator].take(), aggregation.fold) {
            (Some(total), _) => Cell::Number(total),
            // With no answers, SWI-Prolog gives E itself for `max(E)` or `min(E)`, unless it is free.
            (None, Fold::Max(it) | Fold::Min(it)) if let Some(term) = it.as_term() => {
                Cell::new(&term, aggregation.frame)
            }
            (None, _) => return false,
        };
        self.store.unify(&total, result) && self.store.value(result).is_some()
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
}
