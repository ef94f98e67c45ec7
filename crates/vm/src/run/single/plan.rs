//! Finds out from the specialiser which one operation a goal is, for each mix of integers and floats.

use arrayvec::ArrayVec;
use wamalu_opcode::{Instruction, Register};
use wamalu_value::inline::Tag;
use wamalu_value::word::Word;

use crate::rules::Op;
use crate::run::variant::Source;
use crate::specialise::form::{Action, Input, Node, Operand, Shape, Slot};
use crate::specialise::specialise_straight;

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

impl Plan {
    pub(super) const NONE: Self = Self {
        op: Op::ToSingle,
        registers: [CONSTANT; 2],
        register_count: usize::MAX,
        constants: [0; 2],
        output: None,
    };

    /// The plan for each mix that has one, with which of its operands are floats.
    pub(super) fn all(source: &Source, registers: &[Register]) -> ArrayVec<(Self, [bool; 2]), 4> {
        let is_operator = |it: &&Instruction| {
            matches!(it, Instruction::Apply(_) | Instruction::Test(..) | Instruction::Match(_))
        };
        let is_plain = |it: &Instruction| match *it {
            Instruction::Constant(index) => {
                let constant = source.code.constant(index);
                constant.as_i64().is_some() || constant.as_f64().is_some()
            }
            _ => true,
        };
        let instructions = source.code.instructions();
        let is_single = instructions.len() <= 4
            && instructions.iter().filter(is_operator).count() == 1
            && instructions.iter().all(is_plain)
            && registers.len() <= 2
            && registers.iter().all(|&it| it != CONSTANT);
        let plan = |floats: usize| {
            let tag =
                |index: usize| if floats >> index & 1 == 1 { Tag::FLOAT } else { Tag::INTEGER };
            let input = |(index, &register)| Input { register, tag: tag(index) };
            Self::of(source, &registers.iter().enumerate().map(input).collect::<ArrayVec<_, 2>>())
        };
        (0..usize::from(is_single) << registers.len().min(2)).filter_map(plan).collect()
    }

    /// The form for these inputs, if it is one node after any conversions of them.
    fn of(source: &Source, inputs: &[Input]) -> Option<(Self, [bool; 2])> {
        let form = specialise_straight::<i64>(&source.code, &source.rules, inputs)?;
        let Shape::Straight { outputs, result: Tag::INTEGER | Tag::FLOAT } = &form.shape else {
            return None;
        };
        let (&(Action::Compute(mut node) | Action::Test(mut node, _)), earlier) =
            form.actions.split_last()?
        else {
            return None;
        };
        for action in earlier {
            let Action::Compute(Node {
                op: Op::ToFloat | Op::ToFloatExactly, left, result, ..
            }) = *action
            else {
                return None;
            };
            for operand in [&mut node.left, &mut node.right]
                .into_iter()
                .filter(|it| **it == Operand::Slot(result))
            {
                *operand = left;
            }
        }
        if node.op == Op::ToFloat {
            (node.op, node.right) = (Op::FloatMultiply, Operand::Float(1.0));
        }
        // The form takes the quotients that are not whole, so this can take those that are.
        if node.op == Op::FloatFraction {
            let word = |it| if let Operand::Float(x) = it { Operand::Word(x as i64) } else { it };
            node = Node {
                op: Op::WholeQuotient,
                left: word(node.left),
                right: word(node.right),
                ..node
            };
        }
        let output = match outputs[..] {
            [] => None,
            [output] if output.slot == node.result => Some(output.register),
            _ => return None,
        };
        let operand = |operand| match operand {
            Operand::Slot(slot) => inputs
                .get(slot.index() - Slot::FIRST.index())
                .map(|it| (it.register, 0, it.tag.is_float())),
            Operand::Word(word) => Some((CONSTANT, word, false)),
            Operand::Float(float) => Some((CONSTANT, Word::holding_float(float), true)),
        };
        let (left, right) = (operand(node.left)?, operand(node.right)?);
        let used = inputs.iter().map(|it| it.register).chain(output);
        let register_count = used.map(|it| it.index().saturating_add(1)).max().unwrap_or(0);
        let (registers, constants) = ([left.0, right.0], [left.1, right.1]);
        let plan = Self { op: node.op, registers, register_count, constants, output };
        // A register that is not looked at could hold anything, such as an error.
        inputs
            .iter()
            .all(|it| plan.registers.contains(&it.register))
            .then_some((plan, [left.2, right.2]))
    }
}
