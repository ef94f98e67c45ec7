//! The clauses that a host has shown the unit.

use alloc::vec::Vec;

use wamalu_opcode::Register;
use wamalu_value::Rules;

use super::clause::Functor;
use super::link::{Definitions, link};
use super::read::{Halt, Reader};
use super::refusal::{Reason, Refusal};
use super::signature::Mode;
use crate::compile::emit::Bytecode;
use crate::evaluate::Stack;
use crate::host::{Declarations, Error, ErrorKind, Host};

/// Clauses to compile predicates from: see [`Unit::add_clause`](crate::Unit::add_clause).
///
/// It holds none of the host's terms. Of a predicate that is not arithmetic it keeps only the reason.
#[derive(Clone, Debug, Default)]
pub struct Database(Definitions);

impl Database {
    /// One without clauses.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forgets a predicate's clauses. What has been compiled from them is not changed.
    pub fn remove(&mut self, name: &str, arity: usize) {
        self.0.remove(&Functor { name: name.into(), arity });
    }

    pub(crate) fn add<H: Host>(
        &mut self,
        (rules, declared): (&Rules, &Declarations),
        host: &mut H,
        term: &H::Term,
        register_of: impl FnMut(&H, &H::Term) -> Register,
    ) -> Result<(), Error<H::Term>> {
        let reader = Reader::new(rules, declared, register_of);
        let Some((predicate, copied)) = reader.clause(host, term) else { return Ok(()) };
        let (copied, ending) = match copied {
            Ok(clause) => (Ok(clause), Ok(())),
            Err(Halt::Refused(reason)) => (Err(reason), Ok(())),
            // Without this clause the predicate would give other answers.
            Err(Halt::Interrupted) => {
                (Err(Reason::TooLarge), Err(Error::new(ErrorKind::Interrupted)))
            }
        };
        let definition = self.0.entry(predicate.clone()).or_insert(Ok(Vec::new()));
        match (&mut *definition, copied) {
            (Ok(clauses), Ok(clause)) => clauses.push(clause),
            (Ok(clauses), Err(reason)) => {
                *definition = Err(Refusal { predicate, clause: Some(clauses.len()), reason });
            }
            (Err(_), _) => {}
        }
        ending
    }

    pub(crate) fn compile(
        &self,
        rules: &Rules,
        stack: &mut Stack,
        name: &str,
        modes: &[Mode],
    ) -> Result<Bytecode, Refusal> {
        link(&self.0, rules, stack, name, modes)
    }
}
