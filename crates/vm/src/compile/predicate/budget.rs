//! The bound on the time that compiling takes.

use wamalu_value::Rules;

use super::refusal::Reason;

/// How much more work may be done, in nodes.
pub(super) struct Budget(u64);

impl Budget {
    pub(super) fn new(rules: &Rules) -> Self {
        Self(rules.limits.max_nodes())
    }

    pub(super) fn spend(&mut self, nodes: usize) -> Result<(), Reason> {
        self.0 = self.0.checked_sub(nodes as u64).ok_or(Reason::TooLarge)?;
        Ok(())
    }
}
