//! The library's predicates on numbers, with the errors of SWI-Prolog 9.0.4 in its order. An
//! argument that is `None` is free.

use malachite_base::num::arithmetic::traits::DivMod;
use malachite_nz::integer::Integer;

use crate::model::{Kind, NumberType, Settings, Value};
use crate::oracle::bits::natural;
use crate::oracle::exact::integer_only;
use crate::oracle::functions::admitted;
use crate::oracle::stop::Stop;

/// An argument's position, and the value to unify it with.
pub(super) type Binding = (usize, Value);

pub(super) fn integer(x: &Option<Value>) -> Result<Integer, Stop> {
    integer_if_bound(x)?.ok_or_else(Stop::instantiation)
}

pub(super) fn integer_if_bound(x: &Option<Value>) -> Result<Option<Integer>, Stop> {
    x.as_ref().map(|x| integer_only(x).cloned()).transpose()
}

fn natural_if_bound(x: &Option<Value>) -> Result<Option<Integer>, Stop> {
    integer_if_bound(x)?.map(|x| natural(&x).map(Integer::from)).transpose()
}

/// `None` if it fails.
pub(super) fn succ(
    arguments: &[Option<Value>],
    settings: &Settings,
) -> Result<Option<Binding>, Stop> {
    let one = Integer::from(1);
    match (natural_if_bound(&arguments[0])?, natural_if_bound(&arguments[1])?) {
        (Some(x), _) => computed(arguments, 1, x + one, settings).map(Some),
        (None, Some(y)) => Ok((y > 0).then(|| (0, Value::Integer(y - one)))),
        (None, None) => Err(Stop::instantiation()),
    }
}

pub(super) fn plus(arguments: &[Option<Value>], settings: &Settings) -> Result<Binding, Stop> {
    let [x, y, sum] = [0, 1, 2].map(|position| integer_if_bound(&arguments[position]));
    match (x?, y?, sum?) {
        (Some(x), Some(y), _) => computed(arguments, 2, x + y, settings),
        (Some(x), None, Some(sum)) => computed(arguments, 1, sum - x, settings),
        (None, Some(y), Some(sum)) => computed(arguments, 0, sum - y, settings),
        _ => Err(Stop::instantiation()),
    }
}

/// Whether a number past the limit is refused, where it only has to be compared, is open.
fn computed(
    arguments: &[Option<Value>],
    position: usize,
    x: Integer,
    settings: &Settings,
) -> Result<Binding, Stop> {
    match admitted(Value::Integer(x), settings) {
        Err(_) if arguments[position].is_some() => Err(Stop::OutOfReach),
        value => Ok((position, value?)),
    }
}

pub(super) fn divmod(arguments: &[Option<Value>]) -> Result<[Binding; 2], Stop> {
    let (x, y) = (integer(&arguments[0])?, integer(&arguments[1])?);
    if y == 0 {
        return Err(Stop::zero_divisor());
    }
    let (quotient, rest) = x.div_mod(y);
    Ok([(2, Value::Integer(quotient)), (3, Value::Integer(rest))])
}

pub(super) fn has_type(wanted: NumberType, x: &Value) -> bool {
    let is_integer = x.kind() == Kind::Integer;
    match wanted {
        NumberType::Integer => is_integer,
        NumberType::NonNegative => is_integer && !x.is_negative(),
        NumberType::Positive => is_integer && !x.is_negative() && !x.is_zero(),
        NumberType::Negative => is_integer && x.is_negative(),
        NumberType::Float => matches!(x.kind(), Kind::Float(_)),
        NumberType::Rational => is_integer || x.kind() == Kind::Rational,
        NumberType::Number => true,
    }
}

pub(super) fn must_be(wanted: NumberType, x: Option<Value>) -> Result<(), Stop> {
    let x = x.ok_or_else(Stop::instantiation)?;
    if has_type(wanted, &x) { Ok(()) } else { Err(Stop::wrong_type(wanted.name(), x)) }
}
