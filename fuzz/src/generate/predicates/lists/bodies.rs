//! Goals that bind the variables that a clause owes, and goals that test.

use super::super::data::{compare, is, modulo};
use super::relations::{Parameter, Relation};
use super::{Depth, Variables, Writer};
use crate::model::{
    Arrow, Binary, Body, Call, Comparison, Expression, Fold, Subgoal, Term, Variable, Wrapper,
};

/// How deep control constructs nest.
const NESTING: usize = 2;

impl Writer<'_, '_> {
    pub(super) fn body(&mut self, mut owed: Variables) -> Body {
        let mut body = Vec::new();
        if self.dice.one_in(5) {
            body.push(self.test(NESTING));
            body.extend(self.dice.one_in(2).then_some(Subgoal::Cut));
        }
        for _ in 0..self.dice.pick(&[0, 0, 1, 1, 2]) {
            let relation = self.relation();
            body.push(self.call(relation, &mut Vec::new()));
        }
        body.extend(self.pay(&mut owed, NESTING));
        body.extend(self.smaller.is_some().then(|| self.recur(&mut owed)));
        match self.dice.below(12) {
            0 => body.push(self.test(NESTING)),
            1 => body.push(Subgoal::Cut),
            _ => {}
        }
        body
    }

    /// Binds all that is owed, in any order.
    fn pay(&mut self, owed: &mut Variables, nesting: usize) -> Body {
        let mut body = Vec::new();
        while !owed.is_empty() {
            let parameters = &self.predicates[0].parameters;
            let index = self.dice.below(owed.len());
            let depth = owed[index].1;
            let is_fitting = |it: &Parameter| !it.is_input && it.depth == depth;
            let may_recur = self.smaller.is_some() && parameters.iter().any(is_fitting);
            let goal = match self.dice.below(16) {
                0..7 if may_recur => self.recur(owed),
                7..9 if nesting > 0 => self.branches(owed, nesting - 1),
                9..11 if nesting > 0 && depth > 0 => {
                    self.filter(owed.swap_remove(index), owed, nesting - 1)
                }
                11 if nesting > 0 => self.collect(owed.swap_remove(index), nesting - 1),
                12..14 => self.bind(owed.swap_remove(index), owed),
                _ => match (0..6)
                    .map(|_| self.relation())
                    .find(|it| !it.is_a_test() && it.parameters.iter().any(is_fitting))
                {
                    Some(relation) if depth > 0 || self.dice.one_in(2) => self.call(relation, owed),
                    _ => self.bind(owed.swap_remove(index), owed),
                },
            };
            body.push(goal);
        }
        body
    }

    fn bind(&mut self, (variable, depth): (Variable, Depth), owed: &mut Variables) -> Subgoal {
        let debts = owed.len();
        let goal = match (depth, self.dice.below(4)) {
            (0, 1..) => is(variable, self.expression()),
            (_, 0) => Subgoal::Unify(self.promise(depth, owed), variable.into()),
            _ => Subgoal::Unify(variable.into(), self.value(depth)),
        };
        self.known.extend((owed.len() == debts).then_some((variable, depth)));
        goal
    }

    fn expression(&mut self) -> Expression {
        let (x, y) = (self.operand(), self.operand());
        match self.dice.below(8) {
            0 => modulo(x, 3),
            1 => Expression::binary(Binary::Multiply, x, Expression::integer(1_i64 << 31)),
            2 if self.plan.calls_the_host => Expression::Relay(x.into(), y.into()),
            3 => Expression::binary(Binary::Subtract, x, y),
            4 => Expression::binary(Binary::Multiply, x, y),
            _ => Expression::binary(Binary::Add, x, y),
        }
    }

    /// Each binds all that is owed.
    fn branches(&mut self, owed: &mut Variables, nesting: usize) -> Subgoal {
        let smaller = self.smaller;
        let (condition, then) = self.apart(|it| {
            let condition = (!it.dice.one_in(4)).then(|| vec![it.test(nesting)]);
            (condition, it.pay(&mut owed.clone(), nesting))
        });
        self.smaller = smaller;
        let otherwise = self.apart(|it| it.pay(&mut owed.clone(), nesting));
        self.known.append(owed);
        let Some(condition) = condition else { return Subgoal::Or(then, otherwise) };
        let arrow = if self.dice.one_in(6) { Arrow::Soft } else { Arrow::Hard };
        Subgoal::If { condition, arrow, then, otherwise: Some(otherwise) }
    }

