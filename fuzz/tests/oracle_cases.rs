//! The oracle against the project's case files. The product only reads the text.

use std::fs;
use std::path::Path;

use wamalu::text::{NodeId, Term, Tree};
use wamalu::{Flags, Limits};
use wamalu_fuzz::model::{
    Binary, Comparison, Constant, Direction, Expression, FLOAT_ROUNDING, Flag, Goal, Precision,
    Query, Settings, Unary, Value, Variable,
};
use wamalu_fuzz::{oracle, product};

/// The cases under these flags are left out.
const FLAGS_BEYOND_THE_ORACLE: [&str; 2] = ["decimal_functions", "decimal_precision"];

fn value(printed: &str) -> Value {
    if printed.contains('r') {
        Value::ratio(printed.replace('r', "/").parse().unwrap())
    } else if printed.ends_with("Inf") || printed.ends_with("NaN") {
        let precision = if printed.contains("0f") { Precision::Single } else { Precision::Double };
        let special = printed.replace("0f", "").replace("1.0", "").replace("1.5", "");
        Value::Float(precision, special.parse().unwrap())
    } else if printed.contains("0d") {
        let text = printed.replace("0d", "");
        let (digits, exponent) = text.split_once('E').unwrap_or((&text, "0"));
        let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i64);
        let scale = places - exponent.parse::<i64>().unwrap();
        Value::Decimal(digits.replace('.', "").parse().unwrap(), scale.try_into().unwrap())
    } else if printed.contains("0f") {
        Value::Float(Precision::Single, printed.replace("0f", "").parse::<f32>().unwrap().into())
    } else if printed.contains('.') {
        Value::Float(Precision::Double, printed.parse().unwrap())
    } else {
        Value::Integer(printed.parse().unwrap())
    }
}

/// `None` if it has a functor that the oracle does not know.
fn expression(tree: &Tree, node: NodeId) -> Option<Expression> {
    let operand = |node| expression(tree, node).map(Box::new);
    Some(match tree.term(node) {
        Term::Number(number) => Expression::Literal(value(&number.to_string())),
        Term::Variable(index) => Expression::Variable(Variable(index)),
        Term::Compound(name, []) => Expression::Constant(Constant::from_name(name)?),
        Term::Compound(name, &[x]) => Expression::Unary(Unary::from_name(name)?, operand(x)?),
        Term::Compound("roundtoward", &[x, mode]) => {
            let Term::Compound(mode, []) = tree.term(mode) else { return None };
            Expression::RoundToward(operand(x)?, Some(Direction::from_mode(mode)?))
        }
        Term::Compound(name, &[x, y]) => {
            Expression::Binary(Binary::from_name(name)?, operand(x)?, operand(y)?)
        }
        Term::Compound("powm", &[x, y, z]) => {
            Expression::PowerModulo(Box::new([*operand(x)?, *operand(y)?, *operand(z)?]))
        }
        _ => return None,
    })
}

fn goals(tree: &Tree, node: NodeId) -> Option<Vec<Goal>> {
    let Term::Compound(name, &[left, right]) = tree.term(node) else { return None };
    if name == "," {
        return Some([goals(tree, left)?, goals(tree, right)?].concat());
    }
    let (left, right) = (expression(tree, left)?, expression(tree, right)?);
    Some(vec![match name {
        "is" => Goal::Is(left, right),
        _ => Goal::Compare(Comparison::from_name(name)?, left, right),
    }])
}

fn flag(name: &str, value: &str) -> Option<Flag> {
    Flag::all().find(|flag| flag.name_and_value() == (name, value))
}

