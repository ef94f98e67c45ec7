//! Runs the sweep, and prints its count as it goes.

use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{env, thread};

const USAGE: &str = "usage: sweep CASES [FIRST_SEED [THREADS]]";
const BETWEEN_REPORTS: Duration = Duration::from_secs(10);

fn main() -> ExitCode {
    let numbers: Result<Vec<u64>, _> = env::args().skip(1).map(|it| it.parse()).collect();
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let (cases, first_seed, threads) = match numbers.as_deref() {
        Ok(&[cases]) => (cases, 0, cores),
        Ok(&[cases, first_seed]) => (cases, first_seed, cores),
        Ok(&[cases, first_seed, threads]) if threads > 0 => (cases, first_seed, threads as usize),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    let start = Instant::now();
    let (mut last_report, mut failures_shown) = (start, 0);
    let tally = wamalu_fuzz::sweep::sweep(first_seed, cases, threads, |tally| {
        tally.failures[failures_shown..].iter().for_each(|failure| println!("{failure}"));
        failures_shown = tally.failures.len();
        if last_report.elapsed() >= BETWEEN_REPORTS {
            last_report = Instant::now();
            println!("{:.0?}: {tally}", start.elapsed());
        }
    });
    println!("Done in {:.0?}: {tally}", start.elapsed());
    if tally.failures.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
