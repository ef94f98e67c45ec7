//! The speed-ups over the fastest peer, as an SVG bar chart.

use wamalu_benches::Route;

use crate::report::Row;

const SERIES: &[(Route, &str)] = &[
    (Route::Bytecode, "#2b6cb0"),
    #[cfg(feature = "jit")]
    (Route::Native, "#dd6b20"),
];
const LEFT: f64 = 100.0;
const TOP: f64 = 60.0;
const PLOT_WIDTH: f64 = 560.0;
const BAR: f64 = 13.0;
const ROW: f64 = BAR * SERIES.len() as f64 + 9.0;

pub fn draw(rows: &[Row]) -> String {
    let speed_ups =
        rows.iter().flat_map(|row| SERIES.iter().filter_map(|(route, _)| row.speed_up(*route)));
    let highest = speed_ups.fold(2.0, f64::max).ceil();
    let x = |speed_up: f64| LEFT + speed_up / highest * PLOT_WIDTH;
    let bottom = TOP + ROW * rows.len() as f64;
    let (width, height) = (LEFT + PLOT_WIDTH + 50.0, bottom + 30.0);

    let mut shapes = vec![
        rectangle(0.0, 0.0, width, height, "white"),
        label(LEFT, 20.0, "start", "How many times as fast as the fastest peer"),
    ];
    for tick in 0..=highest as u32 {
        let colour = if tick == 1 { "#444" } else { "#e2e2e2" };
        shapes.push(rectangle(x(tick.into()), TOP - 5.0, 1.0, bottom - TOP + 5.0, colour));
        shapes.push(label(x(tick.into()), bottom + 16.0, "middle", &format!("{tick}×")));
    }
    for (place, (route, colour)) in (0..).map(f64::from).zip(SERIES) {
        shapes.push(rectangle(LEFT + place * 110.0, 32.0, BAR, BAR, colour));
        shapes.push(label(LEFT + place * 110.0 + BAR + 5.0, 43.0, "start", route.name()));
        for (line, row) in (0..).map(f64::from).zip(rows) {
            let Some(speed_up) = row.speed_up(*route) else { continue };
            let y = TOP + line * ROW + place * BAR;
            shapes.push(rectangle(LEFT, y, x(speed_up) - LEFT, BAR - 1.0, colour));
            shapes.push(label(
                x(speed_up) + 4.0,
                y + BAR - 3.0,
                "start",
                &format!("{speed_up:.1}"),
            ));
        }
    }
    for (line, row) in (0..).map(f64::from).zip(rows) {
        shapes.push(label(LEFT - 8.0, TOP + (line + 0.5) * ROW, "end", row.kernel.name));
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
