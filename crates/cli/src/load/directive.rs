//! Runs the directives that bear on a file's arithmetic, and refuses what the others may change.

use std::path::{Path, PathBuf};

use wamalu::text::{NodeId, Term, Tree};

use super::loader::{Loader, RISK, identity};
use super::source::atom;
use crate::console::report::{Halt, indicator};
use crate::solve::flag_goals;
use crate::solve::predicates::Functor;

/// These change no answer.
const HARMLESS: [&str; 6] =
    ["discontiguous", "encoding", "meta_predicate", "mode", "public", "style_check"];

/// Why a goal is skipped, if it is.
type Obstacle = Option<String>;

impl Loader<'_> {
    /// Runs each goal of a conjunction, or warns that it is skipped.
    pub fn directive(&mut self, tree: &Tree, goals: NodeId, path: &Path) -> Result<(), Halt> {
        for goal in members(tree, goals, &[","]) {
            let Some(obstacle) = self.run(tree, goal, path)? else { continue };
            self.notes.first_skipped.get_or_insert_with(|| self.place.clone());
            let name = match tree.term(goal) {
                Term::Compound(name, arguments) => indicator(name, arguments.len()),
                _ => "here".to_owned(),
            };
            self.warn(&format!("the directive {name} is skipped, {RISK}: {obstacle}"));
        }
        Ok(())
    }

    fn run(&mut self, tree: &Tree, goal: NodeId, path: &Path) -> Result<Obstacle, Halt> {
        let items = |list| members(tree, list, &[",", "."]).into_iter();
        let atoms = |list| -> Option<Vec<_>> { items(list).map(|it| atom(tree, it)).collect() };
        let files =
            |list| -> Option<Vec<_>> { items(list).map(|it| file_name(tree, it)).collect() };
        let functors =
            |list| -> Option<Vec<_>> { items(list).map(|it| functor(tree, it)).collect() };
        let is_named =
            |node, wanted| matches!(tree.term(node), Term::Compound(name, _) if name == wanted);
        match tree.term(goal) {
            Term::Compound(name, [_]) if HARMLESS.contains(&name) => {}
            Term::Compound("use_module" | "ensure_loaded" | "autoload", &[file, ..])
                if is_named(file, "library") => {}
            Term::Compound("set_prolog_flag", &[flag, value])
                if let (Some("optimise"), _) | (Some("double_quotes"), Some("codes")) =
                    (atom(tree, flag), atom(tree, value)) => {}
            // A script has this so as to use its predicates, seldom to change them.
            Term::Compound("initialization", &[goal, ..]) if atom(tree, goal) == Some("main") => {
                self.notes.first_skipped.get_or_insert_with(|| self.place.clone());
            }
            _ if !self.scope.conditions.is_empty() => {
                return Ok(Some("it is under an `:- if`".into()));
            }
            Term::Compound("op", &[priority, specifier, names])
                if let (Some(priority), Some(specifier), Some(names)) =
                    (small_integer(tree, priority), atom(tree, specifier), atoms(names)) =>
            {
                if !names.iter().all(|it| self.library.operators.define(priority, specifier, it)) {
                    return Ok(Some("no operator can be defined so".into()));
                }
            }
            Term::Compound("module", &[name, exports]) if let Some(name) = atom(tree, name) => {
                for operator in items(exports).filter(|&it| is_named(it, "op")) {
                    self.directive(tree, operator, path)?;
                }
                self.scope.module = name.to_owned();
                self.scope.outer_operators = Some(self.library.operators.clone());
            }
            Term::Compound("dynamic", &[list]) if let Some(predicates) = functors(list) => {
                predicates.iter().for_each(|it| self.warn_of_overriding(it, &self.scope.module));
                self.notes.dynamic.extend(predicates);
            }
            Term::Compound("multifile", &[list]) if let Some(predicates) = functors(list) => {
                self.notes.multifile.extend(predicates);
            }
            Term::Compound("set_prolog_flag", &[flag, value])
                if let (Some(flag), Some(value)) = (atom(tree, flag), atomic(tree, value)) =>
            {
                let outcome = flag_goals::assign(self.unit.flags_mut(), flag, &value);
                return Ok(outcome.err().map(|(_, cause)| cause));
            }
            Term::Compound("include", &[name]) if let Some(name) = file_name(tree, name) => {
                match beside(path, &name) {
                    Ok(file) if self.notes.open.contains(&identity(&file)) => {
                        return Ok(Some("a file includes itself".into()));
                    }
                    Ok(file) => self.include(&file)?,
                    Err(missing) => return Ok(Some(missing)),
                }
            }
            Term::Compound(
                verb @ ("use_module" | "ensure_loaded" | "consult"),
                &[list] | &[list, _],
            ) if let Some(names) = files(list) => {
                return self.load_files(&names, verb == "consult", path);
            }
            Term::Compound(".", _) if let Some(names) = files(goal) => {
                return self.load_files(&names, true, path);
            }
            _ => return Ok(Some("the command cannot run it".into())),
        }
        Ok(None)
    }

    /// A file that has been loaded is passed over, unless the directive `reloads`.
    fn load_files(
        &mut self,
        names: &[String],
        reloads: bool,
        path: &Path,
    ) -> Result<Obstacle, Halt> {
        let mut obstacle = None;
        for name in names {
            let is_loaded = |file: &Path| self.notes.consulted.contains(&identity(file));
            let is_open = |file: &Path| self.notes.open.contains(&identity(file));
            match beside(path, name) {
                Ok(file) if is_loaded(&file) && (!reloads || is_open(&file)) => {}
                Ok(file) if is_loaded(&file) && !self.notes.multifile.is_empty() => {
                    obstacle = Some("to load a file again might repeat `multifile` clauses".into());
                }
                Ok(file) => self.consult(&file)?,
                Err(missing) => obstacle = Some(missing),
            }
        }
        Ok(obstacle)
    }

    /// Notes the predicates that a clause or a directive adds clauses to, or takes them from. It may
    /// name none, as in `assertz(Clause)` or `maplist(assertz, Clauses)`.
    pub fn note_changes(&mut self, tree: &Tree) {
        for node in tree.nodes() {
            let Term::Compound(name, arguments) = tree.term(node) else { continue };
            let find = match name {
                "abolish" => functor,
                "assert" | "asserta" | "assertz" | "retract" | "retractall" => predicate_of,
                _ => continue,
            };
            let predicate = arguments.first().and_then(|&it| find(tree, it));
            self.notes.changes.push((predicate, self.place.clone()));
        }
    }

    /// Once all files are read: declares the dynamic predicates, and refuses those that a skipped
    /// directive may have changed.
    pub fn settle_dynamic_predicates(&mut self) {
        let Self { library, notes, .. } = self;
        notes.dynamic.iter().for_each(|predicate| library.declare(predicate.clone()));
        let Some(skipped) = &notes.first_skipped else { return };
        let mut refuse = |predicate: &Functor, verb: &str, place: &str| {
            let cause = format!(
                "{} {verb} changed by a goal ({place}), and a directive that may lead there ({skipped}) was not run",
                indicator(&predicate.0, predicate.1)
            );
            library.refuse(predicate.clone(), cause);
        };
        for (predicate, place) in &notes.changes {
            predicate.iter().for_each(|it| refuse(it, "is", place));
        }
        if let Some((_, place)) = notes.changes.iter().find(|it| it.0.is_none()) {
            notes.dynamic.iter().for_each(|it| refuse(it, "may be", place));
        }
    }
}

