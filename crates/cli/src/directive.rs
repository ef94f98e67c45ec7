//! What a directive asks for, as far as it bears on a file's arithmetic.

use wamalu::text::{NodeId, Term, Tree};

use crate::library::Functor;
use crate::source::atom;

pub enum Directive<'a> {
    /// A priority, a specifier and names.
    Op(u16, &'a str, Vec<&'a str>),
    /// A name, and the `op/3` terms among its exports.
    Module(&'a str, Vec<NodeId>),
    Dynamic(Vec<Functor>),
    Multifile(Vec<Functor>),
    Include(&'a str),
    /// Files, and whether one that has been loaded is loaded again.
    Load {
        names: Vec<&'a str>,
        reloads: bool,
    },
    SetFlag(&'a str, String),
    /// It changes no answer.
    Harmless,
    /// `initialization(main)`, which a script has so as to use its predicates, seldom to change them.
    Main,
    /// The command cannot run it.
    Other,
}

impl<'a> Directive<'a> {
    pub fn of(tree: &'a Tree, goal: NodeId) -> Self {
        Self::known(tree, goal).unwrap_or(Self::Other)
    }

    fn known(tree: &'a Tree, goal: NodeId) -> Option<Self> {
        let atoms = |list| -> Option<_> {
            items(tree, list).into_iter().map(|it| atom(tree, it)).collect()
        };
        let functors = |list| -> Option<_> {
            items(tree, list).into_iter().map(|it| functor(tree, it)).collect()
        };
        let is_named =
            |node, wanted| matches!(tree.term(node), Term::Compound(name, _) if name == wanted);
        let Term::Compound(name, arguments) = tree.term(goal) else { return None };
        Some(match (name, arguments) {
            ("op", &[priority, specifier, names]) => {
                Self::Op(small_integer(tree, priority)?, atom(tree, specifier)?, atoms(names)?)
            }
            ("module", &[name, exports]) => {
                let operators = items(tree, exports).into_iter().filter(|&it| is_named(it, "op"));
                Self::Module(atom(tree, name)?, operators.collect())
            }
            ("dynamic", &[list]) => Self::Dynamic(functors(list)?),
            ("multifile", &[list]) => Self::Multifile(functors(list)?),
            ("include", &[file]) => Self::Include(atom(tree, file)?),
            ("use_module" | "ensure_loaded" | "autoload", &[file, ..])
                if is_named(file, "library") =>
            {
                Self::Harmless
            }
            ("use_module" | "ensure_loaded" | "consult", &[files] | &[files, _]) => {
                Self::Load { names: atoms(files)?, reloads: name == "consult" }
            }
            (".", _) => Self::Load { names: atoms(goal)?, reloads: true },
            ("set_prolog_flag", &[flag, value]) => match (atom(tree, flag)?, tree.term(value)) {
                ("double_quotes", Term::Compound("codes", [])) | ("optimise", _) => Self::Harmless,
                (flag, Term::Number(number)) => Self::SetFlag(flag, number.to_string()),
                (flag, _) => Self::SetFlag(flag, atom(tree, value)?.to_owned()),
            },
            ("initialization", &[goal, ..]) if atom(tree, goal) == Some("main") => Self::Main,
            (
                "discontiguous" | "encoding" | "meta_predicate" | "mode" | "public" | "style_check",
                [_],
            ) => Self::Harmless,
            _ => return None,
        })
    }
}

/// The members of a conjunction, in order. Any other term is its own only member.
pub fn goals(tree: &Tree, root: NodeId) -> Vec<NodeId> {
    members(tree, root, &[","])
}

/// Likewise, of a conjunction or a list.
fn items(tree: &Tree, root: NodeId) -> Vec<NodeId> {
    members(tree, root, &[",", "."])
}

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

/// The predicates that a clause or a directive adds clauses to, or takes them from. `None` is one
/// that it does not name, as in `assertz(Clause)` or `maplist(assertz, Clauses)`.
pub fn changed_by(tree: &Tree) -> impl Iterator<Item = Option<Functor>> {
    tree.nodes().filter_map(|node| match tree.term(node) {
        Term::Compound("abolish", arguments) => {
            Some(arguments.first().and_then(|&it| functor(tree, it)))
        }
        Term::Compound("assert" | "asserta" | "assertz" | "retract" | "retractall", arguments) => {
            Some(arguments.first().and_then(|&it| predicate_of(tree, it)))
        }
        _ => None,
    })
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

/// Of `Name/Arity`, which may follow a module's name.
fn functor(tree: &Tree, indicator: NodeId) -> Option<Functor> {
    let indicator =
        if let Term::Compound(":", &[_, inner]) = tree.term(indicator) { inner } else { indicator };
    let Term::Compound("/", &[name, arity]) = tree.term(indicator) else { return None };
    Some((atom(tree, name)?.to_owned(), small_integer(tree, arity)?.into()))
}

fn small_integer(tree: &Tree, node: NodeId) -> Option<u16> {
    let Term::Number(number) = tree.term(node) else { return None };
    number.as_i64()?.try_into().ok()
}
