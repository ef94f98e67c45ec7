//! The library's predicates on numbers, as code within their caller. Each checks its arguments in
//! the order in which SWI-Prolog does.

use wamalu_opcode::Comparison::{Greater, GreaterOrEqual, Less, LessOrEqual};
use wamalu_opcode::{BuiltIn, Class, Instruction};

use super::assembler::{Operand, Target};
use super::choices::Alternative;
use super::writer::ClauseWriter;
use super::writer::Resolved::{Bound, Free};
use crate::compile::predicate::clause::Leaf;
use crate::compile::predicate::library::{NumberType, Relation, TermTest};
use crate::compile::predicate::prove::Rivals;
use crate::compile::predicate::refusal::Reason;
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
            Bound(operand) => {
                self.require(INTEGER, value);
                self.code.test(&operand, GreaterOrEqual, &low, self.failure());
                return within(self, &operand, LessOrEqual);
            }
        };
        self.code.push(&low);
        let local = self.store(variable);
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
        match (test, self.resolve(x), self.resolve(y)) {
            (TermTest::Identical, Bound(x), Bound(y)) => {
                self.code.jump_unless_identical([&x, &y], failure)
            }
            (TermTest::NotIdentical | TermTest::NotUnifiable, Bound(x), Bound(y)) => {
                self.code.jump_if_identical([&x, &y], failure)
            }
            (TermTest::Is(class), Bound(x), _) => self.check(class, &x, failure),
            (TermTest::Identical, Free(x), Free(y)) if x == y => {}
            (TermTest::NotIdentical, Free(x), Free(y)) if x == y => self.fail(),
            (TermTest::NotIdentical, ..)
            | (TermTest::Bound, Bound(_), _)
            | (TermTest::Free, Free(_), _) => {}
            _ => self.fail(),
        }
    }

    fn compute(&mut self, result: &Leaf, operation: BuiltIn, operands: [&Operand; 2]) {
        self.code.apply(operation, operands);
        self.unify_top(result)
    }

    fn integer_if_bound(&mut self, leaf: &Leaf) -> Option<Operand> {
        if let Bound(_) = self.resolve(leaf) { self.require(INTEGER, leaf) } else { None }
    }

    /// Raises an error unless a leaf is of a type, and gives its value if it has one.
    fn require(&mut self, wanted: NumberType, leaf: &Leaf) -> Option<Operand> {
        let value = self.value(leaf)?;
        let (class, error) = match wanted {
            NumberType::Any => return Some(value),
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
            self.code.push(value);
            self.code.branch(otherwise, |label| Instruction::Check(class, label));
        }
    }
}
