//! What an engine gains, as an SVG bar chart of the mean for each kind of work.

use wamalu_benches::Route;

use crate::results::{Table, geometric_mean};
use crate::sets::Topic;

const TITLE: &str = "Speed against the faster of SWI-Prolog and GNU Prolog (geometric means)";

/// Each with its heading and an example.
const TOPICS: [(Topic, &str, &str); 4] = [
    (Topic::Recursion, "Recursive predicates", "fib, tak, Mandelbrot"),
    (Topic::Backtracking, "Predicates that backtrack", "between/3, forall/2"),
    (Topic::LongGoal, "One long goal", "Y is X * 48271 mod M"),
    (Topic::ShortGoal, "One short goal", "Y is X + 1"),
];

/// For each of `Route::COMPILED`, its name in the legend and its colour.
const LEGEND: [(&str, &str); 2] = [("bytecode", "#2b6cb0"), ("native code", "#dd6b20")];

const LEFT: f64 = 200.0;
const TOP: f64 = 70.0;
const PLOT_WIDTH: f64 = 480.0;
const RIGHT: f64 = 60.0;
const BAR: f64 = 18.0;
const GROUP: f64 = BAR * LEGEND.len() as f64 + 14.0;

/// A bar for each route.
struct Group {
    heading: &'static str,
    example: &'static str,
    speed_ups: Vec<f64>,
}

/// Leaves out a topic that was not measured.
fn groups(tables: &[Table]) -> Vec<Group> {
    let group = |(topic, heading, example)| {
        let tables = tables.iter().filter(|table| table.topic == Some(topic));
        let rows: Vec<_> = tables.flat_map(Table::rows_in_mean).collect();
        let mean = |&route| geometric_mean(rows.iter().map(|row| row.speed_up(route)));
        let speed_ups = Route::COMPILED.iter().map(mean).collect::<Option<_>>()?;
        Some(Group { heading, example, speed_ups })
    };
    TOPICS.into_iter().filter_map(group).collect()
}

pub fn draw(tables: &[Table]) -> String {
    let groups = groups(tables);
    let highest = groups.iter().flat_map(|it| &it.speed_ups).copied().fold(2.0, f64::max);
    let x = |speed_up: f64| LEFT + speed_up / highest * PLOT_WIDTH;
    let bottom = TOP + GROUP * groups.len() as f64;
    let (width, height) = (LEFT + PLOT_WIDTH + RIGHT, bottom + 24.0);

    let mut shapes = vec![
        rectangle(0.0, 0.0, width, height, "white"),
        label(width / 2.0, 22.0, "text-anchor='middle' font-weight='bold'", TITLE),
    ];
    for (place, (name, colour)) in places().zip(&LEGEND[..Route::COMPILED.len()]) {
        let left = LEFT + place * 120.0;
        shapes.push(rectangle(left, 38.0, 14.0, 14.0, colour));
        shapes.push(label(left + 20.0, 50.0, "", name));
    }
    for (line, group) in places().zip(&groups) {
        let (top, faint) = (TOP + line * GROUP, "text-anchor='end' font-size='12' fill='#666'");
        shapes.push(label(LEFT - 10.0, top + 14.0, "text-anchor='end'", group.heading));
        shapes.push(label(LEFT - 10.0, top + 31.0, faint, group.example));
        for ((place, &speed_up), (_, colour)) in places().zip(&group.speed_ups).zip(LEGEND) {
            let y = top + place * BAR;
            shapes.push(rectangle(LEFT, y, x(speed_up) - LEFT, BAR - 1.0, colour));
            shapes.push(label(x(speed_up) + 5.0, y + 14.0, "", &format!("{speed_up:.1}×")));
        }
    }
    shapes.push(rectangle(x(1.0), TOP - 6.0, 1.0, bottom - TOP + 6.0, "#222"));
    shapes.push(label(x(1.0) - 6.0, bottom + 15.0, "font-size='12'", "1×: as fast as Prolog"));
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         font-family='sans-serif' font-size='14'>\n{}\n</svg>\n",
        shapes.join("\n")
    )
}

fn places() -> impl Iterator<Item = f64> {
    (0..).map(f64::from)
}

fn rectangle(x: f64, y: f64, width: f64, height: f64, colour: &str) -> String {
    format!("<rect x='{x:.1}' y='{y:.1}' width='{width:.1}' height='{height:.1}' fill='{colour}'/>")
}

fn label(x: f64, y: f64, attributes: &str, text: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' {attributes}>{text}</text>")
}
