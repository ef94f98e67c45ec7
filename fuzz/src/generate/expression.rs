//! Builds expressions and goals from the leaves up, asking the oracle for each value on the way,
//! so that the next operation can suit it.

use super::{Dice, Palette, operands};
use crate::model::{
    Binary, Bindings, Comparison, Constant, Direction, Expression, Goal, Settings, Value, Variable,
};
use crate::oracle::{self, Stop};

/// How often an operation is drawn before one that ends the expression is let through.
const ATTEMPTS: usize = 6;

pub(super) struct Builder<'a, 'b> {
    dice: &'a mut Dice<'b>,
    palette: Palette,
    settings: &'a Settings,
    /// Of each four leaves, how many are variables.
    variables_in_four: usize,
    calls_the_host: bool,
    uses_roundtoward: bool,
    /// The variables as a run starts.
    pub(super) inputs: Bindings,
    /// The variables as it ends.
    pub(super) results: Bindings,
}

/// An expression with its value, if it has one that the oracle can reach.
struct Sample(Expression, Option<Value>);

impl<'a, 'b> Builder<'a, 'b> {
    pub(super) fn new(dice: &'a mut Dice<'b>, palette: Palette, settings: &'a Settings) -> Self {
        let variables_in_four = dice.pick(&[2, 2, 3, 4, 1]);
        let calls_the_host = dice.one_in(if palette.is_small() { 6 } else { 4 });
        let uses_roundtoward = dice.one_in(palette.odds_of_a_direction());
        Self {
            dice,
            palette,
            settings,
            variables_in_four,
            calls_the_host,
            uses_roundtoward,
            inputs: Vec::new(),
            results: Vec::new(),
        }
    }

    pub(super) fn expression(&mut self, operations: usize) -> Expression {
        self.sample(operations).0
    }

    /// Most goals succeed, so that those after them run.
    pub(super) fn goal(&mut self, operations: usize) -> Goal {
        let Sample(expression, value) = self.sample(operations);
        let Some(value) = value else { return Goal::Is(self.variable(None, None), expression) };
        match self.dice.below(10) {
            0..=4 => Goal::Is(self.variable(None, Some(value)), expression),
            5 => {
                let Sample(left, _) = match self.dice.below(4) {
                    0 => self.nearly_equal(&value),
                    1 => self.any_leaf(),
                    _ => self.leaf(value),
                };
                Goal::Is(left, expression)
            }
            _ => {
                let Sample(right, other) = match self.dice.below(3) {
                    0 => self.sample(operations / 2),
                    _ => self.nearly_equal(&value),
                };
                let settings = self.settings;
                let holds = |&comparison: &Comparison| {
                    let held =
                        other.as_ref().map(|it| oracle::holds(comparison, &value, it, settings));
                    !matches!(held, Some(Ok(false)))
                };
                let any = self.dice.one_in(4);
                let comparison =
                    self.dice.pick_from(Comparison::all().filter(|it| any || holds(it)));
                Goal::Compare(comparison, expression, right)
            }
        }
    }

    fn sample(&mut self, operations: usize) -> Sample {
        if self.uses_roundtoward && operations > 0 && self.dice.one_in(3) {
            return self.round_toward(operations);
        }
        let Some(rest) = operations.checked_sub(1) else { return self.any_leaf() };
        let odds_of_powm = match self.palette {
            Palette::Huge => 8,
            palette if palette.is_small() => 400,
            _ => 40,
        };
        match self.dice.below(10) {
            _ if self.calls_the_host && self.dice.one_in(5) => self.relay(rest),
            _ if self.dice.one_in(odds_of_powm) => self.power_modulo(rest),
            0..=3 => self.with_right_leaf(rest),
            4 => self.with_left_leaf(rest),
            5 | 8 | 9 if rest == 0 => self.unary_on_leaf(),
            5..=7 => self.with_two_branches(rest),
            _ => self.unary(rest),
        }
    }

