//! Operations on bigints through the public API, at the sizes where a call's own cost shows.

use criterion::Criterion;
use wamalu::{BigInt, Evaluable, Number, Unit};

pub fn benchmark(criterion: &mut Criterion) {
    let unit = &mut Unit::default();
    for bits in [128_u32, 256, 512, 1024] {
        let mut group = criterion.benchmark_group(format!("bigint/{bits}"));
        // Powers of 3 and 7, which are coprime and have no pattern in binary.
        let [x, y] = [3_u32, 7]
            .map(|base| BigInt::from(base).pow((f64::from(bits) / f64::from(base).log2()) as u32));
        let product = &x * &y;
        let operations = [
            (Evaluable::ADD, [&x, &y], &x + &y),
            (Evaluable::MUL, [&x, &y], product.clone()),
            (Evaluable::FDIV, [&(&product + 1), &y], x.clone()),
            (Evaluable::MOD, [&(&product + 1), &y], 1.into()),
            (Evaluable::GCD, [&x, &y], 1.into()),
        ];
        for (evaluable, operands, answer) in operations {
            let (operands, answer) = (operands.map(Number::from), Ok(Number::from(answer)));
            group.bench_function(evaluable.mnemonic(), |b| {
                b.iter(|| assert_eq!(unit.apply(evaluable, &operands), answer))
            });
        }
        let (operands, answer) = ([&x, &x, &y].map(Number::from), Ok(x.modpow(&x, &y).into()));
        group.bench_function("POWM", |b| {
            b.iter(|| assert_eq!(unit.apply(Evaluable::POWM, &operands), answer))
        });
        let (text, number) = (x.to_string(), Number::from(x.clone()));
        group.bench_function("print", |b| b.iter(|| assert_eq!(number.to_string(), text)));
        group
            .bench_function("parse", |b| b.iter(|| assert_eq!(text.parse().as_ref(), Ok(&number))));
    }
}
