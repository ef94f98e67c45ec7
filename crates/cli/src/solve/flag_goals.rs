//! `current_prolog_flag/2` and `set_prolog_flag/2`.

use wamalu::flags::{Flag, FlagError};
use wamalu::text::{NodeId, Term};
use wamalu::{ErrorKind, Flags};

use crate::console::report::Problem;
use crate::terms::host::Terms;
use crate::terms::unify;
use crate::terms::write::{Place, Writer};

const BOUNDED: &str = "bounded";

/// The unit's flags, and then `bounded`, which is an engine's to answer.
pub fn all(flags: &Flags) -> impl Iterator<Item = Flag> + use<> {
    let bounded = flags.iter().next().map(|mut flag| {
        (flag.name, flag.value) = (BOUNDED, "false");
        (flag.choices, flag.writable) = (&["false", "true"], false);
        flag
    });
    flags.iter().chain(bounded)
}

/// Sets a flag, or gives the formal term and the cause in plain words.
pub fn assign(flags: &mut Flags, name: &str, value: &str) -> Result<(), (FlagError, String)> {
    let flag = all(flags).find(|flag| flag.name == name);
    let error = match name {
        BOUNDED if matches!(value, "true" | "false") => FlagError::ReadOnly { flag: BOUNDED },
        BOUNDED => FlagError::IllegalValue { flag: BOUNDED, value: value.to_owned() },
        _ if let Err(error) = flags.set(name, value) => error,
        _ => return Ok(()),
    };
    let cause = match error {
        FlagError::IllegalValue { .. } if let Some(flag) = flag => {
            format!("its values are {}", values(&flag, " and "))
        }
        FlagError::ReadOnly { flag: "integer_rounding_function" } => {
            "this flag is read-only; `div` and `mod` round down".to_owned()
        }
        FlagError::ReadOnly { .. } => "this flag is read-only".to_owned(),
        _ => NO_SUCH_FLAG.to_owned(),
    };
    Err((error, cause))
}

/// What a flag can be, with `separator` between atoms.
pub fn values(flag: &Flag, separator: &str) -> String {
    flag.range
        .map_or_else(|| flag.choices.join(separator), |(low, high)| format!("{low} to {high}"))
}

const NO_SUCH_FLAG: &str = "there is no such flag; `wamalu flags` lists them";

/// The flags that the first argument of `current_prolog_flag/2` may be.
pub fn named(writer: &Writer<'_>, name: NodeId) -> Result<Vec<Flag>, Problem> {
    let Writer { terms, flags, .. } = writer;
    if terms.unbound(name).is_some() {
        return Ok(all(flags).collect());
    }
    let flag = flag_name(writer, name)?;
    match all(flags).find(|known| known.name == flag) {
        Some(known) => Ok(vec![known]),
        None => Err(Problem::new(FlagError::Unknown { flag }, NO_SUCH_FLAG, terms.tree.span(name))),
    }
}

pub fn unify(terms: &mut Terms<'_>, [name, mut value]: [NodeId; 2], flag: Flag) -> bool {
    unify::atom(terms, name, flag.name)
        && match flag.value.parse() {
            Ok(number) => wamalu::Host::unify(terms, &mut value, number),
            Err(_) => unify::atom(terms, value, flag.value),
        }
}

/// The flags after `set_prolog_flag/2`.
pub fn set(writer: &Writer<'_>, [name, value]: [NodeId; 2]) -> Result<Flags, Problem> {
    let Writer { terms, mut flags, .. } = *writer;
    if let Some(unbound) = [name, value].into_iter().find(|&it| terms.unbound(it).is_some()) {
        return Err(Problem::of_kind(ErrorKind::Instantiation, terms.tree.span(unbound)));
    }
    // An error has the value as the right side of `Flag+Value`.
    let words = (flag_name(writer, name)?, writer.term(value, Place::Operand(499))?);
    assign(&mut flags, &words.0, &words.1).map_err(|(error, cause)| {
        let culprit = if matches!(error, FlagError::IllegalValue { .. }) { value } else { name };
        Problem::new(error, cause, terms.tree.span(culprit))
    })?;
    Ok(flags)
}

fn flag_name(writer: &Writer<'_>, node: NodeId) -> Result<String, Problem> {
    let (text, at) = (writer.term(node, Place::Argument)?, writer.terms.tree.span(node));
    match writer.terms.term(node) {
        Term::Compound(_, []) => Ok(text),
        _ => Err(Problem::new(format!("type_error(atom,{text})"), "a flag's name is an atom", at)),
    }
}
