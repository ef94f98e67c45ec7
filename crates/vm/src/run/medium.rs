//! Only for speed: bytecode on integers of a few thousand bits. It runs the general rules into
//! buffers that it keeps, where the general loop would spend longer on allocating than on them.

use alloc::vec::Vec;
use core::mem;

use wamalu_opcode::{BuiltIn, Instruction, Operation, Register};
use wamalu_value::{Big, Context, Division, Limbs, Number, inline};

use super::program::Compiled;
use super::registers::Registers;
use crate::compile::Bytecode;
use crate::host::{Host, View};
use crate::rules::word::Stop;
use crate::rules::{Op, limbs};

/// Past this, allocating costs little beside the work. It also bounds what the buffers keep.
const MAX_BITS: u32 = 4096;

/// The deepest stack, with the outputs that stay on it.
const MAX_VALUES: usize = 64;

#[derive(Default)]
pub(super) struct Buffers {
    stack: Vec<Big>,
    /// Each register to unify, and where its value is.
    outputs: Vec<(Register, usize)>,
    result: Big,
    last_division: LastDivision,
}

/// A division's operands and its other result, for a program that asks for both.
#[derive(Default)]
struct LastDivision {
    /// What that result answers.
    other: Option<Division>,
    operands: [Big; 2],
    result: Big,
}

impl LastDivision {
    #[inline(always)]
    fn divide(
        &mut self,
        division: Division,
        [x, y]: [Limbs<'_>; 2],
        result: &mut Big,
        later: &[Instruction],
        cx: &Context<'_>,
    ) {
        let [dividend, divisor] = &mut self.operands;
        if self.other.take() == Some(division) && (dividend.limbs(), divisor.limbs()) == (x, y) {
            return mem::swap(result, &mut self.result);
        }
        result.set_division(division, x, y, &mut self.result, cx);
        let [quotient, remainder] = division.pair();
        let other = if division.is_quotient() { remainder } else { quotient };
        let asks_for_it = |instruction: &Instruction| match *instruction {
            Instruction::Apply(Operation::BuiltIn(operation)) => {
                Op::on_integers(operation) == Some(Op::Divide(other))
            }
            _ => false,
        };
        if later.iter().take(MAX_VALUES).any(asks_for_it) {
            self.other = Some(other);
            dividend.set(x);
            divisor.set(y);
        }
    }
}

/// Whether code has nothing that would make it step aside every time.
pub(super) fn suits(code: &Bytecode) -> bool {
    code.instructions().iter().all(|&instruction| match instruction {
        Instruction::Apply(Operation::BuiltIn(BuiltIn::Negate | BuiltIn::Abs)) => true,
        Instruction::Apply(Operation::BuiltIn(operation)) => Op::on_integers(operation).is_some(),
        Instruction::Apply(_) | Instruction::Call(..) => false,
        Instruction::Constant(index) => inline::limbs(code.constant(index), &mut [0; 2]).is_some(),
        _ => true,
    })
}

fn set(buffer: &mut Big, x: Limbs<'_>) -> Option<()> {
    (x.bits() <= MAX_BITS.into()).then(|| buffer.set(x))
}

fn number(x: &Big) -> Number {
    Number::from_limbs(x.limbs().sign(), x.limbs().magnitude())
}

impl Buffers {
    /// The value of an expression, or any number if goals succeed.
    pub(super) fn run<H: Host>(
        &mut self,
        compiled: &Compiled,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
    ) -> Result<Number, Stop> {
        let terms = registers.as_slice();
        let is_ready = terms.len() >= compiled.register_count
            && compiled.source.rules.admit_every_word(MAX_BITS)
            && compiled.source.suits_medium;
        let load = |register: Register, buffer: &mut Big| {
            let take = |buffer: &mut Big, x: &Number| set(buffer, inline::limbs(x, &mut [0; 2])?);
            host.with_view(&terms[register.index()], |view| match view {
                View::Integer(x) => take(buffer, &x.into()),
                View::Number(x) => take(buffer, x),
                View::Owned(x) => take(buffer, &x),
                View::BigInt(x) if x.bits() <= MAX_BITS.into() => take(buffer, &x.into()),
                View::Limbs(sign, limbs) => set(buffer, Limbs::new(sign, limbs)),
                _ => None,
            })
        };
        is_ready
            .then(|| {
                self.execute(&compiled.source.code, &Context::of(&compiled.source.rules), &load)
            })
            .flatten()
            .ok_or(Stop::Aside)??;
        if let Registers::ReadOnly(_) = registers {
            return Ok(number(&self.stack[0]));
        }
        // As on the untagged paths, every input was a number, so the bindings could wait.
        let unified =
            self.outputs.iter().all(|&(to, at)| registers.unify(host, to, number(&self.stack[at])));
        if unified { Ok(Number::default()) } else { Err(Stop::Failed) }
    }

    /// `None` to step aside.
    fn execute(
        &mut self,
        code: &Bytecode,
        cx: &Context<'_>,
        load: &dyn Fn(Register, &mut Big) -> Option<()>,
    ) -> Option<Result<(), Stop>> {
        let Self { stack, outputs, result, last_division } = self;
        stack.resize_with(MAX_VALUES, Big::default);
        outputs.clear();
        let mut depth = 0;
        let mut rest = code.instructions().iter();
        while let Some(&instruction) = rest.next() {
            let (live, free) = stack.split_at_mut(depth);
            match (instruction, live, free) {
                (Instruction::Constant(index), _, [top, ..]) => {
                    set(top, inline::limbs(code.constant(index), &mut [0; 2])?)?;
                }
                (Instruction::Load(register), _, [top, ..]) => load(register, top)?,
                (Instruction::Recall(local), live, [top, ..]) => {
                    top.set(live[local.index()].limbs())
                }
                (Instruction::Apply(Operation::BuiltIn(operation)), live, _) => {
                    let first = depth - operation.arity();
                    let (x, y) = (live[first].limbs(), live[depth - 1].limbs());
                    let [x, y] = if cx.flags.reverses_operands() { [y, x] } else { [x, y] };
                    match Op::on_integers(operation) {
                        Some(Op::Divide(division)) if y.bits() > 0 => {
                            last_division.divide(division, [x, y], result, rest.as_slice(), cx)
                        }
                        _ => limbs::apply(operation, [x, y], result, MAX_BITS.into(), cx)?,
                    }
                    mem::swap(&mut live[first], result);
                }
                (Instruction::Unify(register), ..) => outputs.push((register, depth - 1)),
                (Instruction::Test(test, _), [.., x, y], _)
                    if test.accepts(x.limbs().cmp(&y.limbs())) => {}
                (Instruction::Match(_), [.., x, y], _) if x == y => {}
                (Instruction::Test(..) | Instruction::Match(_) | Instruction::Jump(_), ..) => {
                    return Some(Err(Stop::Failed));
                }
                _ => return None,
            }
            let (pops, pushes) = code.stack_effect(instruction);
            depth = depth - pops + pushes;
        }
        Some(Ok(()))
    }
}
