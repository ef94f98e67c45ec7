//! `wamalu bench`: times a goal or a recurrence, here and in other engines.

mod recurrence;
mod rival;

use std::time::Duration;

use cpu_time::ProcessTime;
use wamalu::Number;
use wamalu_diff::timing::{Lap, Load, Timer};

use self::recurrence::Recurrence;
use self::rival::Program;
use super::engines::Supervisor;
use crate::arguments::{Bench, Options};
use crate::console::report::{Halt, Printer, Problem, shortened, unreadable};
use crate::load::source::read_text;
use crate::session::Session;
use crate::solve::plan::Plan;
use crate::solve::search::Search;

const TURNS: usize = 5;

/// The least work in a turn.
const TURN: Duration = Duration::from_millis(100);

/// Why there are no times.
enum Failure {
    Goal(Problem),
    Command(Halt),
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::Goal(problem)
    }
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Self::Command(halt)
    }
}

pub fn bench(
    arguments: &Bench,
    options: &Options,
    session: &mut Session,
    printer: &mut Printer,
) -> Result<(), Halt> {
    let init = session.value_of_option("--init", &arguments.init)?;
    let lines = match measure(arguments, options, session, &init) {
        Ok(lines) => Ok(lines),
        Err(Failure::Goal(problem)) => Err(problem),
        Err(Failure::Command(halt)) => return Err(halt),
    };
    Ok(printer.result(lines, &arguments.goal)?)
}

fn measure(
    arguments: &Bench,
    options: &Options,
    session: &mut Session,
    init: &Number,
) -> Result<String, Failure> {
    let Bench { goal, steps, engines, .. } = arguments;
    let tree = &session.read_typed(goal)?;
    let plan = session.plan(tree)?;
    let names = tree.variables().iter().map(String::as_str);
    let variables: Vec<_> = names.zip(session.solver(tree).terms.host.bindings).collect();
    if !matches!(plan, Plan::Expression) {
        let program = Program::of_goal(&text_of_files(options)?, goal, &variables);
        let ours = goal_timer(Search::new(plan, session.solver(tree)));
        return Ok(table(&race(ours, &program, engines)?, 1, "call"));
    }
    let mut run =
        |rounds| recurrence::run(session.solver(tree), Recurrence { init, steps: *steps, rounds });
    if engines.is_empty() || *steps == 0 {
        let (time, result) = run(1)?;
        let nanoseconds = time.as_secs_f64() * 1e9 / *steps as f64;
        let time = (*steps > 0).then(|| format!("\ntime: {nanoseconds:.2} ns per evaluation"));
        return Ok(format!("result: {result}{}", time.unwrap_or_default()));
    }
    let program = Program::of_recurrence(goal, &variables, init, *steps);
    let ours =
        Timer::new(|load| Ok(run(rounds_of(load)).map(|(time, last)| Lap::new(time, last))?));
    let mut rows = race(ours, &program, engines)?;
    rows.iter_mut().for_each(|row| row.answer = row.answer.trim_start_matches("S = ").to_owned());
    Ok(table(&rows, *steps, "evaluation"))
}

fn text_of_files(options: &Options) -> Result<String, Halt> {
    let texts = options.files.iter().map(|path| match read_text(path) {
        Ok(text) => Ok(text + "\n"),
        Err(error) => Err(unreadable(&path.display().to_string(), &error)),
    });
    texts.collect()
}

fn rounds_of(load: Load) -> u64 {
    if let Load::Work(rounds) = load { rounds } else { 0 }
}

/// Each round goes as far as the goal's first answer.
fn goal_timer(mut search: Search<'_>) -> Timer<'_, Failure> {
    Timer::new(move |load| {
        let start = ProcessTime::now();
        let mut succeeds = false;
        for _ in 0..rounds_of(load) {
            search.restart();
            succeeds = search.advance()?;
        }
        let time = start.elapsed();
        Ok(Lap::new(time, if succeeds { search.bindings()? } else { "false".to_owned() }))
    })
}

struct Row<'a> {
    name: &'a str,
    answer: String,
    /// For one round.
    nanoseconds: f64,
    spread: f64,
}

/// The unit's row, and then each engine's.
fn race<'a>(
    ours: Timer<'_, Failure>,
    program: &Program,
    commands: &'a [String],
) -> Result<Vec<Row<'a>>, Failure> {
    let supervisor = &Supervisor::new().map_err(Halt::from)?;
    let mut timers = vec![ours];
    for command in commands {
        let engine = supervisor.engine(command)?;
        let run = move |load| supervisor.during(|| program.run(&engine, load));
        timers.push(Timer::new(move |load| Ok(run(load).map_err(Halt::from)?)));
    }
    timers.iter_mut().try_for_each(|timer| timer.calibrate(TURN))?;
    let mut answers = Vec::new();
    for _ in 0..TURNS {
        answers = timers.iter_mut().map(Timer::take_turn).collect::<Result<_, _>>()?;
    }
    let names = ["wamalu"].into_iter().chain(commands.iter().map(String::as_str));
    let row = |((name, timer), answer): ((_, &Timer<'_, _>), _)| Row {
        name,
        answer,
        nanoseconds: timer.nanoseconds(),
        spread: timer.spread(),
    };
    Ok(names.zip(&timers).zip(answers).map(row).collect())
}

/// A round has `count` of the thing that a time is given for.
fn table(rows: &[Row<'_>], count: i64, thing: &str) -> String {
    let (ours, time) = (&rows[0], |row: &Row<'_>| time_text(row.nanoseconds / count as f64));
    let mut text = format!("result: {}\n", ours.answer);
    if rows.len() == 1 {
        return text + &format!("time: {} per {thing}", time(ours));
    }
    let width = rows.iter().map(|it| it.name.chars().count()).max().unwrap_or(0);
    text += &format!("{:width$}  {:>14}  spread    ratio\n", "", format!("per {thing}"));
    for row @ Row { name, answer, nanoseconds, spread } in rows {
        let figures = if answer.starts_with("error: ") {
            format!("{:>14}", "no time")
        } else if *nanoseconds <= 0.0 {
            format!("{:>14}", "lost in noise")
        } else {
            let (spread, ratio) = (100.0 * spread, nanoseconds / ours.nanoseconds);
            format!("{:>14}  {spread:>5.0}%  {ratio:>6.2}×", time(row))
        };
        let differs = !rival::is_same(&ours.answer, answer);
        let remark = differs.then(|| format!("  the answer differs: {}", shortened(answer)));
        text += &format!("{name:width$}  {figures}{}\n", remark.unwrap_or_default());
    }
    text
}

fn time_text(nanoseconds: f64) -> String {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    let (size, unit) = units.into_iter().find(|it| nanoseconds >= it.0).unwrap_or((1.0, "ns"));
    format!("{:.2} {unit}", nanoseconds / size)
}
