#!/bin/sh
# Usage: route.sh SOURCE
# Edits an unchanged copy of Scryer Prolog 0.10, so that its arithmetic and its predicates on numbers run in the unit.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
cd -- "$1"

# edit FILE HOW ANCHOR TEXT. The anchor must be on exactly one line. The text goes `before` that
# line, or `inside` the first block that opens from there on, or `instead` of the anchor.
edit() {
    count=$(grep -cF -- "$3" "$1" || true)
    if [ "$count" != 1 ]; then
        echo "route.sh: $1 has '$3' on ${count:-0} lines, not on one" >&2
        exit 1
    fi
    awk -v how="$2" -v anchor="$3" -v text="$4" '
        (at = index($0, anchor)) {
            if (how == "before") print text
            if (how == "instead") $0 = substr($0, 1, at - 1) text substr($0, at + length(anchor))
            is_waiting = how == "inside"
        }
        { print }
        is_waiting && /\{$/ { print text; is_waiting = 0 }
        END { exit is_waiting }' "$1" >"$1.new"
    mv "$1.new" "$1"
}

cp "$here"/*.rs src/machine
machine=src/machine/mod.rs
edit $machine before 'mod gc;' 'pub mod formula; mod glue; mod offers; pub mod predicates; mod source;'

# Terms that are built at run time.
edit src/machine/arithmetic_ops.rs inside 'fn arith_eval_by_metacall(' \
    'if let Some(answer) = self.ask_unit(|unit, it| { let cell = it.heap[term_loc]; unit.evaluate(it, &cell) }) { return answer; }'

# The new instruction: its type, its listing and its run.
template=build/instructions_template.rs
echo 'struct Formula;' >>$template
edit $template inside 'enum InstructionTemplate' \
    '#[strum_discriminants(strum(props(Name = "formula", Arity = "0")))] Formula(Box<Formula>),'
edit $template before 'Instruction::Gcd' 'Instruction::Formula(_) => functor!(atom!("formula")),'
edit src/lib.rs inside 'mod instructions' 'use crate::machine::formula::Formula;'
edit src/machine/dispatch.rs before 'Instruction::Gcd' \
    'Instruction::Formula(it) => try_or_throw!(self.machine_st, it.run(&mut self.machine_st)),'

# The compiler notes each operator, and puts the formula ahead of its own code.
compiler=src/arithmetic.rs
edit $compiler inside 'struct ArithmeticEvaluator' 'formula: crate::machine::formula::Formula,'
edit $compiler inside 'ArithmeticEvaluator {' 'formula: Default::default(),'
edit $compiler inside 'fn instr_from_clause' 'self.formula.apply(name, arity, &self.interm);'
edit $compiler instead 'fn compile_is' 'fn compile_operators'
cat >>$compiler <<'END'
impl<'a> ArithmeticEvaluator<'a> {
    pub(crate) fn compile_is(&mut self, term: &'a Term, place: GenContext, argument: usize) -> Result<ArithCont, ArithmeticError> {
        let mut own = self.compile_operators(term, place, argument)?;
        if let Some(formula) = std::mem::take(&mut self.formula).finish(&own) { own.0.push_front(formula); }
        Ok(own)
    }
}
END

# Whole predicates. The loader notes their clauses, and each write of a code index.
edit src/machine/machine_indices.rs inside 'pub struct IndexStore' \
    'pub(super) predicates: super::predicates::Predicates, pub(super) taken_calls: super::offers::TakenCalls,'
edit src/macros.rs inside 'IndexStore {' 'predicates: Default::default(), taken_calls: Default::default(),'
edit src/machine/compile.rs before 'for term in predicates.predicates.drain' \
    'let source = if settings.is_extensible { None } else { super::source::Source::of(&predicates.predicates) };'
edit src/machine/compile.rs before 'self.wam_prelude.code.extend(code);' \
    'let offer = self.note_predicate((predicates.compilation_target.module_name(), key), code_ptr, source); self.wam_prelude.code.extend(offer);'
edit src/offset_table.rs inside '  offset: CodeIndexOffset,' \
    'crate::machine::predicates::INDEX_WRITES.fetch_add(1, std::sync::atomic::Ordering::Relaxed);'

# A call that has lost its choice point is dropped before the next choice point is made.
for choice in try_me_else indexed_try; do
    edit $machine inside "fn $choice(" 'self.indices.taken_calls.cut_to(self.machine_st.b);'
done

# instruction METHOD VARIANT [OPERAND]
instruction() {
    edit $template inside 'enum InstructionTemplate' \
        "#[strum_discriminants(strum(props(Name = \"$1\", Arity = \"0\")))] $2${3:+(usize)},"
    edit $template before 'Instruction::Gcd' "Instruction::$2${3:+(_)} => functor!(atom!(\"$1\")),"
    edit src/machine/dispatch.rs before 'Instruction::Gcd' \
        "&Instruction::$2${3:+($3)} => { self.$1(${3:-}); step_or_fail!(self, ()); }"
}

# Three more instructions, of which the last two lie at fixed addresses.
instruction offer Offer index
instruction resume_in_unit ResumeInUnit
instruction end_rerun EndRerun
edit $machine instead 'self.code.len() + 4' 'self.code.len() + 6'
edit $machine before 'Instruction::ExecuteTermGreaterThan,' 'Instruction::ResumeInUnit, Instruction::EndRerun,'
