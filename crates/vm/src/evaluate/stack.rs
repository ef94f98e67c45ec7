//! The stack of tagged numbers that the term evaluator and the general loop work on.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::mem;

use wamalu_opcode::{BuiltIn, Comparison, Direction, HostCall, Local, Operation};
use wamalu_value::limbs::InterruptCheck;
use wamalu_value::{Context, Fault, Number, Recycler, Rules, in_place, inline};

use super::directed::LocalDirection;
use crate::host::{Error, Host};
use crate::rules::{Op, general, limbs, word};

/// The most that the bigints of one goal, or of one frame, may take together. The limit on each number's bits does
/// not bound this, since a deep goal holds many at once.
pub(crate) const MAX_LIVE_BYTES: u64 = 512 << 20;

/// Operations that are too short to ask the host themselves get through this many bytes of operands
/// in a few milliseconds at most.
const BYTES_BETWEEN_POLLS: u64 = 64 << 10;

/// How many values a stack keeps room for between goals.
const KEPT_CAPACITY: usize = 256;

/// Callers pop only what they have pushed; for compiled code, its check sees to that.
#[derive(Debug)]
pub(crate) struct Stack {
    values: Vec<Number>,
    /// Where the present frame starts. The values below belong to calls that wait.
    pub(crate) base: usize,
    /// Bytes of bigints made or changed since this was last taken.
    pub(crate) made_bytes: u64,
    /// Bytes of bigints pushed since the live ones were last added up.
    uncounted_bytes: u64,
    /// Bytes of bigints that this goal has handed to the host.
    output_bytes: u64,
    /// Bytes of operands since the host was last asked whether to stop.
    unpolled_bytes: u64,
    recycler: Recycler,
    direction: LocalDirection,
}

impl Default for Stack {
    fn default() -> Self {
        Self {
            values: Vec::with_capacity(KEPT_CAPACITY),
            base: 0,
            made_bytes: 0,
            uncounted_bytes: 0,
            output_bytes: 0,
            unpolled_bytes: 0,
            recycler: Recycler::default(),
            direction: LocalDirection::default(),
        }
    }
}

impl Stack {
    /// Runs one goal's work, and then frees whatever it left.
    #[inline(always)]
    pub(crate) fn scope<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        (self.base, self.output_bytes, self.direction) = Default::default();
        let result = work(self);
        self.recycler.end_goal();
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

    pub(crate) fn values_mut(&mut self) -> &mut [Number] {
        &mut self.values
    }

    #[inline]
    pub(crate) fn frame(&self) -> &[Number] {
        &self.values[self.base..]
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, number: Number) -> Result<(), Fault> {
        let bytes = inline::owned_bytes(&number);
        self.values.push(number);
        if bytes == 0 { Ok(()) } else { self.count(bytes) }
    }

    /// Pushes a number that something else holds too, and so takes no more memory.
    #[inline(always)]
    pub(crate) fn push_copy(&mut self, number: &Number) {
        self.values.push(number.clone());
    }

    /// Pushes a value of the frame. A large one moves if this is its last use, so that its digits
    /// can be reused.
    #[inline(always)]
    pub(crate) fn recall(&mut self, local: Local, is_last_use: impl FnOnce() -> bool) {
        let place = &mut self.values[self.base + local.index()];
        let moves = inline::is_on_the_heap(place) && is_last_use();
        let value = if moves { mem::take(place) } else { place.clone() };
        self.values.push(value);
    }

