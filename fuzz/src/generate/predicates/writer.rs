//! A clause that is being written: its head, and which of its variables hold numbers by now.

use super::plan::{NAMES, Plan, Role};
use crate::generate::Dice;
use crate::model::{Body, Call, Clause, Expression, Term, Variable};

/// What a stretch of a body may hold.
#[derive(Clone, Copy)]
pub(super) struct Context {
    /// How much deeper its control constructs may nest.
    pub(super) nesting: usize,
    /// The counter less one, where that is not negative. Without it there are no calls.
    pub(super) lower: Option<Variable>,
}

impl Context {
    pub(super) fn inside(self) -> Self {
        Self { nesting: self.nesting - 1, ..self }
    }
}

pub(super) struct Writer<'a, 'b> {
    pub(super) dice: &'a mut Dice<'b>,
    pub(super) plan: &'a Plan,
    /// The index of its predicate.
    pub(super) predicate: usize,
    /// It starts with the variable of its own position in each place.
    pub(super) head: Call,
    pub(super) counter: Variable,
    /// Those that are sure to hold numbers, the newest last.
    pub(super) known: Vec<Variable>,
    variable_count: usize,
}

impl<'a, 'b> Writer<'a, 'b> {
    pub(super) fn new(dice: &'a mut Dice<'b>, plan: &'a Plan, predicate: usize) -> Self {
        let variable_count = plan.signatures[predicate].len();
        let arguments = (0..variable_count).map(Variable).map(Term::Variable).collect();
        let head = Call { name: NAMES[predicate], arguments };
        let mut writer = Self {
            dice,
            plan,
            predicate,
            head,
            counter: Variable(0),
            known: Vec::new(),
            variable_count,
        };
        writer.counter = writer.parameters(Role::Counter)[0];
        writer.known = [vec![writer.counter], writer.parameters(Role::Input)].concat();
        writer
    }

    pub(super) fn finish(self, body: Body) -> Clause {
        Clause { head: self.head, body, variable_count: self.variable_count }
    }

    pub(super) fn parameters(&self, role: Role) -> Vec<Variable> {
        let roles = self.plan.signatures[self.predicate].iter().enumerate();
        roles.filter(|(_, it)| **it == role).map(|(position, _)| Variable(position)).collect()
    }

    /// Puts a term in the head in place of a parameter, which is then of no more use.
    pub(super) fn replace_parameter(&mut self, parameter: Variable, term: Term) {
        self.head.arguments[parameter.0] = term;
        self.known.retain(|&it| it != parameter);
    }

    pub(super) fn fresh(&mut self) -> Variable {
        self.variable_count += 1;
        Variable(self.variable_count - 1)
    }

    pub(super) fn any_variable(&mut self) -> Variable {
        Variable(self.dice.below(self.variable_count))
    }

    /// Mostly a recent variable, so that results are used. Seldom one that may be free.
    pub(super) fn term(&mut self) -> Term {
        match (self.dice.below(200), self.known.last()) {
            (199, _) => Term::Variable(self.any_variable()),
            (0..90, Some(&newest)) => Term::Variable(newest),
            (90..185, Some(_)) => Term::Variable(self.dice.pick(&self.known)),
            _ => Term::Number(self.plan.constant(self.dice)),
        }
    }

    pub(super) fn operand(&mut self) -> Expression {
        self.term().into()
    }

    /// Writes goals whose bindings the goals after them cannot count on.
    pub(super) fn apart<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let known = self.known.clone();
        let written = write(self);
        self.known = known;
        written
    }
}
