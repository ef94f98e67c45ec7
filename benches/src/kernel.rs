//! The kernels, and the ways to run one.

use std::hint::black_box;

use wamalu::{Flags, Number};

use crate::{Cell, Machine, Route, by_hand};

/// A recurrence: S starts at `init`, and for I from some number of steps down to 1 it becomes
/// `expression`. The last S is the checksum.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the fields are the columns of the kernel files")]
pub struct Kernel {
    pub name: &'static str,
    pub class: Class,
    pub flags: Flags,
    pub init: &'static str,
    pub expression: &'static str,
}

/// What numbers a kernel works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Integers that any engine holds in a word.
    Small,
    /// Floats.
    Float,
    /// Products that leave 64 bits and come back.
    Overflow,
    /// Bigints.
    Big,
    /// Decimals.
    Decimal,
    /// Rationals of small parts.
    Rational,
}

impl Kernel {
    /// The kernels that the headline figures come from.
    pub fn main() -> Vec<Self> {
        Self::read(include_str!("../kernels.tsv"))
    }

    /// Kernels of other operations.
    pub fn more() -> Vec<Self> {
        Self::read(include_str!("../more-kernels.tsv"))
    }

    /// Both sets.
    pub fn all() -> Vec<Self> {
        [Self::main(), Self::more()].concat()
    }

    /// Goals of one operator, the commonest in real programs.
    pub fn one_operator() -> Vec<Self> {
        Self::read(include_str!("../one-operator.tsv"))
    }

    /// Goals of other single operators.
    pub fn more_one_operator() -> Vec<Self> {
        Self::read(include_str!("../more-one-operator.tsv"))
    }

    fn read(table: &'static str) -> Vec<Self> {
        let kernel = |line: &'static str| {
            let [name, class, flags, init, expression] = line.split('\t').collect::<Vec<_>>()[..]
            else {
                panic!("a kernel has five columns: {line}");
            };
            let class = match class {
                "small" => Class::Small,
                "float" => Class::Float,
                "overflow" => Class::Overflow,
                "big" => Class::Big,
                "rational" => Class::Rational,
                "decimal" => Class::Decimal,
                _ => panic!("unknown class {class}"),
            };
            let flags = if flags == "iso" { Flags::ISO } else { Flags::DEFAULT };
            Self { name, class, flags, init, expression }
        };
        table.lines().filter(|line| !line.starts_with('#')).map(kernel).collect()
    }

    /// A function from a number of steps to the checksum, with all the set-up done.
    pub fn prepare(&self, route: Route) -> Box<dyn FnMut(i64) -> Number> {
        let mut unit = route.unit(self.flags);
        let mut machine = Machine::default();
        let term = machine.read(self.expression);
        let code = machine.compile(&mut unit, term);
        let init = self.init.parse().expect("a number");
        match route {
            Route::Bytecode | Route::Native => {
                recurrence(machine, init, move |machine, registers| {
                    unit.run_expression(&code, machine, registers).ok()
                })
            }
            Route::Term => recurrence(machine, init, move |machine, registers| {
                machine.bindings = registers.map(Some);
                unit.evaluate(machine, &term).ok()
            }),
            Route::ByHand => {
                let function = black_box(by_hand::kernels::function(self.name));
                recurrence(machine, init, move |machine, registers| function(machine, registers))
            }
        }
    }
}

fn recurrence(
    mut machine: Machine,
    init: Number,
    mut step: impl FnMut(&mut Machine, &[Cell; 2]) -> Option<Number> + 'static,
) -> Box<dyn FnMut(i64) -> Number> {
    machine.add(init.clone());
    Box::new(move |steps| {
        let mut registers = [machine.replace_newest(init.clone()); 2];
        // The optimiser must take the registers for memory that anything may have changed.
        let registers = black_box(&mut registers);
        for i in (0..steps).rev() {
            registers[1] = Cell::Integer(i + 1);
            let value = step(&mut machine, registers).expect("a kernel raises no error");
            registers[0] = machine.replace_newest(value);
        }
        machine.number(registers[0])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_route_gives_the_checksum_that_rust_does() {
        for kernel in [Kernel::all(), Kernel::one_operator(), Kernel::more_one_operator()].concat()
        {
            let checksum = kernel.prepare(Route::ByHand)(6000);
            for &route in Route::ALL {
                assert_eq!(kernel.prepare(route)(6000), checksum, "{} by {route:?}", kernel.name);
            }
        }
    }
}
