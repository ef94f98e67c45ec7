//! The one walk over a host's term: in the order of evaluation, operands before their operation,
//! and with its own stack, so that depth costs no call frames.

use core::mem;
use core::ops::Range;

use smallvec::SmallVec;
use wamalu_opcode::{BuiltIn, Evaluable, Operation};
use wamalu_value::{Flags, FunctorCheck, Rules};

use super::{Declarations, Error, ErrorKind, Host, View, names};

/// How many nodes pass between two questions to [`Host::is_interrupted`].
const POLL_INTERVAL: u64 = 1024;

/// Above this depth no term is tested for a cycle: most goals never get here, and a cycle must.
const CYCLE_TEST_DEPTH: usize = 8;

/// What a walk does at each node.
pub(crate) trait Visitor<H: Host> {
    /// What says how terms are to be taken.
    fn setting(&self) -> (&Flags, &Declarations);

    /// What a functor that is shown by its name stands for.
    fn look_up(&self, name: &str, arity: usize) -> Option<Evaluable> {
        let (flags, declared) = self.setting();
        declared.named(flags, name, arity)
    }

    /// Meets a term that is not an evaluable.
    fn leaf(&mut self, host: &H, term: &H::Term, view: View<'_>) -> Result<(), Error<H::Term>>;

    /// Meets the mode of a `roundtoward/2`, before its expression.
    fn mode(&mut self, host: &H, term: &H::Term, view: View<'_>) -> Result<(), Error<H::Term>>;

    /// Meets an operation whose operands have all been visited.
    fn operation(&mut self, host: &mut H, operation: Operation) -> Result<(), Error<H::Term>>;
}

/// How many more nodes the present goal may have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NodeBudget(pub(crate) u64);

impl NodeBudget {
    #[inline(always)]
    pub(crate) fn new(rules: &Rules) -> Self {
        Self(rules.limits.max_nodes())
    }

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

/// A term whose arguments are being visited.
struct Ancestor<T> {
    term: T,
    /// `None` for a functor that cannot be evaluated, which is a leaf once its arguments are done.
    operation: Option<Operation>,
    unvisited: Range<u32>,
}

#[inline]
pub(crate) fn walk<H: Host>(
    host: &mut H,
    root: &H::Term,
    budget: &mut NodeBudget,
    visitor: &mut impl Visitor<H>,
) -> Result<(), Error<H::Term>> {
    let Some((operation, arity)) = meet(host, root, budget, visitor)? else { return Ok(()) };
    let mut parent = Ancestor { term: root.clone(), operation, unvisited: 0..arity };
    let mut ancestors = SmallVec::<[Ancestor<H::Term>; 16]>::new();
    let is_reversed = visitor.setting().0.reverses_operands();
    loop {
        while let Some(index) =
            if is_reversed { parent.unvisited.next_back() } else { parent.unvisited.next() }
        {
            let term = host.argument(&parent.term, index as usize);
            if let Some((operation, arity)) = meet(host, &term, budget, visitor)? {
                if closes_a_cycle(host, &ancestors, &term) {
                    return Err(Error::new(ErrorKind::CyclicTerm).at(term));
                }
                let child = Ancestor { term, operation, unvisited: 0..arity };
                ancestors.push(mem::replace(&mut parent, child));
            }
        }
        match parent.operation {
            Some(operation) => visitor.operation(host, operation),
            None => host.with_view(&parent.term, |view| visitor.leaf(host, &parent.term, view)),
        }
        .map_err(|error| error.at(parent.term.clone()))?;
        match ancestors.pop() {
            Some(next) => parent = next,
            None => return Ok(()),
        }
    }
}

/// An [`Ancestor`]'s operation, and its arity.
type Branch = (Option<Operation>, u32);

/// Visits a leaf, or says what else the term is.
#[inline(always)]
fn meet<H: Host>(
    host: &mut H,
    term: &H::Term,
    budget: &mut NodeBudget,
    visitor: &mut impl Visitor<H>,
) -> Result<Option<Branch>, Error<H::Term>> {
    budget.spend(host).map_err(|kind| Error::new(kind).at(term.clone()))?;
    let branch = host.with_view(
        term,
        #[inline(always)]
        |view| match view {
            View::Evaluable(it) => {
                Ok(Some((Some(visitor.setting().1.resolve(it)), it.arity() as u32)))
            }
            View::Unknown { name, arity } if let Some(it) = visitor.look_up(name, arity) => {
                Ok(Some((Some(Operation::of(it)), it.arity() as u32)))
            }
            View::Unknown { arity, .. }
                if visitor.setting().0.functor_check == FunctorCheck::AfterArguments =>
            {
                Ok(Some((None, arity.try_into().unwrap_or(u32::MAX))))
            }
            view => visitor
                .leaf(host, term, view)
                .map(|()| None)
                .map_err(|error| error.at(term.clone())),
        },
    )?;
    match branch {
        Some((operation @ Some(Operation::BuiltIn(BuiltIn::RoundToward)), _))
            if names::has(visitor.setting().0, BuiltIn::RoundToward) =>
        {
            // Only the expression is left to visit.
            meet_mode(host, term, budget, visitor).map(|()| Some((operation, 1)))
        }
        _ => Ok(branch),
    }
}

#[cold]
fn meet_mode<H: Host>(
    host: &mut H,
    parent: &H::Term,
    budget: &mut NodeBudget,
    visitor: &mut impl Visitor<H>,
) -> Result<(), Error<H::Term>> {
    let mode = host.argument(parent, 1);
    budget.spend(host).map_err(|kind| Error::new(kind).at(mode.clone()))?;
    host.with_view(&mode, |view| visitor.mode(host, &mode, view)).map_err(|error| error.at(mode))
}

/// Brent's test. The path into a cyclic term repeats for ever, so it is enough to compare with the
/// ancestor at the last power of two.
#[inline(always)]
fn closes_a_cycle<H: Host>(host: &H, ancestors: &[Ancestor<H::Term>], term: &H::Term) -> bool {
    ancestors.len() >= CYCLE_TEST_DEPTH
        && host.is_same(&ancestors[(1 << ancestors.len().ilog2()) - 1].term, term)
}
