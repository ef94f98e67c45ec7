//! The way in for one operation at a time.

use alloc::vec::Vec;

use arrayvec::ArrayVec;
use wamalu_opcode::{BuiltIn, Comparison, Evaluable, Operation};
use wamalu_value::{Big, Context, Division, Kind, Number, inline, ops};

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
        let ([left, right], max_bits) = (&mut [[0; 2]; 2], self.limits().max_bits());
        let (x, y) = (operands.first()?.limbs(left)?, operands.last()?.limbs(right)?);
        (operands.len() == operation.arity() && x.bits().max(y.bits()) <= max_bits).then_some(())?;
        let mut result = Big::default();
        limbs::apply(operation, [x, y], &mut result, max_bits, &Context::of(&self.rules))?;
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
        let cx = &Context::of(&self.rules);
        // Only for speed: to admit an exact number is not to change it, so it needs no clone.
        let is_exact = |it: &Number| !matches!(it.kind(), Kind::Float | Kind::Float32);
        let answer =
            if operands.iter().all(|it| is_exact(it) && it.bits() <= self.limits().max_bits()) {
                general::apply(operation, operands, cx)
            } else {
                let admitted: ArrayVec<_, 3> =
                    operands.iter().map(|it| self.admit(it)).collect::<Result<_, _>>()?;
                general::apply(operation, &admitted, cx)
            };
        answer.map_err(|fault| Error::of_built_in(fault, operation))
    }

    #[inline]
    fn admit(&self, operand: &Number) -> Result<Number, Error> {
        self.rules.admit(operand.clone()).map_err(Error::from_fault)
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
        let both =
            cx.conclude(ops::divide_with_remainder(division, &self.admit(x)?, &self.admit(y)?, cx));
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
        Ok(general::compare(
            comparison,
            &self.admit(x)?,
            &self.admit(y)?,
            &Context::of(&self.rules),
        ))
    }
}