    /// Draws until the result is one to go on from, or lets an error through.
    fn draw<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Dice) -> (T, Result<Value, Stop>),
    ) -> (T, Option<Value>) {
        let odds_of_any = if self.palette.is_small() { 60 } else { 5 };
        let mut attempts = if self.dice.one_in(odds_of_any) { 1 } else { ATTEMPTS };
        loop {
            let (choice, result) = attempt(self.dice);
            attempts -= 1;
            if attempts == 0 || result.as_ref().is_ok_and(|value| self.palette.keeps(value)) {
                return (choice, result.ok());
            }
        }
    }

    /// An operand's value, or any in its stead, since what follows an error must be drawn too.
    fn or_any(&mut self, value: Option<Value>) -> Value {
        value.unwrap_or_else(|| self.palette.value(self.dice))
    }

    fn operand(&mut self, operations: usize) -> (Box<Expression>, Value) {
        let Sample(expression, value) = self.sample(operations);
        (Box::new(expression), self.or_any(value))
    }

    fn unary(&mut self, operations: usize) -> Sample {
        let (operand, x) = self.operand(operations);
        if self.dice.one_in(100) {
            return Sample(Expression::Unknown(operand), None);
        }
        let (palette, settings) = (self.palette, self.settings);
        let (function, value) = self.draw(|dice| {
            let function = palette.unary(dice);
            (function, oracle::unary(function, &x, settings))
        });
        Sample(Expression::Unary(function, operand), value)
    }

    fn unary_on_leaf(&mut self) -> Sample {
        let (palette, settings) = (self.palette, self.settings);
        let ((function, x), value) = self.draw(|dice| {
            let function = palette.unary(dice);
            let x = operands::sole_operand(dice, palette, function);
            let result = oracle::unary(function, &x, settings);
            ((function, x), result)
        });
        Sample(Expression::Unary(function, Box::new(self.leaf(x).0)), value)
    }

    fn power_modulo(&mut self, operations: usize) -> Sample {
        let (base, x) = self.operand(operations);
        let (palette, settings) = (self.palette, self.settings);
        let ([exponent, modulus], value) = self.draw(|dice| {
            let [exponent, modulus] = operands::exponent_and_modulus(dice, palette);
            let result = oracle::power_modulo(&x, &exponent, &modulus, settings);
            ([exponent, modulus], result.and_then(|it| oracle::admitted(it, settings)))
        });
        let operands = [*base, self.leaf(exponent).0, self.leaf(modulus).0];
        Sample(Expression::PowerModulo(Box::new(operands)), value)
    }

    fn round_toward(&mut self, operations: usize) -> Sample {
        let direction = (!self.dice.one_in(40)).then(|| self.dice.pick_from(Direction::all()));
        let expression = Expression::RoundToward(Box::new(self.sample(operations).0), direction);
        let value = oracle::evaluate(&expression, &self.results, self.settings).ok();
        Sample(expression, value)
    }

    fn relay(&mut self, operations: usize) -> Sample {
        let on_the_left = self.dice.below(operations + 1);
        let (left, _) = self.operand(on_the_left);
        let Sample(right, value) = self.sample(operations - on_the_left);
        Sample(Expression::Relay(left, Box::new(right)), value)
    }

    fn with_two_branches(&mut self, operations: usize) -> Sample {
        let on_the_left = self.dice.below(operations + 1);
        let (left, x) = self.operand(on_the_left);
        let (right, y) = self.operand(operations - on_the_left);
        let (palette, settings) = (self.palette, self.settings);
        let (function, value) = self.draw(|dice| {
            let function = palette.binary(dice);
            (function, oracle::binary(function, &x, &y, settings))
        });
        Sample(Expression::Binary(function, left, right), value)
    }

    fn with_right_leaf(&mut self, operations: usize) -> Sample {
        let (left, x) = self.operand(operations);
        let (palette, settings) = (self.palette, self.settings);
        let ((function, y), value) = self.draw(|dice| {
            let function = palette.binary(dice);
            let y = operands::right_operand(dice, palette, function, &x);
            let result = oracle::binary(function, &x, &y, settings);
            ((function, y), result)
        });
        Sample(Expression::Binary(function, left, Box::new(self.leaf(y).0)), value)
    }

    fn with_left_leaf(&mut self, operations: usize) -> Sample {
        let (right, y) = self.operand(operations);
        let (palette, settings) = (self.palette, self.settings);
        let ((function, x), value) = self.draw(|dice| {
            let function = palette.binary(dice);
            let steered = match function {
                Binary::Division(_) | Binary::Gcd => operands::dividend(dice, palette, &y),
                _ => None,
            };
            let x = steered.unwrap_or_else(|| palette.value(dice));
            let result = oracle::binary(function, &x, &y, settings);
            ((function, x), result)
        });
        Sample(Expression::Binary(function, Box::new(self.leaf(x).0), right), value)
    }

    fn nearly_equal(&mut self, value: &Value) -> Sample {
        let nearly_equal = operands::nearly_equal(self.dice, self.palette, value);
        let nearly_equal = self.or_any(nearly_equal);
        self.leaf(nearly_equal)
    }

    fn any_leaf(&mut self) -> Sample {
        let has_floats =
            matches!(self.palette, Palette::SmallFloats | Palette::AnyKind | Palette::Specials);
        let expression = if !self.results.is_empty() && self.dice.one_in(3) {
            Expression::Variable(Variable(self.dice.below(self.results.len())))
        } else if has_floats && self.dice.one_in(20) {
            Expression::Constant(self.dice.pick_from(Constant::all()))
        } else {
            let value = self.palette.value(self.dice);
            return self.leaf(value);
        };
        let value = oracle::evaluate(&expression, &self.results, self.settings).ok();
        Sample(expression, value)
    }

    fn leaf(&mut self, value: Value) -> Sample {
        let expression = if self.dice.below(4) < self.variables_in_four {
            self.variable(Some(value.clone()), Some(value.clone()))
        } else {
            Expression::Literal(value.clone())
        };
        Sample(expression, Some(value))
    }

    fn variable(&mut self, input: Option<Value>, result: Option<Value>) -> Expression {
        self.inputs.push(input);
        self.results.push(result);
        Expression::Variable(Variable(self.inputs.len() - 1))
    }
}
