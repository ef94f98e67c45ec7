//! Where an engine is wrong, and its dialect is not. The manual lists the same.
//!
//! A fault excuses a dispute only by naming the right answer, which must then be ours. So nothing
//! here may use the unit.

use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::dispute::{CRASH, Dispute, LATE_CRASH};
use crate::value::Value;

/// A reason, and the right answer to each dispute that it could explain.
pub type Fault = (&'static str, fn(&Dispute) -> Option<Right>);

pub enum Right {
    Value(Value),
    /// This float or one at most four steps from it, since maths libraries differ in the last bits.
    Near(f64),
    /// Within 1e-12, or that share of a larger float, where `libm` loses digits by cancellation.
    Roughly(f64),
    /// An error, or the answer to a comparison.
    Line(String),
    /// The engine's own answer to this goal, which means the same but avoids the fault.
    AnswerTo(String),
}

const MISHANDLES_LONG_SHIFTS: Fault = ("a shift by a word's length or more goes wrong", |it| {
    let (x, count) = (it.value(0)?.integer()?, it.value(1)?.integer()?);
    let (count, is_left) = (count.abs(), it.is("<<") == count.is_positive());
    let count = count.to_integer().to_u16().unwrap_or(u16::MAX);
    if !it.is("<< >>") || count < 64 || is_left && !x.is_zero() {
        return None;
    }
    Some(Right::Value(Value::Exact(
        (x / BigRational::from_integer(2.into()).pow(count.into())).floor(),
    )))
});

const KEEPS_WHOLE_RATIONALS: Fault =
    ("a whole rational prints as an integer, but is not taken for one", |it| {
        let is_of_rationals = |text: &str| text.contains("rdiv") || text.contains("rational");
        let goal = it.rewritten(|_, it| {
            (it.is_integer() && is_of_rationals(&it.text)).then(|| it.line.to_owned())
        });
        goal.map(Right::AnswerTo)
    });

const MISROUNDS_QUOTIENTS: Fault = ("`/` rounds exact numbers before it divides them", |it| {
    let (x, y) = (it.value(0)?.exact()?, it.value(1)?.exact()?);
    let is_float = matches!(Value::read(&it.theirs)?, Value::Float(_));
    (it.is("/") && is_float && !y.is_zero()).then(|| float(Value::Exact(x / y).to_f64()))
});

const MISROUNDS_OPERANDS: Fault =
    ("a large integer or a rational is misrounded to a float", |it| {
        // Where both are exact, the right quotient is rounded only once.
        if it.is("/") && it.values().all(|it| it.exact().is_some()) {
            return None;
        }
        let is_float = Value::read(&it.theirs).is_some_and(|theirs| theirs.exact().is_none());
        (is_float || it.theirs == "evaluation_error(float_overflow)").then_some(())?;
        let goal = it.rewritten(|_, it| {
            let value = it.value.as_ref().filter(|it| it.needs_rounding() && !it.is_huge())?;
            Some(goal_for_float(value.to_f64()))
        });
        goal.map(Right::AnswerTo)
    });

pub const OF_SWI: &[Fault] = &[
    MISHANDLES_LONG_SHIFTS,
    MISROUNDS_QUOTIENTS,
    ("it crashes on -2^63 / -1", |it| {
        let (x, y) = (it.value(0)?.integer()?, it.value(1)?.integer()?);
        let overflows = (x.to_i64(), y.to_i64()) == (Some(i64::MIN), Some(-1));
        // It catches the first such signal in a process.
        let crashes = [CRASH, LATE_CRASH, "signal(fpe,8)"].contains(&&*it.theirs);
        (it.is("/") && overflows && crashes).then(|| Right::Value(Value::Exact(x / y)))
    }),
    ("`erfc` is worked out as 1 - erf, and loses digits", |it| {
        it.is("erfc").then_some(Right::Near(libm::erfc(it.value(0)?.to_f64())))
    }),
    ("`lgamma` of any negative number is infinite, where the flags allow that", |it| {
        let x = it.value(0)?;
        let is_infinite = it.is("lgamma") && x.is_negative() && it.theirs == "1.0Inf";
        is_infinite.then(|| Right::Roughly(libm::lgamma(x.to_f64())))
    }),
    ("the float 2^63 rounds to 2^63 - 1", |it| whole_float(it, "round integer", 2_f64.powi(63))),
    ("`powm` does not check that its operands are integers, and may then crash or hang", |it| {
        let culprit = it.operands.iter().find(|it| !it.is_integer())?;
        it.is("powm").then(|| Right::AnswerTo(format!("gcd({}, 1)", culprit.text)))
    }),
    ("it crashes on such a `powm` within a goal, though by luck not on that alone", |it| {
        let culprit = it.operands.iter().rfind(|it| it.value.is_none())?;
        let has_powm = it.operands.iter().any(|it| it.text.contains("powm"));
        (has_powm && it.theirs == CRASH).then(|| Right::Line(culprit.line.to_owned()))
    }),
    ("such a `powm` can leave it to crash on a later goal", |it| {
        (it.theirs == LATE_CRASH).then(|| Right::AnswerTo(it.text.clone()))
    }),
    ("a negative exponent past 64 bits is a resource error", |it| {
        // It makes a float of any shorter negative exponent.
        let is_negative = it.value(1)?.integer()?.is_negative();
        (it.is("^ **") && is_negative && it.theirs == "resource_error(stack)").then_some(())?;
        let goal = it.rewritten(|index, it| (index == 1).then(|| format!("float({})", it.text)));
        goal.map(Right::AnswerTo)
    }),
    ("a rational exponent with a part past 32 bits is taken for a float", |it| {
        let (base, exponent) = (it.value(0)?, it.value(1)?.exact()?);
        let (above, below) = (exponent.numer(), exponent.denom());
        if !it.is("^ **") || exponent.is_integer() || above.to_i32().and(below.to_i32()).is_some() {
            return None;
        }
        if base.is_zero() && exponent.is_negative() {
            return Some(evaluation_error("zero_divisor"));
        }
        let is_negative = base.is_negative();
        if is_negative && !below.bit(0) {
            return Some(evaluation_error("undefined"));
        }
        let sign = if is_negative && above.bit(0) { -1 } else { 1 };
        Some(match base.exact().map(BigRational::abs) {
            Some(size) if size.is_zero() => Right::Value(Value::whole(0)),
            Some(size) if size.is_one() => Right::Value(Value::whole(sign)),
            _ => Right::Near(f64::from(sign) * base.to_f64().abs().powf(exponent.to_f64()?)),
        })
    }),
    ("`getbit` takes a negative integer where the place is past 64 bits", |it| {
        (it.is("getbit") && it.value(0)?.integer()?.is_negative()).then_some(())?;
        it.rewritten(|index, _| (index == 1).then(|| "0".to_owned())).map(Right::AnswerTo)
    }),
    ("an exact number too large for a float is equal to infinity", |it| {
        let finite = |it: &Value| if it.is_huge() { it.to_f64().signum() } else { it.to_f64() };
        let (x, y) = (it.value(0)?, it.value(1)?);
        if x.is_huge() == y.is_huge() || x.to_f64() != y.to_f64() {
            return None;
        }
        let is_less = finite(x) < finite(y);
        Some(match &*it.name {
            "min" => Right::Value(if is_less { x } else { y }.clone()),
            "max" => Right::Value(if is_less { y } else { x }.clone()),
            "<" | "=<" => Right::Line(is_less.to_string()),
            ">" | ">=" => Right::Line((!is_less).to_string()),
            "=:=" | "=\\=" => Right::Line(it.is("=\\=").to_string()),
            _ => return None,
        })
    }),
    (
        "`min(inf, inf)`, `max(inf, inf)` and `inf / nan` overflow, and `-0.0 / inf` loses its sign",
        |it| match (it.value(0)?, it.value(1)?) {
            (x @ Value::Float(_), y) if it.is("min max") && x == y => Some(Right::Value(x.clone())),
            (_, Value::Float(y)) if it.is("/") && y.is_nan() => Some(evaluation_error("undefined")),
            (x, Value::Float(y)) if it.is("/") && y.is_infinite() => Some(float(x.to_f64() / y)),
            _ => None,
        },
    ),
    KEEPS_WHOLE_RATIONALS,
    MISROUNDS_OPERANDS,
];

pub const OF_SCRYER: &[Fault] = &[
    MISHANDLES_LONG_SHIFTS,
    MISROUNDS_QUOTIENTS,
    ("a long float literal is misread", |it| Value::read(&it.text).map(Right::Value)),
    ("`<<` blames its right operand for its left", |it| {
        (it.is("<<") && !it.operands[0].is_integer()).then(|| not_an_integer(&it.operands[0].line))
    }),
    ("the float 2^55 rounds to an integer of the other sign", |it| {
        whole_float(it, "truncate floor ceiling round", 2_f64.powi(55))
    }),
    ("`min` and `max` compare an integer and a rational as floats, and may give a float", |it| {
        let (x, y) = (it.value(0)?, it.value(1)?);
        (it.is("min max") && x.to_f64() == y.to_f64()).then_some(())?;
        let (x, y) = (x.exact()?, y.exact()?);
        Some(Right::Value(Value::Exact(if it.is("min") { x.min(y) } else { x.max(y) }.clone())))
    }),
    ("a zero that prints as 0.0 has a sign in `atan2`", |it| {
        let is_left_of_the_origin = it.value(1)?.is_negative() && it.operands[0].line == "0.0";
        (it.is("atan2") && is_left_of_the_origin).then(|| float(std::f64::consts::PI))
    }),
    ("of two errors that both apply, it raises the other", |it| {
        if it.is("gcd") && it.operands.iter().all(|it| !it.is_integer()) {
            return Some(not_an_integer(&it.operands[0].line));
        }
        let other = format!("evaluation_error({})", error_in_floats(it)?);
        let both_apply = it.theirs == other && it.values().any(Value::is_huge);
        both_apply.then(|| evaluation_error("float_overflow"))
    }),
    KEEPS_WHOLE_RATIONALS,
    MISROUNDS_OPERANDS,
];

/// Scryer's error for operands outside an operation's domain, if it must first make floats of them.
fn error_in_floats(dispute: &Dispute) -> Option<&'static str> {
    let x = dispute.value(0)?;
    if dispute.is("sqrt") {
        return x.is_negative().then_some("undefined");
    }
    let y = dispute.value(1)?;
    if dispute.is("/") {
        return (y.exact().is_none() && y.is_zero()).then_some("zero_divisor");
    }
    let is_exact = dispute.is("^") && x.exact().is_some() && y.integer().is_some();
    let is_undefined = x.is_zero() && y.is_negative() || x.is_negative() && y.integer().is_none();
    (dispute.is("^ **") && !is_exact && is_undefined).then_some("undefined")
}

fn float(float: f64) -> Right {
    Right::Value(Value::Float(float))
}

fn not_an_integer(culprit: &str) -> Right {
    Right::Line(format!("type_error(integer,{culprit})"))
}

fn evaluation_error(name: &str) -> Right {
    Right::Line(format!("evaluation_error({name})"))
}

/// To round a whole float of this size changes only its kind.
fn whole_float(dispute: &Dispute, roundings: &str, size: f64) -> Option<Right> {
    let &Value::Float(x) = dispute.value(0)? else { return None };
    let integer =
        BigRational::from_float(x).filter(|_| dispute.is(roundings) && x.abs() == size)?;
    Some(Right::Value(Value::Exact(integer)))
}

/// A product with no long literal in it, since an engine may misread one.
fn goal_for_float(float: f64) -> String {
    let (mantissa, exponent, sign) = num_traits::float::FloatCore::integer_decode(float);
    // In two steps, since 2.0 ** -1075 is 0.0.
    let (half, rest) = (exponent / 2, exponent - exponent / 2);
    format!("(float({sign} * {mantissa}) * 2.0 ** ({half}.0) * 2.0 ** ({rest}.0))")
}
