//! Every route against the oracle, in volume. A seed makes one batch, whichever thread takes it.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::{panic, thread};

use crate::generate::{Batch, Dice, Family, Usage};
use crate::model::{Bindings, Outcome, Value, Variable};
use crate::oracle::{self, Stop};
use crate::product::{self, Harness, Identical};

/// A sweep gives up after this many.
const MOST_FAILURES: usize = 100;

#[derive(Debug, Default)]
pub struct Tally {
    pub programs: u64,
    pub native_programs: u64,
    /// Those that the oracle answered. A case is one program on one pair of operands.
    pub cases: BTreeMap<Family, u64>,
    /// Of the cases.
    pub errors: u64,
    /// Further runs, checked only route against route.
    pub out_of_reach: u64,
    pub failures: Vec<String>,
}

impl Tally {
    pub fn total(&self) -> u64 {
        self.cases.values().sum()
    }

    fn add(&mut self, other: Self) {
        self.programs += other.programs;
        self.native_programs += other.native_programs;
        for (family, count) in other.cases {
            *self.cases.entry(family).or_default() += count;
        }
        self.errors += other.errors;
        self.out_of_reach += other.out_of_reach;
        self.failures.extend(other.failures);
    }
}

impl Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { programs, native_programs, cases, errors, out_of_reach, failures } = self;
        write!(f, "{} cases ({errors} errors), {} failures, ", self.total(), failures.len())?;
        write!(f, "{programs} programs ({native_programs} native), ")?;
        write!(f, "{out_of_reach} runs out of the oracle's reach; {cases:?}")
    }
}

/// Takes seeds in order until there have been enough cases. `progress` sees the tally after each.
pub fn sweep(
    first_seed: u64,
    cases: u64,
    threads: usize,
    progress: impl FnMut(&Tally) + Send,
) -> Tally {
    let (seeds, shared) = (AtomicU64::new(first_seed), Mutex::new((Tally::default(), progress)));
    let work = || {
        loop {
            let seed = seeds.fetch_add(1, Ordering::Relaxed);
            let batch = panic::catch_unwind(|| check_batch(seed)).unwrap_or_else(|_| Tally {
                failures: vec![format!("# Seed {seed} panics.")],
                ..Tally::default()
            });
            let (tally, progress) = &mut *shared.lock().unwrap();
            tally.add(batch);
            progress(tally);
            if tally.total() >= cases || tally.failures.len() >= MOST_FAILURES {
                break;
            }
        }
    };
    thread::scope(|scope| (0..threads).for_each(|_| _ = scope.spawn(work)));
    shared.into_inner().unwrap().0
}

/// It stops at its first failure.
fn check_batch(seed: u64) -> Tally {
    let batch = &Batch::new(&mut Dice::seeded(seed));
    let query = batch.query();
    let mut harness = Harness::new(&batch.settings, &query, Batch::RESULT);
    let [lefts, rights] = &batch.pools;
    let right_numbers: Vec<_> = rights.iter().map(product::number).collect();
    let (mut tally, mut cases) = (Tally { programs: 1, ..Tally::default() }, 0);
    let mut bindings = vec![None; 3];
    'pairs: for x in lefts {
        harness.bind(Variable(0), &product::number(x));
        bindings[0] = Some(x.clone());
        for (y, number) in rights.iter().zip(&right_numbers) {
            harness.bind(Variable(1), number);
            bindings[1] = Some(y.clone());
            let expected = expected(batch, &bindings);
            if let Err(mismatch) = harness.check(expected.as_ref()) {
                let expected = expected.map_or("no answer".into(), |it| it.to_string());
                let (options, goal) = (batch.settings.options(), query.with_literals(&bindings));
                tally.failures.push(format!(
                    "# Seed {seed}, {query}: the oracle gives {expected}, but {mismatch}\n\
                     wamalu eval {options} '{goal}'"
                ));
                break 'pairs;
            }
            cases += u64::from(expected.is_some());
            tally.out_of_reach += u64::from(expected.is_none());
            tally.errors += u64::from(matches!(expected, Some(Outcome::Error(_))));
        }
    }
    tally.native_programs = harness.has_native_code().into();
    tally.cases.insert(batch.family, cases);
    tally
}

fn expected(batch: &Batch, bindings: &Bindings) -> Option<Outcome<Identical>> {
    let value_of = |expression| oracle::evaluate(expression, bindings, &batch.settings);
    let outcome = value_of(&batch.expression).and_then(|value: Value| {
        Ok(match &batch.usage {
            Usage::Compare(test, right)
                if oracle::holds(*test, &value, &value_of(right)?, &batch.settings)? =>
            {
                Outcome::True(Vec::new())
            }
            Usage::Compare(..) => Outcome::False,
            Usage::Value | Usage::Is => Outcome::Value(Identical(product::number(&value))),
        })
    });
    match outcome {
        Ok(outcome) => Some(outcome),
        Err(Stop::Error(term)) => Some(Outcome::Error(term)),
        Err(Stop::OutOfReach) => None,
    }
}
