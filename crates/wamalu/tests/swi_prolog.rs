//! Random expressions against SWI-Prolog 9, on integers, floats, comparisons and errors.
//!
//! Every subexpression is a case too, so a disagreement is pinned to one operation, on operands
//! that both sides agree about. It must then be one of the [`DIFFERENCES`].

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use wamalu::text::{Answer, Query};
use wamalu::{Flags, Unit};

const SEED: u64 = 1983;
const ROOTS: usize = 4000;

const UNDEFINED: &str = "evaluation_error(undefined)";
const OVERFLOW: &str = "evaluation_error(float_overflow)";

/// A reason, and the disputes that it explains.
type Difference = (&'static str, fn(&Dispute) -> bool);

const DIFFERENCES: &[Difference] = &[
    ("SWI has a negative zero", |it| (it.ours, it.swi) == ("0.0", "-0.0")),
    ("SWI evaluates the right operand first, so its error wins", |it| {
        let both_raise = it.operands.iter().all(|line| line.contains("error"));
        both_raise && matches!(it.operands[..], [x, y] if x == it.ours && agree(y, it.swi))
    }),
    ("SWI's integer/1 rounds to nearest; ours truncates", |it| {
        it.is("integer") && float(it.swi) == float(it.operands[0]).map(f64::round)
    }),
    ("SWI's min and max do not widen the operand that they choose", |it| {
        let widened = float(it.swi).is_some_and(|swi| float(it.ours).unwrap_or(swi) == swi);
        it.is("min max") && it.integer_operands() == 1 && widened
    }),
    ("SWI's ** on integers is exact, and it gives the integer 1 for a power of zero", |it| {
        it.is("**") && it.integer_operands() == 2 && is_integer(it.swi)
            || it.is("** ^") && (it.ours, it.swi) == ("1.0", "1")
    }),
    ("SWI's ^ takes a negative power of an integer in floats; ISO has a type error", |it| {
        it.is("^") && it.operands[1].starts_with('-') && it.ours.starts_with("type_error(float,")
    }),
    ("At a pole SWI has an overflow or a zero divisor; ours is undefined", |it| {
        let pole = if it.is("atanh") { 1.0 } else { 0.0 };
        let at_pole = it.is("log atanh ** ^") && float(it.operands[0]).map(f64::abs) == Some(pole);
        at_pole && it.ours == UNDEFINED && it.swi.starts_with("evaluation_error")
    }),
    ("SWI's 0 / 0 is undefined, not a zero divisor, and its atan2(0, 0) is 0.0", |it| {
        it.is("/ atan2") && it.operands.iter().all(|line| float(line) == Some(0.0))
    }),
    ("SWI's / makes floats of integers first; ours rounds the exact quotient once", |it| {
        let close = |(x, y): (f64, f64)| x.to_bits().abs_diff(y.to_bits()) <= 2;
        let explained = it.swi == OVERFLOW || float(it.ours).zip(float(it.swi)).is_some_and(close);
        it.is("/") && it.integer_operands() == 2 && explained
    }),
    ("SWI rounds the float 2^63 to the largest 64-bit integer, which is one short", |it| {
        let lines = ("9223372036854775808", "9223372036854775807");
        it.is("round integer") && (it.ours, it.swi) == lines
    }),
];

/// One operation on which the two sides disagree, with the line for each operand.
#[derive(Debug)]
struct Dispute<'a> {
    name: &'a str,
    operands: Vec<&'a str>,
    ours: &'a str,
    swi: &'a str,
}

impl Dispute<'_> {
    fn is(&self, names: &str) -> bool {
        names.split(' ').any(|name| name == self.name)
    }

    fn integer_operands(&self) -> usize {
        self.operands.iter().filter(|line| is_integer(line)).count()
    }
}

fn is_integer(line: &str) -> bool {
    line.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
}

fn float(line: &str) -> Option<f64> {
    line.parse().ok()
}

/// Two spellings of one float agree, alone or as an error's culprit.
fn agree(ours: &str, swi: &str) -> bool {
    let bits = |word| float(word).filter(|_| !is_integer(word)).map(f64::to_bits);
    let words = |line| str::split(line, [',', ')']).map(|word| bits(word).ok_or(word));
    words(ours).eq(words(swi))
}

struct Case {
    name: &'static str,
    /// Indices of earlier cases.
    operands: Vec<usize>,
    text: String,
}

struct Generator {
    random: Rng,
    cases: Vec<Case>,
}

const COMPARISONS: &str = "=:= =\\= < > =< >=";
const BINARY: &str = "+ - * / min max + - * // rem div mod /\\ \\/ xor gcd lcm atan2";
const BINARY_WITH_COUNT: &str = "^ ** << >>";
const UNARY: &str = "- + abs sign float integer truncate floor ceiling round \\ msb lsb popcount \
                     float_integer_part float_fractional_part";
const ANALYTIC: &str = "sqrt exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh";
const EDGES: &str = "0 0 1 -1 0.0 1.0 -1.0 0.5 -2.5 0.49999999999999994 9007199254740993 \
                     9007199254740992.0 9223372036854775807 -9223372036854775808 \
                     9223372036854775808.0 1.7976931348623157e308 5.0e-324 pi e epsilon foo _";

