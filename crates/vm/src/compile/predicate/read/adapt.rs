//! Fits a stored clause to the flags and limits that it is compiled under, which may not be those
//! that it was added under.

use alloc::vec::Vec;

use wamalu_value::{Fault, Rules};

use crate::compile::predicate::clause::{Clause, Leaf, Statement, Token};
use crate::compile::predicate::refusal::Reason;
use crate::host::Error;

/// A number that the rules do not admit is an error in an expression, and elsewhere a refusal.
pub(super) fn adapt(clause: &mut Clause, rules: &Rules) -> Result<(), Reason> {
    let argument = |leaf: &mut Leaf| admit(leaf, rules).map_err(|_| Reason::NotANumber);
    let changes_order = clause.reverses_operands != rules.flags.reverses_operands();
    let expression = |tokens: &mut Vec<Token>| {
        if changes_order {
            *tokens = in_the_other_order(tokens);
        }
        for (place, token) in tokens.iter_mut().enumerate() {
            match token {
                Token::Leaf(leaf) => {
                    let Err(fault) = admit(leaf, rules) else { continue };
                    *token = Token::Error(Error::from_fault(fault));
                    tokens.truncate(place + 1);
                    break;
                }
                Token::Opaque => return Err(Reason::NotANumber),
                _ => {}
            }
        }
        Ok(())
    };
    clause.head.iter_mut().try_for_each(argument)?;
    clause.cells.as_flattened_mut().iter_mut().try_for_each(argument)?;
    for statement in &mut clause.body {
        match statement {
            Statement::Is(leaf, tokens) => argument(leaf).and_then(|()| expression(tokens))?,
            Statement::Compare(_, tokens) | Statement::Assign(_, tokens) => expression(tokens)?,
            Statement::Gather(_, leaf) => argument(leaf)?,
            Statement::Unify(left, right) => [left, right].into_iter().try_for_each(argument)?,
            Statement::Call(_, leaves) | Statement::Library(_, leaves) => {
                leaves.iter_mut().try_for_each(argument)?
            }
            _ => {}
        }
    }
    clause.reverses_operands = rules.flags.reverses_operands();
    Ok(())
}

fn admit(leaf: &mut Leaf, rules: &Rules) -> Result<(), Fault> {
    if let Leaf::Number(number) = leaf {
        *number = rules.admit(number.clone())?;
    }
    Ok(())
}

/// Reverses the operands of each operation. What is no operand keeps its place: the sides of a
/// comparison, and the parts of an expression that an error has cut short.
fn in_the_other_order(tokens: &[Token]) -> Vec<Token> {
    // A subexpression goes by the place of its last token.
    let (mut roots, mut operands_of) = (Vec::new(), Vec::new());
    for (place, token) in tokens.iter().enumerate() {
        let arity = if let Token::Apply(operation) = token { operation.arity() } else { 0 };
        let mut operands: Vec<usize> = roots.split_off(roots.len() - arity);
        // The mode of a `roundtoward/2` comes first in either order.
        if !operands.first().is_some_and(|&it| matches!(tokens[it], Token::Mode(_))) {
            operands.reverse();
        }
        operands_of.push(operands);
        roots.push(place);
    }
    let mut backwards = Vec::new();
    while let Some(place) = roots.pop() {
        backwards.push(&tokens[place]);
        roots.extend(&operands_of[place]);
    }
    backwards.into_iter().rev().cloned().collect()
}
