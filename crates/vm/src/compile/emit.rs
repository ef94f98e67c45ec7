//! Gathers instructions, and folds constants on the way.

use alloc::vec::Vec;

use smallvec::SmallVec;
use wamalu_opcode::{
    Assembly, BuiltIn, Code, ConstantIndex, ErrorIndex, Instruction, Label, Malformed, Operation,
    Procedure, Purpose,
};
use wamalu_value::{Fault, Number, Rules};

use crate::evaluate::Stack;
use crate::host::Error;

/// Checked bytecode with its constants.
pub(crate) type Bytecode = Code<Number, Error>;

/// Folding keeps to numbers this small and to this many constants, so that compiling stays quick
/// and programs small whatever the goal. The rest waits for run time.
const MAX_FOLDED_BITS: u64 = 1 << 14;
const MAX_FOLDED_CONSTANTS: usize = 1 << 12;

/// The rules under which the compiler itself may work a number out.
pub(super) fn folding(rules: &Rules) -> Rules {
    let max_bits = rules.limits.max_bits().min(MAX_FOLDED_BITS);
    Rules { limits: rules.limits.with_max_bits(max_bits), ..*rules }
}

pub(super) struct Emitter<'a> {
    pub(super) rules: &'a Rules,
    pub(super) instructions: SmallVec<[Instruction; 32]>,
    /// In order of use, so that the operands of a fold are always on top.
    constants: &'a mut Stack,
    errors: Vec<Error>,
    /// How many `roundtoward/2` are unfinished. Nothing within one is folded.
    open_modes: usize,
}

impl<'a> Emitter<'a> {
    pub(super) fn new(rules: &'a Rules, constants: &'a mut Stack) -> Self {
        Self { rules, instructions: SmallVec::new(), constants, errors: Vec::new(), open_modes: 0 }
    }

    /// The place of the next instruction.
    pub(super) fn here(&self) -> Label {
        Label(self.instructions.len() as u32)
    }

    #[inline]
    pub(super) fn push(&mut self, instruction: Instruction) {
        self.instructions.push(instruction);
    }

    #[inline]
    pub(super) fn constant(&mut self, number: Number) -> Result<(), Fault> {
        // The instruction stands either way, so that later ones find their operands.
        let has_room = self.constants.push(number);
        self.use_last_constant();
        has_room
    }

    fn use_last_constant(&mut self) {
        self.push(Instruction::Constant(ConstantIndex(self.constants.values().len() as u32 - 1)));
    }

    /// Starts a `roundtoward/2` with a `SetMode` or a `LoadMode`.
    pub(super) fn mode(&mut self, instruction: Instruction) {
        self.open_modes += 1;
        self.push(instruction);
    }

    /// Folds an operation on constants. One that raises an error is left to do so at run time.
    pub(super) fn apply(&mut self, operation: Operation) {
        if self.open_modes > 0 {
            self.open_modes -= usize::from(operation == Operation::BuiltIn(BuiltIn::RoundToward));
            return self.push(Instruction::Apply(operation));
        }
        let first_operand = self.instructions.len() - operation.arity();
        let is_constant = |operand: &Instruction| matches!(operand, Instruction::Constant(_));
        if self.instructions[first_operand..].iter().all(is_constant) && self.fold(operation) {
            self.instructions.truncate(first_operand);
            self.use_last_constant();
        } else {
            self.push(Instruction::Apply(operation));
        }
    }

    fn fold(&mut self, operation: Operation) -> bool {
        let Operation::BuiltIn(operation) = operation else { return false };
        let (rules, constants) = (folding(self.rules), self.constants.values());
        let operands = &constants[constants.len() - operation.arity()..];
        constants.len() <= MAX_FOLDED_CONSTANTS
            && operands.iter().all(|operand| rules.check(operand).is_ok())
            && self.constants.fold(operation, &rules)
    }

    pub(super) fn raise(&mut self, error: Error) {
        let error = self.defer(error);
        self.push(Instruction::Raise(error));
    }

    /// Keeps an error for an instruction to raise, which ends any unfinished `roundtoward/2`.
    pub(super) fn defer(&mut self, error: Error) -> ErrorIndex {
        self.open_modes = 0;
        self.errors.push(error);
        ErrorIndex(self.errors.len() as u32 - 1)
    }

    /// The check refuses nothing from a compiler unless an index outgrew 32 bits.
    pub(super) fn finish(
        self,
        purpose: Purpose,
        procedures: Vec<Procedure>,
    ) -> Result<Bytecode, Malformed> {
        let assembly = Assembly {
            instructions: self.instructions.into_boxed_slice(),
            constants: self.constants.take_values(),
            errors: self.errors.into(),
            procedures: procedures.into(),
        };
        assembly.check(purpose)
    }
}
