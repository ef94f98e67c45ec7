//! One test of whole predicates: clauses, their settings and the goals that call them.

use std::fmt::{self, Debug};

use super::{Call, Clause, RELAY, Settings};

#[derive(Clone)]
pub struct PredicateCase {
    pub settings: Settings,
    /// Whether the host asks for the library.
    pub has_library: bool,
    /// Whether it asks for lists too.
    pub has_lists: bool,
    pub clauses: Vec<Clause>,
    /// Each output is the variable of its own position. Goals of one mode share their code.
    pub goals: Vec<Call>,
    /// How far Prolog follows each goal.
    pub max_steps: usize,
    /// After how many runs a unit that starts by interpreting turns to native code. Generating
    /// that takes longer than all else, so most cases have none.
    pub runs_before_promotion: Option<u32>,
}

impl PredicateCase {
    pub fn source(&self) -> String {
        self.clauses.iter().map(|clause| format!("{clause}\n")).collect()
    }
}

/// A file to load, with the commands that run its goals.
impl Debug for PredicateCase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (source, options) = (self.source(), self.settings.options());
        f.write_str(&source)?;
        if source.contains(RELAY) {
            writeln!(f, "% {RELAY}/2 is the fuzzer's own function, which the command lacks.")?;
        }
        if let Some(bytes) = self.settings.max_stack {
            writeln!(f, "% Under --max-stack {bytes}.")?;
        }
        if !self.has_library {
            writeln!(f, "% In a database without the library.")?;
        }
        if let Some(runs) = self.runs_before_promotion {
            writeln!(f, "% Promoted after {runs} runs.")?;
        }
        let command = |goal| writeln!(f, "% wamalu eval {options} --load FILE '{goal}'");
        self.goals.iter().try_for_each(command)
    }
}
