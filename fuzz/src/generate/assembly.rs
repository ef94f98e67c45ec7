//! Raw instructions: mostly well formed, so that they run, but in orders that no compiler emits.

use std::fmt::{self, Debug};

use wamalu_opcode::{
    Comparison, ConstantIndex, Evaluable, HostCall, Instruction, Operation, OutputIndex, Register,
};

use super::case::settings;
use super::{Dice, Palette};
use crate::model::{Bindings, Precision, Settings, Value};
use crate::oracle::within_limit;

pub struct RawProgram {
    pub settings: Settings,
    pub instructions: Vec<Instruction>,
    /// Within the limits, as an assembly's must be.
    pub constants: Vec<Value>,
    pub runs: Vec<Bindings>,
}

/// What well-formed code may refer to at some point.
struct Scope {
    depth: usize,
    outputs: usize,
    constants: usize,
    registers: usize,
}

impl RawProgram {
    pub fn new(dice: &mut Dice) -> Self {
        let palettes = [
            Palette::SmallIntegers,
            Palette::SmallIntegers,
            Palette::SmallFloats,
            Palette::SmallDecimals,
            Palette::WordEdges,
            Palette::Floats(Precision::Double),
            Palette::AnyKind,
            Palette::ExtremeScales,
        ];
        let palette = dice.pick(&palettes);
        let settings = settings(dice, palette);
        let constant =
            |_| within_limit(palette.value(dice), &settings).unwrap_or(Value::integer(1));
        let constants: Vec<_> = (0..4).map(constant).collect();
        let (length, registers) = if dice.one_in(50) { (900, 300) } else { (24, 5) };
        let mut scope = Scope { depth: 0, outputs: 0, constants: constants.len(), registers };
        let mut instructions = scope.code(dice, palette, length);
        while dice.one_in(4) {
            let at = dice.below(instructions.len() + 1);
            let replaced = at..instructions.len().min(at + dice.below(2));
            instructions.splice(replaced, [wild(dice)]);
        }
        let runs = (0..=dice.below(3)).map(|_| bindings(dice, palette, registers)).collect();
        Self { settings, instructions, constants, runs }
    }
}

/// Inputs, then as many registers that are mostly unbound, unless the whole is cut short.
fn bindings(dice: &mut Dice, palette: Palette, registers: usize) -> Bindings {
    let count = if dice.one_in(16) { dice.below(2 * registers) } else { 2 * registers };
    let binding = |index| {
        let is_bound = (index < registers) != dice.one_in(8 * registers);
        is_bound.then(|| palette.value(dice))
    };
    (0..count).map(binding).collect()
}

impl Scope {
    fn code(&mut self, dice: &mut Dice, palette: Palette, most: usize) -> Vec<Instruction> {
        // An expression leaves one value, and goals leave none.
        let left_over = dice.below(2);
        let length = 1 + dice.below(most);
        let mut code = Vec::new();
        while code.len() < length || self.depth > left_over {
            let is_ending = code.len() >= length;
            code.push(match dice.below(8) {
                _ if self.depth == 0 => self.push(dice),
                0..=2 if !is_ending => self.push(dice),
                3 if left_over == 0 => self.goal(dice),
                _ => self.apply(dice, palette),
            });
        }
        code
    }

    fn push(&mut self, dice: &mut Dice) -> Instruction {
        self.depth += 1;
        match dice.below(16) {
            0..=4 => Instruction::Constant(ConstantIndex(dice.below(self.constants) as u32)),
            5..=8 if self.outputs > 0 => {
                Instruction::Recall(OutputIndex(dice.below(self.outputs) as u32))
            }
            _ => Instruction::Load(Register(dice.below(self.registers) as u32)),
        }
    }

    fn apply(&mut self, dice: &mut Dice, palette: Palette) -> Instruction {
        let (name, arity) = if self.depth < 2 || dice.one_in(5) {
            (palette.unary(dice).name(), 1)
        } else {
            (palette.binary(dice).name(), 2)
        };
        self.depth -= arity - 1;
        Instruction::Apply(Operation::of(Evaluable::built_in(name, arity).unwrap()))
    }

    fn goal(&mut self, dice: &mut Dice) -> Instruction {
        if self.depth >= 2 && dice.one_in(2) {
            self.depth -= 2;
            let test = Instruction::Test(dice.pick(&Comparison::ALL));
            return if dice.one_in(6) { Instruction::Match } else { test };
        }
        self.depth -= 1;
        self.outputs += 1;
        let first = if dice.one_in(6) { 0 } else { self.registers };
        Instruction::Unify(Register((first + dice.below(self.registers)) as u32))
    }
}

/// Any instruction at all.
fn wild(dice: &mut Dice) -> Instruction {
    let index =
        if dice.one_in(4) { dice.pick(&[255, 256, u32::MAX]) } else { dice.below(12) as u32 };
    let call = HostCall { index: index as u16, arity: dice.pick(&[0, 1, 2, 3, u8::MAX]) };
    let choices = [
        Instruction::Constant(ConstantIndex(index)),
        Instruction::Load(Register(index)),
        Instruction::Recall(OutputIndex(index)),
        Instruction::Apply(Operation::of(dice.pick(Evaluable::BUILT_IN))),
        Instruction::Apply(Operation::Host(call)),
        Instruction::Test(dice.pick(&Comparison::ALL)),
        Instruction::Unify(Register(index)),
        Instruction::Match,
        Instruction::Fail,
        Instruction::Raise,
    ];
    dice.pick(&choices)
}

impl Debug for RawProgram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.settings)?;
        self.instructions.iter().try_for_each(|instruction| writeln!(f, "{instruction:?}"))?;
        let constants: Vec<_> = self.constants.iter().map(Value::to_string).collect();
        writeln!(f, "constants: {}", constants.join(", "))?;
        self.runs.iter().try_for_each(|run| {
            let shown = run.iter().map(|it| it.as_ref().map_or("_".into(), Value::to_string));
            writeln!(f, "registers: {}", shown.collect::<Vec<_>>().join(", "))
        })
    }
}
