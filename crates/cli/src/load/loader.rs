//! `--load`: reads files into the library. Whatever could change an answer is honoured, or makes its
//! predicate refused, or gets a warning.

use std::collections::{HashMap, HashSet};
use std::mem;
use std::ops::Range;
use std::path::{Path, PathBuf};

use wamalu::Unit;
use wamalu::text::{Operators, Term, Tree, tokens};

use super::source::{self, Head};
use crate::console::report::{Halt, indicator, to_standard_error, unreadable};
use crate::solve::predicates::{Functor, Predicates};

/// The prefix operators that files in any dialect write their directives with.
const DECLARATIONS: [&str; 7] = [
    "discontiguous",
    "dynamic",
    "initialization",
    "meta_predicate",
    "multifile",
    "public",
    "table",
];

/// What follows from something that the command leaves undone.
pub const RISK: &str = "so answers may differ from Prolog's";

pub fn load(unit: &mut Unit, paths: &[PathBuf]) -> Result<Predicates, Halt> {
    let mut library = Predicates::new(unit.flags(), !paths.is_empty());
    if library.has_files {
        _ = library.operators.define(600, "xfy", ":");
        _ = DECLARATIONS.map(|name| library.operators.define(1150, "fx", name));
    }
    let scope = Scope { module: "user".to_owned(), ..Scope::default() };
    let mut loader = Loader { unit, library, notes: Notes::default(), scope, place: String::new() };
    paths.iter().try_for_each(|path| loader.consult(path))?;
    loader.settle_dynamic_predicates();
    loader.library.finish_loading();
    Ok(loader.library)
}

pub struct Loader<'a> {
    pub unit: &'a mut Unit,
    pub library: Predicates,
    pub notes: Notes,
    pub scope: Scope,
    /// The file and line of the present clause.
    pub place: String,
}

/// What is remembered from one file to the next.
#[derive(Default)]
pub struct Notes {
    pub consulted: Vec<PathBuf>,
    /// The files that are being read, innermost last.
    pub open: Vec<PathBuf>,
    /// The files that have defined each predicate in turn, by their indices among those consulted,
    /// and its module.
    owners: HashMap<Functor, (Vec<usize>, String)>,
    pub dynamic: Vec<Functor>,
    pub multifile: HashSet<Functor>,
    /// Each goal that asserts or retracts: its predicate if it names one, and its place.
    pub changes: Vec<(Option<Functor>, String)>,
    /// The place of the first directive that was not run.
    pub first_skipped: Option<String>,
}

/// The state of one consulted file, which the files that it includes share.
#[derive(Default)]
pub struct Scope {
    file: usize,
    pub module: String,
    /// The operators to go back to at its end, if it is a module.
    pub outer_operators: Option<Operators>,
    /// The places of the `:- if` directives that are open.
    pub conditions: Vec<String>,
}

