//! What is known at the present point of a clause, and how to unify and evaluate there.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Local};

use super::assembler::{Assembler, Content, Operand, Target};
use super::call_graph::CallGraph;
use super::choices::{Alternative, ChoiceId, Choices};
use crate::compile::predicate::clause::{Clause, Leaf, Position, Token, Variable};
use crate::compile::predicate::signature::{Binding, Signature};
use crate::host::{Error, ErrorKind};

/// What a leaf stands for at the present point.
pub(super) enum Resolved {
    Bound(Operand),
    /// The representative of an unbound variable.
    Free(Variable),
}

/// All that the code from some statement on depends on, but for where it fails to.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    pub(super) position: Position,
    pub(super) bindings: Vec<Binding>,
    pub(super) condition: Option<ChoiceId>,
}

#[derive(Clone, Copy)]
pub(super) struct Condition {
    /// The condition that it stands in.
    pub(super) outer: Option<ChoiceId>,
    /// That of a `*->`.
    pub(super) succeeded: Option<Local>,
}

pub(super) struct ClauseWriter<'a, 'c> {
    pub(super) code: &'a mut Assembler<'c>,
    pub(super) call_graph: &'a mut CallGraph,
    pub(super) signature: &'a Signature,
    pub(super) clause: &'a Clause,
    pub(super) choices: Choices,
    /// The latest choice at the present point.
    pub(super) choice: ChoiceId,
    /// Of the clause's variables, and then of the mode's free ones.
    pub(super) bindings: Vec<Binding>,
    /// Of the next statement.
    pub(super) position: Position,
    /// The innermost condition that the statement stands in, by the choice of its second branch.
    pub(super) condition: Option<ChoiceId>,
    pub(super) conditions: BTreeMap<ChoiceId, Condition>,
    /// The points that are still to be compiled, with the chains of choices that arrive at each.
    /// They are taken in order of position, so that all the arrivals are known.
    pub(super) waiting: BTreeMap<Point, BTreeMap<ChoiceId, Target>>,
}

impl<'a, 'c> ClauseWriter<'a, 'c> {
    pub(super) fn new(
        code: &'a mut Assembler<'c>,
        call_graph: &'a mut CallGraph,
        signature: &'a Signature,
        clause: &'a Clause,
    ) -> Self {
        code.start_clause();
        let variables = 0..clause.lifetimes.len() + signature.free;
        let bindings = variables.map(|index| Binding::Free(Variable(index))).collect();
        Self {
            code,
            call_graph,
            signature,
            clause,
            choices: Choices::new(),
            choice: ChoiceId::NONE,
            bindings,
            position: 0,
            condition: None,
            conditions: BTreeMap::new(),
            waiting: BTreeMap::new(),
        }
    }

    /// Where the present point fails to.
    pub(super) fn failure(&self) -> Target {
        self.choices.retry(self.choice)
    }

    pub(super) fn fail(&mut self) {
        self.code.jump(self.failure());
    }

    pub(super) fn add_choice(&mut self, retry: Target, alternative: Alternative) {
        self.choice = self.choices.add(self.choice, retry, alternative);
    }

    /// Adds a choice, whose next alternative `retry` takes. That code is passed over on the way in,
    /// and falls through to what follows.
    pub(super) fn add_choice_with(
        &mut self,
        alternative: Alternative,
        retry: impl FnOnce(&mut Self),
    ) {
        let (again, onward) = (self.code.target(), self.code.target());
        self.code.expect_jumps_to(again);
        self.code.jump(onward);
        self.code.place(again);
        retry(self);
        self.code.place(onward);
        self.add_choice(again, alternative);
    }

    /// Drops the choices that follow this one.
    pub(super) fn cut(&mut self, barrier: ChoiceId) {
        self.choices.cut(self.code, self.choice, barrier);
        self.choice = barrier;
    }

    pub(super) fn resolve(&self, leaf: &Leaf) -> Resolved {
        match *leaf {
            Leaf::Number(ref number) => Resolved::Bound(Operand::Constant(number.clone())),
            Leaf::Variable(variable) => match self.bindings[variable.0] {
                Binding::Bound(local) => Resolved::Bound(Operand::Local(local)),
                Binding::Free(representative) => Resolved::Free(representative),
                Binding::Dead => Resolved::Free(variable),
            },
        }
    }

    /// A leaf's value, unless it has none, and the error for that has been raised.
    pub(super) fn value(&mut self, leaf: &Leaf) -> Option<Operand> {
        let Resolved::Bound(operand) = self.resolve(leaf) else {
            self.code.raise(Error::new(ErrorKind::Instantiation));
            return None;
        };
        Some(operand)
    }

    /// Pushes the values of expressions. It is `false` if that is sure to raise an error.
    pub(super) fn evaluate(&mut self, tokens: &[Token]) -> bool {
        self.code.charge(tokens.len());
        tokens.iter().all(|token| {
            match token {
                Token::Leaf(leaf) => self.value(leaf).iter().for_each(|it| self.code.push(it)),
                Token::Mode(direction) => self.code.emitter.mode(Instruction::SetMode(*direction)),
                Token::Apply(operation) => self.code.emitter.apply(*operation),
                Token::Error(error) => self.code.raise(error.clone()),
                Token::Opaque => self.code.raise(Error::new(ErrorKind::NotEvaluable)),
            }
            self.code.is_reachable()
        })
    }

    pub(super) fn unify(&mut self, left: &Leaf, right: &Leaf) {
        let (value, other) = match (self.resolve(left), self.resolve(right)) {
            (Resolved::Free(x), Resolved::Free(y)) => {
                return self.bind(x.max(y), Binding::Free(x.min(y)));
            }
            (Resolved::Bound(value), _) => (value, right),
            (_, Resolved::Bound(value)) => (value, left),
        };
        self.code.push(&value);
        self.unify_top(other);
    }

    /// Pops a value, and unifies it with a leaf.
    pub(super) fn unify_top(&mut self, leaf: &Leaf) {
        match self.resolve(leaf) {
            Resolved::Free(representative) => _ = self.store(representative),
            Resolved::Bound(value) => {
                self.code.push(&value);
                self.code.branch(self.failure(), Instruction::Match);
            }
        }
    }

    /// Pops a value into a variable's own local, and binds it to that.
    pub(super) fn store(&mut self, representative: Variable) -> Local {
        let local = self.code.local(Content::Variable(representative));
        self.code.emit(Instruction::Store(local));
        self.bind(representative, Binding::Bound(local));
        local
    }

    pub(super) fn bind(&mut self, representative: Variable, binding: Binding) {
        let sharing = self.bindings.iter_mut().filter(|it| **it == Binding::Free(representative));
        sharing.for_each(|it| *it = binding);
        self.code.charge(self.bindings.len() / 16);
    }
}
