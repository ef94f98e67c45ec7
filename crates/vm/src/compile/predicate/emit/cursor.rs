//! The code that steps through those rows of a table that match a call.

use alloc::vec::Vec;

use wamalu_opcode::Comparison::{Equal, GreaterOrEqual, Less, NotEqual};
use wamalu_opcode::{BuiltIn, Class, FieldIndex, Instruction, Local, TableIndex};

use super::assembler::{Assembler, Content, Operand, Target};
use crate::compile::predicate::prove::{DIRECTORY, Lookup, SUCCESSOR};
use crate::table::Table;

#[derive(Clone)]
pub(super) struct Cursor {
    table: TableIndex,
    /// Holds the present row.
    row: Local,
    /// The inputs to search by for the next row. If all rows have keys for the same inputs, each
    /// names its successor, and no search is needed.
    keys: Option<Vec<Local>>,
}

fn constant(value: i64) -> Operand {
    Operand::Constant(value.into())
}

impl Cursor {
    /// If no row matches, it is past the end, or the code goes to `otherwise`.
    pub(super) fn at_first_row(
        code: &mut Assembler<'_>,
        lookup: &Lookup,
        otherwise: Target,
    ) -> Self {
        let (table, row) = (code.emitter.table(&lookup.table), code.local(Content::Row));
        if let Some(range) = &lookup.directory {
            let (key, least) = (&Operand::Local(lookup.keys[0]), &constant(range.start));
            code.push(key);
            code.branch(otherwise, |label| Instruction::Check(Class::Integer, label));
            code.test(key, GreaterOrEqual, least, otherwise);
            code.test(key, Less, &constant(range.end), otherwise);
            code.apply(BuiltIn::Subtract, [key, least]);
            code.emit(Instruction::Fetch(table, DIRECTORY));
        } else {
            find(code, table, &constant(Table::NO_ROW), &lookup.keys);
        }
        code.emit(Instruction::Store(row));
        Self { table, row, keys: (lookup.table.indexes.len() > 1).then(|| lookup.keys.clone()) }
    }

    /// Pushes a field of the present row.
    pub(super) fn fetch(&self, code: &mut Assembler<'_>, field: FieldIndex) {
        code.emit(Instruction::Recall(self.row));
        code.emit(Instruction::Fetch(self.table, field));
    }

    pub(super) fn load(&self, code: &mut Assembler<'_>, field: FieldIndex, local: Local) {
        self.fetch(code, field);
        code.emit(Instruction::Store(local));
    }

    fn push_next_row(&self, code: &mut Assembler<'_>) {
        match &self.keys {
            Some(keys) => find(code, self.table, &Operand::Local(self.row), keys),
            None => self.fetch(code, SUCCESSOR),
        }
    }

    pub(super) fn advance(&self, code: &mut Assembler<'_>) {
        self.push_next_row(code);
        code.emit(Instruction::Store(self.row));
    }

    pub(super) fn jump_if_past_the_end(&self, code: &mut Assembler<'_>, target: Target) {
        code.test(&Operand::Local(self.row), NotEqual, &constant(Table::NO_ROW), target);
    }

    pub(super) fn jump_if_rows_are_left(&self, code: &mut Assembler<'_>, target: Target) {
        self.push_next_row(code);
        code.push(&constant(Table::NO_ROW));
        code.branch(target, |label| Instruction::Test(Equal, label));
    }
}

fn find(code: &mut Assembler<'_>, table: TableIndex, after: &Operand, keys: &[Local]) {
    code.push(after);
    keys.iter().for_each(|&key| code.emit(Instruction::Recall(key)));
    code.emit(Instruction::Find(table, keys.len() as u8));
}
