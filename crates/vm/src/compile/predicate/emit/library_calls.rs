//! The library's predicates that have no clauses, as code within their caller. Each checks its arguments in
//! the order in which SWI-Prolog does.

use wamalu_opcode::Comparison::{Greater, GreaterOrEqual, Less, LessOrEqual};
use wamalu_opcode::{BuiltIn, Class, Instruction, ListOperation};

use super::assembler::{Operand, Target};
use super::choices::Alternative;
use super::writer::ClauseWriter;
use super::writer::Resolved::{self, Bound, Cell, Free};
use crate::compile::predicate::clause::Leaf;
use crate::compile::predicate::library::{NumberType, Relation, TermTest};
use crate::compile::predicate::prove::Rivals;
use crate::compile::predicate::refusal::Reason;
use crate::compile::predicate::signature::Sort;
use crate::host::{Error, ErrorKind};
use crate::rules::general;

const INTEGER: NumberType = NumberType::Of(Class::Integer);

impl ClauseWriter<'_, '_> {
    pub(super) fn relation(&mut self, relation: Relation, arguments: &[Leaf]) {
        match (relation, arguments) {
            (Relation::Between, [low, high, value]) => self.between(low, Some(high), value),
            (Relation::Between, [low, value]) => self.between(low, None, value),
            (Relation::Succ, [before, after]) => self.succ(before, after),
            (Relation::Plus, [x, y, sum]) => self.plus(x, y, sum),
            (Relation::DivMod, [x, y, quotient, rest]) => self.divmod(x, y, quotient, rest),
            (Relation::MustBe(wanted), [value]) => _ = self.require(wanted, value),
            (Relation::Test(test), [x] | [x, _]) => {
                self.term_test(test, x, arguments.last().unwrap_or(x))
            }
            (Relation::Order, [x, y, order]) => {
                let Some((x, y)) = self.value(x).zip(self.value(y)) else { return };
                [x, y].iter().for_each(|it| self.code.push_as(it, Sort::Word));
                self.code.emit(Instruction::List(ListOperation::Order));
                self.unify_top(order)
            }
            (Relation::Blame(kind), []) => self.code.raise(Error::new(kind)),
            (Relation::Blame(kind), [culprit]) => {
                let Some(culprit) = self.value(culprit) else { return };
                let blame = self.code.blame(&culprit, kind);
                self.code.jump(blame)
            }
            (Relation::Partial, _) => self.code.refuse(Reason::PartialList),
            // A relation is only ever found by its name and arity.
            _ => self.code.raise(Error::new(ErrorKind::Undefined)),
        }
    }

    fn between(&mut self, low: &Leaf, high: Option<&Leaf>, value: &Leaf) {
        let Some(low) = self.require(INTEGER, low) else { return };
        // If the upper bound is unbound, what follows is never reached.
        let high = high.and_then(|it| self.require(INTEGER, it));
        let within = |this: &mut Self, value: &Operand, comparison| {
            high.iter().for_each(|high| this.code.test(value, comparison, high, this.failure()))
        };
        let variable = match self.resolve(value) {
            Free(variable) => variable,
            _ => {
                let Some(operand) = self.require(INTEGER, value) else { return };
                self.code.test(&operand, GreaterOrEqual, &low, self.failure());
                return within(self, &operand, LessOrEqual);
            }
        };
        self.code.push_as(&low, Sort::Number);
        let local = self.store(variable, Sort::Number);
        let counter = &Operand::Local(local);
        within(self, counter, LessOrEqual);
        let endless = Alternative::Rivals(Rivals::Always(Reason::Enumerates));
        let rest = high.clone().map_or(endless, |last| Alternative::Range(local, last));
        self.add_choice_with(rest, |this| {
            within(this, counter, Less);
            this.code.apply(BuiltIn::Add, [counter, &Operand::integer(1)]);
            this.code.emit(Instruction::Store(local));
        })
    }

    fn succ(&mut self, before: &Leaf, after: &Leaf) {
        let (zero, one) = (&Operand::integer(0), &Operand::integer(1));
        for leaf in [before, after] {
            if let Some(value) = self.integer_if_bound(leaf) {
                let negative = self.code.blame(&value, ErrorKind::LessThanZero);
                self.code.test(&value, GreaterOrEqual, zero, negative);
            }
        }
        if let Bound(value) = self.resolve(before) {
            return self.compute(after, BuiltIn::Add, [&value, one]);
        }
        let Some(value) = self.value(after) else { return };
        self.code.test(&value, Greater, zero, self.failure());
        self.compute(before, BuiltIn::Subtract, [&value, one])
    }

