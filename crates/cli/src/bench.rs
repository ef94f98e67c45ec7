//! `wamalu bench`: times a recurrence, by one call of the embedding API a step.

use std::time::Instant;

use wamalu::text::{Answer, CompiledQuery, Query};
use wamalu::{Number, Numbers};

use crate::arguments::Mode;
use crate::report::Problem;
use crate::session::Session;

/// The lines to print after S, from `init`, has become the expression for I from `steps` down to 1.
pub fn recurrence(
    session: &mut Session,
    text: &str,
    init: Number,
    steps: i64,
) -> Result<String, Problem> {
    let query = Query::new(session.read_typed(text)?)?;
    let CompiledQuery::Expression(expression) = query.compile(&mut session.unit) else {
        return Err(Problem::expression_expected(text));
    };
    let mut registers = Registers::new(session, &query);
    registers.values[registers.state] = Some(init);

    let unit = &mut session.unit;
    let start = Instant::now();
    let outcome = if session.mode == Mode::Term {
        let evaluate = |values: &mut _| query.evaluate(unit, values).map(value_of);
        registers.iterate(steps, evaluate).map_err(|error| error.map_terms(|_| None))
    } else {
        registers.iterate(steps, |values| unit.run_expression(&expression, &mut Numbers, values))
    };
    let nanoseconds = start.elapsed().as_secs_f64() * 1e9;

    if let Err(error) = outcome {
        return Err(session.locate(&error, &query, registers.values));
    }
    let result = registers.values[registers.state].take().unwrap_or_default();
    Ok(match steps {
        0 => format!("result: {result}"),
        _ => format!("result: {result}\ntime: {:.2} ns per evaluation", nanoseconds / steps as f64),
    })
}

fn value_of(answer: Answer) -> Number {
    if let Answer::Value(value) = answer { value } else { Number::default() }
}

/// The query's variables, with S and I added if it does not use them.
struct Registers {
    values: Vec<Option<Number>>,
    state: usize,
    counter: usize,
}

impl Registers {
    fn new(session: &Session, query: &Query) -> Self {
        let mut values = session.bindings(query);
        let [state, counter] = ["S", "I"].map(|wanted| {
            query.tree().variables().iter().position(|name| name == wanted).unwrap_or_else(|| {
                values.push(None);
                values.len() - 1
            })
        });
        Self { values, state, counter }
    }

    #[inline(never)]
    fn iterate<E>(
        &mut self,
        steps: i64,
        mut step: impl FnMut(&mut [Option<Number>]) -> Result<Number, E>,
    ) -> Result<(), E> {
        let (values, state, counter) = (&mut self.values[..], self.state, self.counter);
        for i in (0..steps).rev() {
            values[counter] = Some((i + 1).into());
            values[state] = Some(step(values)?);
        }
        Ok(())
    }
}
