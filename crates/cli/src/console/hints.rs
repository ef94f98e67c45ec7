//! Advice on a goal that raised an error. Each piece is tried, and given only if it mends the goal.

use std::ops::Range;

use wamalu::text::{Term, Tree};
use wamalu::{ErrorKind, Flags};

use super::report::Problem;

/// A longer goal was not typed by hand, and is too costly to try again and again.
const MAX_GOAL_BYTES: usize = 1 << 14;

const DECIMAL_COMMA: &str = "a decimal comma is written as a point: 1.5, not 1,5";

/// What other languages call our functions and operators.
const FOREIGN_NAMES: &[(&str, &[&str])] = &[
    ("^", &["pow", "power", "expt"]),
    ("**", &["pow", "power", "powf", "expt"]),
    ("ceiling", &["ceil"]),
    ("truncate", &["trunc", "fix", "int"]),
    ("log", &["ln"]),
    ("log2", &["lb", "ld"]),
    ("log10", &["lg"]),
    ("abs", &["fabs"]),
    ("sign", &["sgn", "signum"]),
    ("sqrt", &["root"]),
    ("rem", &["fmod", "remainder"]),
    ("mod", &["modulo"]),
    ("//", &["quot", "quotient"]),
    ("min", &["fmin", "minimum"]),
    ("max", &["fmax", "maximum"]),
    ("asin", &["arcsin"]),
    ("acos", &["arccos"]),
    ("atan", &["arctan"]),
    ("atan2", &["arctan2"]),
    ("float", &["double"]),
    ("powm", &["pow", "modpow", "powmod"]),
    ("random", &["rand", "randint", "randrange"]),
    ("random_float", &["rand", "random"]),
    ("is", &["="]),
    ("=:=", &["=="]),
    ("=\\=", &["\\=", "\\=="]),
];

/// Adds the advice that holds. `works` says whether a goal, under some flags, raises no error.
pub fn advise(
    mut problem: Problem,
    goal: &str,
    flags: Flags,
    mut works: impl FnMut(&str, Flags) -> bool,
) -> Problem {
    let is_in_the_text = problem
        .kind
        .is_none_or(|kind| matches!(kind, ErrorKind::NotEvaluable | ErrorKind::Instantiation));
    let mut advice = Vec::new();
    if goal.len() > MAX_GOAL_BYTES {
        return problem;
    }
    if is_in_the_text {
        let mut mends = |(mended, _): &(String, String)| mended != goal && works(mended, flags);
        advice
            .extend(names(goal, problem.span.clone()).into_iter().find(&mut mends).map(|it| it.1));
        advice.extend(numerals(goal).into_iter().filter(&mut mends).map(|it| it.1));
    }
    match problem.kind {
        Some(ErrorKind::NotEvaluable) => advice.extend(dialects(|it| works(goal, it))),
        Some(ErrorKind::NotAnInteger | ErrorKind::NotAFloat) => {
            advice.extend(other_flag(flags, |it| works(goal, it)));
        }
        Some(ErrorKind::Instantiation) if advice.is_empty() => {
            let name =
                goal.get(problem.span.clone()).filter(|it| it.starts_with(char::is_uppercase));
            advice.extend(name.map(|name| format!("give {name} one with `is` or --let")));
        }
        _ => {}
    }
    if !advice.is_empty() {
        problem.explanation += &format!("; {}", advice.join("; or "));
    }
    problem
}

/// The goal with each other name for the word at fault, and the advice to write it.
fn names(goal: &str, at: Range<usize>) -> Vec<(String, String)> {
    // A variable that is given arguments is found out only at its bracket.
    let at = match goal.get(at.clone()) {
        Some("(") => goal[..at.start].trim_end_matches(is_word).len()..at.start,
        _ => at,
    };
    let Some(name) = goal.get(at.clone()).filter(|it| !it.is_empty()) else { return Vec::new() };
    let (before, after) = (&goal[..at.start], &goal[at.end..]);
    let lower = name.to_lowercase();
    // One capital letter is a variable, even if it is `E`.
    let spellings = ours(&lower).chain((name.len() > 1).then_some(lower.as_str()));
    let rewrite = |ours: &str| {
        let mended = format!("{} {ours}{}", translate(before), translate(after));
        let is_infix = !ours.starts_with(char::is_alphabetic) && after.starts_with('(');
        let shown = if is_infix { format!("X {ours} Y") } else { ours.to_owned() };
        (
            if ours == "is" { format!("{before} is {after}") } else { mended },
            format!("write `{shown}`"),
        )
    };
    let product = (format!("{before}{name}*{after}"), "write `*` to multiply".to_owned());
    spellings.map(rewrite).chain(after.starts_with('(').then_some(product)).collect()
}

