//! Notices results that may surprise: a float `rem` or `mod` that rounding has put outside its range,
//! and a power of decimals that has lost digits as a float.
//!
//! The unit reports no such thing. So in a goal that may have one, those operations become functions
//! of the host's, which see the operands and the result.

use std::slice;

use wamalu::flags::{DecimalFunctions, FloatRemainder};
use wamalu::text::{Term, Tree};
use wamalu::{Comparison, Evaluable, Kind, Number, Unit};

use crate::console::report::shortened;

/// The functions and goals that make no float of exact numbers.
const EXACT: &[&str] = &[
    "+", "-", "*", "//", "div", "rem", "mod", "abs", "min", "max", "gcd", ">>", "<<", "/\\", "\\/",
    "xor", "is", "=", "<", ">", "=<", ">=", "=:=", "=\\=", "==", "\\==", ",", ";", "->", "\\+",
    "!", "true", "fail", "between", "succ", "plus", "divmod",
];

const REMAINDERS: [Evaluable; 2] = [Evaluable::REM, Evaluable::MOD];
const POWERS: [Evaluable; 2] = [Evaluable::FLOAT_POWER, Evaluable::POWER];

pub struct Watch<'a> {
    /// Each operation that is watched, with the host's function that stands in for it.
    stand_ins: Vec<(Evaluable, Evaluable)>,
    /// Computes them while the goal's own unit is busy.
    pub unit: &'a mut Unit,
}

impl<'a> Watch<'a> {
    /// `None` if nothing in the goal can surprise, given these values of its variables.
    pub fn new(
        unit: &mut Unit,
        spare: &'a mut Unit,
        tree: &Tree,
        inputs: &[Option<Number>],
    ) -> Option<Self> {
        let is_remainder = |node| matches!(tree.term(node), Term::Compound("rem" | "mod", _));
        let is_exact = |node| match tree.term(node) {
            Term::Number(number) => as_float(number).is_none(),
            Term::Variable(index) => inputs[index].as_ref().and_then(as_float).is_none(),
            // In some dialects a negative power of an integer is a float.
            Term::Compound("^", &[_, power]) => {
                matches!(tree.term(power), Term::Number(it) if it.as_i64() >= Some(0))
            }
            Term::Compound(name, _) => EXACT.contains(&name),
            _ => false,
        };
        // A host's function is not told which way its part of the goal rounds.
        let is_directed = |node| matches!(tree.term(node), Term::Compound("roundtoward", _));
        let may_stray = unit.flags().float_remainder == FloatRemainder::Equation
            && tree.nodes().any(is_remainder)
            && !tree.nodes().all(is_exact);
        let is_decimal = |node| match tree.term(node) {
            Term::Number(number) => number.kind() == Kind::Decimal,
            Term::Variable(index) => {
                inputs[index].as_ref().is_some_and(|it| it.kind() == Kind::Decimal)
            }
            term => matches!(term, Term::Compound("decimal", _)),
        };
        let may_lose_digits = unit.flags().decimal_functions == DecimalFunctions::Decimal
            && tree.nodes().any(is_decimal);
        // What is watched cannot be interrupted, so an exact power is left alone.
        let has_power = |power: &Evaluable| {
            let is_named =
                |node| matches!(tree.term(node), Term::Compound(it, _) if Some(it) == power.name());
            may_lose_digits && tree.nodes().any(|it| is_named(it) && !is_exact(it))
        };
        let watched = REMAINDERS
            .into_iter()
            .filter(|_| may_stray)
            .chain(POWERS.into_iter().filter(has_power));
        let stand_ins: Vec<_> = watched
            .map(|it| Some((it, unit.declare(&format!("${}", it.name()?), 2)?)))
            .collect::<Option<_>>()?;
        if stand_ins.is_empty() || tree.nodes().any(is_directed) {
            return None;
        }
        *spare.flags_mut() = *unit.flags();
        Some(Self { stand_ins, unit: spare })
    }

    pub fn stand_in_for(&self, evaluable: Evaluable) -> Evaluable {
        self.stand_ins.iter().find(|it| it.0 == evaluable).map_or(evaluable, |it| it.1)
    }

    pub fn operation_for(&self, stand_in: Evaluable) -> Option<Evaluable> {
        self.stand_ins.iter().find(|it| it.1 == stand_in).map(|it| it.0)
    }

    pub fn warning(
        &mut self,
        operation: Evaluable,
        operands: &[Number],
        result: &Number,
    ) -> Option<String> {
        if POWERS.contains(&operation) {
            self.lost_digits(operation, operands, result)
        } else {
            self.stray_remainder(operation, operands, result)
        }
    }

    fn lost_digits(
        &self,
        power: Evaluable,
        operands: &[Number],
        result: &Number,
    ) -> Option<String> {
        let ([x, y], Some(_)) = (operands, as_float(result)) else { return None };
        let mut unit = self.unit.clone();
        unit.flags_mut().decimal_functions = DecimalFunctions::All;
        let decimal = unit.apply(power, operands).ok().filter(|it| as_float(it).is_none())?;
        let order = unit.apply(Evaluable::CMPR, &[decimal.clone(), result.clone()]).ok()?;
        let [x, y, result, decimal] =
            [x, y, result, &decimal].map(|it| shortened(it.display(unit.flags())));
        let formula = format!("{x} {} {y}", power.name()?);
        (order.as_i64() != Some(0)).then(|| {
            format!(
                "{formula} is the float {result}; with --flag decimal_functions=all it is {decimal}"
            )
        })
    }

    /// A remainder is smaller than the divisor, and has the sign of `x` for `rem` and of `y` for `mod`.
    fn stray_remainder(
        &mut self,
        operation: Evaluable,
        operands: &[Number],
        result: &Number,
    ) -> Option<String> {
        let ([x, y], float) = (operands, as_float(result)?) else { return None };
        let sign = if operation == Evaluable::REM { x.sign() } else { y.sign() };
        let unit = &mut *self.unit;
        let [size, bound] = [result, y].map(|it| unit.apply(Evaluable::ABS, slice::from_ref(it)));
        let is_smaller = unit.compare(Comparison::Less, &size.ok()?, &bound.ok()?).ok()?;
        if !float.is_finite() || float == 0.0 || result.sign() == sign && is_smaller {
            return None;
        }
        let show = |number: &Number| shortened(number.display(unit.flags()));
        let mut exact = unit.clone();
        exact.flags_mut().float_remainder = FloatRemainder::Exact;
        let advice = match exact.apply(operation, operands) {
            Ok(other) if other != *result => {
                format!("; with --flag float_remainder=exact it is {}", show(&other))
            }
            _ => ", as it is with --flag float_remainder=exact".to_owned(),
        };
        let formula = format!("{} {} {}", show(x), operation.name()?, show(y));
        Some(format!("{formula} is {}, rounded out of a remainder's range{advice}", show(result)))
    }
}

fn as_float(number: &Number) -> Option<f64> {
    number.as_f64().or(number.as_f32().map(f64::from))
}
