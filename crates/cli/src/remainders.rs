//! Notices a float `rem` or `mod` whose equation, by rounding, gives a result outside its range.
//!
//! The unit reports no such thing, so a goal that may have one is first rehearsed with both
//! operations as the host's own.

use wamalu::flags::FloatRemainder;
use wamalu::text::{NodeId, Term};
use wamalu::{Comparison, Error, Evaluable, Goal, Host, Kind, Number, Unit, View};

use crate::terms::Terms;

const REMAINDERS: [Evaluable; 2] = [Evaluable::REM, Evaluable::MOD];

/// Whether some remainder may have a float for an operand. It spares most goals the rehearsal.
pub fn may_stray(terms: &Terms<'_>) -> bool {
    let tree = terms.tree;
    let is_remainder = |node| terms.evaluable(node).is_some_and(|it| REMAINDERS.contains(&it));
    if !tree.nodes().any(is_remainder) {
        return false;
    }
    let makes_a_float = |node| match terms.term(node) {
        Term::Number(number) => is_float(number),
        // What is not evaluable may be a loaded predicate, which can bind anything.
        Term::Compound(name, _) => {
            !matches!(
                name,
                "+" | "-"
                    | "*"
                    | "//"
                    | "div"
                    | "rem"
                    | "mod"
                    | "abs"
                    | "min"
                    | "max"
                    | "gcd"
                    | ">>"
                    | "<<"
                    | "/\\"
                    | "\\/"
                    | "xor"
                    | ","
                    | "is"
                    | "="
                    | "<"
                    | ">"
                    | "=<"
                    | ">="
                    | "=:="
                    | "=\\="
            ) && !is_whole_power(terms, node)
        }
        _ => false,
    };
    tree.nodes().any(makes_a_float)
}

/// Whether it is like `X ^ 2`. In some dialects a negative power of an integer is a float.
fn is_whole_power(terms: &Terms<'_>, node: NodeId) -> bool {
    matches!(terms.term(node), Term::Compound("^", &[_, power])
        if matches!(terms.term(power), Term::Number(it) if it.as_i64() >= Some(0)))
}

/// The warning for the first stray remainder in an expression.
pub fn in_expression(unit: &mut Unit, terms: &mut Terms<'_>, node: NodeId) -> Option<String> {
    rehearse(unit, terms, |unit, host| _ = unit.evaluate(host, &node))
}

pub fn in_goals(unit: &mut Unit, terms: &mut Terms<'_>, goals: &[Goal<NodeId>]) -> Option<String> {
    rehearse(unit, terms, |unit, host| _ = unit.solve(host, goals))
}

/// Leaves the bindings, and the random numbers to come, as they were.
fn rehearse(
    unit: &mut Unit,
    terms: &mut Terms<'_>,
    work: impl FnOnce(&mut Unit, &mut Watcher<'_, '_>),
) -> Option<String> {
    if unit.flags().float_remainder != FloatRemainder::Equation {
        return None;
    }
    let mut stage = unit.clone();
    let stand_ins = [stage.declare("$rem", 2)?, stage.declare("$mod", 2)?];
    let (bindings, seed) = (terms.bindings.clone(), fastrand::get_seed());
    let mut watcher = Watcher { terms, unit, stand_ins, warning: None };
    work(&mut stage, &mut watcher);
    watcher.terms.bindings = bindings;
    fastrand::seed(seed);
    watcher.warning
}

struct Watcher<'w, 'a> {
    terms: &'w mut Terms<'a>,
    unit: &'w mut Unit,
    /// One for each of [`REMAINDERS`].
    stand_ins: [Evaluable; 2],
    warning: Option<String>,
}

impl Host for Watcher<'_, '_> {
    type Term = NodeId;

    fn with_view<R>(&self, node: &NodeId, look: impl FnOnce(View<'_>) -> R) -> R {
        self.terms.with_view(node, |view| match view {
            View::Evaluable(it) if let Some(index) = position(REMAINDERS, it) => {
                look(View::Evaluable(self.stand_ins[index]))
            }
            view => look(view),
        })
    }

    fn argument(&self, node: &NodeId, index: usize) -> NodeId {
        self.terms.argument(node, index)
    }

    fn unify(&mut self, node: &mut NodeId, value: Number) -> bool {
        self.terms.unify(node, value)
    }

    fn call(&mut self, evaluable: Evaluable, operands: &[Number]) -> Result<Number, Error<NodeId>> {
        let (Some(index), [x, y]) = (position(self.stand_ins, evaluable), operands) else {
            return self.terms.call(evaluable, operands);
        };
        let result = self.unit.apply(REMAINDERS[index], operands).map_err(Error::for_host)?;
        if self.warning.is_none() && strays(self.unit, REMAINDERS[index], [x, y], &result) {
            self.warning = Some(warning(self.unit, REMAINDERS[index], [x, y], &result));
        }
        Ok(result)
    }

    fn is_interrupted(&mut self) -> bool {
        self.terms.is_interrupted()
    }
}

fn position(pair: [Evaluable; 2], wanted: Evaluable) -> Option<usize> {
    pair.iter().position(|&it| it == wanted)
}

fn is_float(number: &Number) -> bool {
    matches!(number.kind(), Kind::Float | Kind::Float32)
}

/// A remainder is smaller than the divisor, and has the sign of `x` for `rem` and of `y` for `mod`.
fn strays(unit: &mut Unit, operation: Evaluable, [x, y]: [&Number; 2], result: &Number) -> bool {
    if !result.as_f64().or(result.as_f32().map(f64::from)).is_some_and(f64::is_finite) {
        return false;
    }
    let sign = if operation == Evaluable::REM { x.sign() } else { y.sign() };
    let sizes = [result, y].map(|it| unit.apply(Evaluable::ABS, std::slice::from_ref(it)));
    let [Ok(size), Ok(bound)] = &sizes else { return false };
    let mut is_below = |x: &Number, y: &Number| unit.compare(Comparison::Less, x, y) == Ok(true);
    is_below(&Number::default(), size) && (result.sign() != sign || !is_below(size, bound))
}

fn warning(unit: &Unit, operation: Evaluable, [x, y]: [&Number; 2], result: &Number) -> String {
    let show = |number: &Number| crate::report::shortened(number.display(unit.flags()));
    let mut exact = unit.clone();
    exact.flags_mut().float_remainder = FloatRemainder::Exact;
    let advice = match exact.apply(operation, &[x.clone(), y.clone()]) {
        Ok(other) if other != *result => {
            format!("; with --flag float_remainder=exact it is {}", show(&other))
        }
        _ => ", as it is with --flag float_remainder=exact".to_owned(),
    };
    let formula = format!("{} {} {}", show(x), operation.name().unwrap_or_default(), show(y));
    format!("{formula} is {}, rounded out of a remainder's range{advice}", show(result))
}