fn settings(text: &str) -> Settings {
    let mut settings = Settings::DEFAULT;
    let mut options = text.split_whitespace();
    while let Some(option) = options.next() {
        match option {
            "--iso" => settings.flags.extend(Flag::ISO),
            "--dialect" => match options.next().unwrap() {
                "jekejeke" => settings.flags.push(Flag::ExactRemainder),
                name => settings.dialect = Flags::DIALECTS.iter().copied().find(|&it| it == name),
            },
            "--flag" => {
                let (name, value) = options.next().unwrap().split_once('=').unwrap();
                match flag(name, value) {
                    Some(flag) => settings.flags.push(flag),
                    None if name == FLOAT_ROUNDING => {
                        settings.float_rounding = Direction::from_mode(value).unwrap();
                    }
                    None => {
                        let name = FLAGS_BEYOND_THE_ORACLE.into_iter().find(|&it| it == name);
                        let name = name.unwrap_or_else(|| panic!("unknown flag in {text}"));
                        settings.dialect_flags.push((name, value.to_owned().leak()));
                    }
                }
            }
            "--max-bits" => settings.max_bits = options.next().unwrap().parse().unwrap(),
            _ => panic!("unknown option {option}"),
        }
    }
    settings
}

/// The oracle's line, unless the goal is outside its model or out of its reach.
fn line(goal: &str, settings: &mut Settings) -> Option<String> {
    if let Some(arguments) = goal.strip_prefix("set_prolog_flag(") {
        let (name, value) = arguments.strip_suffix(')')?.split_once(", ")?;
        settings.flags.push(flag(name, value)?);
        return Some("true".to_owned());
    }
    let tree = Tree::parse_with(goal, product::unit(settings).flags(), &Limits::DEFAULT).unwrap();
    let query = goals(&tree, tree.root())
        .map(Query::Goals)
        .or_else(|| expression(&tree, tree.root()).map(Query::Expression))?;
    let line = oracle::answer(&query, &vec![None; tree.variables().len()], settings)?.to_string();
    let named = tree.variables().iter().enumerate();
    let line = named.fold(line, |line, (at, name)| line.replace(&Variable(at).to_string(), name));
    let shown: Vec<_> = line.split(", ").filter(|binding| !binding.starts_with('_')).collect();
    Some(if shown.is_empty() { "true".to_owned() } else { shown.join(", ") })
}

/// A float can have two shortest spellings.
fn same_float(line: &str, expected: &str) -> bool {
    let is_float = |text: &str| text.replace("0f", "").parse::<f64>().is_ok();
    is_float(line)
        && is_float(expected)
        && line.len() == expected.len()
        && value(line) == value(expected)
}

#[test]
fn the_oracle_gives_the_line_of_each_case() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates/wamalu/tests");
    let (mut answered, mut unanswered) = (0, Vec::new());
    for entry in ["cases", "numbers"].iter().flat_map(|it| fs::read_dir(folder.join(it)).unwrap()) {
        let mut current = Settings::DEFAULT;
        for text in fs::read_to_string(entry.unwrap().path()).unwrap().lines() {
            if let Some(options) = text.strip_prefix("# options:") {
                current = settings(options);
            } else if !text.starts_with('#') && current.is_known_to_the_oracle() {
                let (goal, expected) = text.split_once('\t').unwrap();
                let Some(line) = line(goal, &mut current) else {
                    unanswered.push(goal.to_owned());
                    continue;
                };
                assert!(line == expected || same_float(&line, expected), "{text}\n got {line}");
                answered += 1;
            }
        }
    }
    println!("answered {answered}, but not these {}: {unanswered:#?}", unanswered.len());
    assert!(answered > 4000 && unanswered.len() < answered / 40);
}

#[test]
fn the_oracle_knows_every_built_in() {
    for evaluable in wamalu::Evaluable::BUILT_IN {
        let name = evaluable.name().unwrap();
        let known = match evaluable.arity() {
            0 => Constant::from_name(name).is_some(),
            1 => Unary::from_name(name).is_some(),
            2 => Binary::from_name(name).is_some() || name == "roundtoward",
            _ => name == "powm",
        };
        assert!(known, "{name}/{}", evaluable.arity());
    }
}
