//! The evaluables that have state, and so are the command's own: random numbers and clocks.

use std::time::SystemTime;

use cpu_time::ProcessTime;
use wamalu::{Culprit, Error, ErrorKind, Evaluable, Number, Sign, Unit};

#[derive(Clone, Copy, Default)]
pub struct Functions {
    random: Option<Evaluable>,
    random_float: Option<Evaluable>,
    cputime: Option<Evaluable>,
    realtime: Option<Evaluable>,
}

impl Functions {
    pub fn declare(unit: &mut Unit) -> Self {
        Self {
            random: unit.declare("random", 1),
            random_float: unit.declare("random_float", 0),
            cputime: unit.declare("cputime", 0),
            realtime: unit.declare("realtime", 0),
        }
    }

    pub fn call<T>(&self, evaluable: Evaluable, arguments: &[Number]) -> Result<Number, Error<T>> {
        let called = Some(evaluable);
        let value = match arguments {
            [bound] if called == self.random => return random_below(bound),
            [] if called == self.random_float => random_fraction(),
            [] if called == self.cputime => processor_seconds(),
            [] if called == self.realtime => seconds_since_1970(),
            _ => None,
        };
        value.ok_or_else(|| Error::new(ErrorKind::Undefined))
    }
}

fn random_below<T>(bound: &Number) -> Result<Number, Error<T>> {
    if let Some(small @ 1..) = bound.as_i64() {
        return Ok(fastrand::i64(0..small).into());
    }
    let refusal = |kind| Error::new(kind).with_culprit(Culprit::Number(bound.clone()));
    let limbs = bound.to_limbs().ok_or_else(|| refusal(ErrorKind::NotAnInteger))?;
    let (Sign::Plus, Some((&top, rest))) = (bound.sign(), limbs.split_last()) else {
        return Err(refusal(ErrorKind::LessThanOne));
    };
    // Drawing again keeps every value equally likely, and at least half of all draws will do.
    loop {
        let lower = rest.iter().map(|_| fastrand::u64(..));
        let drawn: Vec<_> = lower.chain([fastrand::u64(..=top)]).collect();
        if drawn.iter().rev().lt(limbs.iter().rev()) {
            return Ok(Number::from_limbs(Sign::Plus, &drawn));
        }
    }
}

/// Neither 0 nor 1, so that its logarithm has a value.
fn random_fraction() -> Option<Number> {
    const STEPS: u64 = 1 << f64::MANTISSA_DIGITS;
    (fastrand::u64(1..STEPS) as f64 / STEPS as f64).try_into().ok()
}

fn processor_seconds() -> Option<Number> {
    ProcessTime::try_now().ok()?.as_duration().as_secs_f64().try_into().ok()
}

fn seconds_since_1970() -> Option<Number> {
    Some(SystemTime::UNIX_EPOCH.elapsed().ok()?.as_secs().into())
}
