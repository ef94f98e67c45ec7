//! `--load`: the clauses of files, and the predicates that have been compiled from them.

use std::collections::HashMap;
use std::fs::File;
use std::ops::Range;
use std::path::Path;

use wamalu::text::{Term, Tree, quote, tokens};
use wamalu::{Database, Flags, Limits, Mode, Predicate, Reason, Refusal, Unit};

use crate::input::{Line, Lines};
use crate::report::{Halt, Problem, shortened, unreadable};
use crate::source;
use crate::terms::Terms;

/// Stands for the body of a clause that was passed over.
const UNREADABLE: &str = "$unreadable";

#[derive(Default)]
pub struct Library {
    database: Database,
    /// Where each predicate's clauses are.
    places: HashMap<(String, usize), Vec<Place>>,
    compiled: HashMap<(String, Vec<Mode>, Flags), Predicate>,
}

struct Place {
    /// A file and a line.
    name: String,
    /// Why the clause was passed over.
    fault: Option<String>,
}

impl Library {
    pub fn is_in_use(&self) -> bool {
        !self.places.is_empty()
    }

    pub fn defines(&self, name: &str, arity: usize) -> bool {
        self.places.contains_key(&(name.to_owned(), arity))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.places.keys().map(|(name, _)| name.as_str())
    }

    /// As in any Prolog, a predicate of an earlier file gives way to one of the same name and arity.
    pub fn load(&mut self, unit: &Unit, path: &Path) -> Result<(), Halt> {
        let (file, text) = (path.display().to_string(), read(path)?);
        let mut earlier = std::mem::take(&mut self.places);
        let (mut line, mut counted, mut conditions) = (1, 0, 0_usize);
        for Range { start, end } in source::clauses(&text) {
            line += text[counted..start].matches('\n').count();
            counted = start;
            let (clause, place) = (&text[start..end], format!("{file}, line {line}"));
            match tokens(clause).take(2).map(|it| it.1).collect::<Vec<_>>()[..] {
                [comment] if comment.starts_with("/*") => {
                    return Err(Halt::Usage(format!("{place}: this comment lacks its `*/`")));
                }
                // Ctrl-Z is how DOS editors end a file.
                ["end_of_file", "."] | ["\x1a", ..] => break,
                // Whose clause this is cannot be told, and no predicate may silently lack one.
                [first, ..] if first.starts_with(is_not_text) => {
                    let first = first.escape_default();
                    return Err(Halt::Usage(format!(
                        "{place}: `{first}` is not text; save the file as plain UTF-8"
                    )));
                }
                [":-", "endif"] => conditions = conditions.saturating_sub(1),
                [":-", "if"] => conditions += 1,
                _ => {}
            }
            for (predicate, tree, fault) in definitions(unit, clause, conditions > 0) {
                if earlier.remove(&predicate).is_some() {
                    self.database.remove(&predicate.0, predicate.1);
                }
                self.add(unit, &tree);
                let place = Place { name: place.clone(), fault };
                self.places.entry(predicate).or_default().push(place);
            }
        }
        self.places.extend(earlier);
        Ok(())
    }

    fn add(&mut self, unit: &Unit, clause: &Tree) {
        let terms = &mut Terms::new(clause, unit, Default::default());
        // This fails only when interrupted, and the predicate is then refused as having no clauses.
        _ = unit.add_clause(&mut self.database, terms, &clause.root(), Terms::register_of);
    }

    /// The predicate for a goal. `sharing` numbers its unbound arguments by their variables.
    pub fn predicate(
        &mut self,
        unit: &mut Unit,
        name: &str,
        sharing: &[Option<usize>],
        at: Range<usize>,
    ) -> Result<Predicate, Problem> {
        if !self.defines(name, sharing.len()) {
            return Err(self.unknown(name, sharing.len(), at));
        }
        let modes: Vec<_> =
            distinct(sharing).map(|index| sharing[index].map_or(Mode::In, |_| Mode::Out)).collect();
        let name = if modes.len() < sharing.len() {
            self.add_caller(unit, name, sharing)?
        } else {
            name.to_owned()
        };
        let key = (name, modes, *unit.flags());
        if let Some(known) = self.compiled.get(&key) {
            return Ok(known.clone());
        }
        let predicate = unit.compile_predicate(&self.database, &key.0, &key.1);
        let predicate = predicate.map_err(|refusal| self.refused(&refusal, at))?;
        Ok(self.compiled.entry(key).or_insert(predicate).clone())
    }

