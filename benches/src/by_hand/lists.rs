//! The programs on lists, with a vector for each list.

pub(super) fn weighted_multiples(last: i64) -> i64 {
    let weight = |mut n: i64| {
        let mut digits = vec![n % 10];
        while n >= 10 {
            n /= 10;
            digits.push(n % 10);
        }
        digits.iter().rev().zip(1..).map(|(digit, place)| digit * place).sum::<i64>()
    };
    (1..=last).filter(|&n| weight(n) % 11 == 0).count() as i64
}

pub(super) fn eigenvalue(size: i32, rounds: u32) -> i64 {
    let row = |i: i32| (1..=size).rev().map(|j| 1.0 / f64::from(i + j)).collect();
    let matrix: Vec<Vec<f64>> = (1..=size).rev().map(row).collect();
    let (mut vector, mut last) = (matrix[0].clone(), 0.0);
    for _ in 0..rounds {
        let dot = |row: &Vec<f64>| row.iter().zip(&vector).fold(0.0, |sum, (x, y)| sum + x * y);
        let product: Vec<f64> = matrix.iter().map(dot).collect();
        last = product[product.len() - 1];
        vector = product.iter().map(|it| it / last).collect();
    }
    (last * 1e6) as i64
}

/// The number of parts in all the ways to write a sum with different parts, from `least` up.
pub(super) fn count_parts(least: i64, sum: i64, taken: i64) -> i64 {
    if sum == 0 {
        return taken;
    }
    (least..=sum).map(|part| count_parts(part + 1, sum - part, taken + 1)).sum()
}

pub(super) fn count_primes(last: i64) -> i64 {
    let (mut left, mut primes): (Vec<_>, _) = ((2..=last).collect(), 0);
    while let Some(&prime) = left.first() {
        left = left[1..].iter().copied().filter(|it| it % prime != 0).collect();
        primes += 1;
    }
    primes
}
