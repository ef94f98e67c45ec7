//! Times the operations on limbs beside GMP, dashu-int and num-bigint, checks that they agree, and
//! prints Markdown.
//!
//! Arguments choose operations by name and sizes in bits; without any, all are timed.

mod library;
mod mpz;

use std::ffi::CString;
use std::hint::black_box;
use std::time::{Duration, Instant};
use std::{env, iter};

use dashu_int::UBig;
use library::{Digits, Library};
use mpz::Mpz;
use num_bigint::BigUint;
use wamalu_value::limbs::{self, InterruptCheck, trimmed};

const OPERATIONS: [&str; 9] =
    ["mul", "mod", "gcd", "powm", "powm-even", "isqrt", "read", "print", "sqmod"];
const SIZES: [usize; 12] =
    [128, 256, 512, 1024, 2048, 4096, 8192, 16_384, 65_536, 400_000, 1 << 20, 4_000_000];
/// The two sizes whose times are compared.
const GROWTH: [usize; 2] = [400_000, 4_000_000];
const LONGEST_POWM: usize = 8192;
/// Beyond this, num-bigint takes seconds over some operations.
const LONGEST_FOR_NUM_BIGINT: usize = 65_536;

/// Seconds for one call: ours, then the library's.
type Times = [f64; 2];

fn main() {
    let arguments: Vec<_> = env::args().collect();
    let is_named = |name: &&str| arguments.iter().any(|it| it == name);
    let operations = or_all(OPERATIONS.into_iter().filter(is_named).collect(), &OPERATIONS);
    let sizes = or_all(arguments.iter().filter_map(|it| it.parse().ok()).collect(), &SIZES);

    let back_end = if cfg!(feature = "gmp") { "`gmp`" } else { "default" };
    println!("The {back_end} back end: time, and its ratio to GMP's.\n");
    let heading =
        format!("| bits | {} |\n|{}", operations.join(" | "), "---:|".repeat(operations.len() + 1));
    println!("{heading}");
    let mut growth = Vec::new();
    for &bits in &sizes {
        let row: Vec<_> =
            operations.iter().map(|operation| measure::<Mpz>(operation, bits)).collect();
        let cell = |[ours, theirs]: Times| format!("{} ({:.2})", with_unit(ours), ours / theirs);
        print_row(&bits.to_string(), row.iter().map(|times| times.map(cell)));
        if GROWTH.contains(&bits) {
            growth.push(row);
        }
    }
    if let [small, large] = &growth[..] {
        for (side, label) in ["growth at 10×", "GMP's growth"].into_iter().enumerate() {
            let cells = iter::zip(small, large).map(|(small, large)| small.zip(*large));
            print_row(label, cells.map(|it| it.map(|(x, y)| format!("{:.1}", y[side] / x[side]))));
        }
    }

    println!("\nThe time of dashu-int, and of num-bigint, over ours.\n\n{heading}");
    for bits in sizes {
        let ratio = |[ours, theirs]: Times| format!("{:.1}", theirs / ours);
        let cell = |operation: &&str| {
            let dashu = ratio(measure::<UBig>(operation, bits)?);
            if bits > LONGEST_FOR_NUM_BIGINT && matches!(*operation, "gcd" | "read") {
                return Some(format!("{dashu} / –"));
            }
            Some(format!("{dashu} / {}", ratio(measure::<BigUint>(operation, bits)?)))
        };
        print_row(&bits.to_string(), operations.iter().map(cell));
    }
}

fn or_all<T: Clone>(chosen: Vec<T>, all: &[T]) -> Vec<T> {
    if chosen.is_empty() { all.to_vec() } else { chosen }
}

fn print_row(label: &str, cells: impl Iterator<Item = Option<String>>) {
    let cells: Vec<_> = cells.map(Option::unwrap_or_default).collect();
    println!("| {label} | {} |", cells.join(" | "));
}

fn with_unit(seconds: f64) -> String {
    let (value, unit) = match seconds {
        ..1e-6 => (seconds * 1e9, "ns"),
        ..1e-3 => (seconds * 1e6, "µs"),
        _ => (seconds * 1e3, "ms"),
    };
    format!("{value:.*} {unit}", usize::from(value < 100.0))
}