    /// `( C -> Out = [X|Rest] ; Out = Rest )`, after which `Rest` is owed.
    fn filter(
        &mut self,
        (variable, depth): (Variable, Depth),
        owed: &mut Variables,
        nesting: usize,
    ) -> Subgoal {
        let rest = self.fresh();
        owed.push((rest, depth));
        let (test, element) = self.apart(|it| (it.test(nesting), it.value(depth - 1)));
        let mut branches = [Term::List(vec![element], Some(Term::from(rest).into())), rest.into()];
        self.dice.shuffle(&mut branches);
        let [then, otherwise] = branches.map(|it| vec![Subgoal::Unify(variable.into(), it)]);
        Subgoal::if_then_else(vec![test], then, otherwise)
    }

    /// `findall/3` for a list, and `aggregate_all/3` for a number.
    fn collect(&mut self, (variable, depth): (Variable, Depth), nesting: usize) -> Subgoal {
        let result = variable.into();
        let goal = self.apart(|it| {
            let generator = (0..=it.dice.below(2)).map(|_| it.test(nesting)).collect();
            match depth.checked_sub(1) {
                Some(inner) => Subgoal::FindAll { template: it.value(inner), generator, result },
                None => {
                    let fold =
                        if it.dice.one_in(2) { Fold::Count } else { Fold::Sum(it.operand()) };
                    Subgoal::Aggregate { fold, generator, result }
                }
            }
        });
        self.known.push((variable, depth));
        goal
    }

    /// A goal that may well fail.
    fn test(&mut self, nesting: usize) -> Subgoal {
        match self.dice.below(16) {
            0..4 => compare(self.dice.pick_from(Comparison::all()), self.operand(), self.operand()),
            4 | 5 => {
                let depth = self.dice.pick(&[1, 1, 2]);
                let (value, pattern) = (self.value(depth), self.shape(depth));
                self.settle();
                Subgoal::Unify(value, pattern)
            }
            6 if nesting > 0 => {
                let wrapper = self.dice.pick_from(Wrapper::all());
                Subgoal::Wrapped(wrapper, vec![self.apart(|it| it.test(nesting - 1))])
            }
            7 if nesting > 0 => self.apart(|it| Subgoal::ForAll {
                generator: vec![it.test(nesting - 1)],
                test: vec![it.test(nesting - 1)],
            }),
            _ => {
                let relation = self.relation();
                self.call(relation, &mut Vec::new())
            }
        }
    }

    /// The clause's call of its own predicate. Few clauses have two, since those take long.
    fn recur(&mut self, owed: &mut Variables) -> Subgoal {
        let (smaller, mut relation) = (self.smaller.take(), self.predicates[0].clone());
        let (name, _) = (relation.name, relation.parameters.remove(0));
        let first = smaller.map(Term::from).into_iter();
        let arguments = first.chain(self.arguments(&relation, owed)).collect();
        self.smaller = smaller.filter(|_| self.dice.one_in(20));
        Subgoal::Call(Call { name, arguments })
    }

    fn call(&mut self, relation: Relation, owed: &mut Variables) -> Subgoal {
        let arguments = match relation.is_a_test() {
            true => self.apart(|it| it.arguments(&relation, &mut Vec::new())),
            false => self.arguments(&relation, owed),
        };
        match relation.closure {
            Some((mapper, closure)) => Subgoal::Mapping { mapper, closure, arguments },
            None => Subgoal::Call(Call { name: relation.name, arguments }),
        }
    }

    /// The outputs take what is owed, as far as that fits.
    fn arguments(&mut self, relation: &Relation, owed: &mut Variables) -> Vec<Term> {
        let argument =
            |&Parameter { depth, is_input }| match owed.iter().rposition(|it| it.1 == depth) {
                _ if is_input && self.dice.one_in(60) => self.pattern(depth),
                _ if is_input && depth == 1 && relation.name == "number_codes" => self.codes(),
                _ if is_input => self.value(depth),
                Some(index) => {
                    let debt = owed.remove(index);
                    self.matched.push(debt);
                    debt.0.into()
                }
                None if relation.is_a_test() => self.shape(depth),
                None => self.pattern(depth),
            };
        let arguments = relation.parameters.iter().map(argument).collect();
        self.settle();
        arguments
    }
}
