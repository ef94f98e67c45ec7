//! The cost of compiling a kernel to native code, from its term to its first answer and its end.

use criterion::Criterion;
use wamalu::{Unit, jit};
use wamalu_benches::{Cell, Class, Kernel, Machine, Route};

pub fn benchmark(criterion: &mut Criterion) {
    for kernel in Kernel::main().into_iter().filter(|kernel| kernel.class != Class::Big) {
        let (unit, machine) = (&mut Unit::new(kernel.flags), &mut Machine::default());
        jit::enable(unit, jit::When::AtOnce);
        let term = machine.read(kernel.expression);
        // From a later S, since `mulmod64` does not leave 64 bits on its first step.
        let later = kernel.prepare(Route::ByHand)(100);
        machine.bindings = [Some(machine.add(later)), Some(Cell::Integer(1))];
        let answer = unit.evaluate(machine, &term);
        let registers = std::mem::take(&mut machine.bindings).map(Option::unwrap);
        criterion.bench_function(&format!("compile to native/{}", kernel.name), |b| {
            b.iter(|| {
                let code = machine.compile(unit, term);
                assert_eq!(unit.run_expression(&code, machine, &registers), answer);
                assert!(code.has_native_code());
            });
        });
    }
}
