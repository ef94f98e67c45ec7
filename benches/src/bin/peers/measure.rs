//! Times every system on a piece of work, turn about, and holds each to the same answer.

use std::path::Path;

use wamalu_benches::Route;

use crate::ours;
use crate::peer::Peer;
use crate::results::{Row, System, Table};
use crate::runner::{Result, STEPS};
use crate::sets::{Set, Work};

const KERNEL_TURNS: usize = 5;
const PROGRAM_TURNS: usize = 3;

pub fn set(set: Set, peers: &[Peer], folder: &Path) -> Result<Table> {
    let rows = set.works.into_iter().map(|work| row(work, peers, folder));
    Ok(Table { name: set.name, topic: set.topic, rows: rows.collect::<Result<_>>()? })
}

fn row(work: Work, peers: &[Peer], folder: &Path) -> Result<Row> {
    eprintln!("timing {}", work.name());
    let (expected, turns) = match work {
        Work::Goal(it) | Work::Kernel(it) => (it.prepare(Route::ByHand)(STEPS), KERNEL_TURNS),
        Work::Program(it) => (it.run(Route::ByHand), PROGRAM_TURNS),
    };
    let mut runners = ours::routes(work);
    for &peer in peers.iter().filter(|peer| peer.can_run(work)) {
        runners.push((System::Peer(peer), peer.runner(work, folder)?));
    }
    runners.extend(ours::wams(work));
    for turn in 0..turns {
        // The WAM alone takes seconds, and is no rival, so one turn will do.
        let due = runners.iter_mut().filter(|it| turn == 0 || it.0 != System::Wam(None));
        for (system, runner) in due {
            if let Some(answer) = runner.take_turn()?.filter(|answer| *answer != expected) {
                let (work, system) = (work.name(), system.name());
                return Err(format!("{work}: {system} gives {answer}, not {expected}").into());
            }
        }
    }
    Ok(Row { work, times: runners.iter().map(|(system, it)| (*system, it.time())).collect() })
}
