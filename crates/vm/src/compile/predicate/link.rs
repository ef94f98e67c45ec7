//! One program from a predicate and all that it calls, each in every mode that is reached.

use alloc::collections::BTreeMap;
use alloc::string::ToString;
use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Label, Local, Procedure, ProcedureIndex, Purpose, Register};
use wamalu_value::Rules;

use super::clause::{Clause, Functor, Step};
use super::context::Context;
use super::lower::lower;
use super::refusal::{Reason, Refusal};
use super::signature::{Mode, Signature};
use crate::compile::emit::{Bytecode, Emitter};
use crate::evaluate::Stack;

/// Each predicate's clauses, or why it can never be compiled.
pub(super) type Definitions = BTreeMap<Functor, Result<Vec<Clause>, Refusal>>;

/// Its registers are the predicate's arguments.
pub(super) fn link(
    definitions: &Definitions,
    rules: &Rules,
    stack: &mut Stack,
    name: &str,
    modes: &[Mode],
) -> Result<Bytecode, Refusal> {
    let root = Signature::of_modes(name, modes);
    let too_large =
        Refusal { predicate: root.predicate.clone(), clause: None, reason: Reason::TooLarge };
    let mut context = Context::new(Emitter::new(rules, stack));
    let entry = context.procedure_for(root).map_err(|_| too_large.clone())?;
    main(&mut context.code, entry, modes);
    let mut procedures: Vec<Procedure> = Vec::new();
    while let Some(signature) = context.signatures.get(procedures.len()).cloned() {
        let clauses = clauses_of(definitions, &signature.predicate)?;
        procedures.push(lower(&mut context, &signature, clauses)?);
    }
    context.code.finish(Purpose::Goals, procedures).map_err(|_| too_large)
}

fn main(code: &mut Emitter<'_>, entry: ProcedureIndex, modes: &[Mode]) {
    let registers =
        |wanted| (0..).zip(modes).filter(move |it| *it.1 == wanted).map(|it| Register(it.0));
    code.instructions.extend(registers(Mode::In).map(Instruction::Load));
    code.push(Instruction::Call(entry, Label::FAIL));
    for (result, register) in (0..).zip(registers(Mode::Out)) {
        code.instructions
            .extend([Instruction::Recall(Local(result)), Instruction::Unify(register)]);
    }
    code.push(Instruction::Return(0));
}

/// A predicate's clauses, if all that they call is defined too.
fn clauses_of<'a>(
    definitions: &'a Definitions,
    predicate: &Functor,
) -> Result<&'a [Clause], Refusal> {
    let refusal = |clause, reason| Refusal { predicate: predicate.clone(), clause, reason };
    let definition = definitions.get(predicate).ok_or_else(|| refusal(None, Reason::Undefined))?;
    let clauses = definition.as_ref().map_err(Refusal::clone)?;
    for (index, clause) in clauses.iter().enumerate() {
        for step in &clause.steps {
            if let Step::Call(callee, _) = step
                && !definitions.contains_key(callee)
            {
                let reason = Reason::Calls { name: callee.name.to_string(), arity: callee.arity };
                return Err(refusal(Some(index), reason));
            }
        }
    }
    Ok(clauses)
}
