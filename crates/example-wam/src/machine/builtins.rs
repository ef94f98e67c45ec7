//! The predicates that are written in Rust.

use super::control::Level;
use super::{Machine, Signal, require};
use crate::code::{Builtin, Register};
use crate::term::{Cell, Quoting};

/// None of them has a second.
const ARGUMENT: Register = Register(0);

impl Machine<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin) -> Result<(), Signal> {
        self.next = self.continuation;
        match builtin {
            Builtin::Write => self
                .heap
                .write(self.argument(), Quoting::Plain, self.output)
                .map_err(Signal::Output),
            Builtin::Newline => writeln!(self.output).map_err(Signal::Output),
            Builtin::Throw => Err(match self.argument() {
                Cell::Variable(_) => self.error("instantiation_error", &[]),
                ball => Signal::Throw(ball),
            }),
            Builtin::Ball => {
                let ball = self.ball.take().ok_or(Signal::Fail)?.copy_to(self.heap);
                self.unify_register(ARGUMENT, ball)
            }
            Builtin::Level => self.unify_register(ARGUMENT, Level(self.choices.len()).into()),
            Builtin::CutTo => self.level(self.argument()).map(|level| self.cut(level)),
            Builtin::IsUnbound => require(matches!(self.argument(), Cell::Variable(_))),
            Builtin::Dispatch => self.dispatch(self.argument()),
        }
    }

    fn argument(&self) -> Cell {
        self.heap.resolve(self.registers[ARGUMENT.0])
    }

    fn dispatch(&mut self, goal: Cell) -> Result<(), Signal> {
        let Some(predicate) = self.heap.functor(goal) else {
            let callable = self.heap.atom("callable");
            return Err(self.error("type_error", &[callable, goal]));
        };
        // There are registers enough for any predicate that has clauses.
        for (register, &argument) in self.registers.iter_mut().zip(self.heap.arguments(goal)) {
            *register = argument;
        }
        self.call(predicate)
    }
}
