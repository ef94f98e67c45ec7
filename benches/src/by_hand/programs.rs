//! The whole programs, call for call. `None` stands for an overflow or any other error.

use std::hint::black_box;

use num_integer::Integer;
use wamalu::{BigInt, Number};

use super::lists;

pub(crate) fn run(program: &str) -> Option<Number> {
    let integer = match program {
        "calendar" => fridays(black_box(-1_200_000), black_box(1_200_000)),
        "collatz" => (1..=black_box(100_000)).try_fold(0, |best, n| Some(steps(n)?.max(best))),
        "fib" => fib(black_box(30)),
        "mandelbrot" => grid(black_box(40_000)),
        "tak" => tak(black_box(30), black_box(20), black_box(10)),
        "totient" => coprimes(black_box(1_000_000)),
        "ackermann" => ackermann(black_box(3), black_box(8)),
        "fermat" => primes(black_box(10_000)),
        "roots" => roots(black_box(60_000)),
        "triples" => first_triple(black_box(1000)),
        "primes" => Some((2..=black_box(200_000)).filter(|&n| is_prime(n)).count() as i64),
        "residues" => roots_of_one(black_box(4000)),
        "subsets" => first_cube_sum(black_box(20), 0, black_box(44_000)),
        "fact_table" => sum_of_tariffs(black_box(200_000)),
        "large_digits" => mirrors(black_box(2000)),
        "digits" => Some(lists::weighted_multiples(black_box(600_000))),
        "matrix" => Some(lists::eigenvalue(black_box(100), black_box(500))),
        "partitions" => Some(lists::count_parts(1, black_box(95), 0)),
        "sieve" => Some(lists::count_primes(black_box(40_000))),
        "zero_in_head" => return ways(black_box(30.0)).map(Number::from_f64),
        _ => panic!("{program} is not written by hand"),
    };
    integer.map(Number::from)
}

fn finite(x: f64) -> Option<f64> {
    x.is_finite().then_some(x)
}

fn weekday(year: i64, month: i64, day: i64) -> Option<i64> {
    let (y, m) = if month < 3 { (year.checked_sub(1)?, month + 12) } else { (year, month) };
    let days = day.checked_add(m.checked_add(1)?.checked_mul(13)? / 5)?.checked_add(y)?;
    let days = days.checked_add(y.div_euclid(4))?.checked_sub(y.div_euclid(100))?;
    Some(days.checked_add(y.div_euclid(400))?.rem_euclid(7))
}

fn fridays(start: i64, end: i64) -> Option<i64> {
    (start..end).try_fold(0_i64, |count, k| {
        count.checked_add((weekday(k.div_euclid(12), k.rem_euclid(12) + 1, 13)? == 6).into())
    })
}

fn steps(mut n: i64) -> Option<i64> {
    let mut count = 0_i64;
    while n != 1 {
        n = if n % 2 == 0 { n / 2 } else { n.checked_mul(3)?.checked_add(1)? };
        count = count.checked_add(1)?;
    }
    Some(count)
}

fn fib(n: i64) -> Option<i64> {
    match n {
        ..0 => None,
        0 | 1 => Some(n),
        _ => fib(n - 1)?.checked_add(fib(n - 2)?),
    }
}

fn escape(a: f64, b: f64) -> Option<i64> {
    let (mut x, mut y, mut count) = (0.0, 0.0, 0);
    while count < 200 && finite(x * x + y * y)? <= 4.0 {
        (x, y, count) = (finite(x * x - y * y + a)?, finite(2.0 * x * y + b)?, count + 1);
    }
    Some(count)
}

fn grid(points: i64) -> Option<i64> {
    (1..=points).try_fold(0_i64, |total, p| {
        total.checked_add(escape((p % 200) as f64 / 80.0 - 2.0, (p / 200) as f64 / 80.0 - 1.25)?)
    })
}

fn tak(x: i64, y: i64, z: i64) -> Option<i64> {
    if x <= y {
        return Some(z);
    }
    tak(tak(x.checked_sub(1)?, y, z)?, tak(y.checked_sub(1)?, z, x)?, tak(z.checked_sub(1)?, x, y)?)
}

fn euclid(mut a: i64, mut b: i64) -> Option<i64> {
    while b != 0 {
        (a, b) = (b, a.checked_rem_euclid(b)?);
    }
    Some(a)
}

