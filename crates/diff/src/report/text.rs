//! A report as a person reads it.

use std::borrow::Borrow;
use std::fmt::{self, Display};

use num_traits::Signed;
use wamalu::{BigInt, Evaluable, Kind, Number};

use super::{Difference, Group, Operands, Report, Summary, Symptom};
use crate::engine::questions::{Route, variable};
use crate::goals::{Answer, FUNCTORS, Goal, Profile, Style};
use crate::run::Options;

/// A longer integer is abbreviated.
const MOST_DIGITS: usize = 24;

/// Of the columns for the goal and the two answers. A longer text pushes the rest of its line right.
const MOST_WIDTHS: [usize; 3] = [32, 24, 24];

/// Of a list of functions.
const MOST_CHARACTERS: usize = 36;

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Summary { command, is_fitted, .. } = &self.summary;
        writeln!(f, "{command}: {}", contents(&self.profile))?;
        let verb = if *is_fitted { "closest to" } else { "held to" };
        writeln!(f, "{verb}: {}\n", Options::of(&self.profile.flags))?;
        if !self.groups.is_empty() {
            let mut rows =
                vec![["count", "smallest goal", "engine", "wamalu", "cause"].map(String::from)];
            for group in &self.groups {
                rows.push(row(group.differences().count(), group.smallest(), cause(group)));
                if f.alternate() {
                    rows.extend(details(group));
                }
            }
            write_table(f, &rows)?;
        }
        self.write_totals(f)
    }
}

impl Report {
    fn write_totals(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Summary { seed, goals, too_late, avoided, unrepeated, .. } = self.summary;
        let new = if self.known.is_empty() { "" } else { " new" };
        match self.groups.len() {
            0 => write!(f, "No{new} differences")?,
            1 => write!(f, "1{new} cause")?,
            count => write!(f, "{count}{new} causes")?,
        }
        write!(f, " in {goals} goals, each as a term and in a clause (--seed {seed}).")?;
        let notes = [
            (self.known.len(), "Known causes that were passed over"),
            (too_late, "Goals that there was no time for, which --goals would ask"),
            (avoided, "Goals that were left out, being like some that crash or hang"),
            (unrepeated, "Crashes that did not come again on the goal alone"),
        ];
        notes
            .iter()
            .filter(|it| it.0 > 0)
            .try_for_each(|(count, note)| write!(f, "\n{note}: {count}."))
    }
}

fn contents(profile: &Profile) -> String {
    let mut parts = vec![format!("{} functions", profile.functions().count())];
    parts.push(profile.integers.as_ref().map_or("unbounded integers".to_owned(), |range| {
        let [least, greatest] = [range.start(), range.end()].map(|&it| as_a_power(&it.into()));
        format!("integers from {least} to {greatest}")
    }));
    parts.extend(profile.float_digits.map(|it| format!("floats that print with {it} digits")));
    let kinds = [
        (profile.has_floats && profile.float_digits.is_none(), "floats"),
        (profile.has(Evaluable::INF), "infinities"),
        (profile.has_kind(Kind::Rational), "rationals"),
        (profile.has_kind(Kind::Decimal), "decimals"),
    ];
    parts.extend(kinds.iter().filter(|it| it.0).map(|it| it.1.to_owned()));
    let lacking = FUNCTORS.iter().filter(|it| it.is_standard() && !profile.functors.contains(it));
    let lacking: Vec<_> = lacking.map(|it| format!("{}/{}", it.name, it.arity)).collect();
    match &lacking[..] {
        [] => parts.join(", "),
        _ => format!("{}; lacks ISO's {}", parts.join(", "), listed(&lacking)),
    }
}

/// As many of the names as fit.
fn listed(names: &[impl Borrow<str>]) -> String {
    let fits = |&count: &usize| names[..count].join(" ").len() <= MOST_CHARACTERS;
    let shown = (1..=names.len()).take_while(fits).last().unwrap_or(0);
    match names.len() - shown {
        0 | 1 => names.join(" "),
        more => format!("{} and {more} more", names[..shown].join(" ")),
    }
}

type Row = [String; 5];

fn write_table(f: &mut fmt::Formatter<'_>, rows: &[Row]) -> fmt::Result {
    let widths = [1, 2, 3].map(|column| {
        let lengths = rows.iter().map(|row| row[column].chars().count());
        lengths.filter(|&it| it <= MOST_WIDTHS[column - 1]).max().unwrap_or(0)
    });
    for [count, cells @ .., cause] in rows {
        let (mut line, mut end) = (format!("{count:>5}"), 5);
        for (cell, width) in cells.iter().zip(widths) {
            end += width + 2;
            line = format!("{:end$}", format!("{line}  {cell}"));
        }
        writeln!(f, "{}", format!("{line}  {cause}").trim_end())?;
    }
    writeln!(f)
}

