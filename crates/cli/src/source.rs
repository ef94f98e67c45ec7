//! Finds the clauses of a Prolog file without reading them, so that one whose syntax is beyond the
//! reader can be passed over.

use std::ops::Range;

use wamalu::Limits;
use wamalu::text::{Term, Tree};

/// The bytes of each clause, with its closing `.` if it has one.
pub fn clauses(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut tokens = Tokens { text, position: 0 };
    std::iter::from_fn(move || {
        let first = tokens.next()?;
        let last =
            [first.clone()].into_iter().chain(&mut tokens).find(|token| is_stop(text, token));
        Some(first.start..last.map_or(text.len(), |stop| stop.end))
    })
}

/// The text of each token.
pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
    Tokens { text, position: 0 }.map(|token| &text[token])
}

/// The predicates that a clause which cannot be read may belong to. If a `.` is missing it is really
/// two clauses, so a head may also begin wherever a clause could have ended.
pub fn possible_heads(clause: &str) -> Vec<(String, usize)> {
    let spans: Vec<_> = Tokens { text: clause, position: 0 }.collect();
    let tokens: Vec<_> = spans.iter().map(|span| &clause[span.clone()]).collect();
    let follows_an_ending = |index: usize| {
        let (last, gap) = (tokens[index - 1], &clause[spans[index - 1].end..spans[index].start]);
        let is_open = last.ends_with(|it| is_symbol(it) && it != '.' || "([{,|;".contains(it));
        let has_arguments = clause[spans[index].end..].starts_with('(');
        (!is_open || last.starts_with("0'"))
            && (gap.contains('\n') || has_arguments && !last.starts_with(char::is_lowercase))
    };
    let mut starts: Vec<_> =
        (0..tokens.len()).filter(|&it| it == 0 || follows_an_ending(it)).collect();
    starts.push(tokens.len());
    starts.windows(2).filter_map(|ends| functor(&tokens[ends[0]..ends[1]])).collect()
}

/// Of the head that some tokens start with.
fn functor(tokens: &[&str]) -> Option<(String, usize)> {
    let ([_, ":", name, rest @ ..] | [name, rest @ ..]) = tokens else { return None };
    let tree = Tree::parse(name, &Limits::DEFAULT).ok()?;
    let Term::Compound(atom, []) = tree.term(tree.root()) else { return None };
    let (mut depth, mut arity, mut rest) = (0_usize, 0, rest.iter().copied().peekable());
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

fn is_stop(text: &str, token: &Range<usize>) -> bool {
    &text[token.clone()] == "."
        && text[token.end..].chars().next().is_none_or(|it| it.is_whitespace() || it == '%')
}

/// Just enough of Prolog's tokens to tell what is quoted, and what is a comment.
struct Tokens<'a> {
    text: &'a str,
    position: usize,
}

impl Iterator for Tokens<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        loop {
            let rest = &self.text[self.position..];
            let first = rest.chars().next()?;
            let span = |accept: fn(char) -> bool| rest.find(|it| !accept(it)).unwrap_or(rest.len());
            let (length, is_token) = match first {
                '%' => (span(|it| it != '\n'), false),
                '#' if self.position == 0 && rest.starts_with("#!") => {
                    (span(|it| it != '\n'), false)
                }
                '/' if rest.starts_with("/*") => {
                    rest[2..].find("*/").map_or((rest.len(), true), |end| (end + 4, false))
                }
                '0' if rest.starts_with("0'") => (2 + character_length(&rest[2..]), true),
                '\'' | '"' | '`' => (quoted_length(rest, first), true),
                _ if first.is_ascii_digit() => (number_length(rest), true),
                _ if is_word(first) => (span(is_word), true),
                _ if is_symbol(first) => (span(is_symbol), true),
                _ => (
                    first.len_utf8(),
                    !first.is_whitespace() && !matches!(first, '\u{feff}' | '\u{200b}'),
                ),
            };
            self.position += length;
            if is_token {
                return Some(self.position - length..self.position);
            }
        }
    }
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub fn is_symbol(character: char) -> bool {
    "+-*/\\^<>=~:.?@#&$".contains(character)
}

/// The quote of a radix, as in `16'FF`, opens nothing.
fn number_length(text: &str) -> usize {
    let length = text.find(|it| !is_word(it)).unwrap_or(text.len());
    length
        + usize::from(text[length..].strip_prefix('\'').is_some_and(|it| it.starts_with(is_word)))
}

/// Of what follows `0'`.
fn character_length(text: &str) -> usize {
    match text.chars().next() {
        Some('\\') => escape_length(text),
        Some('\'') if text.starts_with("''") => 2,
        other => other.map_or(0, char::len_utf8),
    }
}

/// A numeric escape ends in a backslash of its own.
fn escape_length(text: &str) -> usize {
    let after = &text[1..];
    let digits = after
        .strip_prefix('x')
        .or(after.starts_with(|it: char| it.is_ascii_digit()).then_some(after));
    match digits.map(|it| it.trim_start_matches(|it: char| it.is_ascii_hexdigit())) {
        Some(rest) => text.len() - rest.len() + usize::from(rest.starts_with('\\')),
        None => 1 + after.chars().next().map_or(0, char::len_utf8),
    }
}

/// A quote that is never closed stands alone, so that it cannot swallow the file.
fn quoted_length(text: &str, quote: char) -> usize {
    let mut length = 1;
    while let Some(next) = text[length..].chars().next() {
        match next {
            '\\' => length += escape_length(&text[length..]),
            '\n' if quote == '\'' => break,
            _ if next != quote => length += next.len_utf8(),
            _ if text[length + 1..].starts_with(quote) => length += 2,
            _ => return length + 1,
        }
    }
    1
}
