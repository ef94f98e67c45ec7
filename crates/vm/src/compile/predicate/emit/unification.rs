//! Unifies terms whose shapes are known, and builds lists.
//!
//! A list that a clause writes out stays in the compiler until its value is needed, and by then its
//! parts must be bound. So the heap holds no variables, and no cell ever changes.

use alloc::vec;

use wamalu_opcode::{Instruction, ListOperation, ListTest};

use super::assembler::{Content, Operand};
use super::writer::ClauseWriter;
use super::writer::Resolved::{self, Bound, Cell, Free};
use crate::compile::predicate::clause::{Leaf, Variable};
use crate::compile::predicate::refusal::Reason;
use crate::compile::predicate::signature::{Binding, CellId, Sort};
use crate::host::{Error, ErrorKind};

impl ClauseWriter<'_, '_> {
    pub(super) fn unify(&mut self, left: Resolved, right: Resolved) {
        let (mut next, mut waiting) = (Some([left, right]), vec![]);
        while let Some(pair) = next.take().or_else(|| waiting.pop())
            && self.code.is_reachable()
            && self.code.check_size().is_ok()
        {
            match pair.map(|it| self.follow_binding(it)) {
                [Free(x), Free(y)] => self.bind(x.max(y), Binding::Free(x.min(y))),
                [Free(variable), Bound(value)] | [Bound(value), Free(variable)] => {
                    self.code.push(&value);
                    self.store(variable, value.sort());
                }
                [Bound(x), Bound(y)] => self.code.jump_unless_identical([&x, &y], self.failure()),
                [Free(variable), Cell(cell)] | [Cell(cell), Free(variable)] => {
                    // A list that contains itself is never whole.
                    if self.free_in(&Cell(cell)).contains(&variable) {
                        return self.code.refuse(Reason::PartialList);
                    }
                    self.bind(variable, Binding::Cell(cell));
                }
                [Cell(x), Cell(y)] if x == y => {}
                [Cell(x), Cell(y)] => {
                    self.code.charge(1);
                    waiting.extend(
                        self.parts_of(x)
                            .into_iter()
                            .zip(self.parts_of(y))
                            .map(Into::<[_; 2]>::into)
                            .rev(),
                    );
                }
                [Bound(list @ Operand::Word(_)), Cell(cell)]
                | [Cell(cell), Bound(list @ Operand::Word(_))] => {
                    self.code.charge(1);
                    self.code.push(&list);
                    self.code.branch(self.failure(), |label| {
                        Instruction::ListTest(ListTest::Split, label)
                    });
                    let [head, tail] = self.parts_of(cell);
                    let [head, tail] = [(head, 1), (tail, 0)].map(|(part, place)| {
                        let local = self.code.local(Content::Part(waiting.len() + place));
                        self.code.emit(Instruction::Store(local));
                        [Bound(Operand::Word(local)), part]
                    });
                    waiting.extend([tail, head]);
                }
                [Bound(_), Cell(_)] | [Cell(_), Bound(_)] => self.fail(),
            }
        }
    }

    /// Pops a number, and unifies it with a leaf.
    pub(super) fn unify_top(&mut self, leaf: &Leaf) {
        match self.resolve(leaf) {
            Free(representative) => _ = self.store(representative, Sort::Number),
            Bound(value) => {
                if value.sort() == Sort::Word {
                    self.code.emit(Instruction::List(ListOperation::Wrap));
                }
                self.code.push(&value);
                self.code.match_top(value.sort(), self.failure());
            }
            Cell(_) => {
                let unused = self.code.local(Content::Part(0));
                self.code.emit(Instruction::Store(unused));
                self.fail();
            }
        }
    }

    /// The same term, as a value if it is a list with no unbound parts.
    pub(super) fn built(&mut self, term: Resolved) -> Resolved {
        match term {
            Cell(cell) if self.free_in(&term).is_empty() => Bound(self.build(cell)),
            _ => term,
        }
    }

    fn build(&mut self, cell: CellId) -> Operand {
        // `None` stands for the instruction that follows a cell's tail and head.
        let mut pending = vec![Some(Cell(cell))];
        while let Some(next) = pending.pop() {
            match next.map(|it| self.follow_binding(it)) {
                None => self.code.emit(Instruction::List(ListOperation::Cons)),
                Some(Bound(value)) => self.code.push_as(&value, Sort::Word),
                Some(Cell(inner)) if self.code.spend(1).is_ok() => {
                    let [head, tail] = self.parts_of(inner);
                    pending.extend([None, Some(head), Some(tail)]);
                }
                // The code is too large, and is thrown away.
                Some(_) => self.code.push(&Operand::Empty),
            }
        }
        // In a variable's own local, it is where any other branch puts that variable.
        let owner = self.bindings.iter().position(|it| *it == Binding::Cell(cell));
        let local = self
            .code
            .local(owner.map_or(Content::Cell(cell), |it| Content::Variable(Variable(it))));
        self.code.emit(Instruction::Store(local));
        self.rebind(Binding::Cell(cell), Binding::Bound(local, Sort::Word));
        Operand::Word(local)
    }

    /// A leaf's value, unless it has none. The code then raises an error, or is refused.
    pub(super) fn value(&mut self, leaf: &Leaf) -> Option<Operand> {
        match self.built(self.resolve(leaf)) {
            Bound(operand) => return Some(operand),
            Free(_) => self.code.raise(Error::new(ErrorKind::Instantiation)),
            Cell(_) => self.code.refuse(Reason::PartialList),
        }
        None
    }
}
