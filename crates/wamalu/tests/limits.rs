//! Goals that are deep, long or greedy.

#[path = "support/counting.rs"]
mod counting;

use std::thread;

use counting::measure;
use wamalu::text::{Answer, Query, Tree};
use wamalu::{ErrorKind, Limits, Number, Unit};

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

/// Reads, walks, compiles, lists, runs and drops a goal in which X is 1.
fn answer(text: &str) -> Answer {
    let unit = &mut Unit::default();
    let query: Query = text.parse().unwrap();
    let bindings = &mut [Some(1.into())];
    let code = query.compile(unit);
    assert!(!code.listing(&[]).to_string().is_empty());
    let answer = code.run(unit, bindings).unwrap();
    assert_eq!(query.evaluate(unit, bindings).unwrap(), answer);
    answer
}

fn nested(before: &str, middle: &str, after: &str, depth: usize) -> String {
    before.repeat(depth) + middle + &after.repeat(depth)
}

#[test]
fn a_million_levels_need_no_stack_leaning_left() {
    on_a_small_stack(|| {
        assert_eq!(answer(&nested("(", "X", "+1)", 1_000_000)), Answer::Value(1_000_001.into()));
    });
}

#[test]
fn a_million_levels_need_no_stack_leaning_right() {
    on_a_small_stack(|| {
        assert_eq!(answer(&nested("1+(", "X", ")", 1_000_000)), Answer::Value(1_000_001.into()));
    });
}

#[test]
fn other_deep_shapes_need_no_stack() {
    on_a_small_stack(|| {
        let one = Answer::Value(1.into());
        assert_eq!(answer(&nested("- ", "X", "", 100_000)), one);
        assert_eq!(answer(&nested("abs(", "1", ")", 100_000)), one);
        assert_eq!(answer(&nested("1^", "X", "", 100_000)), one);
        assert_eq!(answer(&nested("X>0,", "X is 1", "", 100_000)), Answer::True);
        assert!(Tree::parse(&nested("[", "a", "]", 100_000), &Limits::DEFAULT).is_ok());
    });
}

/// Unoptimised, each handler of threaded code is a call frame.
#[test]
fn the_longest_chain_of_handlers_fits_a_small_stack() {
    on_a_small_stack(|| {
        for length in 250..260 {
            assert_eq!(answer(&nested("", "X", "+X", length)), Answer::Value((length + 1).into()));
            let wide = nested("", "(X<<64)", "+X", length);
            assert_eq!(answer(&wide), Answer::Value(((1 << 64) + length as u128).into()));
        }
    });
}

#[test]
fn more_inputs_than_a_frame_holds_do_not_disturb_later_goals() {
    let unit = &mut Unit::default();
    for count in (250..260).chain([2]) {
        let names: Vec<_> = (0..count).map(|n| format!("X{n}")).collect();
        let query: Query = (names.join("+") + "+1").parse().unwrap();
        let answer = query.compile(unit).run(unit, &mut vec![Some(2.into()); count]);
        assert_eq!(answer, Ok(Answer::Value((2 * count + 1).into())));
    }
}

#[test]
fn memory_grows_in_step_with_a_goal() {
    let peak = |depth| measure(|| answer(&nested("1+(", "X", ")", depth))).1.peak_bytes;
    assert!(peak(160_000) < 17 * peak(10_000));
}

#[test]
fn a_number_past_the_limit_is_refused_before_it_is_made() {
    let unit = &mut Unit::default();
    for goal in [
        "round(0d1, 2000000000)",
        "1r3 ^ 10^9",
        "rational(0d1E-2000000000)",
        "decimal(1r3, 10^9)",
        "9^9^9",
        "0d1E+2000000000 + 1",
        "1 << (1 << 40)",
        "0d1E+99999999 // 3",
        "0d1.5 ^ 10^9",
    ] {
        let query: Query = goal.parse().unwrap();
        let (answer, usage) = measure(|| query.compile(unit).run(unit, &mut []));
        assert_eq!(answer.unwrap_err().kind(), ErrorKind::Memory, "{goal}");
        assert!(usage.peak_bytes < 4096, "{goal} took {} bytes", usage.peak_bytes);
    }
}

#[test]
fn many_legal_bigints_at_once_are_refused_and_then_freed() {
    let unit = &mut Unit::default();
    let query: Query = nested("(1<<60000000)+(", "0", ")", 1000).parse().unwrap();
    let (errors, usage) = measure(|| {
        let compiled = query.compile(unit).run(unit, &mut []).unwrap_err().kind();
        [compiled, query.evaluate(unit, &mut []).unwrap_err().kind()]
    });
    assert_eq!(errors, [ErrorKind::Memory; 2]);
    assert!(usage.peak_bytes < 1 << 30 && usage.live_bytes < 4096);
    assert_eq!(
        "2 ^ 70 mod 10".parse::<Query>().unwrap().evaluate(unit, &mut []),
        Ok(Answer::Value(4.into()))
    );
}

#[test]
fn the_reader_keeps_to_the_limits() {
    let limits = Limits::DEFAULT.with_max_nodes(5).with_max_bits(10);
    let read = |text| Tree::parse(text, &limits).map(drop).map_err(|error| error.to_string());
    assert_eq!(read("1 + 2 + 1023"), Ok(()));
    assert_eq!(read("1 + 2 + - 3"), Err("resource_error(term_size)".into()));
    assert_eq!(read("((((((1))))))"), Err("resource_error(term_size)".into()));
    assert_eq!(read("1024"), Err("resource_error(memory)".into()));
    assert!(Number::parse_within(&"9".repeat(30_000_000), &Limits::DEFAULT).is_err());
}

#[test]
fn a_constant_that_folds_to_itself_is_counted_once() {
    let (unit, depth) = (&mut Unit::default(), 300_000);
    let text = format!("{}1 << 16000{} >> 15999", "abs(".repeat(depth), ")".repeat(depth));
    let code = wamalu::text::compile_expression(unit, &text, &[]).unwrap();
    assert_eq!(unit.run_expression(&code, &mut wamalu::Numbers, &[]), Ok(2.into()));
}
