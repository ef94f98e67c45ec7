//! The measurements as Markdown tables.

use std::iter;

use wamalu_benches::Route;

use crate::peer::Peer;
use crate::results::{Row, System, Table, geometric_mean};
use crate::runner::Time;

/// A heading, and the ratio under it for each row.
type Column = (String, Box<dyn Fn(&Row) -> Option<f64>>);

pub fn section(table: &Table) -> String {
    let (caption, unit) = if table.is_of_programs() {
        ("Milliseconds for a whole program. Ours include reading and compiling it:", 1e6)
    } else {
        ("Nanoseconds for one evaluation:", 1.0)
    };
    format!(
        "\n### {}\n\n{caption}\n\n{}\n\
         How many times as fast as the rival, which is the faster of GNU Prolog and SWI-Prolog:\n\n{}",
        table.name,
        times(table, unit),
        ratios(table),
    )
}

fn times(table: &Table, unit: f64) -> String {
    let mut systems = Vec::new();
    for (system, _) in table.rows.iter().flat_map(|row| &row.times) {
        if !systems.contains(system) {
            systems.push(*system);
        }
    }
    let show = |time| match time {
        Time::OutOfMemory => "out of memory".to_owned(),
        Time::Nanoseconds(..=0.0) => "lost in noise".to_owned(),
        Time::Nanoseconds(time) => format!("{:.*}", usize::from(time < 100.0 * unit), time / unit),
    };
    let mut text = headings(systems.iter().map(|system| system.name()).collect());
    for row in &table.rows {
        text += &line(row.work.name(), systems.iter().map(|&system| row.time(system).map(show)));
    }
    text
}

fn ratio_columns(table: &Table) -> Vec<Column> {
    let speed_up = |&route: &Route| -> Column {
        (route.name().into(), Box::new(move |row| row.speed_up(route)))
    };
    let against = |heading: &str, system, other| -> Column {
        (heading.into(), Box::new(move |row| row.ratio(system, other)))
    };
    let [bytecode, native, term] = [Route::Bytecode, Route::Native, Route::Term].map(System::Ours);
    let mut columns: Vec<_> =
        Route::COMPILED.iter().chain(&[Route::ByHand]).map(speed_up).collect();
    columns.extend([
        against("native, against bytecode", native, bytecode),
        against("term, against SWI-Prolog's", term, System::Peer(Peer::SwiPrologTerm)),
        against("WAM, against no hand-over", System::Wam(Some(Route::Bytecode)), System::Wam(None)),
    ]);
    columns.retain(|(_, ratio)| table.rows.iter().any(|row| ratio(row).is_some()));
    columns
}

fn ratios(table: &Table) -> String {
    let (columns, show) = (ratio_columns(table), |ratio: f64| format!("{ratio:.2}"));
    let names = columns.iter().map(|column| column.0.clone());
    let mut text = headings(iter::once("rival".to_owned()).chain(names).collect());
    for row in &table.rows {
        let rival = row.rival().map(|peer| peer.name().to_owned());
        let cells = columns.iter().map(|(_, ratio)| ratio(row).map(show));
        text += &line(row.work.name(), iter::once(rival).chain(cells));
    }
    let counts_all = table.rows_in_mean().count() == table.rows.len();
    let mean =
        if counts_all { "**geometric mean**" } else { "**geometric mean**, small and float" };
    let means =
        columns.iter().map(|(_, ratio)| geometric_mean(table.rows_in_mean().map(ratio)).map(show));
    let worst = columns.iter().map(|(_, ratio)| {
        table.worst(ratio).map(|(ratio, name)| format!("{} ({name})", show(ratio)))
    });
    text + &line(mean, iter::once(None).chain(means))
        + &line("**worst**", iter::once(None).chain(worst))
}

fn headings(names: Vec<String>) -> String {
    let rule = line("---", names.iter().map(|_| Some("---:".to_owned())));
    line("", names.into_iter().map(Some)) + &rule
}

fn line(first: &str, cells: impl Iterator<Item = Option<String>>) -> String {
    let cells: Vec<_> = cells.map(Option::unwrap_or_default).collect();
    format!("| {first} | {} |\n", cells.join(" | "))
}
