//! The measurements as Markdown tables.

use wamalu_benches::{Class, Kernel, Route};

use crate::system::Peer;

/// Nanoseconds for one evaluation of a kernel, everywhere that it ran.
pub struct Row {
    pub kernel: Kernel,
    pub routes: Vec<(Route, f64)>,
    pub peers: Vec<(Peer, f64)>,
}

impl Row {
    fn ours(&self, wanted: Route) -> Option<f64> {
        self.routes.iter().find(|(route, _)| *route == wanted).map(|found| found.1)
    }

    fn theirs(&self, wanted: Peer) -> Option<f64> {
        self.peers.iter().find(|(peer, _)| *peer == wanted).map(|found| found.1)
    }

    /// How many times as fast as the fastest peer's compiled code a route is.
    pub fn speed_up(&self, route: Route) -> Option<f64> {
        let compiled = self.peers.iter().filter(|(peer, _)| *peer != Peer::SwiPrologTerm);
        Some(compiled.map(|peer| peer.1).reduce(f64::min)? / self.ours(route)?)
    }
}

type Column<'a> = (String, Box<dyn Fn(&Row) -> Option<f64> + 'a>);

fn column<'a>(heading: &str, value: impl Fn(&Row) -> Option<f64> + 'a) -> Column<'a> {
    (heading.to_owned(), Box::new(value))
}

pub fn tables(rows: &[Row], peers: &[Peer]) -> String {
    let ours = Route::ALL.iter().map(|&route| column(route.name(), move |row| row.ours(route)));
    let theirs = peers.iter().map(|&peer| column(peer.name(), move |row| row.theirs(peer)));
    let times: Vec<_> = ours.chain(theirs).collect();

    let ratios = vec![
        column("bytecode against the fastest peer", |row| row.speed_up(Route::Bytecode)),
        #[cfg(feature = "jit")]
        column("native against the fastest peer", |row| row.speed_up(Route::Native)),
        #[cfg(feature = "jit")]
        column("native's time over Rust by hand's", |row| {
            Some(row.ours(Route::Native)? / row.ours(Route::ByHand)?)
        }),
        column("term against SWI-Prolog's", |row| {
            Some(row.theirs(Peer::SwiPrologTerm)? / row.ours(Route::Term)?)
        }),
    ];

    let mut text = String::from("\nNanoseconds for one evaluation:\n\n");
    text += &table(rows, &times, |time| format!("{time:.0$}", usize::from(time < 100.0)));
    text += "\nHow many times as fast:\n\n";
    let ratio = |ratio: f64| format!("{ratio:.2}");
    text += &table(rows, &ratios, ratio);
    for (set, kernels) in [("kernels.tsv", Kernel::main()), ("more-kernels.tsv", Kernel::more())] {
        let counts = |row: &&Row| {
            matches!(row.kernel.class, Class::Small | Class::Float)
                && kernels.iter().any(|kernel| kernel.name == row.kernel.name)
        };
        let means = ratios
            .iter()
            .map(|(_, value)| geometric_mean(rows.iter().filter(counts).filter_map(value)));
        text += &line(
            &format!("**geometric mean**, small and float, `{set}`"),
            means.map(|mean| mean.map(ratio)),
        );
    }
    text
}

fn table(rows: &[Row], columns: &[Column<'_>], show: impl Fn(f64) -> String) -> String {
    let mut text = line("kernel", columns.iter().map(|column| Some(column.0.clone())));
    text += &line("---", columns.iter().map(|_| Some("---:".to_owned())));
    for row in rows {
        text += &line(row.kernel.name, columns.iter().map(|(_, value)| value(row).map(&show)));
    }
    text
}

fn line(first: &str, cells: impl Iterator<Item = Option<String>>) -> String {
    let cells: Vec<_> = cells.map(Option::unwrap_or_default).collect();
    format!("| {first} | {} |\n", cells.join(" | "))
}

fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<_> = values.map(f64::ln).collect();
    (!logarithms.is_empty())
        .then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}