fn row(count: usize, difference: &Difference, cause: String) -> Row {
    let [actual, expected] =
        [&difference.actual, &difference.expected].map(|it| answer(it, &difference.symptom));
    [count.to_string(), goal(difference), actual, expected, cause]
}

/// The other goals that the group's differences shrank to, one for each function and symptom.
fn details(group: &Group) -> Vec<Row> {
    let (mut seen, mut rows) = (Vec::new(), Vec::new());
    for smallest in group.findings.iter().map(|it| &it.smallest) {
        let key = (smallest.function(), &smallest.symptom);
        if !seen.contains(&key) {
            seen.push(key);
            let [_, goal, actual, expected, _] = row(0, smallest, String::new());
            rows.push([String::new(), goal, actual, expected, String::new()]);
        }
    }
    rows.split_off(1)
}

fn cause(group: &Group) -> String {
    let functions = listed(&group.functions());
    let text = match (&group.cause.symptom, group.cause.operands) {
        (None, Some(Operands::Computed)) => format!("a result acts unlike its value: {functions}"),
        (None, _) => format!("takes inf or nan otherwise: {functions}"),
        (Some(Symptom::OtherError(..)), _) => format!("another error: {functions}"),
        (Some(Symptom::MissedError(_)), _) => format!("misses an error: {functions}"),
        (Some(Symptom::NeedlessError(_)), _) => format!("needless error: {functions}"),
        (Some(symptom), _) => format!("{symptom}: {functions}"),
    };
    let text = if group.cause.is_only_compiled { format!("compiled, {text}") } else { text };
    match &group.condition[..] {
        [_, ..] if group.cause.symptom.is_some() => {
            format!("{text}, where {}", group.condition.join(" and "))
        }
        _ => text,
    }
}

/// A compiled goal is shown with the variables that it had in its clause.
fn goal(difference: &Difference) -> String {
    let text = if difference.route == Route::Term || difference.symptom == Symptom::LateCrash {
        difference.goal.to_string()
    } else {
        let question = difference.question(difference.goal.clone());
        let (body, arguments) = question.in_a_clause(Style::Operators, Goal::to_string);
        let bindings =
            arguments.iter().enumerate().map(|(index, it)| format!("{} = {it}, ", variable(index)));
        bindings.chain([body]).collect()
    };
    abbreviated(&text, |power| format!("({power})"))
}

/// Of an error, only as much is shown as tells it from the other answer.
fn answer(answer: &Answer, symptom: &Symptom) -> String {
    let text = match answer {
        Answer::Error(term) => match (symptom, term.name()) {
            (Symptom::OtherCulprit, _) => term.to_string(),
            (Symptom::MissedError(_), name) if name.len() > MOST_WIDTHS[2] => {
                name.split('(').take(1).collect()
            }
            (_, name) => name.to_owned(),
        },
        Answer::Value(x) => Goal::Number(x.clone()).to_string().replace("-(inf)", "-inf"),
        _ => answer.to_string(),
    };
    abbreviated(&text, |power| power)
}

/// The text with each long run of digits as a power, or else without its middle.
fn abbreviated(text: &str, enclose: fn(String) -> String) -> String {
    let runs = text.as_bytes().chunk_by(|x, y| x.is_ascii_digit() == y.is_ascii_digit());
    let short = runs.map(String::from_utf8_lossy).map(|run| match run.parse::<Number>() {
        Ok(x) if run.len() > MOST_DIGITS && x.kind() == Kind::Integer => match as_a_power(&x) {
            power if power.contains('^') => enclose(power),
            _ => format!("{}…{}", &run[..6], &run[run.len() - 6..]),
        },
        _ => run.into_owned(),
    });
    short.collect()
}

/// `2^60-1` and the like for an integer that is beside a power, and otherwise its digits.
fn as_a_power(x: &Number) -> String {
    let integer = BigInt::try_from(x).unwrap_or_default();
    let (bits, digits) = (integer.bits() as u32, integer.abs().to_string().len() as u32);
    let sign = if integer.is_negative() { "-" } else { "" };
    let powers = [(2, bits), (2, bits.saturating_sub(1)), (10, digits), (10, digits - 1)];
    let beside = powers.into_iter().find_map(|(base, exponent)| {
        match i8::try_from(&integer - integer.signum() * BigInt::from(base).pow(exponent)).ok()? {
            _ if bits < 16 => None,
            0 => Some(format!("{sign}{base}^{exponent}")),
            offset => Some(format!("{sign}{base}^{exponent}{offset:+}")),
        }
    });
    beside.unwrap_or_else(|| x.to_string())
}
