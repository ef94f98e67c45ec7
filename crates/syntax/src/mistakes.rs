//! Messages for what people write from habit, each naming the Prolog spelling.

use std::ops::Range;

use crate::{NodeId, ReadError, Term, Tree, operators};

/// The Prolog for an operator of another language.
fn spelling(foreign: &str) -> Option<&'static str> {
    Some(match foreign {
        "<=" | "≤" => "=<",
        "=>" | "≥" => ">=",
        "==" | "===" => "=:=",
        "!" | "<>" | "/=" | "=/=" | "\\=" | "\\==" | "≠" => "=\\=",
        "×" | "·" | "⋅" | "∗" | "x" => "*",
        "÷" | "∕" | ":" => "/",
        "&" => "/\\",
        "|" => "\\/",
        "&&" | "and" => ",",
        "~" => "\\",
        "π" => "pi",
        "‘" | "’" => "'",
        _ => return None,
    })
}

pub(crate) fn stray_character(character: char, span: Range<usize>) -> ReadError {
    let code = u32::from(character);
    let explanation = match (character, spelling(character.encode_utf8(&mut [0; 4]))) {
        ('\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' | '\u{ff0d}', _) => {
            format!(
                "`{character}` (U+{code:04X}) is a typographic minus or dash; write the ASCII `-`"
            )
        }
        (char::REPLACEMENT_CHARACTER, _) => "this is not valid text; save it as UTF-8".to_owned(),
        ('"' | '`', _) => "strings are not numbers; write 0'a for a character's code".to_owned(),
        (_, Some(prolog)) => format!("`{character}` is not Prolog; write `{prolog}`"),
        _ => format!("`{}` (U+{code:04X}) has no meaning here", character.escape_debug()),
    };
    ReadError::syntax("illegal_character", explanation, span)
}

pub(crate) fn bare_point(span: Range<usize>) -> ReadError {
    let explanation = "a number needs a digit before its point; write 0.5, not .5";
    ReadError::syntax("illegal_number", explanation, span)
}

/// `token` stands after an operand but is no infix operator.
pub(crate) fn operator_expected(token: &str, span: Range<usize>) -> ReadError {
    let two_operators =
        token.strip_suffix(['-', '+', '\\']).filter(|first| operators::infix(first).is_some());
    let explanation = match (spelling(token), two_operators) {
        (Some(prolog), _) if token == "!" => format!("`!=` is not Prolog; write `{prolog}`"),
        (Some(prolog), _) => format!("`{token}` is not a Prolog operator; write `{prolog}`"),
        (_, Some(first)) => {
            format!("`{token}` reads as one word; write `{first} {}`, with a space", &token[first.len()..])
        }
        _ if token == "(" => {
            "an operator is missing: write `*` to multiply, and no space between a function and its `(`"
                .to_owned()
        }
        _ => "an operator is missing before this".to_owned(),
    };
    ReadError::syntax("operator_expected", explanation, span)
}

/// The error for a node that stands where `is/2` or a comparison is due.
pub fn misplaced_goal(tree: &Tree, node: NodeId) -> ReadError {
    let explanation = match tree.term(node) {
        Term::Compound("=", [_, _]) => {
            "`=` unifies terms; write `is` to compute a value, or `=:=` to compare two".to_owned()
        }
        Term::Compound(name @ ("==" | "\\==" | "\\="), [_, _]) => {
            format!(
                "`{name}` compares terms, not values; write `{}`",
                spelling(name).unwrap_or(name)
            )
        }
        _ => "a comma joins comparisons and `is` goals; a decimal comma is written as a point: \
              1.5, not 1,5"
            .to_owned(),
    };
    ReadError::syntax("goal_expected", explanation, tree.span(node))
}

/// The error for a variable that is not among an expression's inputs.
pub fn unknown_variable(tree: &Tree, node: NodeId) -> ReadError {
    ReadError::syntax("unknown_variable", "this variable is not one of the inputs", tree.span(node))
}
