//! Offers calls to the unit, and keeps those that it takes in choice points.

use std::sync::atomic::Ordering::Relaxed;

use smallvec::SmallVec;
use wamalu::hand_over::{Call, Clauses, Definition, Engine, Procedure, Step};
use wamalu::{Host, Kind, View};

use super::glue::{view, UNIT};
use super::{machine_state::MachineState, predicates::Predicates, Machine, INTERRUPT};
use crate::{forms::Number, offset_table::OffsetTable, parser::ast::Fixnum, types::*};

/// The addresses of two instructions.
const RESUME_IN_UNIT: usize = 4;
const END_RERUN: usize = 5;

#[derive(Debug)]
struct Taken {
    call: Call,
    /// The address of its predicate's own code.
    code: usize,
    /// The place of its choice point on the stack.
    choice: usize,
}

/// The calls that have choice points, oldest first.
#[derive(Debug, Default)]
pub(crate) struct TakenCalls(Vec<Taken>);

impl TakenCalls {
    /// Drops the calls whose choice points a cut or an exception has removed.
    #[inline(always)]
    pub(super) fn cut_to(&mut self, choice: usize) {
        while self.0.last().is_some_and(|it| it.choice > choice) {
            self.drop_newest();
        }
    }

    #[cold]
    fn drop_newest(&mut self) {
        self.0.pop();
    }
}

/// The machine as the hand-over's engine. It binds nothing yet, since a choice point may have to
/// come first.
struct Caller<'a> {
    machine: &'a MachineState,
    predicates: &'a mut Predicates,
    answer: SmallVec<[(HeapCellValue, wamalu::Number); 4]>,
}

impl Host for Caller<'_> {
    type Term = HeapCellValue;

    #[inline(always)]
    fn with_view<R>(&self, cell: &HeapCellValue, look: impl FnOnce(View<'_>) -> R) -> R {
        let cell = self.machine.resolve(*cell);
        match (Number::try_from((cell, &self.machine.arena.f64_tbl)), cell.get_tag()) {
            (Ok(Number::Rational(_)), _) => look(View::Other),
            (Ok(number), _) => look(view(&number)),
            // An attributed variable has another tag.
            (_, HeapCellValueTag::Var | HeapCellValueTag::StackVar) => look(View::Unbound),
            _ => look(View::Other),
        }
    }

    fn argument(&self, _: &HeapCellValue, _: usize) -> HeapCellValue {
        unreachable!("nothing views as a structure")
    }

    fn unify(&mut self, output: &mut HeapCellValue, value: wamalu::Number) -> bool {
        self.answer.push((self.machine.resolve(*output), value));
        true
    }

    /// The flag stays set, so Scryer throws its ball as soon as it has the call back.
    fn is_interrupted(&mut self) -> bool {
        INTERRUPT.load(Relaxed)
    }
}

impl Engine for Caller<'_> {
    fn define(&mut self, name: &str, arity: usize, clauses: &mut Clauses<'_>) -> Definition {
        self.predicates.define((name, arity), &self.machine.arena.code_index_tbl, clauses)
    }

    fn are_plain(&self, outputs: &[HeapCellValue]) -> bool {
        let cell = |index: usize| self.machine.resolve(outputs[index]);
        (0..outputs.len()).all(|i| (0..i).all(|j| cell(i) != cell(j)))
    }

    fn can_hold(&self, number: &wamalu::Number) -> bool {
        matches!(number.kind(), Kind::Integer | Kind::Float)
    }
}

impl Machine {
    /// The first instruction of a predicate on numbers. Its own code follows.
    #[inline(never)]
    pub(super) fn offer(&mut self, index: usize) {
        self.machine_st.p += 1;
        self.indices.taken_calls.cut_to(self.machine_st.b);
        let table = &self.machine_st.arena.code_index_tbl;
        if let Some((procedure, arity)) = self.indices.predicates.wanting(index, table) {
            self.start_in_unit(&procedure, arity);
        }
    }

