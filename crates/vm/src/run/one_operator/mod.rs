//! Only for speed: a goal of one operator, as four in five are, without a call into the library. It
//! is small enough to be compiled into the host.

mod kinds;
mod plan;

use alloc::boxed::Box;
use core::hint::cold_path;

use arrayvec::ArrayVec;
use wamalu_value::inline::{self, Inline, Tag};
use wamalu_value::word::{Reciprocal, Word};
use wamalu_value::{Flags, Number, float};

use self::kinds::{Done, OnFloats, OnIntegers};
pub use self::plan::Plan;
use super::registers::Registers;
use super::source::Source;
use crate::host::{Host, View};
use crate::rules::word::{Stop, Untagged};

pub(super) struct OneOperator {
    on_integers: (OnIntegers, Plan),
    reciprocal: Reciprocal,
    on_floats: (OnFloats, Plan),
    /// Whether that plan holds, by whether the left operand is a float and whether the right is.
    mixes: [[bool; 2]; 2],
}

impl OneOperator {
    pub(super) fn new(Source { code, rules, .. }: &Source) -> Option<Box<Self>> {
        if code.instructions().len() > 4 || !rules.admit_every_word(i64::BITS) {
            return None;
        }
        let every_mix = [[false, false], [false, true], [true, false], [true, true]].into_iter();
        let plans: ArrayVec<_, 4> =
            every_mix.filter_map(|it| Plan::of(code, &rules.flags, it)).collect();
        let mut mixes = [[false; 2]; 2];
        let find = |takes_floats| {
            plans.iter().map(|it| it.0).find(|it| it.op.takes_floats() == takes_floats)
        };
        let [integers, floats] = [false, true].map(|it| find(it).unwrap_or(Plan::NONE));
        for &(_, [left, right]) in plans.iter().filter(|it| it.0 == floats) {
            mixes[usize::from(left)][usize::from(right)] = true;
        }
        (!plans.is_empty()).then(|| {
            Box::new(Self {
                on_integers: (OnIntegers::of(integers.op), integers),
                reciprocal: Reciprocal::of(integers.constants[1]).unwrap_or_default(),
                on_floats: (OnFloats::of(floats.op), floats),
                mixes,
            })
        })
    }

    /// The plan for registers that all hold floats, or all integers.
    pub(super) fn plan(&self, on_floats: bool) -> Option<Plan> {
        let plan = if on_floats { self.on_floats.1 } else { self.on_integers.1 };
        (plan != Plan::NONE && (!on_floats || self.mixes[1][1])).then_some(plan)
    }

    /// The value of an expression, or any number if the goal succeeds.
    #[inline(always)]
    pub(super) fn run<H: Host>(
        &self,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
    ) -> Result<Number, Stop> {
        let ((kind, plan), terms) = (&self.on_integers, registers.as_slice());
        if terms.len() >= plan.register_count
            && let Some(m) = integer(plan, 0, host, terms)
            && let Some(n) = integer(plan, 1, host, terms)
        {
            let (x, y) = (Untagged::from_bits(m), Untagged::from_bits(n));
            // Half of all goals are sums, and this spares them two jumps.
            let done = if *kind == OnIntegers::Add {
                OnIntegers::Add.apply(&plan.op, x, y, &self.reciprocal)
            } else {
                cold_path();
                kind.apply(&plan.op, x, y, &self.reciprocal)
            };
            return deliver(done, plan, host, registers);
        }
        // Floats wait on their own latency, so it is integers that should run straight through.
        cold_path();
        let (kind, plan) = &self.on_floats;
        if terms.len() < plan.register_count {
            return Err(Stop::FallBack);
        }
        let (x, left) = float(plan, 0, host, terms).ok_or(Stop::FallBack)?;
        let (y, right) = float(plan, 1, host, terms).ok_or(Stop::FallBack)?;
        if !self.mixes[usize::from(left)][usize::from(right)] {
            return Err(Stop::FallBack);
        }
        let done = kind.apply(
            &plan.op,
            Untagged::from_float(x),
            Untagged::from_float(y),
            &self.reciprocal,
        );
        deliver(done, plan, host, registers)
    }
}

#[inline(always)]
fn deliver<H: Host>(
    done: Done,
    plan: &Plan,
    host: &mut H,
    registers: &mut Registers<'_, H::Term>,
) -> Result<Number, Stop> {
    let value = match done? {
        None => return Ok(Number::default()),
        Some((bits, false)) => bits.into(),
        // Typed code knows what becomes of a zero's sign.
        Some((i64::MIN, true)) => return Err(Stop::FallBack),
        Some((bits, true)) => Inline { tag: Tag::FLOAT, bits }.into_number(&Flags::DEFAULT),
    };
    if let Registers::ReadOnly(_) = registers {
        return Ok(value);
    }
    let output = plan.output.ok_or(Stop::FallBack)?;
    if registers.unify(host, output, value) { Ok(Number::default()) } else { Err(Stop::Failed) }
}

#[inline(always)]
fn integer<H: Host>(plan: &Plan, side: usize, host: &H, terms: &[H::Term]) -> Option<i64> {
    // There are registers enough, so one that is not there stands for a constant.
    let Some(term) = terms.get(plan.registers[side].index()) else {
        return Some(plan.constants[side]);
    };
    host.with_view(
        term,
        #[inline(always)]
        |view| match view {
            View::Integer(x) => Some(x),
            View::Number(x) => x.as_i64(),
            _ => None,
        },
    )
}

/// With whether it was a float already.
#[inline(always)]
fn float<H: Host>(plan: &Plan, side: usize, host: &H, terms: &[H::Term]) -> Option<(f64, bool)> {
    let Some(term) = terms.get(plan.registers[side].index()) else {
        return Some((plan.constants[side].held_float(), true));
    };
    host.with_view(
        term,
        #[inline(always)]
        |view| match view {
            View::Float(x) => x.is_finite().then_some((x, true)),
            View::Integer(x) => Some((float::exactly(x)?, false)),
            View::Number(x) if let Some(bits) = inline::bits_if(x, Tag::FLOAT) => {
                Some((bits.held_float(), true))
            }
            View::Number(x) => Some((float::exactly(x.as_i64()?)?, false)),
            _ => None,
        },
    )
}
