//! Programs on lists. Each term is meant to have a depth: 0 for a number, 1 for a list of numbers,
//! and so on. A few have another, and a few are free where a value is wanted.

mod bodies;
mod clauses;
mod relations;
mod terms;

use super::plan::{NAMES, Plan};
use crate::generate::Dice;
use crate::model::{Call, Clause, Term, Value, Variable};
use relations::{Parameter, Relation};

type Depth = usize;

/// Variables, each with the depth that it is meant to have.
type Variables = Vec<(Variable, Depth)>;

/// A clause that is being written.
struct Writer<'a, 'b> {
    dice: &'a mut Dice<'b>,
    plan: &'a Plan,
    /// Its own predicate, and then those that it may call freely.
    predicates: &'a [Relation],
    /// Those that hold values by now, the newest last.
    known: Variables,
    /// Those that will after the goal that is being written.
    matched: Variables,
    /// What a recursive call may pass first, so that it ends.
    smaller: Option<Variable>,
    variable_count: usize,
}

pub(super) fn program(dice: &mut Dice, plan: &Plan) -> (Vec<Clause>, Vec<Call>) {
    let names = &NAMES[..dice.pick(&[1, 1, 2, 2, 2, 3])];
    let predicates: Vec<_> = names.iter().map(|name| Relation::own(dice, name)).collect();
    let definition = |first| clauses::definition(dice, plan, &predicates[first..]);
    let clauses = (0..names.len()).flat_map(definition).collect();
    let mut writer = Writer::new(dice, plan, &predicates);
    (clauses, (0..3).map(|_| writer.query()).collect())
}

impl<'a, 'b> Writer<'a, 'b> {
    fn new(dice: &'a mut Dice<'b>, plan: &'a Plan, predicates: &'a [Relation]) -> Self {
        let (known, matched) = (Vec::new(), Vec::new());
        Self { dice, plan, predicates, known, matched, smaller: None, variable_count: 0 }
    }

    fn query(&mut self) -> Call {
        let Relation { name, parameters, .. } = &self.predicates[0];
        let longest = self.dice.weighted(&[(4, 3), (6, 6), (1, 30)]);
        let argument = |(position, &Parameter { depth, is_input })| match (position, depth) {
            _ if is_input == self.dice.one_in(40) => Term::Variable(Variable(position)),
            (0, 0) => Term::Number(Value::integer(self.dice.between(0, longest))),
            _ => self.literal(depth, longest as usize),
        };
        Call { name, arguments: parameters.iter().enumerate().map(argument).collect() }
    }

    fn fresh(&mut self) -> Variable {
        self.variable_count += 1;
        Variable(self.variable_count - 1)
    }

    /// After a goal or a head, whose patterns have then been matched.
    fn settle(&mut self) {
        self.known.append(&mut self.matched);
    }

    /// Writes goals whose bindings the goals after them cannot count on.
    fn apart<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let known = self.known.clone();
        let written = write(self);
        self.known = known;
        written
    }
}
