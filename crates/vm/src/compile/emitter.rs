//! Gathers instructions, and folds constants on the way.

use alloc::sync::Arc;
use alloc::vec::Vec;

use smallvec::SmallVec;
use wamalu_opcode::{
    Assembly, BuiltIn, Code, ConstantIndex, ErrorIndex, Instruction, Label, Malformed, Operation,
    Procedure, Purpose, TableIndex,
};
use wamalu_value::{Fault, Number, Rules, inline};

use crate::evaluate::MAX_LIVE_BYTES;
use crate::host::Error;
use crate::rules::general;
use crate::table::Table;

/// Checked bytecode with its constants.
pub(crate) type Bytecode = Code<Number, Error, Arc<Table>>;

/// Folding keeps to numbers this small and to this many constants, so that compiling stays quick
/// and programs small whatever the goal. The rest waits for run time.
const MAX_FOLDED_BITS: u64 = 1 << 14;
const MAX_FOLDED_CONSTANTS: usize = 1 << 12;

/// An operation on constants, which are in the order of their evaluation. `None` for an error, or for
/// too much work.
pub(super) fn fold<'a>(
    operation: BuiltIn,
    operands: impl IntoIterator<Item = &'a Number>,
    rules: &Rules,
) -> Option<Number> {
    let max_bits = rules.limits.max_bits().min(MAX_FOLDED_BITS);
    let rules = Rules { limits: rules.limits.with_max_bits(max_bits), ..*rules };
    let admitted = operands.into_iter().map(|it| rules.admit(it.clone()).ok());
    let mut operands: SmallVec<[_; 3]> = admitted.collect::<Option<_>>()?;
    if rules.flags.reverses_operands() {
        operands.reverse();
    }
    general::apply_if_short(operation, &operands, &rules)
}

pub(super) struct Emitter<'a> {
    pub(super) rules: &'a Rules,
    pub(super) instructions: SmallVec<[Instruction; 32]>,
    /// In order of use, so that the operands of a fold are always on top.
    constants: SmallVec<[Number; 16]>,
    /// Bytes of digits that only the constants hold.
    bytes: u64,
    errors: Vec<Error>,
    tables: Vec<Arc<Table>>,
    /// How many `roundtoward/2` are unfinished. Nothing within one is folded.
    open_modes: usize,
}

impl<'a> Emitter<'a> {
    pub(super) fn new(rules: &'a Rules) -> Self {
        let (instructions, constants, errors, tables) = Default::default();
        Self { rules, instructions, constants, bytes: 0, errors, tables, open_modes: 0 }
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
        self.bytes += inline::owned_bytes(&number);
        self.push_constant(number);
        if self.bytes <= MAX_LIVE_BYTES { Ok(()) } else { Err(Fault::TooManyBits) }
    }

    #[inline]
    fn push_constant(&mut self, number: Number) {
        self.push(Instruction::Constant(ConstantIndex(self.constants.len() as u32)));
        self.constants.push(number);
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
        if self.instructions[first_operand..].iter().all(is_constant)
            && let Some(result) = self.fold(operation)
        {
            self.instructions.truncate(first_operand);
            // Digits that the result shares with an operand are neither added nor taken off.
            self.bytes += inline::owned_bytes(&result);
            for operand in self.constants.drain(self.constants.len() - operation.arity()..) {
                self.bytes = self.bytes.saturating_sub(inline::owned_bytes(&operand));
            }
            self.push_constant(result);
        } else {
            self.push(Instruction::Apply(operation));
        }
    }

    fn fold(&self, operation: Operation) -> Option<Number> {
        let Operation::BuiltIn(operation) = operation else { return None };
        (self.constants.len() <= MAX_FOLDED_CONSTANTS).then_some(())?;
        fold(operation, &self.constants[self.constants.len() - operation.arity()..], self.rules)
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

    /// Keeps a procedure's table. As each has at most one, the index fits.
    pub(super) fn table(&mut self, table: &Arc<Table>) -> TableIndex {
        self.tables.push(table.clone());
        TableIndex((self.tables.len() - 1) as u16)
    }

    /// The check refuses nothing from a compiler unless an index outgrew 32 bits.
    pub(super) fn finish(
        self,
        purpose: Purpose,
        procedures: Vec<Procedure>,
    ) -> Result<Bytecode, Malformed> {
        let assembly = Assembly {
            instructions: self.instructions.into_boxed_slice(),
            constants: self.constants.into_boxed_slice(),
            errors: self.errors.into(),
            tables: self.tables.into(),
            procedures: procedures.into(),
        };
        assembly.check(purpose)
    }
}
