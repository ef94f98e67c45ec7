//! The way in for one operation at a time.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::slice;

use wamalu_opcode::{BuiltIn, Comparison, Evaluable, Operation};
use wamalu_value::{Big, Context, Division, Number, inline, ops};

use super::Unit;
use crate::host::{Error, View};
use crate::rules::{general, limbs, word};

impl Unit {
    /// Applies one built-in operation.
    ///
    /// ```
    /// # use {wamalu_opcode::Evaluable, wamalu_value::Flags, wamalu_vm::Unit};
    /// let mut unit = Unit::new(Flags::DEFAULT);
    /// let remainder = unit.apply(Evaluable::REM, &["0d5.00".parse()?, 2.into()])?;
    /// assert_eq!(remainder.to_string(), "0d1.00");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The operation's own, or `type_error(evaluable, Name/Arity)` if it is not built in or takes
    /// another number of operands.
    #[inline]
    pub fn apply(&mut self, evaluable: Evaluable, operands: &[Number]) -> Result<Number, Error> {
        if let (Operation::BuiltIn(operation), [x, y]) = (Operation::of(evaluable), operands)
            && let Some(result) = word::apply(operation, x, y, &self.rules)
        {
            return Ok(result);
        }
        self.apply_generally(evaluable, operands)
    }

    /// [`apply`](Self::apply) on the host's own numbers. Sums, products, the four divisions and the
    /// operations on bits read [`View::Limbs`] where they lie, with no copy.
    ///
    /// # Errors
    /// As [`apply`](Self::apply), or if an operand is no number.
    pub fn apply_to_views(
        &mut self,
        evaluable: Evaluable,
        operands: &[View<'_>],
    ) -> Result<Number, Error> {
        if let Some(result) = self.apply_to_limbs(evaluable, operands) {
            return Ok(result);
        }
        let numbers = operands.iter().map(|view| view.clone().into_number(&(), &self.rules));
        let numbers: Vec<_> =
            numbers.collect::<Result<_, _>>().map_err(|error| error.filter_terms(|()| None))?;
        self.apply(evaluable, &numbers)
    }

    fn apply_to_limbs(&self, evaluable: Evaluable, operands: &[View<'_>]) -> Option<Number> {
        let Operation::BuiltIn(operation) = Operation::of(evaluable) else { return None };
        let [left, right] = &mut [[0; 2]; 2];
        let (x, y) = (operands.first()?.limbs(left)?, operands.last()?.limbs(right)?);
        (operands.len() == operation.arity()).then_some(())?;
        let [mut result, mut spare] = <[Big; 2]>::default();
        limbs::apply(operation, x, y, [&mut result, &mut spare], &Context::of(&self.rules))?;
        Some(inline::adopt(result))
    }

    fn apply_generally(&self, evaluable: Evaluable, operands: &[Number]) -> Result<Number, Error> {
        let operation = match Operation::of(evaluable) {
            Operation::BuiltIn(operation) if operation.arity() == operands.len() => operation,
            _ => {
                return Err(Error::not_evaluable(
                    self.name_of(evaluable).unwrap_or("?"),
                    operands.len(),
                ));
            }
        };
        general::apply(operation, &self.admit(operands)?, &Context::of(&self.rules))
            .map_err(|fault| Error::of_built_in(fault, operation))
    }

    #[inline]
    fn admit<'a>(&self, operands: &'a [Number]) -> Result<Cow<'a, [Number]>, Error> {
        self.rules.admit_all(operands).map_err(Error::from_fault)
    }

    /// `X // Y` and `X rem Y`. Integers are divided only once.
    ///
    /// # Errors
    /// The first that either would raise.
    pub fn div_rem(&mut self, x: &Number, y: &Number) -> Result<(Number, Number), Error> {
        self.divide(BuiltIn::Quotient, Division::Quotient, [x, y])
    }

    /// `X div Y` and `X mod Y`, likewise.
    ///
    /// # Errors
    /// The first that either would raise.
    pub fn div_mod(&mut self, x: &Number, y: &Number) -> Result<(Number, Number), Error> {
        self.divide(BuiltIn::FlooredQuotient, Division::FlooredQuotient, [x, y])
    }

    fn divide(
        &self,
        operation: BuiltIn,
        division: Division,
        [x, y]: [&Number; 2],
    ) -> Result<(Number, Number), Error> {
        let cx = &Context::of(&self.rules);
        let (x, y) = (self.admit(slice::from_ref(x))?, self.admit(slice::from_ref(y))?);
        let both = cx.conclude(ops::divide_with_remainder(division, &x[0], &y[0], cx));
        both.map(Into::into).map_err(|fault| Error::of_built_in(fault, operation))
    }

    /// Compares two numbers after widening.
    ///
    /// # Errors
    /// Only if an operand is past the limits, or is an infinity or a NaN that the flags refuse.
    #[inline]
    pub fn compare(
        &mut self,
        comparison: Comparison,
        x: &Number,
        y: &Number,
    ) -> Result<bool, Error> {
        self.rules.check(x).and_then(|()| self.rules.check(y)).map_err(Error::from_fault)?;
        Ok(general::compare(comparison, x, y, &Context::of(&self.rules)))
    }
}
