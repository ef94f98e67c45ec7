//! What an engine gains, as an SVG bar chart: each whole program, and the mean of each set.

use wamalu_benches::Route;

use crate::results::{Row, Table};
use crate::system::Peer;

const TITLE: &str = "How many times as fast as the faster of GNU Prolog and SWI-Prolog";
const COLOURS: [&str; 2] = ["#2b6cb0", "#dd6b20"];
const LEFT: f64 = 190.0;
const TOP: f64 = 60.0;
const PLOT_WIDTH: f64 = 480.0;
const RIGHT: f64 = 220.0;
const BAR: f64 = 14.0;
const GROUP: f64 = BAR * Route::COMPILED.len() as f64 + 9.0;

/// A bar for each route.
struct Group {
    name: String,
    rivals: String,
    speed_ups: Vec<Option<f64>>,
}

fn group(name: String, rows: &[&Row], speed_up: impl Fn(Route) -> Option<f64>) -> Group {
    let is_rival = |peer: &Peer| rows.iter().any(|row| row.rival() == Some(*peer));
    let rivals: Vec<_> = Peer::RIVALS.into_iter().filter(is_rival).map(Peer::name).collect();
    let speed_ups = Route::COMPILED.iter().copied().map(speed_up).collect();
    Group { name, rivals: rivals.join(" or "), speed_ups }
}

fn groups(table: &Table) -> impl Iterator<Item = Group> {
    let rows: Vec<_> = table.rows_in_mean().collect();
    let mean = |route| table.geometric_mean(|row| row.speed_up(route));
    let mean = group(format!("mean of {}", table.name), &rows, mean);
    let programs = table.rows.iter().filter(|_| table.is_of_programs());
    programs.map(|row| group(row.work.name().into(), &[row], |it| row.speed_up(it))).chain([mean])
}

pub fn draw(tables: &[Table]) -> String {
    let groups: Vec<_> = tables.iter().flat_map(groups).collect();
    let speed_ups = groups.iter().flat_map(|group| group.speed_ups.iter().flatten().copied());
    let highest = speed_ups.fold(2.0, f64::max).ceil();
    let x = |speed_up: f64| LEFT + speed_up / highest * PLOT_WIDTH;
    let bottom = TOP + GROUP * groups.len() as f64;
    let (width, height) = (LEFT + PLOT_WIDTH + RIGHT, bottom + 30.0);

    let mut shapes =
        vec![rectangle(0.0, 0.0, width, height, "white"), label(LEFT, 20.0, "start", TITLE)];
    let step = if highest <= 10.0 { 1 } else { 5 * (highest / 50.0).ceil() as u32 };
    for tick in (1..=highest as u32).filter(|&tick| tick == 1 || tick % step == 0) {
        let colour = if tick == 1 { "#444" } else { "#e2e2e2" };
        shapes.push(rectangle(x(tick.into()), TOP - 5.0, 1.0, bottom - TOP + 5.0, colour));
        shapes.push(label(x(tick.into()), bottom + 16.0, "middle", &format!("{tick}×")));
    }
    for ((place, route), colour) in (0..).map(f64::from).zip(Route::COMPILED).zip(COLOURS) {
        shapes.push(rectangle(LEFT + place * 110.0, 32.0, BAR, BAR, colour));
        shapes.push(label(LEFT + place * 110.0 + BAR + 5.0, 43.0, "start", route.name()));
    }
    for (line, group) in (0..).map(f64::from).zip(&groups) {
        shapes.push(label(LEFT - 8.0, TOP + (line + 0.5) * GROUP, "end", &group.name));
        for ((place, speed_up), colour) in (0..).map(f64::from).zip(&group.speed_ups).zip(COLOURS) {
            let Some(speed_up) = *speed_up else { continue };
            let (y, text) =
                (TOP + line * GROUP + place * BAR, format!("{speed_up:.1}× {}", group.rivals));
            shapes.push(rectangle(LEFT, y, x(speed_up) - LEFT, BAR - 1.0, colour));
            shapes.push(label(x(speed_up) + 4.0, y + BAR - 3.0, "start", &text));
        }
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         font-family='sans-serif' font-size='12'>\n{}\n</svg>\n",
        shapes.join("\n")
    )
}

fn rectangle(x: f64, y: f64, width: f64, height: f64, colour: &str) -> String {
    format!("<rect x='{x:.1}' y='{y:.1}' width='{width:.1}' height='{height:.1}' fill='{colour}'/>")
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{text}</text>")
}
