//! Operations on bigints from 128 to a million bits.

use criterion::Criterion;
use wamalu::{BigInt, Evaluable, Number, Unit};

pub fn benchmark(criterion: &mut Criterion) {
    let unit = &mut Unit::default();
    for bits in [128_u32, 512, 4096, 65_536, 1 << 20] {
        let mut group = criterion.benchmark_group(format!("bigint/{bits}"));
        group.sample_size(10);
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
        let (text, number) = (x.to_string(), Number::from(x.clone()));
        group.bench_function("print", |b| b.iter(|| assert_eq!(number.to_string(), text)));
        group
            .bench_function("parse", |b| b.iter(|| assert_eq!(text.parse().as_ref(), Ok(&number))));
    }
}
