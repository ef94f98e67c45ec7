//! Only for speed: evaluates a shallow term of small numbers in a few words of the call stack.
//!
//! Anything else makes it fall back, an error included, and the walk starts again. It has called
//! none of the host's functions, and done little work.

use arrayvec::ArrayVec;
use wamalu_opcode::{BuiltIn, Operation};
use wamalu_value::inline::{Inline, Tag};
use wamalu_value::{Number, Rules};

use crate::host::{Host, NodeBudget, View};
use crate::rules::{general, word};

const MAX_DEPTH: usize = 16;
const MAX_NODES: u64 = 512;

/// Enough for whatever two small operands need on their way to a small result.
const MAX_BITS: u64 = 256;

type Small = Inline<i64>;

/// An operation whose operands are being evaluated.
struct Pending<T> {
    term: T,
    operation: BuiltIn,
    arity: u8,
    left: Option<Small>,
}

enum Node {
    Leaf(Small),
    Operation(BuiltIn, u8),
}

#[inline(always)]
fn node(view: View<'_>) -> Option<Node> {
    let View::Evaluable(evaluable) = view else { return view.untag().map(Node::Leaf) };
    match (Operation::of(evaluable), evaluable.arity()) {
        (Operation::BuiltIn(operation), arity @ (1 | 2)) => {
            Some(Node::Operation(operation, arity as u8))
        }
        _ => None,
    }
}

#[inline(always)]
#[expect(clippy::redundant_closure, reason = "only a closure can be made to inline")]
pub(super) fn evaluate<H: Host>(
    host: &H,
    root: &H::Term,
    budget: &mut NodeBudget,
    rules: &Rules,
) -> Option<Number> {
    if !rules.admit_every_word(MAX_BITS as u32) {
        return None;
    }
    let mut pending = ArrayVec::<Pending<H::Term>, MAX_DEPTH>::new();
    let mut term = root.clone();
    for nodes in 1..budget.0.min(MAX_NODES) {
        let mut value = match host.with_view(
            &term,
            #[inline(always)]
            |view| node(view),
        )? {
            Node::Leaf(value) => value,
            Node::Operation(operation, arity) => {
                let first = host.argument(&term, 0);
                pending.try_push(Pending { term, operation, arity, left: None }).ok()?;
                term = first;
                continue;
            }
        };
        term = loop {
            let Some(parent) = pending.last_mut() else {
                budget.0 -= nodes;
                return Some(value.into_number(&rules.flags));
            };
            let operation = parent.operation;
            value = match parent.left {
                Some(left) => word::apply_inline(operation, left, value, &rules.flags)
                    .or_else(|| apply(operation, left, value, rules))?,
                None if parent.arity == 2 => {
                    parent.left = Some(value);
                    break host.argument(&parent.term, 1);
                }
                None => word::apply_to_one(operation, value)
                    .or_else(|| apply(operation, value, value, rules))?,
            };
            pending.pop();
        };
    }
    None
}

/// A unary operation takes the right operand.
#[inline(never)]
fn apply(operation: BuiltIn, left: Small, right: Small, rules: &Rules) -> Option<Small> {
    if operation == BuiltIn::Multiply && (left.tag, right.tag) == (Tag::INTEGER, Tag::INTEGER) {
        // It overflowed, so there is no sense in working it out twice.
        return None;
    }
    if operation.is_replaceable() {
        return None;
    }
    let operands = [left, right].map(|it| it.into_number(&rules.flags));
    let rules = &Rules { limits: rules.limits.with_max_bits(MAX_BITS), ..*rules };
    Inline::of(&general::apply_if_short(operation, &operands, rules)?)
}
