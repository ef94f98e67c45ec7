//! Any text is read or refused cleanly, and every number reads back as it prints.

use wamalu::text::{Answer, Clauses, Query, ReadError, Term, Tree, quote};
use wamalu::{Limits, Number, ParseNumberError, Unit};

use crate::generate::{Dice, Palette};
use crate::model::{Kind, Precision, Settings, Value};
use crate::oracle;
use crate::product::{self, Identical};

/// Small, so that no goal takes long.
const MAX_BITS: u64 = 4096;

/// Takes the bytes both as text and as the choice of a number.
pub fn text(bytes: &[u8]) {
    any_text(&String::from_utf8_lossy(bytes));
    let dice = &mut Dice::new(bytes);
    // Huge numbers would take most of the time, and the `oracle` target reads and prints those.
    let value = dice.weighted(&[(15, Palette::AnyKind), (1, Palette::ExtremeScales)]).value(dice);
    let number = product::number(&value);
    assert_eq!(number.to_string(), value.to_string(), "the oracle prints the right one");
    reads_back(&number);
    float_literals(&value);
}

fn any_text(text: &str) {
    if let Ok(number) = text.parse::<Number>() {
        reads_back(&number);
    }
    // The reader takes U+FFFD for the mark of a wrong encoding, and refuses it everywhere.
    let valid = text.replace(char::REPLACEMENT_CHARACTER, "");
    if let Ok(number) = valid.parse::<Number>() {
        reads_as(&valid, Term::Number(&number));
    }
    atom_reads_back(&valid);
    let limits = Limits::DEFAULT.with_max_bits(MAX_BITS);
    for read in Clauses::new(text, &limits).chain([Tree::parse(text, &limits)]) {
        match read.and_then(|tree| Query::new(checked_tree(text, tree))) {
            Ok(query) => run(text, &query, limits),
            Err(error) => points_into(text, &error),
        }
    }
}

fn reads_as(text: &str, term: Term) {
    let tree = Tree::parse(text, &Limits::DEFAULT);
    assert_eq!(tree.as_ref().map(|tree| tree.term(tree.root())), Ok(term), "in reading {text:?}");
}

fn reads_back(number: &Number) {
    let printed = number.to_string();
    assert_eq!(
        printed.parse().map(Identical),
        Ok(Identical(number.clone())),
        "in reading {printed}"
    );
    reads_as(&printed, Term::Number(number));
}

/// Alone or as a functor, since an operator cannot stand alone and `[]` takes no arguments.
fn atom_reads_back(name: &str) {
    let quoted = quote(name).to_string();
    let has_the_name = |text: &str| {
        Tree::parse(text, &Limits::DEFAULT).is_ok_and(
            |tree| matches!(tree.term(tree.root()), Term::Compound(read, _) if read == name),
        )
    };
    let reads_back = has_the_name(&quoted) || has_the_name(&format!("({quoted}(1))"));
    assert!(reads_back, "the atom {name:?} prints as {quoted}, which does not read back");
}

fn checked_tree(text: &str, tree: Tree) -> Tree {
    for node in tree.nodes() {
        assert!(text.get(tree.span(node)).is_some(), "a node lies outside {text:?}");
        if let Term::Number(number) = tree.term(node) {
            reads_back(number);
        }
    }
    tree
}

fn points_into(text: &str, error: &ReadError) {
    let message = format!("{error}: {}", error.explanation());
    assert!(text.get(error.span()).is_some(), "{message} lies outside {text:?}");
}

/// Text can make terms that the generators do not, such as a list or an atom left of `is`.
fn run(text: &str, query: &Query, limits: Limits) {
    let unit = &mut Unit::default();
    unit.set_limits(limits);
    let unbound = || vec![None; query.tree().variables().len()];
    let walked = query.evaluate(unit, &mut unbound()).map_err(|error| error.to_string());
    let compiled = query.compile(unit).run(unit, &mut unbound()).map_err(|error| error.to_string());
    assert_eq!(walked, compiled, "the term and its bytecode differ on {text:?}");
    if let Ok(Answer::Value(number)) = walked {
        reads_back(&number);
    }
}

/// A decimal's digits, read as a float of each precision, round as its value does.
fn float_literals(value: &Value) {
    let Value::Decimal(coefficient, scale) = value else { return };
    let sign = if value.is_negative() { "-" } else { "" };
    for (precision, prefix) in [(Precision::Single, "0f"), (Precision::Double, "")] {
        let expected = match oracle::widen(value, Kind::Float(precision), &Settings::DEFAULT) {
            Ok(float) => Ok(product::number(&float)),
            Err(oracle::Stop::Error(_)) => Err(ParseNumberError::FloatOverflow),
            // So large a scale is far past either end of the floats.
            Err(oracle::Stop::OutOfReach) if *scale > 0 || value.is_zero() => {
                Ok(product::number(&Value::Float(precision, 0.0)))
            }
            Err(oracle::Stop::OutOfReach) => Err(ParseNumberError::FloatOverflow),
        };
        let (digits, exponent) = (coefficient.unsigned_abs_ref(), -i64::from(*scale));
        let literal = format!("{sign}{prefix}{digits}.0e{exponent}");
        assert_eq!(literal.parse().map(Identical), expected.map(Identical), "in reading {literal}");
    }
}
