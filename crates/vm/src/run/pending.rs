//! Predicates with any number of answers, and their calls.

use alloc::sync::Arc;
use core::fmt::Display;

use super::choice_stack::ChoiceStack;
use super::program::Predicate;
use crate::compile::Mode;
use crate::heap::Heap;

/// A predicate in one mode that may have any number of answers. See
/// [`Unit::compile_generator`](crate::Unit::compile_generator).
///
/// Clones share the code, and any number of units can run it at once.
#[derive(Clone, Debug)]
pub struct Generator(pub(crate) Arc<Predicate>);

/// A call of a [`Generator`], for [`Unit::next_answer`](crate::Unit::next_answer).
///
/// It owns its choice points, and holds no unit and none of the host's terms. To drop it is to cut it.
#[derive(Debug)]
pub struct Pending {
    pub(super) generator: Generator,
    pub(super) progress: Progress,
}

#[derive(Debug)]
pub(super) enum Progress {
    Unstarted,
    /// Between answers no call waits, so there are only the choice points, and any lists.
    Suspended(ChoiceStack, Option<Heap>),
    Finished,
}

impl Generator {
    /// A call that has not run yet.
    pub fn start(&self) -> Pending {
        Pending::new(self.clone())
    }

    /// The mode of each argument.
    pub fn modes(&self) -> &[Mode] {
        self.0.modes()
    }

    /// As [`Program::has_native_code`](crate::Program::has_native_code).
    pub fn has_native_code(&self) -> bool {
        self.0.has_native_code()
    }

    /// As [`Predicate::listing`].
    pub fn listing(&self, names: &[&str]) -> impl Display {
        self.0.listing(names)
    }
}

impl Pending {
    #[inline]
    pub(crate) fn new(generator: Generator) -> Self {
        Self { generator, progress: Progress::Unstarted }
    }

    pub(crate) fn generator(&self) -> &Generator {
        &self.generator
    }

    /// Whether it has no choice point left, and so no more answers.
    pub fn is_finished(&self) -> bool {
        matches!(self.progress, Progress::Finished)
    }
}
