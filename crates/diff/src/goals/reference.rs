//! The unit's answer to a goal, within an engine's profile.

use std::marker::PhantomData;

use wamalu::flags::FloatZero;
use wamalu::{Flags, Host, Limits, Number, Unit, View};

use super::{Answer, ErrorTerm, Functor, Goal, Profile};

/// A goal that needs more is not put to an engine, which would run out of room at another size.
const MAX_BITS: u64 = 1 << 13;

pub struct Reference<'a> {
    pub profile: &'a Profile,
    unit: Unit,
}

impl<'a> Reference<'a> {
    pub fn new(profile: &'a Profile) -> Self {
        Self::under(&profile.flags, profile)
    }

    pub fn under(dialect: &Flags, profile: &'a Profile) -> Self {
        // Only the values are copied, since the engine may have functions that the dialect lacks.
        let mut flags = Flags::DEFAULT;
        dialect.iter().for_each(|flag| _ = flags.set(flag.name, flag.value));
        let mut unit = Unit::new(flags);
        unit.set_limits(Limits::DEFAULT.with_max_bits(MAX_BITS));
        Self { profile, unit }
    }

    /// What the engine should answer. `None` if that depends on how much memory it has.
    pub fn answer(&mut self, goal: &Goal) -> Option<Answer> {
        let unbounded = self.unbounded(goal);
        let profile = self.profile;
        let overflows = |answer: &Option<Answer>| {
            answer.as_ref().is_none_or(|it| it.value().is_some_and(|it| profile.overflows(it)))
        };
        let mut inner = goal.parts().skip(1).filter(|it| !it.operands().is_empty());
        let is_past_the_bounds = profile.integers.is_some()
            && (overflows(&unbounded) || inner.any(|it| overflows(&self.unbounded(it))));
        if is_past_the_bounds { Some(Answer::int_overflow()) } else { unbounded }
    }

    /// The answer if integers had no bounds.
    pub fn unbounded(&mut self, goal: &Goal) -> Option<Answer> {
        let host = &mut Terms::new(self.unit.flags());
        let result = match goal.operands() {
            [left, right] if let Some(test) = wamalu::Goal::from_name(goal.name(), left, right) => {
                self.unit.solve(host, &[test]).map(Answer::Truth)
            }
            _ => self.unit.evaluate(host, &goal).map(Answer::Value),
        };
        result.map_or_else(|error| ErrorTerm::of(&error).map(Answer::Error), Some)
    }

    /// The expression's value, if it has one that could be an operand.
    pub fn operand(&mut self, goal: &Goal) -> Option<Number> {
        self.answer(goal)?.value().filter(|it| self.profile.admits(it)).cloned()
    }

    /// The expression's value where that could be an operand, and otherwise the expression.
    pub fn folded(&mut self, goal: &Goal) -> Goal {
        let value = goal.number().is_none().then(|| self.operand(goal));
        value.flatten().map_or_else(|| goal.clone(), Goal::Number)
    }

    /// The goal's last operation, on the values of its operands.
    pub fn flattened(&mut self, goal: &Goal) -> Goal {
        let Goal::Compound(name, operands) = goal else { return goal.clone() };
        Goal::compound(name, operands.iter().map(|it| self.folded(it)))
    }
}

/// Goals as a host's terms.
struct Terms<'a> {
    /// What the literal `-0.0` stands for.
    negative_zero: Number,
    goals: PhantomData<&'a Goal>,
}

impl Terms<'_> {
    fn new(flags: &Flags) -> Self {
        let zero = if flags.float_zero == FloatZero::Signed { -0.0 } else { 0.0 };
        Self { negative_zero: Number::from_f64(zero), goals: PhantomData }
    }
}

impl<'g> Host for Terms<'g> {
    type Term = &'g Goal;

    fn view<'a>(&'a self, goal: &'a &'g Goal) -> View<'a> {
        match goal {
            Goal::Number(x) if *x == Number::from_f64(-0.0) => View::Number(&self.negative_zero),
            Goal::Number(x) => View::Number(x),
            Goal::Variable => View::Unbound,
            Goal::Compound(name, operands) => Functor::function_of(goal)
                .map_or(View::Unknown { name, arity: operands.len() }, View::Evaluable),
        }
    }

    fn argument(&self, goal: &&'g Goal, index: usize) -> &'g Goal {
        goal.operands().get(index).unwrap_or(goal)
    }

    fn unify(&mut self, _: &mut &'g Goal, _: Number) -> bool {
        false
    }
}
