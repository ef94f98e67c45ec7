//! Where failure goes, at each point of a clause.
//!
//! The compiler keeps the chain of choices that Prolog would keep at run time. Each has code that
//! takes its next alternative or passes on to the choice before, so to fail is to jump to the latest.
//! Only a call leaves anything on the machine's stack of choice points.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use wamalu_opcode::{Comparison, Instruction, Local, ProcedureIndex};

use super::assembler::{Assembler, Content, Operand, Target};
use super::cursor::Cursor;
use crate::compile::predicate::clause::Position;
use crate::compile::predicate::prove::Rivals;
use crate::compile::predicate::refusal::Reason;

/// A choice of one clause. A later choice has a greater one than those before it in its chain.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ChoiceId(usize);

impl ChoiceId {
    /// The end of every chain.
    pub(super) const NONE: Self = Self(0);
}

/// What a choice may still have to try once the clause has succeeded.
#[derive(Clone)]
pub(super) enum Alternative {
    /// Nothing, as of a condition's second branch.
    Nothing,
    /// Later clauses, a later branch or an endless range.
    Rivals(Rivals),
    /// The rest of a range, unless the counter is at this last value.
    Range(Local, Operand),
    /// The rows of a table that match, if there are any after the present one.
    Rows(Cursor, Reason),
    /// The callee's, if it has left a choice point.
    Redo(ProcedureIndex),
    /// Those of the chain whose index is in this local.
    Join(Local, Vec<ChoiceId>),
}

/// Why a clause may succeed and leave a choice point.
pub(super) enum Cause {
    Own(Reason),
    /// It does so if that procedure does.
    Callee(ProcedureIndex),
}

struct Choice {
    retry: Target,
    alternative: Alternative,
    previous: ChoiceId,
    /// How many calls in the chain may have left choice points.
    calls: usize,
    /// Set if the chain has an alternative whatever happens at run time.
    always: Option<Reason>,
}

pub(super) struct Choices {
    all: Vec<Choice>,
    pub(super) causes: Vec<Cause>,
}

impl Choices {
    pub(super) fn new() -> Self {
        let none = Choice {
            retry: Target::FAIL,
            alternative: Alternative::Nothing,
            previous: ChoiceId::NONE,
            calls: 0,
            always: None,
        };
        Self { all: vec![none], causes: Vec::new() }
    }

    pub(super) fn add(
        &mut self,
        previous: ChoiceId,
        retry: Target,
        alternative: Alternative,
    ) -> ChoiceId {
        let Choice { calls, always, .. } = &self.all[previous.0];
        let calls = calls + usize::from(matches!(alternative, Alternative::Redo(_)));
        let always = match &alternative {
            Alternative::Rivals(Rivals::Always(reason)) if always.is_none() => Some(reason.clone()),
            _ => always.clone(),
        };
        self.all.push(Choice { retry, alternative, previous, calls, always });
        ChoiceId(self.all.len() - 1)
    }

    /// Where to jump in order to fail.
    pub(super) fn retry(&self, choice: ChoiceId) -> Target {
        self.all[choice.0].retry
    }

    pub(super) fn previous(&self, choice: ChoiceId) -> ChoiceId {
        self.all[choice.0].previous
    }

    /// The chain without those of its latest choices that are shut out at a position.
    pub(super) fn pruned(&self, mut choice: ChoiceId, position: Position) -> ChoiceId {
        while matches!(self.all[choice.0].alternative, Alternative::Rivals(Rivals::ShutOutFrom(it)) if it <= position)
        {
            choice = self.previous(choice);
        }
        choice
    }

    /// The local for the height of the choice points before a call that follows this choice.
    pub(super) fn mark_after(&self, code: &mut Assembler<'_>, choice: ChoiceId) -> Local {
        code.local(Content::Mark(self.all[choice.0].calls))
    }

    /// Drops the choice points of the calls that follow `barrier` in a chain.
    pub(super) fn cut(&self, code: &mut Assembler<'_>, latest: ChoiceId, barrier: ChoiceId) {
        if self.all[latest.0].calls > self.all[barrier.0].calls {
            let mark = self.mark_after(code, barrier);
            code.emit(Instruction::Recall(mark));
            code.emit(Instruction::Cut);
        }
    }

