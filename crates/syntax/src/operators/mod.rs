//! Each dialect's operators, and those that a program defines.

#[cfg(test)]
mod engines;

use alloc::collections::BTreeMap;
use alloc::string::String;

use wamalu_value::{Flags, Names};

/// A priority, a specifier and names, as `op/3` takes them.
type Row = (u16, &'static str, &'static [&'static str]);

/// ISO's operators, with `*->`, `xor` and `rdiv`. Every dialect starts from these.
const COMMON: &[Row] = &[
    (500, "yfx", &["+", "-", "/\\", "\\/", "xor"]),
    (400, "yfx", &["*", "/", "//", "rem", "mod", "div", "rdiv", "<<", ">>"]),
    (200, "xfx", &["**"]),
    (200, "xfy", &["^"]),
    (200, "fy", &["-", "+", "\\"]),
    (700, "xfx", &["is", "=:=", "=\\=", "<", ">", "=<", ">="]),
    (700, "xfx", &["=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=.."]),
    (900, "fy", &["\\+"]),
    (1000, "xfy", &[","]),
    (1050, "xfy", &["->", "*->"]),
    (1100, "xfy", &[";"]),
    (1200, "xfx", &[":-", "-->"]),
    (1200, "fx", &[":-", "?-"]),
];

/// It leaves out the `.` of dicts, which would make one term of two clauses with no space between.
const SWI: &[Row] = &[
    (1, "fx", &["$"]),
    (400, "yfx", &["xor"]),
    (600, "xfy", &[":"]),
    (700, "xfx", &[":<", ">:<", "=@=", "\\=@=", "as"]),
    (800, "xfx", &[":="]),
    (1105, "xfy", &["|"]),
    (1150, "fx", &["discontiguous", "dynamic", "initialization", "meta_predicate", "multifile"]),
    (1150, "fx", &["module_transparent", "public", "table", "volatile"]),
    (1150, "fx", &["thread_initialization", "thread_local"]),
    (1200, "xfx", &["=>"]),
];

const SCRYER: &[Row] = &[(600, "xfy", &[":"]), (700, "fx", &["non_counted_backtracking"])];

const MAX_PRIORITY: u16 = 1200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

/// An operator's priority, and the most that each of its operands may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operator {
    pub(crate) priority: u16,
    pub(crate) left: u16,
    pub(crate) right: u16,
}

impl Operator {
    fn new(priority: u16, specifier: &str) -> Self {
        let room = |is_y: bool| priority.saturating_sub(u16::from(!is_y));
        Self {
            priority,
            left: room(specifier.starts_with('y')),
            right: room(specifier.ends_with('y')),
        }
    }
}

fn fixity(specifier: &str) -> Option<Fixity> {
    match specifier {
        "fx" | "fy" => Some(Fixity::Prefix),
        "xfx" | "xfy" | "yfx" => Some(Fixity::Infix),
        "xf" | "yf" => Some(Fixity::Postfix),
        _ => None,
    }
}

/// A table of operators: a dialect's, and any that have been defined since.
///
/// ```
/// # use {wamalu_syntax::{Operators, Term, Tree}, wamalu_value::{Flags, Limits}};
/// let mut operators = Operators::of(&Flags::SWI);
/// assert!(operators.define(700, "xfx", "divides"));
/// let tree = Tree::parse_with_operators("3 divides 9", &operators, &Flags::SWI, &Limits::DEFAULT)?;
/// assert!(matches!(tree.term(tree.root()), Term::Compound("divides", [_, _])));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Operators {
    dialect: &'static [Row],
    /// One map for each fixity. A priority of 0 takes an operator away.
    defined: [BTreeMap<String, Operator>; 3],
}

impl Operators {
    /// Those of the default flags.
    pub const DEFAULT: Self = Self { dialect: &[], defined: [const { BTreeMap::new() }; 3] };

    /// Those of the dialect that the flags started from.
    pub fn of(flags: &Flags) -> Self {
        let dialect = match flags.names() {
            Names::All => &[],
            Names::Swi => SWI,
            Names::Scryer => SCRYER,
        };
        Self { dialect, ..Self::DEFAULT }
    }

    /// Does what `op/3` does for one name. It gives `false`, and changes nothing, for a priority
    /// over 1200, an unknown specifier, or the comma, `[]` or `{}`.
    #[must_use]
    pub fn define(&mut self, priority: u16, specifier: &str, name: &str) -> bool {
        let is_legal = priority <= MAX_PRIORITY && !matches!(name, "," | "[]" | "{}");
        let Some(fixity) = fixity(specifier).filter(|_| is_legal) else { return false };
        self.defined[fixity as usize].insert(name.into(), Operator::new(priority, specifier));
        true
    }

    /// If the functor is an infix or a prefix operator: its priority, and the most that the operand
    /// on its left and the one on its right may have without brackets.
    pub fn priorities(&self, name: &str, arity: usize) -> Option<[u16; 3]> {
        let fixity = match arity {
            1 => Fixity::Prefix,
            2 => Fixity::Infix,
            _ => return None,
        };
        self.find(fixity, name).map(|it| [it.priority, it.left, it.right])
    }

    /// Whether the name is an operator of any kind, and so needs brackets as an operand.
    pub fn contains(&self, name: &str) -> bool {
        [Fixity::Prefix, Fixity::Infix, Fixity::Postfix]
            .iter()
            .any(|&it| self.find(it, name).is_some())
    }

    pub(crate) fn find(&self, wanted: Fixity, name: &str) -> Option<Operator> {
        let built_in = || {
            let mut rows = self.dialect.iter().chain(COMMON);
            let row = rows.find(|row| row.2.contains(&name) && fixity(row.1) == Some(wanted))?;
            Some(Operator::new(row.0, row.1))
        };
        self.defined[wanted as usize]
            .get(name)
            .copied()
            .or_else(built_in)
            .filter(|it| it.priority > 0)
    }
}
