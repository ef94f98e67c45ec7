//! Functions of decimals at a high precision.

use std::cell::Cell;

use wamalu_value::limbs::InterruptCheck;
use wamalu_value::{Context, Fault, Number, Rules, ops};

type Function = fn(&Number, &Context<'_>) -> ops::Answer;

fn at_precision(digits: &str) -> Rules {
    let mut rules = Rules::DEFAULT;
    rules.flags.set("decimal_functions", "decimal").unwrap();
    rules.flags.set("decimal_precision", digits).unwrap();
    rules
}

#[test]
fn each_can_be_stopped_at_every_step() {
    let (rules, x) = (at_precision("400"), "0d2.5".parse().unwrap());
    let functions: [Function; 5] =
        [ops::sqrt, ops::exp, ops::log, ops::log10, |x, cx| ops::power(x, x, cx)];
    for function in functions {
        let stop_at = |last: u32| {
            let polls = Cell::new(0);
            let should_stop = || {
                polls.update(|count| count + 1);
                polls.get() == last
            };
            let cx = &Context::new(&rules, InterruptCheck::new(&should_stop));
            (cx.conclude(function(&x, cx)), polls.get())
        };
        let (answer, polls) = stop_at(u32::MAX);
        assert!(answer.is_ok() && polls > 0);
        for last in 1..=polls {
            assert_eq!(stop_at(last), (Err(Fault::Interrupted), last));
        }
    }
}

#[test]
fn a_result_too_near_a_tie_is_refused() {
    let rules = at_precision("1");
    let cx = &Context::of(&rules);
    let log_of_one_plus =
        |text: &str| ops::log(&ops::add(&1.into(), &text.parse().unwrap(), cx)?, cx);
    // The series is x - x²/2 + …, so the logarithm is just under the tie.
    assert_eq!(log_of_one_plus("0d3.5E-1000"), Ok("0d3E-1000".parse().unwrap()));
    assert_eq!(log_of_one_plus("0d3.5E-30000"), Ok("0d3E-30000".parse().unwrap()));
    let above_the_tie = format!("0d3.5{}1E-30000", "0".repeat(40_000));
    assert_eq!(log_of_one_plus(&above_the_tie), Err(Fault::CannotRound));
}
