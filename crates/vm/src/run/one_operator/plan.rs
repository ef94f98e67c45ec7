//! Finds out from the specialiser which one operation a goal is, for a mix of integers and floats.

use wamalu_opcode::{Instruction, Register};
use wamalu_value::Flags;
use wamalu_value::inline::{Inline, Tag};
use wamalu_value::word::Word;

use crate::compile::Bytecode;
use crate::rules::Op;
use crate::specialise::ir::{Operand, Slot};
use crate::specialise::sole_node;

/// Stands for the register of an operand that is a constant.
const CONSTANT: Register = Register(u32::MAX);

/// One operation and its operands. An integer operand of an operation on floats is converted first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plan {
    /// The operation.
    pub op: Op,
    /// Where each operand is, or `u32::MAX` for a constant.
    pub registers: [Register; 2],
    /// How many the host must give. No host has enough for `NONE`.
    pub(super) register_count: usize,
    /// The bits of each operand that is a constant.
    pub constants: [i64; 2],
    /// Where the result of `is/2` goes.
    pub output: Option<Register>,
}

/// Whether the left operand is a float, and whether the right is.
pub(super) type Mix = [bool; 2];

impl Plan {
    pub(super) const NONE: Self = Self {
        op: Op::ToSingle,
        registers: [CONSTANT; 2],
        register_count: usize::MAX,
        constants: [0; 2],
        output: None,
    };

    /// The plan for code whose first and last operands are of this mix, and the plan's own mix.
    pub(super) fn of(code: &Bytecode, flags: &Flags, mix: Mix) -> Option<(Self, Mix)> {
        let (instructions, output) = match *code.instructions() {
            [ref goal @ .., Instruction::Unify(register)] => (goal, Some(register)),
            ref goal => (goal, None),
        };
        let (&[first, operator] | &[first, _, operator]) = instructions else { return None };
        let sources = [first, instructions[instructions.len() - 2]];
        let operand = |side: usize| match sources[side] {
            Instruction::Load(register) if register != CONSTANT => {
                let tag = if mix[side] { Tag::FLOAT } else { Tag::INTEGER };
                // One variable is one operand, however often it is used.
                let index =
                    if sources[0] == sources[1] { (mix[0] == mix[1]).then_some(0)? } else { side };
                Some((Operand::Slot(Slot::of_parameter(index)), tag))
            }
            Instruction::Constant(index) => match Inline::<i64>::of(code.constant(index))? {
                Inline { tag: Tag::INTEGER, bits } if !mix[side] => {
                    Some((Operand::Word(bits), Tag::INTEGER))
                }
                Inline { tag: Tag::FLOAT, bits } if mix[side] => {
                    Some((Operand::Float(bits.held_float()), Tag::FLOAT))
                }
                _ => None,
            },
            _ => None,
        };
        (code.stack_effect(operator).0 == instructions.len() - 1).then_some(())?;
        let node = sole_node(operator, [operand(0)?, operand(1)?], flags)?;
        let [left, right] = [node.left, node.right].map(|operand| match operand {
            Operand::Slot(slot) => {
                let side = slot.index() - Slot::FIRST.index();
                (register_of(sources[side]).unwrap_or(CONSTANT), 0, mix[side])
            }
            Operand::Word(word) => (CONSTANT, word, false),
            Operand::Float(float) => (CONSTANT, Word::holding_float(float), true),
        });
        let (registers, constants) = ([left.0, right.0], [left.1, right.1]);
        let read = || sources.into_iter().filter_map(register_of);
        let register_count = read().chain(output).map(|it| it.index().saturating_add(1)).max()?;
        let plan = Self { op: node.op, registers, register_count, constants, output };
        // A register that is not looked at could hold anything, such as an error.
        read().all(|it| registers.contains(&it)).then_some((plan, [left.2, right.2]))
    }
}

fn register_of(instruction: Instruction) -> Option<Register> {
    if let Instruction::Load(register) = instruction { Some(register) } else { None }
}
