//! The one walk over a host's term: left to right, operands before their operation, and with its
//! own stack, so that depth costs no call frames.

use std::mem;

use smallvec::SmallVec;
use wamalu_opcode::Operation;

use crate::{Error, ErrorKind, Host, View};

/// How many nodes pass between two questions to [`Host::is_interrupted`].
const POLL_INTERVAL: u64 = 1024;

/// Above this depth no term is tested for a cycle: most goals never get here, and a cycle must.
const CYCLE_TEST_DEPTH: usize = 8;

/// What a walk does at each node.
pub(crate) trait Visitor<H: Host> {
    /// Meets a term that is not an evaluable.
    fn leaf(&mut self, term: &H::Term, view: View<'_>) -> Result<(), Error<H::Term>>;

    /// Meets an operation whose operands have all been visited.
    fn operation(&mut self, host: &mut H, operation: Operation) -> Result<(), Error<H::Term>>;
}

/// How many more nodes the present goal may have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NodeBudget(pub(crate) u64);

impl NodeBudget {
    #[inline(always)]
    fn spend<H: Host>(&mut self, host: &mut H) -> Result<(), ErrorKind> {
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

/// A compound term whose arguments are being visited.
struct Ancestor<T> {
    term: T,
    operation: Operation,
    visited: u8,
    arity: u8,
}

#[inline]
pub(crate) fn walk<H: Host>(
    host: &mut H,
    root: &H::Term,
    budget: &mut NodeBudget,
    visitor: &mut impl Visitor<H>,
) -> Result<(), Error<H::Term>> {
    let mut ancestors = SmallVec::<[Ancestor<H::Term>; 16]>::new();
    let mut term = root.clone();
    loop {
        if let Err(kind) = budget.spend(host) {
            return Err(Error::new(kind).at(term));
        }
        match host.view(&term) {
            View::Evaluable(evaluable) => {
                if closes_a_cycle(host, &ancestors, &term) {
                    return Err(Error::new(ErrorKind::CyclicTerm).at(term.clone()));
                }
                let operation = Operation::of(evaluable);
                let arity = operation.arity() as u8;
                if arity > 0 {
                    let first = host.argument(&term, 0);
                    let term = mem::replace(&mut term, first);
                    ancestors.push(Ancestor { term, operation, visited: 1, arity });
                    continue;
                }
                visitor.operation(host, operation).map_err(|error| error.at(term.clone()))?;
            }
            view => visitor.leaf(&term, view).map_err(|error| error.at(term.clone()))?,
        }
        term = loop {
            let Some(parent) = ancestors.last_mut() else { return Ok(()) };
            if parent.visited < parent.arity {
                parent.visited += 1;
                break host.argument(&parent.term, usize::from(parent.visited - 1));
            }
            let visit = visitor.operation(host, parent.operation);
            visit.map_err(|error| error.at(parent.term.clone()))?;
            ancestors.pop();
        };
    }
}

/// Brent's test. The path into a cyclic term repeats for ever, so it is enough to compare with the
/// ancestor at the last power of two.
#[inline(always)]
fn closes_a_cycle<H: Host>(host: &H, ancestors: &[Ancestor<H::Term>], term: &H::Term) -> bool {
    ancestors.len() >= CYCLE_TEST_DEPTH
        && host.is_same(&ancestors[(1 << ancestors.len().ilog2()) - 1].term, term)
}
