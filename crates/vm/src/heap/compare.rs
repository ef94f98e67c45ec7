//! The standard order of values.

use alloc::vec::Vec;
use core::cmp::Ordering;

use wamalu_value::{Context, Flags, Kind, Number, Rules, ops};

use super::word::HeapWord;
use super::{Contents, Heap, Poll};
use crate::host::ErrorKind;

impl Heap {
    /// Numbers come before `[]`, and that before other lists, which go by their elements in turn.
    /// Only values that are the same term are equal.
    pub(crate) fn compare(
        &self,
        mut pair: [HeapWord; 2],
        flags: &Flags,
        poll: &mut Poll<impl FnMut() -> bool>,
    ) -> Result<Ordering, ErrorKind> {
        let mut tails = Vec::new();
        loop {
            poll.step()?;
            let order = match pair.map(|it| self.read(it, flags)) {
                _ if pair[0] == pair[1] => Ordering::Equal,
                [Contents::Number(x), Contents::Number(y)] => order_of_numbers(&x, &y),
                [
                    Contents::Cell { head, tail },
                    Contents::Cell { head: other_head, tail: other_tail },
                ] => {
                    tails.try_reserve(1).map_err(|_| ErrorKind::Stack)?;
                    tails.push([tail, other_tail]);
                    pair = [head, other_head];
                    continue;
                }
                [x, y] => rank(&x).cmp(&rank(&y)),
            };
            match tails.pop() {
                Some(next) if order.is_eq() => pair = next,
                _ => return Ok(order),
            }
        }
    }
}

fn rank(contents: &Contents) -> u8 {
    match contents {
        Contents::Number(_) => 0,
        Contents::Empty => 1,
        Contents::Cell { .. } => 2,
    }
}

/// By exact value, with a NaN first. Of two that are equal, a float comes first.
fn order_of_numbers(x: &Number, y: &Number) -> Ordering {
    let cx = &Context::of(&Rules::DEFAULT);
    let is_ordered = |it| ops::compare_exactly(it, it, cx).is_some();
    let is_exact = |it: &Number| !matches!(it.kind(), Kind::Float | Kind::Float32);
    let by_value =
        ops::compare_exactly(x, y, cx).unwrap_or_else(|| is_ordered(x).cmp(&is_ordered(y)));
    by_value.then(is_exact(x).cmp(&is_exact(y))).then_with(|| x.cmp(y))
}
