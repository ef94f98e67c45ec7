//! Why a predicate stays with the engine.

use alloc::string::String;
use core::{error, fmt};

use super::clause::Functor;
use crate::host::NodeBudget;

/// Why a predicate was not compiled. It names the predicate at fault, which may be one that the
/// other calls, and displays in plain words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub(crate) predicate: Functor,
    pub(crate) clause: Option<usize>,
    pub(crate) reason: Reason,
    /// The goal at fault, if that is a call with an argument that the unit does not take.
    pub(crate) callee: Option<Functor>,
}

/// What is wrong with a predicate or a clause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The predicate has no clauses.
    Undefined,
    /// The clause calls what is neither arithmetic nor in the database.
    Calls {
        /// The goal's name.
        name: String,
        /// The goal's arity.
        arity: usize,
    },
    /// A goal is a variable or a number.
    NotAGoal,
    /// An argument is neither a variable nor a number that the flags and limits admit, or an
    /// expression holds a [`View::Other`](crate::View::Other).
    NotANumber,
    /// The clause can succeed in one branch of a `;`, and nothing shuts out the next. Only
    /// [`Unit::compile_predicate`](crate::Unit::compile_predicate) refuses this.
    Disjunction,
    /// The clause can succeed without a cut, and nothing shuts out a later one. Only
    /// [`Unit::compile_predicate`](crate::Unit::compile_predicate) refuses this.
    MayHaveTwoAnswers {
        /// That later clause, counted from 0.
        later: usize,
    },
    /// The clause can succeed and leave an output without a value.
    LeavesOutputFree,
    /// The clause, or the code for all the modes that are reached, is past the limit on nodes.
    TooLarge,
    /// The clause can succeed before `between/3` has reached its last value. Only
    /// [`Unit::compile_predicate`](crate::Unit::compile_predicate) refuses this.
    Enumerates,
    /// The host interrupted [`Unit::add_clause`](crate::Unit::add_clause), so the clause is missing.
    Interrupted,
    /// The clause calls `must_be/2` or `aggregate_all/3` with a type, a fold or another argument that
    /// the library does not take.
    BeyondTheLibrary {
        /// The goal's name.
        name: String,
        /// The goal's arity.
        arity: usize,
    },
    /// The host keeps the predicate to itself: see [`Database::refuse`](crate::Database::refuse).
    Withheld,
    /// The clause needs the value of a list that still has unbound parts, as a difference list has.
    PartialList,
}

impl Reason {
    pub(crate) fn calls(callee: &Functor) -> Self {
        Self::Calls { name: String::from(&*callee.name), arity: callee.arity }
    }
}

impl Refusal {
    pub(crate) fn new(predicate: Functor, clause: Option<usize>, reason: Reason) -> Self {
        Self { predicate, clause, reason, callee: None }
    }

    pub(crate) fn withheld(predicate: Functor) -> Self {
        Self::new(predicate, None, Reason::Withheld)
    }

    /// The same of this predicate, which may be a caller of the one at fault.
    pub(crate) fn blaming(self, culprit: &Functor) -> Self {
        if self.predicate == *culprit {
            self
        } else {
            Self { predicate: culprit.clone(), clause: None, ..self }
        }
    }

    /// The name of the predicate at fault.
    pub fn name(&self) -> &str {
        &self.predicate.name
    }

    /// The arity of the predicate at fault.
    pub fn arity(&self) -> usize {
        self.predicate.arity
    }

    /// Which of its clauses is at fault, counted from 0, if one is.
    pub fn clause(&self) -> Option<usize> {
        self.clause
    }

    /// What is wrong.
    pub fn reason(&self) -> &Reason {
        &self.reason
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.clause.map_or(Ok(()), |index| write!(f, "clause {} of ", index + 1))?;
        write!(f, "{} {}", self.predicate, self.reason)?;
        match (&self.reason, &self.callee) {
            (Reason::NotANumber, Some(callee)) => write!(
                f,
                ", in its call of {callee}; a call evaluates nothing, so any expression needs `is` first"
            ),
            _ => Ok(()),
        }
    }
}

/// The rest of a sentence whose subject is the predicate or the clause.
impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undefined => f.write_str("has no clauses"),
            Self::Calls { name, arity } => {
                let callee = Functor { name: name.as_str().into(), arity: *arity };
                write!(f, "calls {callee}, which is not an arithmetic predicate")
            }
            Self::BeyondTheLibrary { name, arity } => {
                write!(f, "calls {name}/{arity} with an argument that the unit does not take")
            }
            Self::NotAGoal => f.write_str("has a variable or a number for a goal"),
            Self::NotANumber => f.write_str("has a term where a variable or a number is due"),
            Self::Disjunction => f.write_str("may have two answers: it has a `;` without a `->`"),
            Self::MayHaveTwoAnswers { later } => write!(
                f,
                "may leave a second answer: it can succeed without a cut, and its head and tests \
                 are not known to shut out clause {}",
                later + 1
            ),
            Self::LeavesOutputFree => f.write_str("can succeed and leave an output unbound"),
            Self::TooLarge => f.write_str("is larger than the limit on nodes allows"),
            Self::Enumerates => f.write_str("may have two answers: it counts through a range"),
            Self::Interrupted => f.write_str("is missing: the host interrupted its reading"),
            Self::Withheld => f.write_str("is withheld by the host"),
            Self::PartialList => f.write_str("needs a list that still has unbound parts"),
        }
    }
}

impl error::Error for Refusal {}

impl NodeBudget {
    /// Pays for the compiler's work, which bounds the time that compiling takes.
    pub(crate) fn pay(&mut self, nodes: usize) -> Result<(), Reason> {
        self.0 = self.0.checked_sub(nodes as u64).ok_or(Reason::TooLarge)?;
        Ok(())
    }
}
