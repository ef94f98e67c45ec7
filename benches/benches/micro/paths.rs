//! What each path earns: one step of a kernel on every path that answers it.

use criterion::Criterion;
use wamalu::Unit;
use wamalu_benches::{Cell, Kernel, Machine, Route};
use wamalu_vm::inspect::Path;

pub fn benchmark(criterion: &mut Criterion) {
    for kernel in Kernel::main() {
        let (unit, machine) = (&mut Unit::new(kernel.flags), &mut Machine::default());
        let term = machine.read(kernel.expression);
        let code = machine.compile(unit, term);
        let registers = [machine.add(kernel.prepare(Route::ByHand)(100)), Cell::Integer(77)];
        let answer = Some(unit.run_expression(&code, machine, &registers));
        for path in Path::ALL {
            if path.run_expression(unit, &code, machine, &registers).is_some() {
                criterion.bench_function(&format!("path/{}/{path:?}", kernel.name), |b| {
                    b.iter(|| {
                        assert_eq!(path.run_expression(unit, &code, machine, &registers), answer)
                    });
                });
            }
        }
    }
}