fn ours(foreign: &str) -> impl Iterator<Item = &str> {
    FOREIGN_NAMES.iter().filter(move |it| it.1.contains(&foreign)).map(|it| it.0)
}

/// Mends the other functions' names too, so that a second slip does not hide the advice on the first.
fn translate(text: &str) -> String {
    let mend = |piece: &str| {
        let Some(lead) = piece.strip_suffix('(') else { return piece.to_owned() };
        let (lead, name) = lead.split_at(lead.trim_end_matches(is_word).len());
        // `random` is foreign only without arguments.
        match ours(&name.to_lowercase()).find(|_| name != "random") {
            Some(ours) => format!("{lead} {ours}("),
            None => format!("{lead}{}(", name.to_lowercase()),
        }
    };
    text.split_inclusive('(').map(mend).collect()
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The goal with the marks between its digits read in each other way.
fn numerals(goal: &str) -> [(String, String); 2] {
    let digits =
        |text: &mut dyn Iterator<Item = char>| text.take_while(char::is_ascii_digit).count();
    let replace = |new: char, accept: fn(char, usize, usize) -> bool| {
        let mend = |(at, mark): (usize, char)| {
            let (before, after) = (&goal[..at], &goal[at + mark.len_utf8()..]);
            let is_between = !mark.is_ascii_digit()
                && accept(mark, digits(&mut before.chars().rev()), digits(&mut after.chars()));
            if is_between { new } else { mark }
        };
        goal.char_indices().map(mend).collect()
    };
    let groups = |mark: char, before, after| {
        (mark.is_whitespace() || ",'’".contains(mark)) && matches!((before, after), (1..=3, 3))
    };
    let is_decimal = |mark, before, after| mark == ',' && before > 0 && after > 0;
    [
        (replace('_', groups), "digits are grouped with `_`, as in 1_000_000".into()),
        (replace('.', is_decimal), DECIMAL_COMMA.into()),
    ]
}

/// A warning for the like of `round(2,5)`, which has a value, but rounds nothing.
pub fn idle_rounding(tree: &Tree) -> Option<String> {
    let integer = |node| if let Term::Number(it) = tree.term(node) { it.as_i64() } else { None };
    tree.nodes().find_map(|node| match tree.term(node) {
        Term::Compound(name @ ("round" | "truncate" | "floor" | "ceiling"), &[x, places])
            if tree.span(x).end + 1 == tree.span(places).start =>
        {
            let (x, places) = (integer(x)?, integer(places).filter(|&it| it > 0)?);
            Some(format!("this {name}/2 leaves {x} as it is at {places} places; {DECIMAL_COMMA}"))
        }
        _ => None,
    })
}

fn dialects(mut works: impl FnMut(Flags) -> bool) -> Option<String> {
    let mending =
        Flags::DIALECTS.iter().filter(|name| Flags::dialect(name).is_some_and(&mut works));
    let options: Vec<_> = mending.map(|name| format!("--dialect {name}")).collect();
    (!options.is_empty()).then(|| format!("it is one with {}", options.join(" or ")))
}

fn other_flag(flags: Flags, mut works: impl FnMut(Flags) -> bool) -> Option<String> {
    let mut changes =
        flags.iter().flat_map(|flag| flag.choices.iter().map(move |it| (flag.name, it)));
    let (name, value) = changes.find(|(name, value)| {
        let mut changed = flags;
        changed.set(name, value).is_ok() && changed != flags && works(changed)
    })?;
    Some(format!("the goal works with --flag {name}={value}"))
}