/// A random odd number of exactly this many bits.
fn random(bits: usize, random: &mut fastrand::Rng) -> Vec<u64> {
    let mut limbs: Vec<_> = iter::repeat_with(|| random.u64(..)).take(bits.div_ceil(64)).collect();
    let top = limbs.last_mut().unwrap();
    *top = (*top | 1 << 63) >> (bits.wrapping_neg() % 64);
    limbs[0] |= 1;
    limbs
}

fn measure<L: Library>(operation: &str, bits: usize) -> Option<Times> {
    let generator = &mut fastrand::Rng::with_seed(bits as u64);
    let mut operands = [bits, bits, bits, 2 * bits].map(|bits| random(bits, generator));
    // An even modulus takes another path.
    operands[2][0] -= u64::from(operation == "powm-even");
    let [x, y, z, double] = operands.each_ref().map(Vec::as_slice);
    let [their_x, their_y, their_z, their_double] = &[x, y, z, double].map(L::new);
    let [mut ours, mut quotient, mut square] = <[Vec<u64>; 3]>::default();
    let [theirs, their_square] = &mut [L::new(&[]), L::new(&[])];
    let should_stop = || black_box(false);
    let check = InterruptCheck::new(&should_stop);

    let times = match operation {
        "mul" => race(
            || limbs::multiply(&mut ours, black_box(x), y, check).unwrap(),
            || theirs.multiply(their_x, their_y),
        ),
        "mod" => race(
            || limbs::divide(&mut quotient, &mut ours, black_box(double), y, check).unwrap(),
            || theirs.modulo(their_double, their_y),
        ),
        "gcd" => race(
            || ours = limbs::gcd(black_box(x), y, check).unwrap(),
            || theirs.gcd(their_x, their_y),
        ),
        "powm" | "powm-even" if bits <= LONGEST_POWM => race(
            || ours = limbs::power_modulo(black_box(x), y, z, check).unwrap(),
            || theirs.power_modulo(their_x, their_y, their_z),
        ),
        "isqrt" => race(
            || ours = limbs::square_root(black_box(x), check).unwrap(),
            || theirs.square_root(their_x),
        ),
        "read" => {
            let text = limbs::decimal_digits(x, check).unwrap();
            let digits = Digits { for_c: CString::new(text.clone()).unwrap(), text };
            race(
                || ours = limbs::parse(black_box(&digits.text), 10, check).unwrap().unwrap(),
                || theirs.read(&digits),
            )
        }
        "print" => {
            let (mut text, mut room) = (String::new(), Vec::new());
            let times = race(
                || text = limbs::decimal_digits(black_box(x), check).unwrap(),
                || their_x.print(&mut room),
            );
            let printed = room.split(|&byte| byte == 0).next();
            assert!(printed == Some(text.as_bytes()), "print differs at {bits} bits");
            times
        }
        // Each step waits for the one before, as in a program's loop.
        "sqmod" if bits <= LONGEST_POWM => {
            (ours, *theirs) = (x.to_vec(), L::new(x));
            race(
                || {
                    limbs::multiply(&mut square, trimmed(&ours), trimmed(&ours), check).unwrap();
                    limbs::divide(&mut quotient, &mut ours, trimmed(&square), y, check).unwrap();
                },
                || {
                    their_square.multiply(theirs, theirs);
                    theirs.modulo(their_square, their_y);
                },
            )
        }
        _ => return None,
    };
    assert!(trimmed(&ours) == theirs.limbs(), "{operation} differs at {bits} bits");
    Some(times)
}

/// The best of several batches of each, taken in turn so that noise falls on both alike. Both are
/// called equally often.
fn race(mut ours: impl FnMut(), mut theirs: impl FnMut()) -> Times {
    fn batch(calls: u32, work: &mut impl FnMut()) -> f64 {
        let start = Instant::now();
        (0..calls).for_each(|_| work());
        start.elapsed().as_secs_f64() / f64::from(calls)
    }
    let (start, mut rounds, mut calls, mut best) = (Instant::now(), 0, 1, [f64::INFINITY; 2]);
    while rounds < 4 || start.elapsed() < Duration::from_millis(150) {
        best = [best[0].min(batch(calls, &mut ours)), best[1].min(batch(calls, &mut theirs))];
        (rounds, calls) = (rounds + 1, (5e-4 / best[0]).clamp(1.0, 1e5) as u32);
    }
    best
}
