//! Finds an engine's functions, its kinds of number and the bounds of its integers.

use std::ops::RangeInclusive;

use wamalu::{Flags, Number};

use super::interview::Interview;
use crate::edges::integers::power_of_2;
use crate::engine::EngineError;
use crate::engine::questions::{Entry, Question};
use crate::goals::{Answer, FUNCTORS, Functor, Goal, Profile};

/// The widths, less the sign, that engines give their integers.
const WIDTHS: [u64; 16] = [127, 63, 62, 61, 60, 59, 58, 56, 55, 53, 31, 30, 29, 28, 27, 15];

/// It needs all 17 digits.
const LONG_FLOAT: f64 = 1.234_567_890_123_456_7;

pub fn probe(interview: &mut Interview) -> Result<Profile, EngineError> {
    let flag = |name| Entry::of_call(&format!("current_prolog_flag({name}, R)"));
    let flags = interview.greet(["bounded", "min_integer", "max_integer"].map(flag))?;
    let mut profile = Profile::new(Flags::ISO);
    let bound = |it: &Answer| i128::try_from(it.value()?).ok();
    profile.integers = match (&flags[0], bound(&flags[1]), bound(&flags[2])) {
        (Answer::Truth(true), Some(least), Some(greatest)) if least <= 0 && greatest > 0 => {
            Some(least..=greatest)
        }
        _ => readable_integers(interview)?,
    };
    if let Some(least) = profile.integers.as_ref().map(|it| Number::from(*it.start()))
        && !reads(interview, least.clone())?
    {
        interview.unreadable = Some(least);
    }

    let float = echo(interview, Number::from_f64(LONG_FLOAT))?.as_ref().and_then(Number::as_f64);
    let prints_as = |digits: &usize| format!("{LONG_FLOAT:.*e}", digits - 1).parse().ok() == float;
    profile.has_floats = float.is_some();
    profile.float_digits = (1..17).find(prints_as);

    let on_ones =
        |name, arity| Question::term(Goal::compound(name, vec![Number::from(1).into(); arity]));
    let mut questions = vec![on_ones("foo", 1)];
    questions.extend(FUNCTORS.iter().map(|it| on_ones(&it.name, it.arity)));
    let answers = interview.ask(&questions)?;
    let is_lacking = |functor: &Functor, answer: &Option<Answer>| match (answer, &answers[0]) {
        (Some(Answer::Error(_)), _) if functor.function.is_none() => true,
        _ if functor.function.is_none() => false,
        (Some(Answer::Error(it)), Some(Answer::Error(unknown))) => it.class == unknown.class,
        (answer, unknown) => answer == unknown,
    };
    let present = FUNCTORS.iter().zip(&answers[1..]).filter(|it| !is_lacking(it.0, it.1));
    profile.functors = present.map(|it| it.0).collect();
    if profile.functions().next().is_none() {
        return Err(interview.mute("It ran the file, but evaluates no function.".to_owned()));
    }
    Ok(profile)
}

/// For an engine that has no flags, or may be wrong to say that it has no bounds.
fn readable_integers(
    interview: &mut Interview,
) -> Result<Option<RangeInclusive<i128>>, EngineError> {
    if reads(interview, (power_of_2(200) - 1_u8).into())? {
        return Ok(None);
    }
    for greatest in WIDTHS.map(|bits| i128::MAX >> (127 - bits)) {
        if reads(interview, greatest.into())? {
            return Ok(Some(-greatest - 1..=greatest));
        }
    }
    Ok(None)
}

fn reads(interview: &mut Interview, literal: Number) -> Result<bool, EngineError> {
    Ok(echo(interview, literal.clone())? == Some(literal))
}

/// In a file of its own, since an engine may refuse a whole file for one literal.
fn echo(interview: &mut Interview, literal: Number) -> Result<Option<Number>, EngineError> {
    let replies = interview.put(&[Entry::of_call(&format!("'='(R, {literal})"))])?;
    Ok(replies.answers.first().and_then(Answer::value).cloned())
}
