//! Finds the clauses of a Prolog file without reading them, so that one whose syntax is beyond the
//! reader can be passed over.

use std::ops::Range;

use wamalu::Limits;
use wamalu::text::{Term, Tree, is_symbol_character, tokens};

/// The bytes of each clause, with its closing `.` if it has one.
pub fn clauses(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut tokens = tokens(text).peekable();
    std::iter::from_fn(move || {
        let start = tokens.peek()?.0;
        while let Some((at, token)) = tokens.next() {
            if token == "." && tokens.peek().is_none_or(|next| next.0 > at + 1) {
                return Some(start..at + 1);
            }
        }
        Some(start..text.len())
    })
}

/// The predicates that a clause which cannot be read may belong to. If a `.` is missing it is really
/// two clauses, so a head may also begin wherever a clause could have ended.
pub fn possible_heads(clause: &str) -> Vec<(String, usize)> {
    let tokens: Vec<_> = tokens(clause).collect();
    let is_one_clause = |&(last_at, last): &(usize, &str), &(at, token): &(usize, &str)| {
        let is_open =
            last.ends_with(|it| is_symbol_character(it) && it != '.' || "([{,|;".contains(it));
        let starts_a_line = clause[last_at + last.len()..at].contains('\n');
        let has_arguments = clause[at + token.len()..].starts_with('(');
        is_open && !last.starts_with("0'")
            || !starts_a_line && (!has_arguments || last.starts_with(char::is_lowercase))
    };
    tokens.chunk_by(is_one_clause).filter_map(functor).collect()
}

/// Of the head that some tokens start with.
fn functor(tokens: &[(usize, &str)]) -> Option<(String, usize)> {
    let ([_, (_, ":"), name, rest @ ..] | [name, rest @ ..]) = tokens else { return None };
    let tree = Tree::parse(name.1, &Limits::DEFAULT).ok()?;
    let Term::Compound(atom, []) = tree.term(tree.root()) else { return None };
    let (mut depth, mut arity, mut rest) = (0_usize, 0, rest.iter().map(|it| it.1).peekable());
    while let Some(token) = rest.next_if(|&it| it != ":-" && (depth > 0 || arity == 0 && it == "("))
    {
        match token {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        arity += usize::from(arity == 0 || token == "," && depth == 1);
    }
    // A grammar rule's predicate has two more arguments, for the list.
    Some((atom.to_owned(), arity + 2 * usize::from(rest.any(|it| it == "-->"))))
}