    /// Adds up the frame's bigints, but so seldom that it costs little.
    #[inline]
    fn count(&mut self, new_bytes: u64) -> Result<(), Fault> {
        self.made_bytes += new_bytes;
        self.uncounted_bytes += new_bytes;
        if self.uncounted_bytes < MAX_LIVE_BYTES / 8 {
            return Ok(());
        }
        self.uncounted_bytes = 0;
        let live = self.output_bytes + self.frame().iter().map(inline::owned_bytes).sum::<u64>();
        if live <= MAX_LIVE_BYTES { Ok(()) } else { Err(Fault::TooManyBits) }
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Number {
        self.values.pop().unwrap_or_default()
    }

    /// Overwrites a value of the frame.
    #[inline(always)]
    pub(crate) fn store(&mut self, local: Local, value: Number) {
        self.values[self.base + local.index()] = value;
    }

    /// Drops the frame's values, but for the top `kept`, which move down.
    #[inline(always)]
    pub(crate) fn collapse(&mut self, kept: usize) {
        let end = self.values.len() - kept;
        for index in 0..kept {
            self.values[self.base + index] = mem::take(&mut self.values[end + index]);
        }
        self.values.truncate(self.base + kept);
    }

    /// Moves this many values from the bottom of the frame to its top, past the rest.
    #[inline]
    pub(crate) fn raise_to_top(&mut self, count: usize) {
        self.values[self.base..].rotate_left(count);
    }

    /// Pushes zeros until the frame has this depth, unless the system has no room for them.
    #[inline(always)]
    pub(crate) fn pad(&mut self, depth: usize) -> Result<(), TryReserveError> {
        let depth = self.base + depth;
        // The margin keeps the pushes that follow from being the ones to find a huge stack full.
        self.values.try_reserve(depth - self.values.len() + KEPT_CAPACITY / 2)?;
        self.values.extend((self.values.len()..depth).map(|_| Number::default()));
        Ok(())
    }

    /// Counts a value that the host will keep.
    #[inline]
    pub(crate) fn count_output(&mut self, value: &Number) {
        self.output_bytes += inline::owned_bytes(value);
    }

    /// Whether two values that have been popped compare so.
    #[inline]
    pub(crate) fn compare<H: Host>(
        &mut self,
        host: &mut H,
        comparison: Comparison,
        operands: [Number; 2],
        rules: &Rules,
    ) -> Result<bool, Error<H::Term>> {
        let [x, y] = &operands;
        if let Some((x, y)) = x.as_i64().zip(y.as_i64()) {
            return Ok(comparison.holds(x, y));
        }
        let compare = |cx: &Context<'_>| cx.conclude(Ok(general::compare(comparison, x, y, cx)));
        let bytes = inline::heap_bytes(x) + inline::heap_bytes(y);
        interruptibly(host, &mut self.unpolled_bytes, bytes, rules, compare)
            .map_err(Error::from_fault)
    }

    /// Starts a `roundtoward/2`.
    pub(crate) fn set_direction(&mut self, direction: Direction) {
        self.values.push(self.direction.set(direction));
    }

    /// Whether a `roundtoward/2` is unfinished.
    #[inline(always)]
    pub(crate) fn is_directed(&self) -> bool {
        self.direction.is_set()
    }

    /// The rules that hold here, given those that hold outside every `roundtoward/2`.
    pub(crate) fn local_rules(&self, rules: &Rules) -> Rules {
        self.direction.applied_to(rules)
    }

    /// Replaces an operation's operands by its result.
    #[inline(always)]
    pub(crate) fn apply<H: Host>(
        &mut self,
        host: &mut H,
        operation: Operation,
        rules: &Rules,
    ) -> Result<(), Error<H::Term>> {
        if self.is_directed() {
            return self.apply_directed(host, operation, rules);
        }
        self.apply_under(host, operation, rules)
    }

    #[cold]
    fn apply_directed<H: Host>(
        &mut self,
        host: &mut H,
        operation: Operation,
        rules: &Rules,
    ) -> Result<(), Error<H::Term>> {
        if operation != Operation::BuiltIn(BuiltIn::RoundToward) {
            return self.apply_under(host, operation, &self.local_rules(rules));
        }
        let saved = self.values.swap_remove(self.values.len() - 2);
        self.direction.restore(&saved);
        Ok(())
    }

    #[inline(always)]
    fn apply_under<H: Host>(
        &mut self,
        host: &mut H,
        operation: Operation,
        rules: &Rules,
    ) -> Result<(), Error<H::Term>> {
        let operation = match operation {
            Operation::BuiltIn(operation) => operation,
            Operation::Host(call) => {
                return self.call(host, call, rules).map_err(|error| error.in_operation(operation));
            }
        };
        if let [.., first, second] = &mut self.values[..]
            && let [x, y] = as_arguments([&*first, second], rules)
            && let Some(result) = word::apply(operation, x, y, rules)
        {
            *first = result;
            self.values.pop();
            return Ok(());
        }
        match Op::on_integers(operation) {
            Some(op) => self.apply_to_limbs(host, (operation, op), rules),
            None => self.apply_generally(host, operation, rules),
        }
        .map_err(|fault| Error::of_built_in(fault, operation))
    }

    /// Only for speed: an operation on two integers writes its result over digits that are free.
    #[inline(never)]
    fn apply_to_limbs<H: Host>(
        &mut self,
        host: &mut H,
        (operation, op): (BuiltIn, Op),
        rules: &Rules,
    ) -> Result<(), Fault> {
        let [.., first, second] = &mut self.values[..] else { return Ok(()) };
        let bytes = inline::heap_bytes(first) + inline::heap_bytes(second);
        let division = if let Op::Divide(division) = op { Some(division) } else { None };
        let apply = |cx: &Context<'_>| {
            let [x, y] = as_arguments([&mut *first, second], rules);
            let changed = match op {
                Op::Add => in_place::add([x, y], &rules.limits),
                Op::Subtract => in_place::subtract([x, y], &rules.limits),
                Op::Multiply => in_place::multiply([x, y], &rules.limits),
                _ => None,
            };
            let result = changed.or_else(|| {
                self.recycler
                    .apply(division, [x, y], |m, n, into| limbs::apply(operation, m, n, into, cx))
            });
            if cx.has_stopped() { Err(Fault::Interrupted) } else { Ok(result) }
        };
        let Some(result) = interruptibly(host, &mut self.unpolled_bytes, bytes, rules, apply)?
        else {
            return self.apply_generally(host, operation, rules);
        };
        *first = result;
        let bytes = inline::owned_bytes(first);
        self.values.pop();
        self.count(bytes)
    }