fn coprimes(n: i64) -> Option<i64> {
    (1..=n).try_fold(0_i64, |count, k| count.checked_add((euclid(n, k)? == 1).into()))
}

fn ackermann(m: i64, n: i64) -> Option<i64> {
    match (m, n) {
        (0, _) => n.checked_add(1),
        (_, 0) => ackermann(m.checked_sub(1)?, 1),
        _ => ackermann(m.checked_sub(1)?, ackermann(m, n.checked_sub(1)?)?),
    }
}

fn power(mut base: i64, mut exponent: i64, modulus: i64) -> Option<i64> {
    let times = |x: i64, y: i64| {
        Some((i128::from(x) * i128::from(y)).checked_rem_euclid(modulus.into())? as i64)
    };
    let mut product = 1;
    while exponent != 0 {
        if exponent & 1 == 1 {
            product = times(product, base)?;
        }
        (base, exponent) = (times(base, base)?, exponent >> 1);
    }
    Some(product)
}

fn primes(candidates: i64) -> Option<i64> {
    (1..=candidates).try_fold(0_i64, |count, k| {
        let n = k.checked_mul(2)?.checked_add((1 << 61) - 1)?;
        count.checked_add((power(3, n - 1, n)? == 1).into())
    })
}

fn root(a: f64) -> Option<f64> {
    let mut x = a;
    loop {
        let y = finite((2.0 * x + a / finite(x * x)?) / 3.0)?;
        if (y - x).abs() < 1.0e-9 {
            return Some(y);
        }
        x = y;
    }
}

fn roots(count: i64) -> Option<i64> {
    let sum = (1..=count).rev().try_fold(0.0, |sum, n| finite(sum + root(n as f64)?))?;
    Some((sum * 1000.0) as i64)
}

fn first_triple(limit: i64) -> Option<i64> {
    let square = |x: i64| x.checked_mul(x);
    for c in 1..=limit {
        for b in 1..=c {
            for a in 1..=b {
                if square(a)?.checked_add(square(b)?)? == square(c)? && a + b + c > limit {
                    return a.checked_mul(b)?.checked_mul(c);
                }
            }
        }
    }
    None
}

fn is_prime(n: i64) -> bool {
    (2..=(n as f64).sqrt() as i64).all(|divisor| n % divisor != 0)
}

fn roots_of_one(limit: i64) -> Option<i64> {
    let mut pairs = (1..=limit).flat_map(|n| (1..=n).map(move |x| (n, x)));
    pairs.try_fold(0_i64, |count, (n, x)| count.checked_add((x.checked_mul(x)? % n == 1).into()))
}

/// Here `None` is also failure. The sum grows on the way down, as Rust has no choice points.
fn first_cube_sum(n: i64, sum: i64, bound: i64) -> Option<i64> {
    if n == 0 {
        return (sum > bound).then_some(sum);
    }
    first_cube_sum(n - 1, sum, bound)
        .or_else(|| first_cube_sum(n - 1, sum.checked_add(n.checked_pow(3)?)?, bound))
}

/// The second arguments of `tariff/2`, in the order of the first.
pub(crate) fn tariffs() -> impl Iterator<Item = i64> {
    (0..5000).map(|key| key * 7 % 101)
}

fn sum_of_tariffs(lookups: usize) -> Option<i64> {
    let table: Vec<_> = tariffs().collect();
    (1..=lookups).try_fold(0_i64, |sum, i| sum.checked_add(table[i % table.len()]))
}

fn mirror(mut n: BigInt) -> BigInt {
    let (mut mirrored, ten) = (BigInt::ZERO, BigInt::from(10));
    while n != BigInt::ZERO {
        let (rest, digit) = n.div_rem(&ten);
        (n, mirrored) = (rest, mirrored * 10 + digit);
    }
    mirrored
}

fn mirrors(rounds: usize) -> Option<i64> {
    let n = BigInt::from(7).pow(240);
    for _ in 0..rounds {
        black_box(mirror(n.clone()));
    }
    i64::try_from(mirror(n) % 1_000_003).ok()
}

fn ways(n: f64) -> Option<f64> {
    match n {
        0.0 | 1.0 => Some(1.0),
        1.0.. => finite(ways(n - 1.0)? + ways(n - 2.0)?),
        _ => None,
    }
}
