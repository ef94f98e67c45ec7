//! Finds the clauses of a Prolog file, and whose they are, even where one cannot be read.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::Path;

use wamalu::Limits;
use wamalu::text::{NodeId, ReadError, Term, Tree, is_symbol_character, tokens};

use crate::console::input::{Line, Lines};
use crate::console::report::shortened;
use crate::solve::predicates::Functor;

/// A token, after the byte at which it starts.
type Token<'a> = (usize, &'a str);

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

/// What stands before a clause's body.
pub struct Head<'a> {
    pub predicate: Functor,
    /// `:-`, `-->` or `=>`. A fact has none.
    pub neck: Option<&'a str>,
    /// The modules that the clause names for its predicate and for its body, if it does.
    pub module: Option<&'a str>,
    module_of_body: Option<&'a str>,
    /// The `:` nodes that name them.
    qualifiers: Vec<NodeId>,
}

impl<'a> Head<'a> {
    /// `None` if a number or a variable stands for the head or its module.
    pub fn of(clause: &'a Tree) -> Option<Self> {
        let (mut neck, mut module, mut module_of_body, mut qualifiers) =
            (None, None, None, Vec::new());
        let mut node = clause.root();
        loop {
            node = match (clause.term(node), neck) {
                (Term::Compound(":", &[name, inner]), _) => {
                    module = Some(atom(clause, name)?);
                    qualifiers.push(node);
                    inner
                }
                (Term::Compound(name @ (":-" | "-->" | "=>"), &[head, _]), None) => {
                    (neck, module_of_body) = (Some(name), module);
                    head
                }
                // A guard or a pushback list may follow the head.
                (Term::Compound(",", &[head, _]), Some("-->" | "=>")) => head,
                (Term::Compound(name, arguments), _) => {
                    let predicate = (name.to_owned(), arguments.len() + list_arguments(neck));
                    return Some(Self { predicate, neck, module, module_of_body, qualifiers });
                }
                _ => return None,
            };
        }
    }
}

pub fn atom(tree: &Tree, node: NodeId) -> Option<&str> {
    if let Term::Compound(name, []) = tree.term(node) { Some(name) } else { None }
}

/// A grammar rule's predicate has two more arguments than its head.
fn list_arguments(neck: Option<&str>) -> usize {
    if neck == Some("-->") { 2 } else { 0 }
}

/// The predicates that a clause which cannot be read may belong to, and whether that is certain.
/// If a `.` is missing it is really two clauses, so a head may begin wherever a clause could have ended.
pub fn possible_heads(clause: &str, read: impl Fn(&str) -> Option<Tree>) -> (Vec<Functor>, bool) {
    let is_one_clause = |&(last_at, last): &Token<'_>, &(at, token): &Token<'_>| {
        let is_open =
            last.ends_with(|it| is_symbol_character(it) && it != '.' || "([{,|;".contains(it));
        let starts_a_line = clause[last_at + last.len()..at].contains('\n');
        let has_arguments = clause[at + token.len()..].starts_with('(');
        is_open && !last.starts_with("0'")
            || matches!(token, ")" | "]" | "}" | "," | "|" | ";" | "->" | "*->" | ".")
            || !starts_a_line && (!has_arguments || last.starts_with(char::is_lowercase))
    };
    let read_head = |tokens: &[Token<'_>]| {
        let &(end, neck) = tokens.iter().find(|it| matches!(it.1, ":-" | "-->"))?;
        let (name, arity) = Head::of(&read(&clause[tokens[0].0..end])?)?.predicate;
        Some(((name, arity + list_arguments(Some(neck))), true))
    };
    let tokens: Vec<_> = tokens(clause).collect();
    let head = |part| read_head(part).or_else(|| guess_head(part));
    let heads: Vec<_> = tokens.chunk_by(is_one_clause).map(head).collect();
    // A stray quote pairs up with the next one, and hides the clauses between them.
    let may_hide_clauses = tokens.iter().any(|&(at, token)| {
        let runs_into_a_word = clause[at + token.len()..].starts_with(char::is_alphanumeric);
        token.contains('\n') || token.contains(". ") && runs_into_a_word
    });
    let is_certain = matches!(heads[..], [Some((_, true))]) && !may_hide_clauses;
    (heads.into_iter().flatten().map(|it| it.0).collect(), is_certain)
}

/// Counts the arguments of the name that some tokens start with, and says whether that is all of the
/// head. An operator may follow.
fn guess_head(tokens: &[Token<'_>]) -> Option<(Functor, bool)> {
    let ([_, (_, ":"), (_, "("), name, rest @ ..]
    | [_, (_, ":"), name, rest @ ..]
    | [name, rest @ ..]) = tokens
    else {
        return None;
    };
    let tree = Tree::parse(name.1, &Limits::DEFAULT).ok()?;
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
    let is_whole = depth == 0 && matches!(rest.peek(), Some(&(":-" | "-->" | "=>" | ".")));
    let arity = arity + list_arguments(rest.find(|&it| it == "-->"));
    Some(((atom(&tree, tree.root())?.to_owned(), arity), is_whole))
}

/// The clause's text without the module names of its head, or those of its body's own module, which
/// is `module` unless the clause names another.
pub fn unqualified(text: &str, clause: &Tree, head: &Head<'_>, module: &str) -> String {
    let module = head.module_of_body.unwrap_or(module);
    let is_in_the_body = |&node: &NodeId| {
        let Term::Compound(":", &[name, goal]) = clause.term(node) else { return false };
        atom(clause, name) == Some(module) && matches!(clause.term(goal), Term::Compound(..))
    };
    let mut text = text.to_owned();
    for node in clause.nodes().filter(is_in_the_body).chain(head.qualifiers.iter().copied()) {
        if let Term::Compound(_, &[name, _]) = clause.term(node) {
            for span in [clause.span(name), clause.span(node)] {
                text.replace_range(span.clone(), &" ".repeat(span.len()));
            }
        }
    }
    text
}

/// Why a clause cannot be read.
pub fn fault(clause: &str, error: &ReadError) -> String {
    let (before, at) = (&clause[..error.span().start], &clause[error.span()]);
    let follows_a_line = before.trim_end_matches([' ', '\t']).ends_with('\n');
    let doubt = match error.detail() {
        "operator_expected" if follows_a_line => "; does the line before lack a `.` or a `,`?",
        _ => "",
    };
    let at = shortened(at).replace(char::is_control, " ");
    format!("cannot be read at `{at}`: {}{doubt}", error.explanation())
}

/// A file's text, however it was saved.
pub fn read_text(path: &Path) -> io::Result<String> {
    let (mut lines, mut text) = (Lines::new(File::open(path)?)?, String::new());
    while let Some(line) = lines.next_line()? {
        let Line::Text(line) = line else { return Err(io::Error::other("a line is too long")) };
        let starts_a_script = text.is_empty() && line.starts_with("#!");
        text.extend([if starts_a_script { "" } else { &line }, "\n"]);
    }
    Ok(text)
}
