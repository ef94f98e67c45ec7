//! Messages for what people write from habit, with a guess at the Prolog spelling.

use alloc::borrow::ToOwned;
use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use core::ops::Range;

use crate::{NodeId, Operators, ReadError, Term, Tree};

/// How many mistakes a text may have, and still get advice on its first.
const MAX_REPAIRS: usize = 8;

/// A change that may mend a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Guess {
    span: Range<usize>,
    replacement: String,
    advice: String,
}

impl Guess {
    fn new(span: Range<usize>, replacement: &str, advice: impl Into<String>) -> Option<Self> {
        Some(Self { span, replacement: replacement.to_owned(), advice: advice.into() })
    }

    fn spelling(foreign: &str, span: Range<usize>) -> Option<Self> {
        let prolog = spelling(foreign)?;
        Self::new(span, &format!(" {prolog} "), format!("write `{prolog}`"))
    }
}

/// Adds the advice of an error's guess, if following it gives a text that `read` accepts.
pub(crate) fn advise<T>(
    mut error: ReadError,
    text: &str,
    read: impl Fn(&str) -> Result<T, ReadError>,
) -> ReadError {
    let Some(first) = error.guess.take() else { return error };
    let (mut text, mut guess) = (text.to_owned(), first.clone());
    for _ in 0..MAX_REPAIRS {
        text.replace_range(guess.span, &guess.replacement);
        match read(&text).map_err(|next| next.guess) {
            Ok(_) => return error.advising(&first.advice),
            Err(Some(next)) => guess = next,
            Err(None) => break,
        }
    }
    error
}

/// The Prolog for an operator of another language.
fn spelling(foreign: &str) -> Option<&'static str> {
    Some(match foreign {
        "<=" | "≤" => "=<",
        "=>" | "≥" => ">=",
        "==" | "===" => "=:=",
        "!=" | "<>" | "/=" | "=/=" | "\\=" | "\\==" | "≠" => "=\\=",
        "×" | "·" | "⋅" | "∗" | "x" => "*",
        "÷" | "∕" | ":" => "/",
        ":=" => "is",
        "&" => "/\\",
        "|" => "\\/",
        "&&" | "and" => ",",
        "~" => "\\",
        "π" => "pi",
        "‘" | "’" => "'",
        "“" | "”" => "\"",
        _ => return None,
    })
}

pub(crate) fn stray_character(character: char, span: Range<usize>) -> ReadError {
    let named = format!("`{}` (U+{:04X})", character.escape_debug(), u32::from(character));
    let (explanation, guess) = match character {
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' | '\u{ff0d}' => (
            format!("{named} is a typographic minus or dash"),
            Guess::new(span.clone(), " -", "write the ASCII `-`"),
        ),
        char::REPLACEMENT_CHARACTER => ("this is not valid text; save it as UTF-8".into(), None),
        _ => (
            format!("{named} has no meaning here"),
            Guess::spelling(character.encode_utf8(&mut [0; 4]), span.clone()),
        ),
    };
    ReadError::syntax("illegal_character", explanation, span).guessing(guess)
}

pub(crate) fn bare_point(span: Range<usize>) -> ReadError {
    let guess = Guess::new(span.start..span.start, " 0", "write 0.5, not .5");
    ReadError::syntax("illegal_number", "this point is not part of a number", span).guessing(guess)
}

/// The token at `span` stands after the closing `.`.
pub(crate) fn after_the_stop(text: &str, span: Range<usize>) -> ReadError {
    let whole = text[..span.start].trim_end().strip_suffix('.');
    let guess = whole.filter(|it| it.ends_with(|c: char| c.is_ascii_digit())).and_then(|whole| {
        let advice = "a float needs a digit after its point, as in 5.0";
        Guess::new(whole.len()..whole.len() + 1, ".0", advice)
    });
    ReadError::syntax("end_of_goal_expected", "a `.` has closed the goal before this", span)
        .guessing(guess)
}

