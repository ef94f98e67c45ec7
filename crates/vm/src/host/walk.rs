//! The one walk over a host's term: left to right, operands before their operation, and with its
//! own stack, so that depth costs no call frames.

use std::mem;

use smallvec::SmallVec;
use wamalu_opcode::Operation;

use super::{Error, ErrorKind, Host, View};

/// How many nodes pass between two questions to [`Host::is_interrupted`].
const POLL_INTERVAL: u64 = 1024;

/// Above this depth no term is tested for a cycle: most goals never get here, and a cycle must.
const CYCLE_TEST_DEPTH: usize = 8;

/// What a walk does at each node.
pub(crate) trait Visitor<H: Host> {
    /// Meets a term that is not an evaluable.
    fn leaf(&mut self, host: &H, term: &H::Term, view: View<'_>) -> Result<(), Error<H::Term>>;

    /// Meets an operation whose operands have all been visited.
    fn operation(&mut self, host: &mut H, operation: Operation) -> Result<(), Error<H::Term>>;
}

/// How many more nodes the present goal may have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NodeBudget(pub(crate) u64);

impl NodeBudget {
    #[inline(always)]
    pub(crate) fn spend<H: Host>(&mut self, host: &mut H) -> Result<(), ErrorKind> {
        if self.0.is_multiple_of(POLL_INTERVAL) {
            if self.0 == 0 {
                return Err(ErrorKind::TermSize);
            }
            if host.is_interrupted() {
                return Err(ErrorKind::Interrupted);
            }
        }
        self.0 -= 1;
        Ok(())
    }
}

/// An evaluable whose arguments are being visited.
struct Ancestor<T> {
    term: T,
    operation: Operation,
    visited: u32,
}

#[inline]
pub(crate) fn walk<H: Host>(
    host: &mut H,
    root: &H::Term,
    budget: &mut NodeBudget,
    visitor: &mut impl Visitor<H>,
) -> Result<(), Error<H::Term>> {
    let Some(operation) = meet(host, root, budget, visitor)? else { return Ok(()) };
    let mut parent = Ancestor { term: root.clone(), operation, visited: 0 };
    let mut ancestors = SmallVec::<[Ancestor<H::Term>; 16]>::new();
    loop {
        while (parent.visited as usize) < parent.operation.arity() {
            let term = host.argument(&parent.term, parent.visited as usize);
            parent.visited += 1;
            if let Some(operation) = meet(host, &term, budget, visitor)? {
                if closes_a_cycle(host, &ancestors, &term) {
                    return Err(Error::new(ErrorKind::CyclicTerm).at(term));
                }
                ancestors.push(mem::replace(&mut parent, Ancestor { term, operation, visited: 0 }));
            }
        }
        visitor.operation(host, parent.operation).map_err(|error| error.at(parent.term.clone()))?;
        match ancestors.pop() {
            Some(next) => parent = next,
            None => return Ok(()),
        }
    }
}

/// Visits a leaf, or gives the operation of an evaluable.
#[inline(always)]
fn meet<H: Host>(
    host: &mut H,
    term: &H::Term,
    budget: &mut NodeBudget,
    visitor: &mut impl Visitor<H>,
) -> Result<Option<Operation>, Error<H::Term>> {
    budget.spend(host).map_err(|kind| Error::new(kind).at(term.clone()))?;
    host.with_view(
        term,
        #[inline(always)]
        |view| match view {
            View::Evaluable(evaluable) => Ok(Some(Operation::of(evaluable))),
            view => visitor
                .leaf(host, term, view)
                .map(|()| None)
                .map_err(|error| error.at(term.clone())),
        },
    )
}

/// Brent's test. The path into a cyclic term repeats for ever, so it is enough to compare with the
/// ancestor at the last power of two.
#[inline(always)]
fn closes_a_cycle<H: Host>(host: &H, ancestors: &[Ancestor<H::Term>], term: &H::Term) -> bool {
    ancestors.len() >= CYCLE_TEST_DEPTH
        && host.is_same(&ancestors[(1 << ancestors.len().ilog2()) - 1].term, term)
}
