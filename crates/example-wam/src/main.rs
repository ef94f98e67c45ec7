//! `example-wam [--iso] [--jit] [--no-hand-over] FILE GOAL`: loads a Prolog program and runs one goal.

#![forbid(unsafe_code)]

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

use example_wam::{Engine, Problem};
use wamalu::{Flags, Unit};

const USAGE: &str = "\
usage: example-wam [--iso] [--jit] [--no-hand-over] FILE GOAL

Loads the Prolog program in FILE and runs GOAL as far as its first solution.
Exit status: 0 if it succeeds, 1 if it fails, 2 after an error.

  --iso           ISO Prolog's arithmetic
  --jit           native code for hot arithmetic, in a build with `--features jit`
  --no-hand-over  run arithmetic predicates on the WAM too, not inside the unit";

enum Request {
    Run { unit: Box<Unit>, hands_over: bool, file: PathBuf, goal: String },
    Help,
}

/// A run that did not succeed, with what to tell the user.
enum Stop {
    Failure,
    Error(String),
}

fn request() -> Result<Request, Stop> {
    let misuse = |mistake: &str| Stop::Error(format!("{mistake}\n{USAGE}"));
    let (mut unit, mut operands) = (Box::<Unit>::default(), Vec::new());
    let mut hands_over = true;
    for argument in env::args_os().skip(1) {
        // An option is one call on the unit, before the engine compiles anything with it.
        match argument.to_str() {
            Some("--iso") => *unit.flags_mut() = Flags::ISO,
            #[cfg(feature = "jit")]
            Some("--jit") => _ = wamalu::jit::enable(&mut unit, wamalu::jit::When::default()),
            #[cfg(not(feature = "jit"))]
            Some("--jit") => return Err(misuse("this build has no native code")),
            Some("--no-hand-over") => hands_over = false,
            Some("--help" | "-h") => return Ok(Request::Help),
            Some(option) if option.starts_with("--") => {
                return Err(misuse(&format!("unknown option {option}")));
            }
            _ => operands.push(argument),
        }
    }
    let [file, goal] = &operands[..] else { return Err(misuse("expected a file and a goal")) };
    Ok(Request::Run {
        unit,
        hands_over,
        file: file.into(),
        goal: goal.to_string_lossy().into_owned(),
    })
}

fn run(request: Request, output: &mut impl Write) -> Result<(), Stop> {
    let Request::Run { unit, hands_over, file, goal } = request else {
        return writeln!(output, "{USAGE}").map_err(|error| stop(Problem::Output(error), ""));
    };
    let name = file.display().to_string();
    let program = fs::read_to_string(&file)
        .map_err(|error| Stop::Error(format!("cannot read {name}: {error}")))?;
    let mut engine = Engine::new(*unit);
    engine.set_hand_over(hands_over);
    engine.consult(&program).map_err(|problem| stop(problem, &name))?;
    let outcome = engine.solve(&goal, output);
    let flushed = output.flush().map_err(Problem::Output);
    outcome.and(flushed).map_err(|problem| stop(problem, "goal"))
}

fn stop(problem: Problem, source: &str) -> Stop {
    match problem {
        Problem::Failed => Stop::Failure,
        Problem::Source { .. } => Stop::Error(format!("{source}:{problem}")),
        _ => Stop::Error(problem.to_string()),
    }
}

fn main() -> ExitCode {
    let (status, message) = match request().and_then(|it| run(it, &mut io::stdout().lock())) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Stop::Failure) => (1, Problem::Failed.to_string()),
        Err(Stop::Error(message)) => (2, message),
    };
    // If standard error is closed too, the status is all that is left to tell.
    let _ = writeln!(io::stderr(), "example-wam: {message}");
    ExitCode::from(status)
}
