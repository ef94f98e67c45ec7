//! The criterion benchmarks. Each asserts its answer.

mod bigints;
mod calls;
mod host_function;
mod kernels;
#[cfg(feature = "jit")]
mod native;
mod opcodes;
mod paths;

use std::time::Duration;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(800))
        .sample_size(20)
        .configure_from_args();
    kernels::benchmark(&mut criterion);
    opcodes::benchmark(&mut criterion);
    paths::benchmark(&mut criterion);
    calls::benchmark(&mut criterion);
    host_function::benchmark(&mut criterion);
    #[cfg(feature = "jit")]
    native::benchmark(&mut criterion);
    bigints::benchmark(&mut criterion);
    criterion.final_summary();
}
