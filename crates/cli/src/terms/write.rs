//! Terms as text that reads back the same.

use std::collections::HashMap;

use wamalu::text::{NodeId, Operators, Term, is_symbol_character, quote};
use wamalu::{ErrorKind, Flags, Number};

use super::host::Terms;
use crate::console::input::MAX_LINE_BYTES;
use crate::console::report::Problem;

/// Where a term stands, which decides whether it needs brackets.
#[derive(Clone, Copy)]
pub enum Place {
    /// Of a compound term or a list.
    Argument,
    /// Of an operator, with the highest priority that it allows.
    Operand(u16),
}

impl Place {
    const RIGHT_OF_EQUALS: Self = Self::Operand(699);

    fn room(self) -> u16 {
        if let Self::Operand(room) = self { room } else { 999 }
    }
}

#[derive(Clone, Copy)]
enum Piece<'a> {
    Term(NodeId, Place),
    /// What follows an element of a list.
    Tail(NodeId),
    Name(&'a str),
    Mark(&'a str),
}

pub struct Writer<'a> {
    pub terms: &'a Terms<'a>,
    pub operators: &'a Operators,
    pub flags: Flags,
}

impl Writer<'_> {
    /// What an answer has bound these variables to, or `true`.
    pub fn answer(&self, variables: &[NodeId]) -> Result<String, Problem> {
        let (terms, names) = (self.terms, self.terms.tree.variables());
        let equations = |rename: &mut dyn FnMut(usize) -> Option<String>| {
            let mut equations = Vec::new();
            for &node in variables {
                if let Term::Variable(index) = terms.tree.term(node)
                    && terms.unbound(node) != Some(index)
                {
                    let rename = |leaf| rename(terms.unbound(leaf).filter(|&it| names[it] == "_")?);
                    let value = self.renaming(node, Place::RIGHT_OF_EQUALS, rename)?;
                    equations.push(format!("{} = {value}", names[index]));
                }
            }
            Ok(if equations.is_empty() { "true".to_owned() } else { equations.join(", ") })
        };
        let mut counts = HashMap::<usize, usize>::new();
        let plain = equations(&mut |index| {
            *counts.entry(index).or_default() += 1;
            None
        });
        if counts.values().all(|&count| count == 1) {
            return plain;
        }
        // Each `_` reads as a new variable, so one that is written twice needs a name of its own.
        let longest =
            names.iter().map(|name| name.len() - name.trim_start_matches('_').len()).max();
        let lead = "_".repeat(longest.unwrap_or_default() + 1);
        equations(&mut |index| (counts[&index] > 1).then(|| format!("{lead}{index}")))
    }

    /// What a node stands for, as `writeq/1` would put it.
    pub fn term(&self, root: NodeId, place: Place) -> Result<String, Problem> {
        self.renaming(root, place, |_| None)
    }

    /// The same, but `rename` may give other text for a variable.
    fn renaming(
        &self,
        root: NodeId,
        place: Place,
        mut rename: impl FnMut(NodeId) -> Option<String>,
    ) -> Result<String, Problem> {
        let (mut text, mut pending) = (String::new(), vec![Piece::Term(root, place)]);
        while let Some(piece) = pending.pop() {
            // Shared variables let a short goal build a term of any size.
            if text.len() > MAX_LINE_BYTES {
                return Err(Problem::of_kind(ErrorKind::TermSize, self.terms.tree.span(root)));
            }
            match piece {
                Piece::Term(node, place) => match self.terms.term(node) {
                    Term::Compound(name, arguments) => {
                        pending.extend(self.layout(name, arguments, place).into_iter().rev());
                    }
                    _ if let Some(name) = rename(node) => append(&mut text, &name),
                    Term::Number(number) => append(&mut text, &self.number(number, place)),
                    Term::Variable(index) => text += &self.terms.tree.variables()[index],
                    _ => text.push('_'),
                },
                Piece::Tail(tail) => pending.extend(self.tail(tail).into_iter().rev()),
                Piece::Name(name) => append(&mut text, &quote(name).to_string()),
                Piece::Mark(mark) => append(&mut text, mark),
            }
        }
        Ok(text)
    }

    /// Some dialects write a rational with the operator `rdiv`.
    fn number(&self, number: &Number, place: Place) -> String {
        let text = number.display(&self.flags).to_string();
        match (text.split_once(" rdiv "), self.operators.priorities("rdiv", 2)) {
            (None, _) => text,
            (Some(_), Some([priority, ..])) if priority <= place.room() => text,
            (Some(_), Some(_)) => format!("({text})"),
            (Some((numerator, denominator)), None) => format!("rdiv({numerator},{denominator})"),
        }
    }

    fn layout<'n>(&self, name: &'n str, arguments: &[NodeId], place: Place) -> Vec<Piece<'n>> {
        use Piece::{Mark, Name, Tail};
        let argument = |node| Piece::Term(node, Place::Argument);
        let operand = |node, room| Piece::Term(node, Place::Operand(room));
        let (priority, pieces) = match (name, arguments, self.operator(name, arguments)) {
            (_, &[left, right], Some([priority, left_room, right_room])) => {
                let gap = Mark(if name.starts_with(char::is_alphabetic) { " " } else { "" });
                // In `a^b op c`, the `^` would take an `op` of its own priority into its right side.
                let is_greedy = self.priorities(left).is_some_and(|[.., room]| room >= priority);
                let left = operand(left, if is_greedy { priority - 1 } else { left_room });
                (priority, vec![left, gap, Mark(name), gap, operand(right, right_room)])
            }
            (_, &[only], Some([priority, ..])) => (priority, vec![Mark(name), operand(only, 0)]),
            (".", &[first, rest], _) => {
                (0, vec![Mark("["), argument(first), Tail(rest), Mark("]")])
            }
            ("{}", &[inner], _) => (0, vec![Mark("{"), operand(inner, 1200), Mark("}")]),
            (_, [], _) if self.operators.contains(name) && matches!(place, Place::Operand(_)) => {
                (u16::MAX, vec![Name(name)])
            }
            (_, [], _) => (0, vec![Name(name)]),
            (_, [first, rest @ ..], _) => {
                let name = if name == "[]" { Mark("'[]'") } else { Name(name) };
                let rest = rest.iter().flat_map(|&node| [Mark(","), argument(node)]);
                (
                    0,
                    [name, Mark("("), argument(*first)]
                        .into_iter()
                        .chain(rest)
                        .chain([Mark(")")])
                        .collect(),
                )
            }
        };
        if priority > place.room() {
            [&[Mark("(")], &pieces[..], &[Mark(")")]].concat()
        } else {
            pieces
        }
    }

    fn tail(&self, tail: NodeId) -> Vec<Piece<'static>> {
        match self.terms.term(tail) {
            Term::Compound("[]", []) => Vec::new(),
            Term::Compound(".", &[next, rest]) => {
                vec![Piece::Mark(","), Piece::Term(next, Place::Argument), Piece::Tail(rest)]
            }
            _ => vec![Piece::Mark("|"), Piece::Term(tail, Place::Argument)],
        }
    }

    /// The priorities of a functor, if this term is to be written with it as an operator.
    fn operator(&self, name: &str, arguments: &[NodeId]) -> Option<[u16; 3]> {
        let priorities = self.operators.priorities(name, arguments.len())?;
        let is_bare =
            matches!(name, "," | "|") && arguments.len() == 2 || quote(name).to_string() == name;
        // A prefix operator could become part of a number or a word, or take too much as its operand.
        let is_safe = |&only: &NodeId| {
            name.starts_with(is_symbol_character)
                && !matches!(self.terms.term(only), Term::Number(_))
                && self.priorities(only).is_none()
        };
        (is_bare && (arguments.len() == 2 || arguments.iter().all(is_safe))).then_some(priorities)
    }

    fn priorities(&self, node: NodeId) -> Option<[u16; 3]> {
        match self.terms.term(node) {
            Term::Compound(name, arguments) => self.operators.priorities(name, arguments.len()),
            Term::Number(number) if number.kind() == wamalu::Kind::Rational => {
                self.operators.priorities("rdiv", 2)
            }
            _ => None,
        }
    }
}

/// Keeps two symbols from reading as one, and a point from joining a number.
fn append(text: &mut String, token: &str) {
    if text.ends_with(is_symbol_character) && token.starts_with(is_symbol_character)
        || text.ends_with('.') && token.starts_with(|first: char| first.is_ascii_digit())
    {
        text.push(' ');
    }
    *text += token;
}