    /// A mode has no way to say that two outputs are one variable, but a clause has. This adds one
    /// that takes each variable once, and gives its name.
    fn add_caller(
        &mut self,
        unit: &Unit,
        name: &str,
        sharing: &[Option<usize>],
    ) -> Result<String, Problem> {
        let variable =
            |index: usize| sharing[index].map_or(format!("In{index}"), |it| format!("Out{it}"));
        let all: Vec<_> = (0..sharing.len()).map(variable).collect();
        let once: Vec<_> = distinct(sharing).map(variable).collect();
        let goal = format!("{}({})", quote(name), all.join(","));
        let clause = format!("{}({}) :- {goal}", quote(&goal), once.join(","));
        self.database.remove(&goal, once.len());
        self.add(unit, &Tree::parse(&clause, &Limits::DEFAULT)?);
        Ok(goal)
    }

    fn unknown(&self, name: &str, arity: usize, at: Range<usize>) -> Problem {
        let functor = |arity| format!("{}/{arity}", quote(name));
        let other = self.places.keys().filter(|it| it.0 == name).map(|it| it.1).min();
        let other =
            other.map_or(String::new(), |it| format!(", though one defines {}", functor(it)));
        let explanation = format!("no loaded file defines {}{other}", functor(arity));
        Problem::new(format!("existence_error(procedure,{})", functor(arity)), explanation, at)
    }

    fn refused(&self, refusal: &Refusal, at: Range<usize>) -> Problem {
        let places = self.places.get(&(refusal.name().to_owned(), refusal.arity()));
        let explanation = match (
            places.zip(refusal.clause()).and_then(|(all, index)| all.get(index)),
            refusal.reason(),
        ) {
            (Some(Place { name, fault: Some(fault) }), Reason::Calls { .. }) => {
                format!(
                    "a clause of {}/{} ({name}) {fault}",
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
        let starts_a_script = text.is_empty() && line.starts_with("#!");
        text.extend([if starts_a_script { "" } else { &line }, "\n"]);
    }
    Ok(text)
}

fn is_not_text(character: char) -> bool {
    character.is_control() || character == char::REPLACEMENT_CHARACTER
}

/// The places of a call's arguments, without those of a variable that has come before.
pub fn distinct(sharing: &[Option<usize>]) -> impl Iterator<Item = usize> {
    (0..sharing.len()).filter(|&it| sharing[it].is_none() || !sharing[..it].contains(&sharing[it]))
}

/// The predicate that a clause belongs to, and the term to add for it. One that is passed over
/// becomes a clause that will be refused, in each predicate that it may belong to, with the cause.
fn definitions(
    unit: &Unit,
    clause: &str,
    is_conditional: bool,
) -> Vec<((String, usize), Tree, Option<String>)> {
    let fault = match Tree::parse_with(clause, unit.flags(), unit.limits()) {
        Ok(_) if clause.starts_with("?-") => return Vec::new(),
        Ok(_) if !matches!(tokens(clause).last(), Some((_, "."))) => {
            "lacks its closing `.`".to_owned()
        }
        Ok(_) if is_conditional => "is under an `:- if`, and directives are not run".to_owned(),
        Ok(tree) if matches!(tree.term(tree.root()), Term::Compound("-->", [_, _])) => {
            "is a grammar rule".to_owned()
        }
        Ok(tree) => return head(&tree).map(|it| (it, tree, None)).into_iter().collect(),
        Err(error) => {
            let (before, at) = (&clause[..error.span().start], &clause[error.span()]);
            let follows_a_line = before.trim_end_matches([' ', '\t']).ends_with('\n');
            let doubt = match error.detail() {
                "operator_expected" if follows_a_line => {
                    "; does the line before lack a `.` or a `,`?"
                }
                _ => "",
            };
            format!(
                "cannot be read at `{}`: {}{doubt}",
                shortened(at).replace(char::is_control, " "),
                error.explanation()
            )
        }
    };
    let stand_in = |(name, arity): (String, usize)| {
        let arguments =
            if arity == 0 { String::new() } else { format!("({})", vec!["_"; arity].join(",")) };
        let text = format!("{}{arguments} :- '{UNREADABLE}'.", quote(&name));
        Some(((name, arity), Tree::parse(&text, &Limits::DEFAULT).ok()?, Some(fault.clone())))
    };
    source::possible_heads(clause).into_iter().filter_map(stand_in).collect()
}

fn head(clause: &Tree) -> Option<(String, usize)> {
    let head = match clause.term(clause.root()) {
        Term::Compound(":-" | "?-", [_]) => return None,
        Term::Compound(":-", &[head, _]) => head,
        _ => clause.root(),
    };
    let Term::Compound(name, arguments) = clause.term(head) else { return None };
    Some((name.to_owned(), arguments.len()))
}