impl Loader<'_> {
    pub fn consult(&mut self, path: &Path) -> Result<(), Halt> {
        let (file, module) = (self.notes.consulted.len(), self.scope.module.clone());
        self.notes.consulted.push(identity(path));
        let outer = mem::replace(&mut self.scope, Scope { file, module, ..Scope::default() });
        self.include(path)?;
        if let Some(operators) = mem::replace(&mut self.scope, outer).outer_operators {
            self.library.operators = operators;
        }
        Ok(())
    }

    pub fn include(&mut self, path: &Path) -> Result<(), Halt> {
        let file = path.display().to_string();
        let text = source::read_text(path).map_err(|error| unreadable(&file, &error))?;
        self.notes.open.push(identity(path));
        let (outer_place, mut line, mut counted) = (self.place.clone(), 1, 0);
        for Range { start, end } in source::clauses(&text) {
            line += text[counted..start].matches('\n').count();
            counted = start;
            self.place = format!("{file}, line {line}");
            let clause = &text[start..end];
            if let Some((at, _)) = tokens(clause).last().filter(|it| it.1.starts_with("/*")) {
                let line = line + clause[..at].matches('\n').count();
                return Err(Halt::Usage(format!(
                    "{file}, line {line}: this comment lacks its `*/`"
                )));
            }
            match tokens(clause).take(2).map(|it| it.1).collect::<Vec<_>>()[..] {
                ["end_of_file", "."] if self.scope.conditions.is_empty() => break,
                ["end_of_file", "."] => {
                    self.warn("this `end_of_file` is passed over: it is under an `:- if`");
                }
                // Ctrl-Z is how DOS editors end a file.
                _ if text[start..].chars().all(|it| it == '\x1a' || it.is_whitespace()) => break,
                [first, ..] if first.starts_with(is_not_text) => {
                    let first = first.escape_default();
                    return Err(Halt::Usage(format!(
                        "{file}, line {line}: `{first}` is not text; save the file as plain UTF-8"
                    )));
                }
                [":-", keyword @ ("if" | "elif" | "else" | "endif")] => {
                    // It is not run, but if it is faulty it may have swallowed a clause.
                    self.read(clause);
                    match keyword {
                        "if" => self.scope.conditions.push(self.place.clone()),
                        "endif" => _ = self.scope.conditions.pop(),
                        _ => {}
                    }
                }
                _ => self.take(clause, path)?,
            }
        }
        for place in mem::take(&mut self.scope.conditions) {
            self.place = place;
            self.warn("this `:- if` lacks its `:- endif`");
        }
        self.notes.open.pop();
        self.place = outer_place;
        Ok(())
    }

    /// Adds a clause, or runs a directive.
    fn take(&mut self, text: &str, path: &Path) -> Result<(), Halt> {
        let Some(tree) = &self.read(text) else { return Ok(()) };
        match tree.term(tree.root()) {
            Term::Compound(":-", &[goals]) => self.directive(tree, goals, path)?,
            // The reader leaves a `?-` out.
            _ if text.starts_with("?-") => self.directive(tree, tree.root(), path)?,
            _ => self.clause(text, tree),
        }
        Ok(())
    }

    /// `None` for faulty text, which is passed over.
    fn read(&mut self, text: &str) -> Option<Tree> {
        let read = match self.library.read(self.unit, text) {
            Ok(tree) if matches!(tokens(text).last(), Some((_, "."))) => Ok(tree),
            Ok(_) => Err("lacks its closing `.`".to_owned()),
            Err(error) => Err(source::fault(text, &error)),
        };
        let tree = read.inspect_err(|fault| self.pass_over(text, fault)).ok()?;
        self.note_changes(&tree);
        Some(tree)
    }

    fn clause(&mut self, text: &str, tree: &Tree) {
        let Some(head) = Head::of(tree) else {
            return self
                .warn("this clause is passed over: a number or a variable stands for its head");
        };
        match (&*head.predicate.0, head.predicate.1) {
            ("." | "," | ";" | "->", 2) => {
                return self.warn(
                    "this clause is passed over: a list or several goals stand for its head",
                );
            }
            ("term_expansion" | "goal_expansion", 2 | 4) => {
                self.warn(&format!("clauses are not expanded, {RISK}"));
            }
            _ => {}
        }
        self.warn_of_overriding(&head.predicate, head.module.unwrap_or(&self.scope.module));
        let clash = self.claim(&head.predicate, head.module).err();
        let plain = source::unqualified(text, tree, &head, &self.scope.module);
        let fault = match head.neck {
            _ if let Some(clash) = clash => clash,
            _ if !self.scope.conditions.is_empty() => {
                "is under an `:- if`, and conditions are not run"
            }
            Some("-->") => "is a grammar rule",
            Some("=>") => "is a `=>` rule",
            _ if plain == text => {
                return self.library.add_clause(self.unit, head.predicate, tree, &self.place);
            }
            _ if let Ok(tree) = self.library.read(self.unit, &plain) => {
                return self.library.add_clause(self.unit, head.predicate, &tree, &self.place);
            }
            _ => "names a module other than as `Module:`",
        };
        self.refuse(head.predicate, fault);
    }

    /// As in any Prolog, a predicate of an earlier file gives way. The error says why this file
    /// cannot have the predicate.
    fn claim(&mut self, predicate: &Functor, module: Option<&str>) -> Result<(), &'static str> {
        let module = module.unwrap_or(&self.scope.module);
        let owner = || (vec![self.scope.file], module.to_owned());
        let (files, its_module) = self.notes.owners.entry(predicate.clone()).or_insert_with(owner);
        // All modules share one table here.
        if its_module != module {
            return Err("is in another module than an earlier one");
        }
        if files.last() != Some(&self.scope.file) && !self.notes.multifile.contains(predicate) {
            // Prologs differ on which clauses are left.
            if files.contains(&self.scope.file) {
                return Err("is parted from earlier ones by a file that defines it too");
            }
            self.library.remove(predicate);
            files.push(self.scope.file);
        }
        Ok(())
    }

    /// In Prolog, other modules may still get the library's predicate.
    pub fn warn_of_overriding(&self, (name, arity): &Functor, module: &str) {
        if module != "user" && self.library.is_built_in(name, *arity) {
            let predicate = indicator(name, *arity);
            self.warn(&format!("this {predicate} replaces the library's in every module, {RISK}"));
        }
    }

    /// Refuses each predicate that a faulty clause may belong to.
    fn pass_over(&mut self, text: &str, fault: &str) {
        let (heads, is_certain) =
            source::possible_heads(text, |head| self.library.read(self.unit, head).ok());
        if !is_certain {
            self.warn(&format!(
                "this clause {fault}; it is passed over, so a predicate may lack it"
            ));
        }
        for predicate in heads {
            _ = self.claim(&predicate, None);
            self.refuse(predicate, fault);
        }
    }

    fn refuse(&mut self, predicate: Functor, fault: &str) {
        let name = indicator(&predicate.0, predicate.1);
        let cause = format!("a clause of {name} ({}) {fault}", self.place);
        self.library.refuse(predicate, cause);
    }

    pub fn warn(&self, warning: &str) {
        to_standard_error(&format!("{}: warning: {warning}\n", self.place));
    }
}

/// The same for every path to one file.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn is_not_text(character: char) -> bool {
    character.is_control() || character == char::REPLACEMENT_CHARACTER
}
