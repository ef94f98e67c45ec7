//! A file of differences that an engine's author knows of.

use std::collections::BTreeSet;
use std::str::FromStr;
use std::{error, fmt};

use wamalu::Flags;

use super::difference::{Difference, Operands};
use super::symptom::Symptom;
use super::{Finding, Report};
use crate::goals::Family;
use crate::run::Options;

const HEADING: &str = "\
# Differences that `wamalu diff --known FILE` passes over, under the options below. Delete a line
# when its fault is mended. Each is: symptom | functions | operands, any of which may be `any`.
# A crash or a hang is passed over only where it is named.
";

const ANY: &str = "any";

/// Groups of differences to pass over, read from the text of [`Report::to_known`].
#[derive(Clone, Debug, Default)]
pub struct Known {
    flags: Option<Flags>,
    lines: Vec<Line>,
}

/// `None` stands for any.
#[derive(Clone, Debug)]
struct Line {
    symptom: Option<String>,
    functions: Option<Vec<String>>,
    operands: Option<Operands>,
}

/// What is wrong with the text of a [`Known`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KnownError {
    line: usize,
    mistake: String,
}

impl Known {
    /// The flags that the differences were found under.
    pub(crate) fn flags(&self) -> Option<&Flags> {
        self.flags.as_ref()
    }

    pub(super) fn covers(&self, difference: &Difference) -> bool {
        let (symptom, function) = (difference.symptom.to_string(), difference.function());
        // A rare fault shows in other functions of its family under another seed.
        let is_rare = !difference.operands.are_ordinary();
        let is_listed =
            |it: &String| it == function || is_rare && Family::of(it) == Family::of(function);
        let is_grave =
            matches!(difference.symptom, Symptom::Crash | Symptom::Hang | Symptom::LateCrash);
        self.lines.iter().any(|line| {
            line.symptom.as_ref().map_or(!is_grave, |it| *it == symptom)
                && line.functions.as_ref().is_none_or(|it| it.iter().any(is_listed))
                && line.operands.is_none_or(|it| it == difference.operands)
        })
    }
}

impl FromStr for Known {
    type Err = KnownError;

    fn from_str(text: &str) -> Result<Self, KnownError> {
        let mut known = Self::default();
        for (line, text) in (1..).zip(text.lines()) {
            let text = without_comment(text);
            let read = match text.strip_prefix("options:") {
                Some(options) => Options::read(options).map(|it| known.flags = Some(it)),
                None if text.is_empty() => Ok(()),
                None => read_line(text).map(|it| known.lines.push(it)),
            };
            read.map_err(|mistake| KnownError { line, mistake })?;
        }
        Ok(known)
    }
}

/// A comment starts a word, since the name of an engine's error may hold a `#`.
fn without_comment(line: &str) -> &str {
    let starts_a_word = |&at: &usize| !line[..at].ends_with(|it: char| !it.is_whitespace());
    let start = line.match_indices('#').map(|it| it.0).find(starts_a_word);
    line[..start.unwrap_or(line.len())].trim()
}

fn read_line(text: &str) -> Result<Line, String> {
    // From the right, since that name may hold a `|` too.
    let fields: Vec<_> =
        text.rsplitn(3, '|').map(|it| Some(it.trim()).filter(|&it| it != ANY)).collect();
    let [operands, functions, symptom] = fields[..] else {
        return Err("expected `symptom | functions | operands`, as --save writes".to_owned());
    };
    if let Some(symptom) = symptom.filter(|it| !Symptom::is_a_name(it)) {
        return Err(format!("`{symptom}` is not a symptom that the report names"));
    }
    let functions = functions.map(|it| it.split_whitespace().map(read_function).collect());
    Ok(Line {
        symptom: symptom.map(str::to_owned),
        functions: functions.transpose()?,
        operands: operands.map(read_operands).transpose()?,
    })
}

fn read_function(name: &str) -> Result<String, String> {
    let is_known = Difference::may_blame(name);
    is_known.then(|| name.to_owned()).ok_or_else(|| format!("`{name}` is not a function"))
}

fn read_operands(name: &str) -> Result<Operands, String> {
    Operands::NAMED.iter().find(|it| it.1 == name).map(|it| it.0).ok_or_else(|| {
        let names = Operands::NAMED.map(|it| it.1).join(", ");
        format!("the operands `{name}` should be one of: {ANY}, {names}")
    })
}

impl Report {
    /// Every group, the known ones too, as text to edit and to parse as a [`Known`].
    pub fn to_known(&self) -> String {
        let mut text = format!("{HEADING}\noptions: {}\n", Options::of(&self.profile.flags));
        for group in self.groups.iter().chain(&self.known) {
            text += &format!("\n# {}\n", group.smallest());
            let operands = Operands::NAMED.iter().find(|it| Some(it.0) == group.cause.operands);
            let symptom_of =
                |it: &Finding| group.cause.symptom.as_ref().map(|_| it.smallest.symptom.clone());
            for symptom in group.findings.iter().map(symptom_of).collect::<BTreeSet<_>>() {
                // These show in any function by chance, so another seed would find more.
                let is_scattered =
                    matches!(symptom, None | Some(Symptom::LastBit | Symptom::LateCrash));
                text += &format!(
                    "{} | {} | {}\n",
                    symptom.map_or(ANY.to_owned(), |it| it.to_string()),
                    if is_scattered { ANY.to_owned() } else { group.functions().join(" ") },
                    operands.map_or(ANY, |it| it.1),
                );
            }
        }
        text
    }
}

impl fmt::Display for KnownError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.mistake)
    }
}

impl error::Error for KnownError {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::questions::Question;
    use crate::goals::{Answer, Goal, Profile, Reference};

    fn covers(text: &str, answer: Answer) -> bool {
        let question = Question::term(Goal::compound("abs", [Goal::Number(1.into())]));
        let profile = Profile::new(Flags::ISO);
        let difference = Difference::of(&question, &answer, &mut Reference::new(&profile));
        text.parse::<Known>().unwrap().covers(&difference.unwrap())
    }

    #[test]
    fn a_crash_or_a_hang_must_be_named() {
        assert!(covers("any | any | any", 2.into()));
        assert!(!covers("any | any | any", Answer::Hang));
        assert!(!covers("any | any | any", Answer::Crash("SIGFPE".into())));
        assert!(covers("hangs | any | any", Answer::Hang));
    }

    #[test]
    fn an_errors_name_may_hold_the_files_own_marks() {
        assert!(covers("raises bad(['#1'|x]) | abs | any # why", Answer::error("bad(['#1'|x])")));
    }
}