    fn plus(&mut self, x: &Leaf, y: &Leaf, sum: &Leaf) {
        match (self.integer_if_bound(x), self.integer_if_bound(y), self.integer_if_bound(sum)) {
            (Some(x), Some(y), _) => self.compute(sum, BuiltIn::Add, [&x, &y]),
            (Some(x), None, Some(sum)) => self.compute(y, BuiltIn::Subtract, [&sum, &x]),
            (None, Some(y), Some(sum)) => self.compute(x, BuiltIn::Subtract, [&sum, &y]),
            _ => self.code.raise(Error::new(ErrorKind::Instantiation)),
        }
    }

    fn divmod(&mut self, x: &Leaf, y: &Leaf, quotient: &Leaf, rest: &Leaf) {
        let Some((x, y)) = self.require(INTEGER, x).zip(self.require(INTEGER, y)) else { return };
        self.compute(quotient, BuiltIn::FlooredQuotient, [&x, &y]);
        self.compute(rest, BuiltIn::Modulo, [&x, &y])
    }

    /// A test of one term has that for both `x` and `y`.
    fn term_test(&mut self, test: TermTest, x: &Leaf, y: &Leaf) {
        let failure = self.failure();
        let (x, y) = match test {
            TermTest::Identical | TermTest::NotIdentical => {
                (self.built(self.resolve(x)), self.built(self.resolve(y)))
            }
            _ => (self.resolve(x), self.resolve(y)),
        };
        match (test, x, y) {
            (TermTest::Identical, Bound(x), Bound(y)) => {
                self.code.jump_unless_identical([&x, &y], failure)
            }
            (TermTest::NotIdentical | TermTest::NotUnifiable, Bound(x), Bound(y)) => {
                self.code.jump_if_identical([&x, &y], failure)
            }
            (TermTest::Identical | TermTest::NotIdentical, Cell(_), Cell(_)) => {
                self.code.refuse(Reason::PartialList)
            }
            (TermTest::NotUnifiable, x @ Cell(_), y @ (Cell(_) | Bound(_)))
            | (TermTest::NotUnifiable, x @ Bound(_), y @ Cell(_)) => self.not_unifiable(x, y),
            (TermTest::Is(class), Bound(x), _) => self.check(class, &x, failure),
            (TermTest::Number, Bound(x), _) => self.code.jump_unless_number(&x, failure),
            (TermTest::Identical, Free(x), Free(y)) if x == y => {}
            (TermTest::NotIdentical, Free(x), Free(y)) if x == y => self.fail(),
            (TermTest::Ground, x, _) if self.free_in(&x).is_empty() => {}
            (TermTest::NotIdentical, ..)
            | (TermTest::Bound, Bound(_) | Cell(_), _)
            | (TermTest::Free, Free(_), _) => {}
            _ => self.fail(),
        }
    }

    fn not_unifiable(&mut self, x: Resolved, y: Resolved) {
        let (bindings, choice, differ) = (self.bindings.clone(), self.choice, self.code.target());
        self.add_choice(differ, Alternative::Nothing);
        self.unify(x, y);
        (self.bindings, self.choice) = (bindings, choice);
        self.fail();
        self.code.place(differ);
    }

    fn compute(&mut self, result: &Leaf, operation: BuiltIn, operands: [&Operand; 2]) {
        self.code.apply(operation, operands);
        self.unify_top(result)
    }

    fn integer_if_bound(&mut self, leaf: &Leaf) -> Option<Operand> {
        if let Free(_) = self.resolve(leaf) { None } else { self.require(INTEGER, leaf) }
    }

    /// Raises an error unless a leaf is of a type, and gives its value if it has one.
    fn require(&mut self, wanted: NumberType, leaf: &Leaf) -> Option<Operand> {
        let value = self.value(leaf)?;
        let (class, error) = match wanted {
            NumberType::Any => {
                let wrong = self.code.blame(&value, ErrorKind::NotANumber);
                self.code.jump_unless_number(&value, wrong);
                return Some(value);
            }
            NumberType::Of(class @ Class::Integer) => (class, ErrorKind::NotAnInteger),
            NumberType::Of(class @ Class::Rational) => (class, ErrorKind::NotARational),
            NumberType::Of(class @ Class::Float) => (class, ErrorKind::NotAFloat),
            NumberType::Signed(_, error) => (Class::Integer, error),
        };
        let wrong = self.code.blame(&value, error);
        self.check(class, &value, wrong);
        if let NumberType::Signed(comparison, _) = wanted {
            self.code.test(&value, comparison, &Operand::integer(0), wrong);
        }
        Some(value)
    }

    fn check(&mut self, class: Class, value: &Operand, otherwise: Target) {
        if !matches!(value, Operand::Constant(it) if general::is_of(class, it.kind())) {
            self.code.jump_unless_number(value, otherwise);
            self.code.push_as(value, Sort::Number);
            self.code.branch(otherwise, |label| Instruction::Check(class, label));
        }
    }
}
