//! Times this project's own routes and its example WAM: all that they do, with nothing subtracted.

use std::time::Instant;

use example_wam::{Engine, Problem};
use wamalu::{Flags, Number};
use wamalu_benches::{Kernel, Program, Route};

use crate::results::System;
use crate::runner::{Result, Runner, STEPS, TURN, Time};
use crate::sets::Work;

type Runners = Vec<(System, Box<dyn Runner>)>;

pub fn routes(work: Work) -> Runners {
    let runner = |route| match work {
        Work::Goal(kernel) | Work::Kernel(kernel) => Loop::boxed(&kernel, route),
        Work::Program(program) => Whole::boxed(move || Ok(Some(program.run(route)))),
    };
    let routes =
        Route::ALL.iter().filter(|&&it| it != Route::Term || matches!(work, Work::Kernel(_)));
    routes.map(|&route| (System::Ours(route), runner(route))).collect()
}

pub fn wams(work: Work) -> Runners {
    let program = match work {
        Work::Program(program) if !program.needs_library() => program,
        _ => return Vec::new(),
    };
    let hand_overs = Route::COMPILED.iter().copied().map(Some).chain([None]);
    hand_overs.map(|to| (System::Wam(to), Whole::boxed(move || on_wam(program, to)))).collect()
}

fn on_wam(program: Program, hand_over: Option<Route>) -> Result<Option<Number>> {
    let mut engine = Engine::new(hand_over.unwrap_or(Route::Bytecode).unit(Flags::ISO));
    engine.set_hand_over(hand_over.is_some());
    engine.consult(&program.text())?;
    let mut output = Vec::new();
    match engine.solve("bench(Result), write(Result)", &mut output) {
        Ok(()) => Ok(Some(String::from_utf8(output)?.parse()?)),
        Err(Problem::Uncaught(ball)) if ball.contains("resource_error(memory)") => Ok(None),
        Err(problem) => Err(problem.into()),
    }
}

/// A kernel, over and over.
struct Loop {
    run: Box<dyn FnMut(i64) -> Number>,
    best: f64,
}

impl Loop {
    fn boxed(kernel: &Kernel, route: Route) -> Box<dyn Runner> {
        Box::new(Self { run: kernel.prepare(route), best: f64::INFINITY })
    }
}

impl Runner for Loop {
    fn take_turn(&mut self) -> Result<Option<Number>> {
        let checksum = (self.run)(STEPS);
        let (start, mut steps) = (Instant::now(), 0);
        while start.elapsed() < TURN {
            (self.run)(STEPS);
            steps += STEPS;
        }
        self.best = self.best.min(start.elapsed().as_secs_f64() * 1e9 / steps as f64);
        Ok(Some(checksum))
    }

    fn time(&self) -> Time {
        Time::Nanoseconds(self.best)
    }
}

/// A program, from its text to its answer.
struct Whole {
    run: Box<dyn Fn() -> Result<Option<Number>>>,
    best: Option<f64>,
}

impl Whole {
    fn boxed(run: impl Fn() -> Result<Option<Number>> + 'static) -> Box<dyn Runner> {
        Box::new(Self { run: Box::new(run), best: None })
    }
}

impl Runner for Whole {
    fn take_turn(&mut self) -> Result<Option<Number>> {
        let start = Instant::now();
        let answer = (self.run)()?;
        let elapsed = start.elapsed().as_secs_f64() * 1e9;
        if answer.is_some() {
            self.best = Some(self.best.map_or(elapsed, |best| best.min(elapsed)));
        }
        Ok(answer)
    }

    fn time(&self) -> Time {
        self.best.map_or(Time::OutOfMemory, Time::Nanoseconds)
    }
}