/// Of an atom, or of atoms that are joined by `/`.
fn file_name(tree: &Tree, name: NodeId) -> Option<String> {
    let segments = members(tree, name, &["/"]).into_iter().map(|it| atom(tree, it));
    Some(segments.collect::<Option<Vec<_>>>()?.join("/"))
}

/// The file that another one names, which may leave out its `.pl`.
fn beside(path: &Path, name: &str) -> Result<PathBuf, String> {
    let folder = path.parent().unwrap_or(path);
    let found =
        [folder.join(format!("{name}.pl")), folder.join(name)].into_iter().find(|it| it.is_file());
    found.ok_or_else(|| format!("there is no file {}", folder.join(name).display()))
}

/// The members of a conjunction or a list, in order. Any other term is its own only member.
fn members(tree: &Tree, root: NodeId, joiners: &[&str]) -> Vec<NodeId> {
    let (mut items, mut pending) = (Vec::new(), vec![root]);
    while let Some(node) = pending.pop() {
        match tree.term(node) {
            Term::Compound(name, &[first, rest]) if joiners.contains(&name) => {
                pending.extend([rest, first])
            }
            Term::Compound("[]", []) => {}
            _ => items.push(node),
        }
    }
    items
}

fn predicate_of(tree: &Tree, mut clause: NodeId) -> Option<Functor> {
    loop {
        match tree.term(clause) {
            Term::Compound(":", &[_, inner]) | Term::Compound(":-", &[inner, _]) => clause = inner,
            Term::Compound(name, arguments) => return Some((name.to_owned(), arguments.len())),
            _ => return None,
        }
    }
}

/// Of `Name/Arity`, or of a grammar rule's `Name//Arity`. A module may stand before either.
fn functor(tree: &Tree, indicator: NodeId) -> Option<Functor> {
    let unqualified =
        |node| if let Term::Compound(":", &[_, inner]) = tree.term(node) { inner } else { node };
    let Term::Compound(slash @ ("/" | "//"), &[name, arity]) = tree.term(unqualified(indicator))
    else {
        return None;
    };
    let arity = usize::from(small_integer(tree, arity)?) + if slash == "//" { 2 } else { 0 };
    Some((atom(tree, unqualified(name))?.to_owned(), arity))
}

fn small_integer(tree: &Tree, node: NodeId) -> Option<u16> {
    let Term::Number(number) = tree.term(node) else { return None };
    number.as_i64()?.try_into().ok()
}

/// The text of a number or an atom.
fn atomic(tree: &Tree, node: NodeId) -> Option<String> {
    let Term::Number(number) = tree.term(node) else { return atom(tree, node).map(str::to_owned) };
    Some(number.to_string())
}
