//! Times goals and whole programs here and in other systems, in one run, and prints the times and
//! ratios as Markdown.

mod chart;
mod measure;
mod ours;
mod peer;
mod prolog;
mod report;
mod results;
mod runner;
mod sets;

use std::{env, fs};

use crate::peer::Peer;
use crate::results::Table;
use crate::runner::Result;

const USAGE: &str = "usage: peers [--chart FILE.svg] [SET | KERNEL | PROGRAM]...";

fn main() -> Result<()> {
    let mut names: Vec<_> = env::args().skip(1).collect();
    let chart = match &names[..] {
        [option, _, ..] if option == "--chart" => names.drain(..2).next_back(),
        _ => None,
    };
    let sets = sets::select(&names).map_err(|mistake| format!("{mistake}; {USAGE}"))?;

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
    let measure_and_print = |set| {
        let table = measure::set(set, &peers, &folder)?;
        print!("{}", report::section(&table));
        Ok(table)
    };
    let tables: Result<Vec<Table>> = sets.into_iter().map(measure_and_print).collect();
    fs::remove_dir_all(&folder)?;

    let tables = tables?;
    if let Some(path) = chart {
        fs::write(path, chart::draw(&tables))?;
    }
    Ok(())
}
