//! Each kernel by each route, beside Rust by hand.

use criterion::{Criterion, Throughput};
use wamalu_benches::{Kernel, Route};

const STEPS: i64 = 10_000;

pub fn benchmark(criterion: &mut Criterion) {
    for kernel in Kernel::all() {
        let mut group = criterion.benchmark_group(format!("kernel/{}", kernel.name));
        group.throughput(Throughput::Elements(STEPS as u64));
        let checksum = kernel.prepare(Route::ByHand)(STEPS);
        for &route in Route::ALL {
            let mut run = kernel.prepare(route);
            group.bench_function(route.name(), |b| b.iter(|| assert_eq!(run(STEPS), checksum)));
        }
    }
}
