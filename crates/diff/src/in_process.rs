//! For an engine that can be called from Rust: goals from a fuzzer's bytes, and a check of each.

use std::cell::RefCell;
use std::fmt::{self, Debug};
use std::marker::PhantomData;

use arbitrary::{Arbitrary, Unstructured};

use crate::edges::Dice;
use crate::engine::questions::Question;
use crate::goals::shrink::{parts_to_blame, shrink, simpler};
use crate::goals::{Answer, Goal, Profile, Reference, random};
use crate::report::Difference;

impl Profile {
    /// A goal that aims at the edges, from all of a fuzzer's bytes.
    pub fn goal(&self, input: &mut Unstructured<'_>) -> Goal {
        let dice = &mut Dice::new(input.bytes(input.len()).unwrap_or_default());
        random::fair_goal(dice, &mut Reference::new(self))
    }

    /// Compares an engine's answer with the unit's.
    ///
    /// # Errors
    /// If they differ. The engine is then asked simpler goals, and this is the simplest that it gets
    /// wrong. A difference in the last bits of a C library's function is none.
    pub fn check<A: Into<Answer>>(
        &self,
        goal: &Goal,
        mut engine: impl FnMut(&Goal) -> A,
    ) -> Result<(), Box<Difference>> {
        let reference = RefCell::new(Reference::new(self));
        let mut compare = |goal: &Goal| {
            let reference = &mut reference.borrow_mut();
            reference.answer(goal)?;
            Difference::of(&Question::term(goal.clone()), &engine(goal).into(), reference)
        };
        let Some(first) = compare(goal) else { return Ok(()) };
        let parts = |it: &Goal| parts_to_blame(it, &mut reference.borrow_mut());
        let pinned = shrink(goal.clone(), parts, |it| compare(it).is_some());
        let pinned = compare(&pinned).unwrap_or(first);
        if pinned.is_in_the_last_bit() {
            return Ok(());
        }
        let smallest = shrink(
            pinned.goal.clone(),
            |it| simpler(it, &mut reference.borrow_mut()),
            |it| compare(it).is_some_and(|it| pinned.symptom.may_shrink_to(&it.symptom)),
        );
        Err(Box::new(compare(&smallest).unwrap_or(pinned)))
    }
}

/// An engine under a fuzzer.
pub trait Target {
    /// What it has, and so what it is asked.
    fn profile() -> Profile;

    /// Its answer. A panic is left to the fuzzer, which shows the goal.
    fn answer(goal: &Goal) -> Answer;
}

/// An [`Arbitrary`] goal within the profile of `T`.
pub struct Case<T> {
    /// The goal.
    pub goal: Goal,
    profile: Profile,
    target: PhantomData<fn() -> T>,
}

impl<T: Target> Case<T> {
    /// Compares the answer of `T` with the unit's.
    ///
    /// # Errors
    /// As for [`Profile::check`].
    pub fn check(&self) -> Result<(), Box<Difference>> {
        self.profile.check(&self.goal, T::answer)
    }
}

impl<'a, T: Target> Arbitrary<'a> for Case<T> {
    fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        let profile = T::profile();
        Ok(Self { goal: profile.goal(input), profile, target: PhantomData })
    }
}

impl<T> Debug for Case<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.goal.fmt(f)
    }
}