/// The token at `span` stands after the operand `left`, but is no infix operator.
pub(crate) fn operator_expected(text: &str, left: Term<'_>, span: Range<usize>) -> ReadError {
    const MISSING: &str = "an operator is missing before this";
    let (before, token, after) = (&text[..span.start], &text[span.clone()], &text[span.end..]);
    let follows_a_word = before.ends_with(|c: char| c.is_alphanumeric() || c == '_');
    let not_an_operator = |token| format!("`{token}` is not an operator");
    let (explanation, guess) = match (token, left) {
        ("!", _) if after.starts_with('=') => {
            (not_an_operator("!="), Guess::spelling("!=", span.start..span.end + 1))
        }
        ("!", _) => ("`!` is the cut; Prolog has no factorial operator".into(), None),
        ("(", Term::Variable(_)) if follows_a_word => {
            ("a name with a capital letter is a variable, and takes no arguments".into(), None)
        }
        ("(", Term::Compound(name, [])) if !matches!(name, "pi" | "e") => {
            let gap = before.trim_end().len()..span.start;
            (MISSING.into(), Guess::new(gap, "", "write no space between a function and its `(`"))
        }
        ("(", _) => {
            (MISSING.into(), Guess::new(span.start..span.start, "*", "write `*` to multiply"))
        }
        // After an atom these are parts of other Prologs' syntax, such as `lists:append`.
        (":" | "|" | "=>" | "x", Term::Compound(name, _))
            if name.starts_with(char::is_alphabetic) =>
        {
            (not_an_operator(token), None)
        }
        _ if spelling(token).is_some() => {
            (not_an_operator(token), Guess::spelling(token, span.clone()))
        }
        _ if let Some(first) = token.strip_suffix(['-', '+', '\\'])
            && Operators::DEFAULT.priorities(first, 2).is_some() =>
        {
            let spaced = format!("{first} {}", &token[first.len()..]);
            let advice = format!("write `{spaced}`, with a space");
            (format!("`{token}` reads as one word"), Guess::new(span.clone(), &spaced, advice))
        }
        _ if token.starts_with(wamalu_value::text::is_symbol_character) => {
            (not_an_operator(token), None)
        }
        _ => (MISSING.into(), None),
    };
    ReadError::syntax("operator_expected", explanation, span).guessing(guess)
}

/// The error for a node that stands where `is/2` or a comparison is due.
pub fn misplaced_goal(tree: &Tree, node: NodeId) -> ReadError {
    const JOINS: &str = "a comma joins comparisons and `is` goals";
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
        _ if has_a_decimal_comma(tree) => {
            format!("{JOINS}; a decimal comma is written as a point: 1.5, not 1,5")
        }
        _ => JOINS.to_owned(),
    };
    ReadError::syntax("goal_expected", explanation, tree.span(node))
}

/// Whether a comma touches a number on each side, and no number is between two such commas.
fn has_a_decimal_comma(tree: &Tree) -> bool {
    let spans = |accept: fn(Term<'_>) -> bool| {
        tree.nodes().filter(move |&node| accept(tree.term(node))).map(|node| tree.span(node))
    };
    let numbers = || spans(|term| matches!(term, Term::Number(_)));
    let (starts, ends): (BTreeSet<_>, BTreeSet<_>) = numbers().map(|it| (it.start, it.end)).unzip();
    let (before, after): (BTreeSet<_>, BTreeSet<_>) =
        spans(|term| matches!(term, Term::Compound(",", _)))
            .filter(|comma| ends.contains(&comma.start) && starts.contains(&comma.end))
            .map(|comma| (comma.start, comma.end))
            .unzip();
    !before.is_empty() && !numbers().any(|it| after.contains(&it.start) && before.contains(&it.end))
}

/// The error for a clause that only some dialects can read, and that the unit would take for one of
/// `:/2` or `=>/2`. Its own predicate would then lack it.
pub fn foreign_clause(tree: &Tree) -> Option<ReadError> {
    let head = match tree.term(tree.root()) {
        Term::Compound(":-", &[head, _]) => head,
        _ => tree.root(),
    };
    let explanation = match tree.term(head) {
        Term::Compound(":", [_, _]) => "a clause cannot name its module here",
        Term::Compound("=>", [_, _]) => "a rule cannot be written with `=>` here",
        _ => return None,
    };
    Some(ReadError::syntax("operator_expected", explanation, tree.span(head)))
}

/// The error for a variable that is not among an expression's inputs.
pub fn unknown_variable(tree: &Tree, node: NodeId) -> ReadError {
    ReadError::syntax("unknown_variable", "this variable is not one of the inputs", tree.span(node))
}