    /// Places the targets by which several chains arrive at a position, and makes one chain of them,
    /// so that what follows is compiled once.
    pub(super) fn join(
        &mut self,
        code: &mut Assembler<'_>,
        position: Position,
        arrivals: &[(ChoiceId, Target)],
    ) -> Result<ChoiceId, Reason> {
        if let [(choice, target)] = *arrivals {
            code.place(target);
            return Ok(choice);
        }
        let chains = || arrivals.iter().map(|it| &self.all[it.0.0]);
        let calls = chains().map(|it| it.calls).max().unwrap_or(0);
        let always = chains().map(|it| it.always.clone()).reduce(Option::and).flatten();
        let selector = code.local(Content::Selector(position));
        let (retry, joined, mut cases) = (code.target(), code.target(), Vec::new());
        for (index, (chain, &(_, target))) in chains().zip(arrivals).enumerate() {
            code.place(target);
            code.assign(selector, &Operand::integer(index));
            // A cut after the join may use any mark of the chain with the most calls.
            code.spend(calls - chain.calls)?;
            for call in chain.calls..calls {
                let mark = code.local(Content::Mark(call));
                store_mark(code, mark);
            }
            code.expect_jumps_to(retry);
            code.jump(joined);
            cases.push((Operand::integer(index), chain.retry));
        }
        code.place(retry);
        code.switch(selector, &cases);
        code.place(joined);
        let alternative = Alternative::Join(selector, arrivals.iter().map(|it| it.0).collect());
        self.all.push(Choice { retry, alternative, previous: ChoiceId::NONE, calls, always });
        Ok(ChoiceId(self.all.len() - 1))
    }

    /// At the end of the clause, goes to `open` if a chain has an alternative left, and notes why it
    /// may. Where that is known at compile time, this comes to a jump or to nothing.
    pub(super) fn jump_if_open(
        &mut self,
        code: &mut Assembler<'_>,
        latest: ChoiceId,
        open: Target,
    ) {
        // Chains that were joined share their earlier choices, and each of those is tested once.
        let mut untested = BTreeMap::from([(latest, code.target())]);
        while let Some((id, target)) = untested.pop_last() {
            code.place(target);
            if id == ChoiceId::NONE {
                break;
            }
            code.charge(1);
            let choice = &self.all[id.0];
            let mut test_of =
                |code: &mut Assembler<'_>, id| *untested.entry(id).or_insert_with(|| code.target());
            if let Some(reason) = &choice.always {
                self.causes.push(Cause::Own(reason.clone()));
                code.jump(open);
                continue;
            }
            match &choice.alternative {
                Alternative::Nothing
                | Alternative::Rivals(Rivals::ShutOutFrom(_))
                | Alternative::Rivals(Rivals::Always(_)) => {}
                Alternative::Rivals(Rivals::IfKey(input, keys, reason)) => {
                    self.causes.push(Cause::Own(reason.clone()));
                    code.charge(keys.len());
                    for key in keys.iter().cloned().map(Operand::Constant) {
                        code.jump_if_identical(
                            [&Operand::in_local(input.local, input.sort), &key],
                            open,
                        );
                    }
                }
                Alternative::Range(counter, last) => {
                    self.causes.push(Cause::Own(Reason::Enumerates));
                    code.test(&Operand::Local(*counter), Comparison::GreaterOrEqual, last, open);
                }
                Alternative::Rows(cursor, reason) => {
                    self.causes.push(Cause::Own(reason.clone()));
                    cursor.jump_if_rows_are_left(code, open);
                }
                Alternative::Redo(callee) => {
                    self.causes.push(Cause::Callee(*callee));
                    let mark = self.mark_after(code, choice.previous);
                    jump_if_above_mark(code, mark, open);
                }
                Alternative::Join(selector, chains) => {
                    let case = |(index, &id)| (Operand::integer(index), test_of(code, id));
                    let cases: Vec<_> = chains.iter().enumerate().map(case).collect();
                    code.switch(*selector, &cases);
                    continue;
                }
            }
            let previous = test_of(code, choice.previous);
            code.jump(previous);
        }
    }
}

pub(super) fn store_mark(code: &mut Assembler<'_>, mark: Local) {
    code.emit(Instruction::Mark);
    code.emit(Instruction::Store(mark));
}

/// Goes to the target if choice points have been left since a mark was stored.
pub(super) fn jump_if_above_mark(code: &mut Assembler<'_>, mark: Local, target: Target) {
    code.emit(Instruction::Mark);
    code.emit(Instruction::Recall(mark));
    code.branch(target, Instruction::Match);
}
