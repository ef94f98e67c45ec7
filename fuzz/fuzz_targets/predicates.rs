//! Whole predicates against a plain Prolog interpreter.

#![no_main]

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::time::{Duration, Instant};

use libfuzzer_sys::arbitrary::{Arbitrary, Result, Unstructured};
use libfuzzer_sys::{Corpus, fuzz_target};
use wamalu_fuzz::check;
use wamalu_fuzz::generate::Dice;
use wamalu_fuzz::model::PredicateCase;

/// Compiling is most of a case, and the system's allocator took a fifth of its time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The slowest cases cover the most code, and would crowd all others out of the corpus.
const SLOWEST_KEPT: Duration = Duration::from_millis(1);

/// What makes a case slow is drawn from a hash of the whole input, so that no mutant inherits it.
#[derive(Debug)]
struct Input(PredicateCase);

impl<'a> Arbitrary<'a> for Input {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        let bytes = input.bytes(input.len())?;
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(bytes);
        let mut dice = Dice::new(bytes);
        let new = if dice.one_in(3) { PredicateCase::on_lists } else { PredicateCase::with_costs };
        Ok(Self(new(&mut dice, &mut Dice::seeded(hash))))
    }
}

fuzz_target!(|input: Input| -> Corpus {
    let start = Instant::now();
    check::predicates(&input.0);
    if start.elapsed() > SLOWEST_KEPT { Corpus::Reject } else { Corpus::Keep }
});