    #[inline(never)]
    fn start_in_unit(&mut self, procedure: &Procedure, arity: usize) {
        // The unit counts no inferences.
        if !self.machine_st.cwil.is_empty() {
            return;
        }
        let (machine, predicates) = (&self.machine_st, &mut self.indices.predicates);
        let caller = &mut Caller { machine, predicates, answer: SmallVec::new() };
        let arguments = &machine.registers[1..=arity];
        if let Some(call) = UNIT.with_borrow(|unit| procedure.offer(unit, caller, arguments)) {
            self.machine_st.num_of_args = arity;
            self.take_answer(call, self.machine_st.p);
        }
    }

    /// Backtracking has come to a taken call's choice point.
    #[inline(never)]
    pub(super) fn resume_in_unit(&mut self) {
        self.indices.taken_calls.cut_to(self.machine_st.b);
        let Taken { call, code, .. } = self.indices.taken_calls.0.pop().expect("it has a call");
        self.trust_me();
        self.take_answer(call, code);
    }

    fn take_answer(&mut self, mut call: Call, code: usize) {
        let (machine, predicates) = (&self.machine_st, &mut self.indices.predicates);
        let mut caller = Caller { machine, predicates, answer: SmallVec::new() };
        let arguments = &mut SmallVec::<[_; 8]>::from(&machine.registers[1..=machine.num_of_args]);
        let step = UNIT.with_borrow_mut(|unit| call.next_answer(unit, &mut caller, arguments));
        let answer = caller.answer;
        if let Step::More | Step::Declined { .. } = step {
            self.push_unit_choice();
            self.indices.taken_calls.0.push(Taken { call, code, choice: self.machine_st.b });
        }
        let machine = &mut self.machine_st;
        if let Step::Declined { .. } = step {
            // Scryer's own answers come back through `end_rerun`.
            machine.allocate(1);
            let choice = Fixnum::build_with_checked(machine.b as i64).expect("a stack is smaller");
            machine.stack.index_and_frame_mut(machine.e)[1] = fixnum_as_cell!(choice);
            machine.cp = END_RERUN;
            return machine.execute_at_index(machine.num_of_args, code);
        }
        for (output, value) in answer {
            match machine.import(&value).expect("it can be held") {
                Number::Fixnum(x) => machine.unify_fixnum(x, output),
                Number::Integer(x) => machine.unify_big_int(x, output),
                Number::Rational(x) => machine.unify_rational(x, output),
                Number::Float(x) => {
                    let x = machine.arena.f64_tbl.build_with(x);
                    machine.unify_f64(x, output)
                }
            }
        }
        machine.fail = step == Step::Failed;
        machine.p = machine.cp;
    }

    fn push_unit_choice(&mut self) {
        let machine = &mut self.machine_st;
        let (arity, choice) =
            (machine.num_of_args, machine.stack.allocate_or_frame(machine.num_of_args));
        let frame = machine.stack.index_or_frame_mut(choice);
        (0..arity).for_each(|index| frame[index] = machine.registers[index + 1]);
        machine.hb = machine.heap.cell_len();
        let saved = &mut frame.prelude;
        (saved.bp, saved.boip, saved.biip) = (RESUME_IN_UNIT, 0, 0);
        (saved.e, saved.cp, saved.b, saved.b0) = (machine.e, machine.cp, machine.b, machine.b0);
        (saved.tr, saved.h) = (machine.tr, machine.hb);
        saved.attr_var_queue_len = machine.attr_var_init.attr_var_queue.len();
        machine.b = choice;
    }

    /// Passes over an answer that the unit has given already.
    #[inline(never)]
    pub(super) fn end_rerun(&mut self) {
        let (machine, calls) = (&mut self.machine_st, &mut self.indices.taken_calls.0);
        let choice = machine.stack.index_and_frame(machine.e)[1].get_value() as usize;
        let found = calls.binary_search_by_key(&choice, |it| it.choice);
        machine.fail = found.is_ok_and(|at| !calls[at].call.is_new_answer());
        if !machine.fail {
            if machine.b == choice {
                machine.b = machine.stack.index_or_frame(choice).prelude.b;
            }
            machine.deallocate();
            machine.p = machine.cp;
        }
    }
}
