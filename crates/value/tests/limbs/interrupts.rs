//! When the interrupt check is polled, and that its answer is heeded.

use std::cell::Cell;
use std::thread;

use fastrand::Rng;
use wamalu_value::limbs::{self, InterruptCheck, Interrupted};

use crate::operands::operand;

type Operation<'a> = &'a dyn Fn(InterruptCheck<'_>) -> Result<(), Interrupted>;

/// Visits each operation, in each shape, on operands and results of up to `length` limbs.
fn each_operation(length: usize, visit: impl Fn(&str, Operation<'_>)) {
    let random = &mut Rng::with_seed(1);
    let [x, y] = &[(); 2].map(|()| operand(length, 0, random));
    let (half, few) = (&y[..length / 2], &y[..30.min(length / 2)]);
    let odd = |x: &[u64]| [&[x[0] | 1], &x[1..]].concat();
    let multiply =
        |x: &[u64], y: &[u64], check: InterruptCheck<'_>| limbs::multiply(&mut vec![], x, y, check);
    let divide =
        |y: &[u64], check: InterruptCheck<'_>| limbs::divide(&mut vec![], &mut vec![], x, y, check);
    let (decimal, binary) = ("9".repeat(19 * length), "1".repeat(64 * length));

    visit("product", &|check| multiply(&x[..length / 2], half, check));
    visit("square", &|check| multiply(half, half, check));
    visit("lopsided product", &|check| multiply(x, &y[..300.min(length)], check));
    visit("division", &|check| divide(half, check));
    visit("long quotient", &|check| divide(&y[..300.min(length)], check));
    visit("short quotient", &|check| divide(&y[300.min(length / 2)..], check));
    visit("gcd", &|check| limbs::gcd(x, y, check).map(drop));
    visit("power", &|check| limbs::power(&[3], 40 * length as u32, check).map(drop));
    visit("long modulus", &|check| limbs::power_modulo(x, &[3], &odd(y), check).map(drop));
    visit("long exponent", &|check| limbs::power_modulo(few, x, &odd(&y[..2]), check).map(drop));
    visit("square root", &|check| limbs::square_root(x, check).map(drop));
    visit("reading", &|check| limbs::parse(&decimal, 10, check).map(drop));
    visit("reading bits", &|check| limbs::parse(&binary, 2, check).map(drop));
    visit("printing", &|check| limbs::decimal_digits(x, check).map(drop));
}

/// Runs an operation under a check that stops it at poll `last`, and counts the polls.
fn stop_at(last: usize, operation: Operation<'_>) -> (Result<(), Interrupted>, usize) {
    let polls = Cell::new(0);
    let should_stop = || {
        polls.update(|count| count + 1);
        polls.get() >= last
    };
    (operation(InterruptCheck::new(&should_stop)), polls.get())
}

#[test]
fn long_operations_stop_when_told() {
    each_operation(40_000, |name, operation| {
        // GMP is asked about only once.
        for last in 1..=if cfg!(feature = "gmp") { 1 } else { 3 } {
            assert_eq!(stop_at(last, operation), (Err(Interrupted), last), "{name}");
        }
    });
}

#[test]
fn short_operations_never_ask() {
    each_operation(8, |name, operation| assert_eq!(stop_at(1, operation), (Ok(()), 0), "{name}"));
}

#[test]
fn a_small_stack_is_enough() {
    let run =
        || each_operation(7300, |name, it| assert_eq!(it(InterruptCheck::NONE), Ok(()), "{name}"));
    thread::Builder::new().stack_size(128 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
#[cfg(not(feature = "gmp"))]
#[ignore = "takes a minute, and times an optimised build"]
fn interrupts_are_checked_often_when_optimised() {
    use std::time::{Duration, Instant};

    each_operation(1 << 20, |name, operation| {
        let measure = || {
            let start = Instant::now();
            let (last, longest, gaps) = (Cell::new(start), Cell::new(Duration::ZERO), Cell::new(0));
            let note_gap = || {
                longest.set(longest.get().max(last.replace(Instant::now()).elapsed()));
                gaps.update(|count| count + 1);
                false
            };
            operation(InterruptCheck::new(&note_gap)).unwrap();
            note_gap();
            let (longest, total, mean) =
                (longest.get(), start.elapsed(), start.elapsed() / gaps.get());
            println!("{name}: longest gap {longest:.1?}, mean {mean:.1?}, in all {total:.1?}");
            longest < Duration::from_millis(50) && mean > Duration::from_micros(100)
        };
        // A busy machine can stretch any one gap.
        assert!((0..3).any(|_| measure()), "{name}");
    });
}
