//! `=/2`, and the comparisons of terms.

use std::collections::HashSet;

use wamalu::ErrorKind;
use wamalu::text::{NodeId, Term};

use super::host::{Alias, Terms};

/// Whether two terms unify. It is an error if one would have to contain itself.
pub fn terms(terms: &mut Terms<'_>, left: NodeId, right: NodeId) -> Result<bool, ErrorKind> {
    let (mut pending, mut seen) = (vec![(left, right)], HashSet::new());
    while let Some((left, right)) = pending.pop() {
        let (left, right) = (terms.resolve(left), terms.resolve(right));
        let is_hidden = |index: usize| terms.tree.variables()[index].starts_with('_');
        let (variable, value) = match (terms.term(left), terms.term(right)) {
            (one, other) if one == other || !seen.insert((left, right)) => continue,
            (Term::Variable(index), other) if !matches!(other, Term::Variable(it) if is_hidden(it)) => {
                (index, right)
            }
            (_, Term::Variable(index)) => (index, left),
            (Term::Compound(name, these), Term::Compound(other, those))
                if (name, these.len()) == (other, those.len()) =>
            {
                pending.extend(these.iter().copied().zip(those.iter().copied()).rev());
                continue;
            }
            _ => return Ok(false),
        };
        if occurs(terms, variable, value) {
            return Err(ErrorKind::CyclicTerm);
        }
        terms.bind(variable, Alias::Term(value));
    }
    Ok(true)
}

/// `==/2`, `\==/2` or `\=/2`. Terms are identical if they unify without binding anything. For `\=/2`,
/// a term that would have to contain itself counts as unifying.
pub fn test(terms: &mut Terms<'_>, name: &str, left: NodeId, right: NodeId) -> bool {
    let mark = terms.mark();
    let unified = self::terms(terms, left, right);
    let are_identical = unified == Ok(true) && terms.mark() == mark;
    terms.undo(mark);
    if name == "\\=" { unified == Ok(false) } else { are_identical == (name == "==") }
}

pub fn atom(terms: &mut Terms<'_>, node: NodeId, name: &'static str) -> bool {
    let Some(index) = terms.unbound(node) else {
        return terms.term(node) == Term::Compound(name, &[]);
    };
    terms.bind(index, Alias::Atom(name));
    true
}

fn occurs(terms: &Terms<'_>, variable: usize, root: NodeId) -> bool {
    let (mut pending, mut seen) = (vec![root], HashSet::new());
    while let Some(node) = pending.pop() {
        match terms.term(node) {
            Term::Variable(index) if index == variable => return true,
            Term::Compound(_, parts) if seen.insert(terms.resolve(node)) => pending.extend(parts),
            _ => {}
        }
    }
    false
}
