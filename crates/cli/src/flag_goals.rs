//! `current_prolog_flag/2` and `set_prolog_flag/2`.

use wamalu::Flags;
use wamalu::flags::{Flag, FlagError};
use wamalu::text::{NodeId, Term, Tree, quote};

use crate::report::{Problem, success};

/// The line to print, if the tree is one of these goals.
pub fn answer(tree: &Tree, flags: &mut Flags) -> Option<Result<String, Problem>> {
    match tree.term(tree.root()) {
        Term::Compound("current_prolog_flag", &[name, value]) => {
            Some(current(tree, flags, name, value))
        }
        Term::Compound("set_prolog_flag", &[name, value]) => Some(set(tree, flags, name, value)),
        _ => None,
    }
}

/// Why a flag was refused, in plain words.
pub fn explain(error: &FlagError, flags: &Flags) -> String {
    match error {
        FlagError::IllegalValue { flag, .. } => {
            format!(
                "its values are {}",
                flags.get(flag).map_or(&[][..], |flag| flag.choices).join(" and ")
            )
        }
        FlagError::ReadOnly { .. } => {
            "this flag is read-only; `div` and `mod` round down".to_owned()
        }
        _ => "there is no such flag; `wamalu flags` lists them".to_owned(),
    }
}

/// Gives the first solution.
fn current(tree: &Tree, flags: &Flags, name: NodeId, value: NodeId) -> Result<String, Problem> {
    if !matches!(tree.term(name), Term::Variable(_)) {
        let flag = flag_name(tree, name)?;
        if flags.get(&flag).is_none() {
            let error = FlagError::Unknown { flag };
            return Err(Problem::new(&error, explain(&error, flags), tree.span(name)));
        }
    }
    let solution = |flag: Flag| {
        let mut bindings = vec![None; tree.variables().len()];
        let mut unify = |node, atom| match tree.term(node) {
            Term::Variable(index) => *bindings[index].get_or_insert(atom) == atom,
            term => term == Term::Compound(atom, &[]),
        };
        (unify(name, flag.name) && unify(value, flag.value)).then_some(bindings)
    };
    Ok(match flags.iter().find_map(solution) {
        Some(atoms) => {
            success(tree.variables().iter().map(String::as_str).zip(atoms.into_iter().flatten()))
        }
        None => "false".to_owned(),
    })
}

fn set(tree: &Tree, flags: &mut Flags, name: NodeId, value: NodeId) -> Result<String, Problem> {
    if let Some(unbound) =
        [name, value].into_iter().find(|&node| matches!(tree.term(node), Term::Variable(_)))
    {
        return Err(Problem::new(
            "instantiation_error",
            "a variable has no value",
            tree.span(unbound),
        ));
    }
    match flags.set(&flag_name(tree, name)?, &canonical(tree, value)) {
        Ok(()) => Ok("true".to_owned()),
        Err(error) => {
            let culprit =
                if matches!(error, FlagError::IllegalValue { .. }) { value } else { name };
            Err(Problem::new(&error, explain(&error, flags), tree.span(culprit)))
        }
    }
}

fn flag_name(tree: &Tree, node: NodeId) -> Result<String, Problem> {
    let text = canonical(tree, node);
    match tree.term(node) {
        Term::Compound(_, []) => Ok(text),
        _ => Err(Problem::new(
            format!("type_error(atom,{text})"),
            "a flag's name is an atom",
            tree.span(node),
        )),
    }
}

/// A term as text, without operators or spaces.
fn canonical(tree: &Tree, root: NodeId) -> String {
    enum Piece {
        Node(NodeId),
        Mark(char),
    }
    let mut text = String::new();
    let mut pending = vec![Piece::Node(root)];
    while let Some(piece) = pending.pop() {
        let node = match piece {
            Piece::Node(node) => node,
            Piece::Mark(mark) => {
                text.push(mark);
                continue;
            }
        };
        match tree.term(node) {
            Term::Number(number) => text += &number.to_string(),
            Term::Compound(name, arguments) => {
                text += &quote(name).to_string();
                pending.extend(arguments.first().map(|_| Piece::Mark(')')));
                for (index, &argument) in arguments.iter().enumerate().rev() {
                    pending.extend([
                        Piece::Node(argument),
                        Piece::Mark(if index == 0 { '(' } else { ',' }),
                    ]);
                }
            }
            _ => text.push('_'),
        }
    }
    text
}
