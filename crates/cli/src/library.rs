//! `--load`: the clauses of files, and the predicates that have been compiled from them.

use std::collections::HashMap;
use std::fs::File;
use std::ops::Range;
use std::path::Path;

use wamalu::text::{self, Term, Tree, quote};
use wamalu::{Database, Flags, Mode, Predicate, Reason, Refusal, Unit};

use crate::input::{Line, Lines};
use crate::report::{Halt, Problem, unreadable};
use crate::source;

/// Stands for the body of a clause that could not be read.
const UNREADABLE: &str = "$unreadable";

#[derive(Default)]
pub struct Library {
    database: Database,
    /// Where each predicate's clauses are.
    places: HashMap<(String, usize), Vec<Place>>,
    compiled: HashMap<(String, Vec<Mode>, Flags), Predicate>,
    is_in_use: bool,
}

struct Place {
    /// A file and a line.
    name: String,
    /// Why the clause could not be read.
    fault: Option<String>,
}

impl Library {
    pub fn is_in_use(&self) -> bool {
        self.is_in_use
    }

    pub fn defines(&self, name: &str, arity: usize) -> bool {
        self.is_in_use && self.places.contains_key(&(name.to_owned(), arity))
    }

    /// As in any Prolog, a predicate of an earlier file gives way to one of the same name and arity.
    pub fn load(&mut self, unit: &Unit, path: &Path) -> Result<(), Halt> {
        let (file, text) = (path.display().to_string(), read(path)?);
        let mut earlier = std::mem::take(&mut self.places);
        let (mut line, mut counted) = (1, 0);
        for Range { start, end } in source::clauses(&text) {
            line += text[counted..start].matches('\n').count();
            counted = start;
            if text[start..].starts_with("/*") {
                return Err(Halt::Usage(format!(
                    "{file}, line {line}: this comment lacks its `*/`"
                )));
            }
            for (predicate, clause, fault) in definitions(unit, &text[start..end]) {
                if earlier.remove(&predicate).is_some() {
                    self.database.remove(&predicate.0, predicate.1);
                }
                if text::add_clauses(unit, &mut self.database, &clause).is_ok() {
                    let place = Place { name: format!("{file}, line {line}"), fault };
                    self.places.entry(predicate).or_default().push(place);
                }
            }
        }
        self.places.extend(earlier);
        self.is_in_use = true;
        Ok(())
    }

    /// The predicate for a goal. `sharing` numbers its unbound arguments by their variables.
    pub fn predicate(
        &mut self,
        unit: &mut Unit,
        name: &str,
        sharing: &[Option<usize>],
        at: Range<usize>,
    ) -> Result<Predicate, Problem> {
        let is_repeated =
            |index: usize| sharing[index].is_some() && sharing[..index].contains(&sharing[index]);
        let distinct = || (0..sharing.len()).filter(|&index| !is_repeated(index));
        let modes: Vec<_> =
            distinct().map(|index| sharing[index].map_or(Mode::In, |_| Mode::Out)).collect();
        let mut name = name.to_owned();
        if modes.len() < sharing.len() && self.defines(&name, sharing.len()) {
            // A mode has no way to say that two outputs are one variable, but a clause has.
            let variable =
                |index: usize| sharing[index].map_or(format!("In{index}"), |it| format!("Out{it}"));
            let [all, once] = [
                (0..sharing.len()).map(variable).collect::<Vec<_>>(),
                distinct().map(variable).collect(),
            ];
            let goal = format!("{}({})", quote(&name), all.join(","));
            self.database.remove(&goal, once.len());
            _ = text::add_clauses(
                unit,
                &mut self.database,
                &format!("{}({}) :- {goal}.", quote(&goal), once.join(",")),
            );
            name = goal;
        } else if !self.defines(&name, sharing.len()) {
            let formal = format!("existence_error(procedure,{}/{})", quote(&name), sharing.len());
            return Err(Problem::new(formal, "no loaded file defines this predicate", at));
        }
        let key = (name, modes, *unit.flags());
        if let Some(known) = self.compiled.get(&key) {
            return Ok(known.clone());
        }
        let predicate = unit.compile_predicate(&self.database, &key.0, &key.1);
        let predicate = predicate.map_err(|refusal| self.refused(&refusal, at))?;
        Ok(self.compiled.entry(key).or_insert(predicate).clone())
    }

    fn refused(&self, refusal: &Refusal, at: Range<usize>) -> Problem {
        let places = self.places.get(&(refusal.name().to_owned(), refusal.arity()));
        let explanation = match (
            places.zip(refusal.clause()).and_then(|(all, index)| all.get(index)),
            refusal.reason(),
        ) {
            (Some(Place { name, fault: Some(fault) }), Reason::Calls { .. }) => {
                format!(
                    "a clause of {}/{} cannot be read ({name}): {fault}",
                    quote(refusal.name()),
                    refusal.arity()
                )
            }
            (Some(Place { name, .. }), _) => format!("{refusal} ({name})"),
            (None, _) => refusal.to_string(),
        };
        Problem::not_arithmetic(refusal.name(), refusal.arity(), explanation, at)
    }
}

/// A file's text, however it was saved.
fn read(path: &Path) -> Result<String, Halt> {
    let failed = |error| unreadable(&path.display().to_string(), &error);
    let mut lines = File::open(path).and_then(Lines::new).map_err(failed)?;
    let mut text = String::new();
    while let Some(line) = lines.next_line().map_err(failed)? {
        let Line::Text(line) = line else {
            return Err(failed(std::io::Error::other("a line is too long")));
        };
        text.extend([&line, "\n"]);
    }
    Ok(text)
}

/// The predicate that a clause belongs to, and the text to add for it. One that cannot be read
/// becomes a clause that will be refused, in each predicate that it may belong to, with the cause.
fn definitions(unit: &Unit, clause: &str) -> Vec<((String, usize), String, Option<String>)> {
    let read = text::Clauses::new(clause, unit.limits()).next();
    let fault = match read {
        Some(Ok(tree)) => {
            return head(&tree).map(|it| (it, clause.to_owned(), None)).into_iter().collect();
        }
        Some(Err(error)) => error.explanation().to_owned(),
        None => return Vec::new(),
    };
    let stand_in = |(name, arity): (String, usize)| {
        let arguments =
            if arity == 0 { String::new() } else { format!("({})", vec!["_"; arity].join(",")) };
        let text = format!("{}{arguments} :- '{UNREADABLE}'.", quote(&name));
        ((name, arity), text, Some(fault.clone()))
    };
    source::possible_heads(clause).into_iter().map(stand_in).collect()
}

fn head(clause: &Tree) -> Option<(String, usize)> {
    let head = match clause.term(clause.root()) {
        Term::Compound(":-" | "?-", [_]) | Term::Compound("-->", [_, _]) => return None,
        Term::Compound(":-", &[head, _]) => head,
        _ => clause.root(),
    };
    if let Term::Compound(name, arguments) = clause.term(head) {
        Some((name.to_owned(), arguments.len()))
    } else {
        None
    }
}
