//! The stack of tagged numbers that the term evaluator, the general loop and the folder work on.

use std::collections::TryReserveError;

use wamalu_opcode::{BuiltIn, Comparison, HostCall, Operation};
use wamalu_value::{Fault, Number, Rules, inline, ops};

use crate::host::{Error, Host};
use crate::rules::{general, word};

/// The most that the bigints of one goal may take together. The limit on each number's bits does
/// not bound this, since a deep goal holds many at once.
const MAX_LIVE_BYTES: u64 = 512 << 20;

/// How many values a stack keeps room for between goals.
const KEPT_CAPACITY: usize = 256;

/// Callers pop only what they have pushed; for compiled code, its check sees to that.
#[derive(Debug)]
pub(crate) struct Stack {
    values: Vec<Number>,
    /// Bytes of bigints pushed since the live ones were last added up.
    uncounted_bytes: u64,
    /// Bytes of bigints that this goal has handed to the host.
    output_bytes: u64,
}

impl Default for Stack {
    fn default() -> Self {
        Self { values: Vec::with_capacity(KEPT_CAPACITY), uncounted_bytes: 0, output_bytes: 0 }
    }
}

impl Stack {
    /// Runs one goal's work, and then frees whatever it left.
    #[inline(always)]
    pub(crate) fn scope<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        self.output_bytes = 0;
        let result = work(self);
        if !self.values.is_empty() || self.values.capacity() > KEPT_CAPACITY {
            self.release();
        }
        result
    }

    #[cold]
    fn release(&mut self) {
        self.values.clear();
        self.values.shrink_to(KEPT_CAPACITY);
    }

    #[inline]
    pub(crate) fn values(&self) -> &[Number] {
        &self.values
    }

    /// Moves the values out, and keeps the room.
    pub(crate) fn take_values(&mut self) -> Box<[Number]> {
        self.values.drain(..).collect()
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, number: Number) -> Result<(), Fault> {
        let bytes = inline::owned_bytes(&number);
        self.values.push(number);
        if bytes == 0 { Ok(()) } else { self.count(bytes) }
    }

    /// Adds up the live bigints, but so seldom that the cost vanishes beside that of making them.
    fn count(&mut self, new_bytes: u64) -> Result<(), Fault> {
        self.uncounted_bytes += new_bytes;
        if self.uncounted_bytes < MAX_LIVE_BYTES / 8 {
            return Ok(());
        }
        self.uncounted_bytes = 0;
        let live = self.output_bytes + self.values.iter().map(inline::owned_bytes).sum::<u64>();
        if live <= MAX_LIVE_BYTES { Ok(()) } else { Err(Fault::TooManyBits) }
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Number {
        self.values.pop().unwrap_or_default()
    }

    /// Overwrites a value.
    #[inline(always)]
    pub(crate) fn store(&mut self, index: usize, value: Number) {
        self.values[index] = value;
    }

    /// Drops the values from `start` up, but for the top `kept`, which move down.
    #[inline]
    pub(crate) fn collapse(&mut self, start: usize, kept: usize) {
        let end = self.values.len() - kept;
        (0..kept).for_each(|index| self.values.swap(start + index, end + index));
        self.values.truncate(start + kept);
    }

    /// Pushes zeros up to this depth, unless the system has no room for them.
    #[inline]
    pub(crate) fn pad(&mut self, depth: usize) -> Result<(), TryReserveError> {
        // The margin keeps the pushes that follow from being the ones to find a huge stack full.
        self.values.try_reserve(depth - self.values.len() + KEPT_CAPACITY / 2)?;
        self.values.resize_with(depth, Number::default);
        Ok(())
    }

    /// Counts a value that the host will keep.
    #[inline]
    pub(crate) fn count_output(&mut self, value: &Number) {
        self.output_bytes += inline::owned_bytes(value);
    }

    /// Pops two values and compares them.
    #[inline]
    pub(crate) fn test(&mut self, comparison: Comparison) -> bool {
        let (y, x) = (self.pop(), self.pop());
        comparison.accepts(ops::compare(&x, &y))
    }

    /// Replaces an operation's operands by its result.
    #[inline(always)]
    pub(crate) fn apply<H: Host>(
        &mut self,
        host: &mut H,
        operation: Operation,
        rules: &Rules,
    ) -> Result<(), Error<H::Term>> {
        if let (Operation::BuiltIn(operation), [.., x, y]) = (operation, &mut self.values[..])
            && let Some(result) = word::apply(operation, x, y, rules)
        {
            *x = result;
            self.values.pop();
            return Ok(());
        }
        match operation {
            Operation::Host(call) => self.call(host, call, rules),
            Operation::BuiltIn(it) => self.apply_built_in(it, rules).map_err(Error::from_fault),
        }
        .map_err(|error| error.in_operation(operation))
    }

    /// Leaves the operands as they were if there is no result.
    pub(crate) fn apply_built_in(
        &mut self,
        operation: BuiltIn,
        rules: &Rules,
    ) -> Result<(), Fault> {
        let result = general::apply(operation, &self.values, rules)?;
        self.replace(operation.arity(), result)
    }

    #[inline(never)]
    fn call<H: Host>(
        &mut self,
        host: &mut H,
        call: HostCall,
        rules: &Rules,
    ) -> Result<(), Error<H::Term>> {
        let arity = usize::from(call.arity);
        let arguments = &self.values[self.values.len() - arity..];
        let result = host.call(Operation::Host(call).evaluable(), arguments)?;
        rules.admit(&result).and_then(|()| self.replace(arity, result)).map_err(Error::from_fault)
    }

    #[inline(always)]
    fn replace(&mut self, operands: usize, result: Number) -> Result<(), Fault> {
        self.values.truncate(self.values.len() - operands);
        self.push(result)
    }
}
