//! The clauses of one predicate, in one mode, as a procedure.

use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Local, Procedure, ProcedureIndex};

use super::assembler::{Assembler, Content, Operand, Target};
use super::call_graph::CallGraph;
use super::choices::{Alternative, Cause};
use super::cursor::Cursor;
use super::writer::ClauseWriter;
use crate::compile::predicate::prove::{Case, Lookup, Plan, Rivals, RowCase, TEMPLATE};
use crate::compile::predicate::refusal::{Reason, Refusal};
use crate::compile::predicate::signature::{Parameter, Signature, Sort};

pub(super) struct ProcedureWriter<'a, 'c> {
    pub(super) code: &'a mut Assembler<'c>,
    pub(super) call_graph: &'a mut CallGraph,
    pub(super) index: ProcedureIndex,
    pub(super) signature: &'a Signature,
}

impl ProcedureWriter<'_, '_> {
    pub(super) fn write(mut self, plan: &Plan) -> Result<Procedure, Refusal> {
        self.code.start_procedure(self.signature.inputs);
        if let Some(argument) = plan.wrapped_key {
            self.unwrap_key(argument).map_err(|it| self.refusal(None, it))?;
        }
        self.chain(&plan.before, plan.lookup.is_some())?;
        if let Some(lookup) = &plan.lookup {
            let after = if plan.after.is_empty() { Target::FAIL } else { self.code.target() };
            let reaches_its_end = self.code.is_reachable() && self.lookup(lookup, after)?;
            self.place_unless_failure(after);
            self.chain(if reaches_its_end { &plan.after } else { &[] }, false)?;
        }
        self.code.jump(Target::FAIL);
        let (start, locals) = self.code.finish_procedure().map_err(|it| self.refusal(None, it))?;
        Ok(Procedure {
            name: self.signature.to_string().into(),
            start,
            inputs: self.signature.inputs as u32,
            locals,
            results: self.signature.results.len() as u32,
        })
    }

    fn refusal(&self, clause: Option<usize>, reason: Reason) -> Refusal {
        Refusal::new(self.signature.pattern.predicate.clone(), clause, reason)
    }

    /// If that argument is a number, starts the call again with it as one.
    fn unwrap_key(&mut self, argument: usize) -> Result<(), Reason> {
        let mut callee = self.signature.clone();
        let Parameter::Input(key) = &mut callee.pattern.arguments[argument] else { return Ok(()) };
        key.sort = Sort::Number;
        let (key, is_a_list) = (key.local, self.code.target());
        self.code.jump_unless_number(&Operand::Word(key), is_a_list);
        for input in (0..callee.inputs as u32).map(Local) {
            self.code.push_as(
                &Operand::Word(input),
                if input == key { Sort::Number } else { Sort::Word },
            );
        }
        self.call_graph.note_last_call(self.signature, &callee);
        let callee = self.call_graph.procedure_for(callee)?;
        self.code.emit(Instruction::Execute(callee));
        self.call_graph.note(self.index, 0, vec![Cause::Callee(callee)]);
        self.code.place(is_a_list);
        Ok(())
    }

    fn place_unless_failure(&mut self, target: Target) {
        if target != Target::FAIL {
            self.code.place(target);
        }
    }

    /// Each clause fails to the next, and the last to what follows, if anything does.
    fn chain(&mut self, cases: &[Case], is_followed: bool) -> Result<(), Refusal> {
        for (place, Case { number, clause, rivals }) in cases.iter().enumerate() {
            if !self.code.is_reachable() {
                break;
            }
            let is_last = place + 1 == cases.len() && !is_followed;
            let next = if is_last { Target::FAIL } else { self.code.target() };
            let mut writer = ClauseWriter::new(self.code, self.call_graph, self.signature, clause);
            if !is_last {
                writer.add_choice(next, Alternative::Rivals(rivals.clone()));
            }
            let causes = writer.lower().map_err(|it| self.refusal(Some(*number), it))?;
            self.call_graph.note(self.index, *number, causes);
            self.place_unless_failure(next);
        }
        Ok(())
    }

    /// A loop over the rows that match, each of which goes to its template. It says whether a call
    /// can get past them all.
    fn lookup(&mut self, lookup: &Lookup, after: Target) -> Result<bool, Refusal> {
        self.code.start_clause();
        let cursor = Cursor::at_first_row(self.code, lookup, after);
        let [each_row, next_row] = [(); 2].map(|()| self.code.target());
        let starts: Vec<_> = lookup.cases.iter().map(|_| self.code.target()).collect();
        self.code.expect_jumps_to(each_row);
        self.code.place(each_row);
        cursor.jump_if_past_the_end(self.code, after);
        if let [only] = starts[..] {
            self.code.jump(only);
        } else {
            let selector = self.code.local(Content::Selector(0));
            cursor.load(self.code, TEMPLATE, selector);
            let cases: Vec<_> = (0..).map(Operand::integer).zip(starts.iter().copied()).collect();
            self.code.switch(selector, &cases);
        }
        // Rows are tried in order, so none is reached past one that takes every call and never fails.
        let (mut is_blocked, past_the_rows) = (false, self.code.target());
        for (case, start) in lookup.cases.iter().zip(starts) {
            self.code.place(start);
            if is_blocked {
                self.code.jump(Target::FAIL);
                continue;
            }
            let retry = self.code.target();
            self.template(case, &cursor, retry, (after != Target::FAIL).then_some(past_the_rows))?;
            is_blocked = case.is_unkeyed && !self.code.is_used(retry);
            self.code.place(retry);
            self.code.jump(next_row);
        }
        self.code.place(past_the_rows);
        self.code.jump(after);
        self.code.place(next_row);
        cursor.advance(self.code);
        self.code.jump(each_row);
        Ok(!is_blocked || self.code.is_used(past_the_rows))
    }

    fn template(
        &mut self,
        case: &RowCase,
        cursor: &Cursor,
        retry: Target,
        after: Option<Target>,
    ) -> Result<(), Refusal> {
        let clause = &case.template.clause;
        let mut writer = ClauseWriter::new(self.code, self.call_graph, self.signature, clause);
        // Being each clause's first local, the row keeps its place.
        writer.code.local(Content::Row);
        for &(variable, field) in &case.template.loads {
            cursor.fetch(writer.code, field);
            writer.store(variable, Sort::Number);
        }
        if let Some(after) = after {
            writer.add_choice(after, Alternative::Rivals(case.rivals_after.clone()));
        }
        let rest = match &case.rivals_in_table {
            Rivals::Always(reason) => Alternative::Rows(cursor.clone(), reason.clone()),
            rivals => Alternative::Rivals(rivals.clone()),
        };
        writer.add_choice(retry, rest);
        let causes = writer.lower().map_err(|it| self.refusal(Some(case.number), it))?;
        self.call_graph.note(self.index, case.number, causes);
        Ok(())
    }
}
