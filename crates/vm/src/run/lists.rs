//! The instructions on lists, in the general loop.

use core::sync::atomic::Ordering::Relaxed;

use wamalu_opcode::{ListOperation, ListTest, Register};
use wamalu_value::{Kind, Number};

use super::machine::{Machine, Refused};
use crate::heap::{Contents, HeapWord, Poll};
use crate::host::{Culprit, Error, ErrorKind, Host};

impl<H: Host> Machine<'_, '_, '_, H> {
    /// Only bytecode that no compiler made could have anything else there.
    fn pop_word(&mut self) -> HeapWord {
        HeapWord::in_frame(&self.stack.pop()).unwrap_or(HeapWord::EMPTY)
    }

    fn read(&self, word: HeapWord) -> Contents {
        self.heap.read(word, &self.compiled.source.rules.flags)
    }

    /// Pops two values, and gives their standard order.
    fn order(&mut self) -> Result<i64, Error<H::Term>> {
        let (y, x) = (self.pop_word(), self.pop_word());
        let (flags, poll) =
            (&self.compiled.source.rules.flags, &mut Poll::new(|| self.host.is_interrupted()));
        self.heap.compare([x, y], flags, poll).map(|it| it as i64).map_err(Error::new)
    }

    pub(super) fn list_operation(
        &mut self,
        operation: ListOperation,
    ) -> Result<(), Error<H::Term>> {
        let result = match operation {
            ListOperation::Empty => HeapWord::EMPTY.to_frame(),
            ListOperation::Cons => {
                let (head, tail) = (self.pop_word(), self.pop_word());
                self.heap.cons(head, tail).map_err(Error::new)?.to_frame()
            }
            ListOperation::Wrap => {
                let number = self.stack.pop();
                self.note_floats(number.kind() == Kind::Float);
                self.heap.wrap(number).map_err(Error::new)?.to_frame()
            }
            ListOperation::Unwrap => {
                let word = self.pop_word();
                match self.read(word) {
                    Contents::Number(number) => number,
                    Contents::Empty => return Err(Error::not_evaluable("[]", 0)),
                    Contents::Cell { .. } => return Err(Error::not_evaluable("[|]", 2)),
                }
            }
            ListOperation::Order => self.order()?.into(),
        };
        self.stack.push_copy(&result);
        Ok(())
    }

    /// Whether it holds.
    pub(super) fn list_test(&mut self, test: ListTest) -> Result<bool, Error<H::Term>> {
        Ok(match test {
            ListTest::Identical => self.order()? == 0,
            ListTest::IsNumber => !self.pop_word().is_list(),
            ListTest::Split => {
                let word = self.pop_word();
                let Contents::Cell { head, tail } = self.read(word) else { return Ok(false) };
                self.stack.push_copy(&tail.to_frame());
                self.stack.push_copy(&head.to_frame());
                true
            }
        })
    }

    fn note_floats(&self, has_floats: bool) {
        let noted = &self.compiled.source.has_floats_in_lists;
        // A store would take the line from the caches of other threads.
        if has_floats && !noted.load(Relaxed) {
            noted.store(true, Relaxed);
        }
    }

    /// Whether the register holds a list that the unit takes.
    pub(super) fn load_list(&mut self, register: Register) -> Result<bool, Error<H::Term>> {
        let (term, rules) = (self.registers.get(register)?, &self.compiled.source.rules);
        let Some((list, has_floats)) =
            self.heap.import(self.host, term, rules).map_err(Error::new)?
        else {
            self.refused = Some(Refused::Input);
            return Ok(false);
        };
        self.note_floats(has_floats);
        self.stack.push_copy(&list.to_frame());
        Ok(true)
    }

    /// A value of the frame as a host can take it.
    pub(super) fn export(&mut self, value: Number) -> Result<Culprit<H::Term>, Error<H::Term>> {
        let Some(word) = HeapWord::in_frame(&value) else { return Ok(Culprit::Number(value)) };
        if let Contents::Number(number) = self.read(word) {
            return Ok(Culprit::Number(number));
        }
        let rules = &self.compiled.source.rules;
        let poll = &mut Poll::new(|| self.host.is_interrupted());
        match self
            .heap
            .export(word, (&rules.flags, rules.limits.max_stack()), poll)
            .map_err(Error::new)?
        {
            Some(items) => Ok(Culprit::List(items)),
            None => Err(Error::new(ErrorKind::ImproperList)),
        }
    }
}