impl Generator {
    fn pick(&mut self, words: &'static str) -> &'static str {
        self.random.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
    }

    fn leaf(&mut self, text: String) -> usize {
        self.cases.push(Case { name: "", operands: Vec::new(), text });
        self.cases.len() - 1
    }

    fn operation(&mut self, names: &'static str, operands: Vec<usize>) -> usize {
        let name = self.pick(names);
        let texts: Vec<_> = operands.iter().map(|&it| &*self.cases[it].text).collect();
        let text = format!("{name}({})", texts.join(", "));
        self.cases.push(Case { name, operands, text });
        self.cases.len() - 1
    }

    fn literal(&mut self) -> String {
        let (sign, random) = (if self.random.bool() { "-" } else { "" }, &mut self.random);
        match random.u8(..12) {
            0..3 => random.i64(-20..=20).to_string(),
            3..5 => (random.i64(..) >> random.u8(..40)).to_string(),
            5..7 => {
                let length = if random.u8(..8) == 0 { 320 } else { random.usize(18..60) };
                let digits: String = (0..length).map(|_| random.digit(10)).collect();
                format!("{sign}{}{digits}", random.u8(1..10))
            }
            7..9 => format!("{sign}{}.{}", random.u8(..10), random.u16(1..1000)),
            9 => format!("{sign}{}.{}e{}", random.u8(1..10), random.u64(..), random.i16(-300..300)),
            _ => self.pick(EDGES).to_owned(),
        }
    }

    fn expression(&mut self, depth: u8) -> usize {
        let Some(below) = depth.checked_sub(1) else {
            let literal = self.literal();
            return self.leaf(literal);
        };
        let mut operands = vec![self.expression(below)];
        let names = match self.random.u8(..10) {
            0..5 => {
                let depth = self.random.u8(..depth);
                operands.push(self.expression(depth));
                BINARY
            }
            5 => {
                // Small, since the two sides run out of room at different sizes.
                let count = self.random.i8(-8..70);
                operands.push(self.leaf(count.to_string()));
                BINARY_WITH_COUNT
            }
            6..9 => UNARY,
            _ => ANALYTIC,
        };
        self.operation(names, operands)
    }

    fn root(&mut self) {
        let depth = self.random.u8(..3);
        if self.random.u8(..5) == 0 {
            let sides = vec![self.expression(depth), self.expression(0)];
            self.operation(COMPARISONS, sides);
        } else {
            self.expression(depth + 1);
        }
    }
}

fn our_lines(cases: &[Case]) -> Vec<String> {
    let mut flags = Flags::DEFAULT;
    flags.set("rounding_result", "integer").unwrap();
    flags.set("division_operands", "integer").unwrap();
    let unit = &mut Unit::new(flags);
    let line = |case: &Case| {
        let query: Query = case.text.parse().unwrap();
        let mut bindings = vec![None; query.tree().variables().len()];
        match query.compile(unit).run(unit, &mut bindings) {
            Ok(Answer::Value(value)) => value.to_string(),
            Ok(answer) => (answer == Answer::True).to_string(),
            Err(error) => error.to_string(),
        }
    };
    cases.iter().map(line).collect()
}

/// With `iso`, SWI's `/` gives a float as ours does.
const SWI_LOOP: &str = "set_prolog_flag(iso, true), repeat, read(Case), \
    ( Case == end_of_file -> ! \
    ; catch(( Case = test(Goal) -> ( Goal -> Line = true ; Line = false ) ; Line is Case ), \
            error(Line, _), true), \
      writeq(Line), nl, fail )";

fn swi_lines(cases: &[Case]) -> Vec<String> {
    let clause = |case: &Case| match COMPARISONS.split(' ').any(|name| name == case.name) {
        true => format!("test({}).\n", case.text),
        false => format!("{} .\n", case.text),
    };
    let input = Path::new(env!("CARGO_TARGET_TMPDIR")).join("swi_prolog_cases.pl");
    fs::write(&input, cases.iter().map(clause).collect::<String>()).unwrap();
    let swi = Command::new("swipl")
        .args(["-f", "none", "-q", "-g", "prompt(_, '')", "-g", SWI_LOOP, "-t", "halt"])
        .stdin(File::open(input).unwrap())
        .output()
        .expect("swipl must be on the path");
    assert!(swi.status.success(), "{}", String::from_utf8_lossy(&swi.stderr));
    String::from_utf8(swi.stdout).unwrap().lines().map(str::to_owned).collect()
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn random_expressions_agree_but_for_the_known_differences() {
    let mut generator = Generator { random: Rng::with_seed(SEED), cases: Vec::new() };
    (0..ROOTS).for_each(|_| generator.root());
    let cases = generator.cases;
    let (ours, swi) = (our_lines(&cases), swi_lines(&cases));
    assert_eq!(swi.len(), cases.len());

    let (mut agreed, mut explained, mut unexplained) = (0, vec![0; DIFFERENCES.len()], Vec::new());
    let mut is_settled = vec![false; cases.len()];
    for (index, Case { name, operands, .. }) in cases.iter().enumerate() {
        let (our_line, swi_line) = (&*ours[index], &*swi[index]);
        if !operands.iter().all(|&operand| is_settled[operand]) {
            continue;
        } else if agree(our_line, swi_line) {
            is_settled[index] = true;
            agreed += usize::from(!operands.is_empty());
            continue;
        }
        let operands = operands.iter().map(|&operand| &*ours[operand]).collect();
        let dispute = Dispute { name, operands, ours: our_line, swi: swi_line };
        match DIFFERENCES.iter().position(|(_, explains)| explains(&dispute)) {
            Some(difference) => explained[difference] += 1,
            None => unexplained.push(format!("{dispute:?}")),
        }
    }
    println!("{agreed} expressions agree, not counting literals");
    for ((reason, _), count) in DIFFERENCES.iter().zip(&explained) {
        println!("{count:5} differ: {reason}");
    }
    assert!(unexplained.is_empty(), "{}", unexplained.join("\n"));
    assert!(agreed > ROOTS && explained.iter().sum::<usize>() < agreed / 10);
}
