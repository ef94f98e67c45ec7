//! Bytecode on integers of a few thousand bits, where the general loop would spend longer on
//! allocating its intermediates than on working them out.

use wamalu_opcode::{Binary, Instruction, Operation, Register, Unary};
use wamalu_value::medium::Medium;
use wamalu_value::{Division, Number};

use crate::program::{Bytecode, Compiled};
use crate::{Host, View};

/// The deepest stack, and the most outputs.
const MAX_VALUES: usize = 32;

/// A unit's buffers. Each stays as large as it has ever been, which [`Medium`] bounds.
#[derive(Default)]
pub(crate) struct Buffers {
    stack: Vec<Medium>,
    outputs: Vec<Medium>,
    spare: Medium,
}

/// Whether code has nothing that would make it step aside every time.
fn suits(code: &Bytecode) -> bool {
    code.instructions().iter().all(|&instruction| match instruction {
        Instruction::Apply(Operation::Unary(operation)) => unary(operation).is_some(),
        Instruction::Apply(Operation::Binary(operation)) => binary(operation).is_some(),
        Instruction::Apply(_) => false,
        Instruction::Constant(index) => Medium::can_hold(code.constant(index)),
        _ => true,
    })
}

impl Buffers {
    /// An expression's value, or `None` to step aside.
    pub(crate) fn value<H: Host>(
        &mut self,
        compiled: &Compiled,
        host: &H,
        registers: &[H::Term],
    ) -> Option<Number> {
        self.run(compiled, host, registers)?;
        self.stack.first().map(Medium::to_number)
    }

    /// Whether a program succeeds, or `None` to step aside.
    pub(crate) fn solve<H: Host>(
        &mut self,
        compiled: &Compiled,
        host: &mut H,
        registers: &mut [H::Term],
    ) -> Option<bool> {
        let passed = self.run(compiled, host, registers)?;
        // As on the untagged paths, every input was a number, so the bindings could wait.
        let targets =
            compiled.code.instructions().iter().filter_map(|instruction| match instruction {
                Instruction::Unify(register) => Some(register.index()),
                _ => None,
            });
        let mut outputs = targets.zip(&self.outputs);
        Some(
            passed
                && outputs
                    .all(|(target, value)| host.unify(&mut registers[target], value.to_number())),
        )
    }

    /// Whether every test passes.
    #[inline]
    fn run<H: Host>(
        &mut self,
        compiled: &Compiled,
        host: &H,
        registers: &[H::Term],
    ) -> Option<bool> {
        let load = |register: Register, value: &mut Medium| match host
            .view(registers.get(register.index())?)
        {
            View::Integer(x) => value.set(&x.into()),
            View::Number(x) => value.set(x),
            View::Owned(x) => value.set(&x),
            View::BigInt(x) => value.set_bigint(x),
            View::Limbs(sign, limbs) => value.set_limbs(sign, limbs),
            _ => None,
        };
        let is_ready = registers.len() >= compiled.register_count
            && compiled.rules.admit_every_word(Medium::MAX_BITS)
            && *compiled.suits_medium.get_or_init(|| suits(&compiled.code));
        if is_ready { self.execute(&compiled.code, &load) } else { None }
    }

    fn execute(
        &mut self,
        code: &Bytecode,
        load: &dyn Fn(Register, &mut Medium) -> Option<()>,
    ) -> Option<bool> {
        let Self { stack, outputs, spare } = self;
        stack.resize_with(MAX_VALUES, Medium::default);
        outputs.resize_with(MAX_VALUES, Medium::default);
        let (mut depth, mut output_count) = (0, 0);
        for &instruction in code.instructions() {
            let (live, free) = stack.split_at_mut(depth);
            depth = match (instruction, live, free) {
                (Instruction::Constant(index), _, [top, ..]) => {
                    top.set(code.constant(index)).map(|()| depth + 1)?
                }
                (Instruction::Load(register), _, [top, ..]) => {
                    load(register, top).map(|()| depth + 1)?
                }
                (Instruction::Recall(index), _, [top, ..]) => {
                    top.copy(outputs.get(index.0 as usize)?);
                    depth + 1
                }
                (Instruction::Apply(Operation::Unary(operation)), [.., x], _) => {
                    unary(operation)?(x);
                    depth
                }
                (Instruction::Apply(Operation::Binary(operation)), [.., x, y], _) => {
                    binary(operation)?(x, y, spare).map(|()| depth - 1)?
                }
                (Instruction::Unify(_), [.., x], _) => {
                    outputs.get_mut(output_count)?.copy(x);
                    output_count += 1;
                    depth - 1
                }
                (Instruction::Test(comparison), [.., x, y], _)
                    if comparison.accepts(x.compare(y)) =>
                {
                    depth - 2
                }
                (Instruction::Match, [.., x, y], _) if x.compare(y).is_eq() => depth - 2,
                (Instruction::Test(_) | Instruction::Match | Instruction::Fail, ..) => {
                    return Some(false);
                }
                _ => return None,
            };
        }
        Some(true)
    }
}

fn unary(operation: Unary) -> Option<fn(&mut Medium)> {
    match operation {
        Unary::Negate => Some(Medium::negate),
        Unary::Abs => Some(Medium::abs),
        _ => None,
    }
}

/// Leaves its result in the left operand, and may spoil the right one and the spare.
type InPlace = fn(&mut Medium, &mut Medium, &mut Medium) -> Option<()>;

fn binary(operation: Binary) -> Option<InPlace> {
    use Division::*;
    Some(match operation {
        Binary::Add => |x, y, _| x.add(y),
        Binary::Subtract => |x, y, _| x.subtract(y),
        Binary::Multiply => |x, y, spare| x.multiply(y, spare),
        Binary::Quotient => |x, y, spare| x.divide(Quotient, y, spare),
        Binary::FlooredQuotient => |x, y, spare| x.divide(FlooredQuotient, y, spare),
        Binary::Remainder => |x, y, spare| x.divide(Remainder, y, spare),
        Binary::Modulo => |x, y, spare| x.divide(Modulo, y, spare),
        Binary::ShiftLeft => |x, y, _| x.shift_left(y),
        Binary::ShiftRight => |x, y, _| x.shift_right(y),
        Binary::And => |x, y, _| x.bitwise(y, |m, n| m & n),
        Binary::Or => |x, y, _| x.bitwise(y, |m, n| m | n),
        Binary::Xor => |x, y, _| x.bitwise(y, |m, n| m ^ n),
        _ => return None,
    })
}
