//! Times the kernels here and in other systems, in one run, and prints the ratios as Markdown.
//!
//! Usage: `peers [--chart FILE.svg] [KERNEL...]`

mod chart;
mod ours;
mod prolog;
mod report;
mod system;

use std::error::Error;
use std::{env, fs};

use wamalu::Number;
use wamalu_benches::{Kernel, Route};

use crate::report::Row;
use crate::system::Peer;

/// Few enough that GNU Prolog, which has no garbage collector, keeps its floats in the cache.
const STEPS: i64 = 20_000;

/// Every system is timed this often, turn about, and its best time counts.
const TURNS: usize = 7;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// One system, ready to run one kernel.
trait Runner {
    fn take_turn(&mut self) -> Result<Number>;

    /// Nanoseconds for one evaluation, from the best turns so far.
    fn nanoseconds(&self) -> f64;
}

fn main() -> Result<()> {
    let mut names: Vec<_> = env::args().skip(1).collect();
    let chart = match &names[..] {
        [option, _, ..] if option == "--chart" => names.drain(..2).next_back(),
        _ => None,
    };
    let mut kernels = Kernel::all();
    if let Some(unknown) =
        names.iter().find(|name| kernels.iter().all(|kernel| kernel.name != *name))
    {
        return Err(format!(
            "there is no kernel {unknown}; usage: peers [--chart FILE.svg] [KERNEL...]"
        )
        .into());
    }
    kernels.retain(|kernel| names.is_empty() || names.iter().any(|name| name == kernel.name));

    let mut peers = Vec::new();
    for peer in Peer::ALL {
        match peer.version() {
            Some(version) => {
                println!("- {}: {version}", peer.name());
                peers.push(peer);
            }
            None => println!("- {}: missing", peer.name()),
        }
    }
    let folder = env::temp_dir().join(format!("wamalu-peers-{}", std::process::id()));
    fs::create_dir(&folder)?;
    let rows: Result<Vec<_>> =
        kernels.into_iter().map(|kernel| measure(kernel, &peers, &folder)).collect();
    fs::remove_dir_all(&folder)?;

    let rows = rows?;
    print!("{}", report::tables(&rows, &peers));
    if let Some(path) = chart {
        fs::write(path, chart::draw(&rows))?;
    }
    Ok(())
}

fn measure(kernel: Kernel, peers: &[Peer], folder: &std::path::Path) -> Result<Row> {
    eprintln!("timing {}", kernel.name);
    let checksum = kernel.prepare(Route::ByHand)(STEPS);
    let mut routes: Vec<_> =
        Route::ALL.iter().map(|&route| (route, ours::Loop::new(&kernel, route))).collect();
    let mut others = Vec::new();
    for &peer in peers.iter().filter(|peer| peer.can_run(&kernel)) {
        others.push((peer, peer.runner(&kernel, folder)?));
    }
    for _ in 0..TURNS {
        let check = |who: &dyn std::fmt::Debug, answer: Number| -> Result<()> {
            let disagreement =
                || format!("{}: {who:?} gives {answer}, not {checksum}", kernel.name).into();
            (answer == checksum).then_some(()).ok_or_else(disagreement)
        };
        routes.iter_mut().try_for_each(|(route, runner)| check(route, runner.take_turn()?))?;
        others.iter_mut().try_for_each(|(peer, runner)| check(peer, runner.take_turn()?))?;
    }
    Ok(Row {
        kernel,
        routes: routes.iter().map(|(route, runner)| (*route, runner.nanoseconds())).collect(),
        peers: others.iter().map(|(peer, runner)| (*peer, runner.nanoseconds())).collect(),
    })
}
