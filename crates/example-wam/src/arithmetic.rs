//! The embedding: how the machine calls wamalu.

pub use wamalu::{Evaluable, Program, Unit};

use wamalu::{Culprit, Error, Goal, Number, Register};

use crate::term::{Cell, Heap};

pub type ArithmeticGoal = Goal<Cell>;

/// Asked once for each functor, when it is interned.
pub fn evaluable(name: &str, arity: usize) -> Option<Evaluable> {
    Evaluable::built_in(name, arity)
}

/// Bigints, decimals and float32s stay in wamalu's own type, in a box that backtracking drops.
pub fn number_cell(heap: &mut Heap, number: Number) -> Cell {
    let unboxed = number.as_i64().map(Cell::Integer).or(number.as_f64().map(Cell::Float));
    unboxed.unwrap_or_else(|| heap.boxed(number))
}

/// The term as a goal, if it is `is/2` or a comparison.
pub fn goal(heap: &Heap, term: Cell) -> Option<ArithmeticGoal> {
    let (name, &[left, right]) = heap.parts(term)? else { return None };
    Goal::from_name(name, left, right)
}

/// One program for a run of goals. `register_of` says where each variable will be.
pub fn compile(
    unit: &mut Unit,
    heap: &mut Heap,
    goals: &[ArithmeticGoal],
    register_of: impl Fn(Cell) -> u32,
) -> Program {
    let program = unit.compile(heap, goals, |_, &variable| Register(register_of(variable)));
    program.expect("compiling fails only if the host interrupts it")
}

/// Whether the goals succeed on the machine's registers, or else the ball to throw.
pub fn run(
    unit: &mut Unit,
    heap: &mut Heap,
    program: &Program,
    registers: &mut [Cell],
) -> Result<bool, Cell> {
    unit.run(program, heap, registers).map_err(|error| ball(heap, &error))
}

/// `error(Formal, Context)`, where the context is the operation that failed, if one did.
pub fn ball(heap: &mut Heap, error: &Error<Cell>) -> Cell {
    let detail = error.kind().detail().map(|name| heap.atom(name));
    let culprit = error.culprit().map(|culprit| match culprit {
        Culprit::Number(number) => number_cell(heap, number.clone()),
        Culprit::Functor { name, arity } => heap.indicator(name, *arity),
        Culprit::Atom(name) => heap.atom(name),
        Culprit::Term(term) => *term,
        _ => heap.variable(),
    });
    let arguments: Vec<Cell> = detail.into_iter().chain(culprit).collect();
    let context = error.evaluable().and_then(|it| Some(heap.indicator(it.name()?, it.arity())));
    heap.error(error.kind().functor(), &arguments, context)
}
