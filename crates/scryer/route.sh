#!/bin/sh
# Usage: route.sh SOURCE
# Edits an unchanged copy of Scryer Prolog 0.10, so that its arithmetic runs in the unit.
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

cp "$here/glue.rs" "$here/formula.rs" src/machine
edit src/machine/mod.rs before 'mod gc;' 'pub mod formula; mod glue;'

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