    #[inline(never)]
    fn apply_generally<H: Host>(
        &mut self,
        host: &mut H,
        operation: BuiltIn,
        rules: &Rules,
    ) -> Result<(), Fault> {
        let first = self.values.len() - operation.arity();
        let operands = arrange(&mut self.values[first..], rules);
        let bytes = operands.iter().map(inline::heap_bytes).sum();
        let apply = |cx: &Context<'_>| general::apply(operation, operands, cx);
        let result = interruptibly(host, &mut self.unpolled_bytes, bytes, rules, apply)?;
        self.replace(first, result)
    }

    #[inline(never)]
    fn call<H: Host>(
        &mut self,
        host: &mut H,
        call: HostCall,
        rules: &Rules,
    ) -> Result<(), Error<H::Term>> {
        let first = self.values.len() - usize::from(call.arity);
        let arguments = arrange(&mut self.values[first..], rules);
        let result = rules.admit(host.call(Operation::Host(call).evaluable(), arguments)?);
        result.and_then(|result| self.replace(first, result)).map_err(Error::from_fault)
    }

    /// Puts a result in place of the values from this one up.
    #[inline(always)]
    fn replace(&mut self, first: usize, result: Number) -> Result<(), Fault> {
        self.values.truncate(first);
        self.push(result)
    }
}

/// Turns operands from the order of their evaluation to that of the arguments.
#[inline(always)]
fn arrange<'a>(operands: &'a mut [Number], rules: &Rules) -> &'a [Number] {
    if rules.flags.reverses_operands() {
        operands.reverse();
    }
    operands
}

/// The same for two, which stay where they lie: to move a number that was just written stalls.
#[inline(always)]
fn as_arguments<T>([first, second]: [T; 2], rules: &Rules) -> [T; 2] {
    if rules.flags.reverses_operands() { [second, first] } else { [first, second] }
}

/// Does work on this many bytes of operands that the host can stop, before it starts or while it goes on.
#[inline(always)]
fn interruptibly<H: Host, R>(
    host: &mut H,
    unpolled_bytes: &mut u64,
    bytes: u64,
    rules: &Rules,
    work: impl FnOnce(&Context<'_>) -> Result<R, Fault>,
) -> Result<R, Fault> {
    *unpolled_bytes += bytes;
    if *unpolled_bytes >= BYTES_BETWEEN_POLLS {
        *unpolled_bytes = 0;
        if host.is_interrupted() {
            return Err(Fault::Interrupted);
        }
    }
    let host = RefCell::new(host);
    let should_stop = || host.try_borrow_mut().is_ok_and(|mut host| host.is_interrupted());
    work(&Context::new(rules, InterruptCheck::new(&should_stop)))
}
