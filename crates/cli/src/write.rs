//! Terms as text that reads back the same.

use wamalu::text::{NodeId, Term, is_symbol_character, quote};
use wamalu::{ErrorKind, Flags};

use crate::input::MAX_LINE_BYTES;
use crate::report::Problem;
use crate::terms::Terms;

/// The highest priority that needs no brackets in an argument, and on the right of `=`.
const ARGUMENT: u16 = 999;
const VALUE: u16 = 699;

enum Piece<'a> {
    /// With the highest priority that it may have.
    Term(NodeId, u16),
    /// What follows an element of a list.
    Tail(NodeId),
    Mark(&'a str),
}

/// What an answer has bound these variables to, or `true`.
pub fn answer(terms: &Terms<'_>, variables: &[NodeId], flags: &Flags) -> Result<String, Problem> {
    let mut equations = Vec::new();
    for &node in variables {
        if let Term::Variable(index) = terms.tree.term(node)
            && terms.unbound(node) != Some(index)
        {
            let name = &terms.tree.variables()[index];
            equations.push(format!("{name} = {}", value(terms, node, flags)?));
        }
    }
    Ok(if equations.is_empty() { "true".to_owned() } else { equations.join(", ") })
}

/// What a node stands for, as `writeq/1` would put it on the right of `=`.
pub fn value(terms: &Terms<'_>, root: NodeId, flags: &Flags) -> Result<String, Problem> {
    use Piece::{Mark, Tail};
    let (mut text, mut pending) = (String::new(), vec![Piece::Term(root, VALUE)]);
    while let Some(piece) = pending.pop() {
        // Shared variables let a short goal build a term of any size.
        if text.len() > MAX_LINE_BYTES {
            return Err(Problem::of_kind(ErrorKind::TermSize, terms.tree.span(root)));
        }
        let (node, room) = match piece {
            Piece::Term(node, room) => (node, room),
            Mark(mark) => {
                append(&mut text, mark);
                continue;
            }
            Tail(tail) => {
                match terms.term(tail) {
                    Term::Compound("[]", []) => {}
                    Term::Compound(".", &[element, rest]) => {
                        pending.extend([Tail(rest), Piece::Term(element, ARGUMENT), Mark(",")]);
                    }
                    _ => pending.extend([Piece::Term(tail, ARGUMENT), Mark("|")]),
                }
                continue;
            }
        };
        let term = terms.term(node);
        // Pieces are pushed last first.
        match (term, term.priorities()) {
            (Term::Number(number), _) => append(&mut text, &number.display(flags).to_string()),
            (Term::Variable(index), _) => text += &terms.tree.variables()[index],
            (_, Some([priority, ..])) if priority > room => {
                pending.extend([Mark(")"), Piece::Term(node, priority), Mark("(")]);
            }
            (Term::Compound(name, &[left, right]), Some([_, left_room, right_room])) => {
                let gap = || Mark(if name.starts_with(char::is_alphabetic) { " " } else { "" });
                let operands = (Piece::Term(left, left_room), Piece::Term(right, right_room));
                pending.extend([operands.1, gap(), Mark(name), gap(), operands.0]);
            }
            // Before anything else, a sign could be read as part of a number or as a functor.
            (Term::Compound(name, &[operand]), Some(_))
                if terms.term(operand).priorities().is_none()
                    && !matches!(terms.term(operand), Term::Number(_)) =>
            {
                pending.extend([Piece::Term(operand, 0), Mark(name)]);
            }
            (Term::Compound(".", &[element, rest]), _) => {
                pending.extend([Mark("]"), Tail(rest), Piece::Term(element, ARGUMENT), Mark("[")]);
            }
            (Term::Compound("{}", &[inner]), _) => {
                pending.extend([Mark("}"), Piece::Term(inner, u16::MAX), Mark("{")]);
            }
            (Term::Compound(name, []), _) if room < ARGUMENT && is_operator(name, node) => {
                pending.extend([Mark(")"), Piece::Term(node, ARGUMENT), Mark("(")]);
            }
            (Term::Compound(name, arguments), _) => {
                append(&mut text, &quote(name).to_string());
                pending.extend(arguments.first().map(|_| Mark(")")));
                for (index, &argument) in arguments.iter().enumerate().rev() {
                    let mark = Mark(if index == 0 { "(" } else { "," });
                    pending.extend([Piece::Term(argument, ARGUMENT), mark]);
                }
            }
            _ => text.push('_'),
        }
    }
    Ok(text)
}

fn is_operator(name: &str, operand: NodeId) -> bool {
    (1..=2).any(|arity| Term::Compound(name, &[operand; 2][..arity]).priorities().is_some())
}

/// Keeps two symbols from reading as one.
fn append(text: &mut String, token: &str) {
    if text.ends_with(is_symbol_character) && token.starts_with(is_symbol_character) {
        text.push(' ');
    }
    *text += token;
}
