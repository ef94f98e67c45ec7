//! Raw instructions: mostly well formed, so that they run, but in orders that no compiler emits.

use wamalu_opcode::{
    Comparison, ConstantIndex, Direction, ErrorIndex, Evaluable, HostCall, Instruction, Label,
    ListOperation, ListTest, Local, Operation, Procedure, ProcedureIndex, Register,
};

use super::assembler::{self, Assembler, CLASSES, COUNTING_CONSTANTS};
use super::heap_words::{FORGERIES, HeapWords, list_register};
use super::settings::{settings, sometimes_a_dialect};
use super::{Dice, Palette};
use crate::model::{Bindings, Precision, Term, Value};
use crate::oracle::admitted;
use crate::product::RawProgram;

impl RawProgram {
    pub fn new(dice: &mut Dice) -> Self {
        use HeapWords::{Forged, Sound, Unused};
        let palettes = [
            Palette::SmallIntegers,
            Palette::SmallIntegers,
            Palette::SmallFloats,
            Palette::SmallDecimals,
            Palette::Rationals,
            Palette::Specials,
            Palette::WordEdges,
            Palette::Floats(Precision::Double),
            Palette::AnyKind,
            Palette::ExtremeScales,
        ];
        let procedure_count = dice.pick(&[0, 0, 0, 1, 1, 2, 3]);
        let is_tame = procedure_count > 0 && dice.one_in(2);
        let palette = if is_tame { Palette::SmallIntegers } else { dice.pick(&palettes) };
        let mut settings = settings(dice, palette);
        sometimes_a_dialect(dice, &mut settings);
        if procedure_count > 0 {
            // An endless loop works on numbers of this size until it is interrupted.
            settings.max_bits = settings.max_bits.min(1000);
        }
        let constants = COUNTING_CONSTANTS.map(Value::integer).into_iter();
        let heap_words =
            if procedure_count > 0 { dice.pick(&[Unused, Unused, Sound, Forged]) } else { Unused };
        let constants = constants.chain((0..4).map(|_| match heap_words {
            Forged if dice.one_in(2) => Value::integer(dice.pick(&FORGERIES)),
            _ => palette.value(dice),
        }));
        let constants: Vec<_> =
            constants.map(|it| admitted(it, &settings).unwrap_or(Value::integer(1))).collect();
        let (length, registers) = if dice.one_in(50) { (900, 300) } else { (24, 5) };
        let procedures = (0..procedure_count).map(|_| assembler::procedure(dice)).collect();
        let assembler =
            Assembler::new(dice, (palette, heap_words), procedures, (constants.len(), registers));
        let (instructions, procedures) = assembler.assemble(length);
        let runs = (0..=dice.below(3)).map(|_| bindings(dice, palette, registers)).collect();
        let elements = constants.iter().take(dice.below(8)).cloned().map(Term::Number).collect();
        let list = (list_register(registers) as usize, Term::List(elements, None));
        let (list, may_forge) = ((heap_words != Unused).then_some(list), heap_words == Forged);
        let mut raw = Self { settings, instructions, procedures, constants, runs, list, may_forge };
        while dice.one_in(4) {
            raw.damage(dice);
            raw.may_forge |= raw.instructions.iter().any(is_on_lists);
        }
        raw
    }

    fn damage(&mut self, dice: &mut Dice) {
        let length = self.instructions.len();
        let at = dice.below(length + 1);
        let nearby = Label((at + dice.below(16)).saturating_sub(6) as u32);
        match dice.below(6) {
            0 if !self.procedures.is_empty() => {
                let index = dice.below(self.procedures.len());
                let Procedure { start, inputs, locals, results, .. } = &mut self.procedures[index];
                let field =
                    [&mut start.0, inputs, locals, results].into_iter().nth(dice.below(4)).unwrap();
                *field = field.saturating_add_signed(dice.pick(&[-1, 1, 300]));
            }
            1 | 2
                if let Some(label) =
                    self.instructions[at..].iter_mut().find_map(Instruction::label_mut) =>
            {
                *label = nearby;
            }
            _ => {
                let replaced = at..length.min(at + dice.below(2));
                self.instructions.splice(replaced, [wild(dice, nearby)]);
            }
        }
    }
}

fn is_on_lists(instruction: &Instruction) -> bool {
    matches!(
        instruction,
        Instruction::List(_) | Instruction::ListTest(..) | Instruction::LoadList(_)
    )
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

/// Any instruction at all.
fn wild(dice: &mut Dice, nearby: Label) -> Instruction {
    let bound = dice.pick(&[3, 12]);
    let index =
        if dice.one_in(4) { dice.pick(&[255, 256, u32::MAX]) } else { dice.below(bound) as u32 };
    let call = HostCall { index: index as u16, arity: dice.pick(&[0, 1, 2, 3, u8::MAX]) };
    let label = dice.pick(&[Label::FAIL, nearby, nearby, Label(index)]);
    let choices = [
        Instruction::Constant(ConstantIndex(index)),
        Instruction::Load(Register(index)),
        Instruction::Recall(Local(index)),
        Instruction::Store(Local(index)),
        Instruction::Apply(Operation::of(dice.pick(Evaluable::BUILT_IN))),
        Instruction::Apply(Operation::Host(call)),
        Instruction::Test(dice.pick(&Comparison::ALL), label),
        Instruction::Match(label),
        Instruction::Unify(Register(index)),
        Instruction::Jump(label),
        Instruction::Call(ProcedureIndex(index as u16), label),
        Instruction::Execute(ProcedureIndex(index as u16)),
        Instruction::Return(index),
        Instruction::Raise(ErrorIndex(index)),
        Instruction::Check(dice.pick(&CLASSES), label),
        Instruction::Blame(ErrorIndex(index)),
        Instruction::Yield(index),
        Instruction::Redo(ProcedureIndex(index as u16), label),
        Instruction::Try(ProcedureIndex(index as u16)),
        Instruction::Mark,
        Instruction::SetMode(dice.pick(&Direction::ALL)),
        Instruction::LoadMode(Register(index)),
        Instruction::Cut,
        Instruction::LoadList(Register(index)),
        Instruction::List(dice.pick(&ListOperation::ALL)),
        Instruction::ListTest(dice.pick(&ListTest::ALL), label),
    ];
    dice.pick(&choices)
}
