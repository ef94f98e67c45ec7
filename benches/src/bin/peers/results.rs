//! The measurements, and the ratios that follow from them.

use wamalu_benches::Route;

use crate::peer::Peer;
use crate::runner::Time;
use crate::sets::{Topic, Work};

/// Whatever has a column of times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Ours(Route),
    Peer(Peer),
    /// The example WAM, handing predicates over to this route, or keeping them.
    Wam(Option<Route>),
}

impl System {
    pub fn name(self) -> String {
        match self {
            Self::Ours(route) => route.name().to_owned(),
            Self::Peer(peer) => peer.name().to_owned(),
            Self::Wam(Some(route)) => format!("WAM, handing over to {}", route.name()),
            Self::Wam(None) => "WAM, no hand-over".to_owned(),
        }
    }
}

pub struct Row {
    pub work: Work,
    pub times: Vec<(System, Time)>,
}

impl Row {
    pub fn time(&self, wanted: System) -> Option<Time> {
        self.times.iter().find(|(system, _)| *system == wanted).map(|found| found.1)
    }

    fn nanoseconds(&self, system: System) -> Option<f64> {
        if let Time::Nanoseconds(time) = self.time(system)? { Some(time) } else { None }
    }

    /// The faster of GNU Prolog and SWI-Prolog.
    pub fn rival(&self) -> Option<Peer> {
        let timed = |peer| Some((peer, self.nanoseconds(System::Peer(peer))?));
        let fastest = Peer::RIVALS.into_iter().filter_map(timed).min_by(|a, b| a.1.total_cmp(&b.1));
        fastest.map(|it| it.0)
    }

    /// How many times as fast as another a system is.
    pub fn ratio(&self, system: System, other: System) -> Option<f64> {
        Some(self.nanoseconds(other)? / self.nanoseconds(system)?).filter(|&ratio| ratio > 0.0)
    }

    pub fn speed_up(&self, route: Route) -> Option<f64> {
        self.ratio(System::Ours(route), System::Peer(self.rival()?))
    }
}

/// The rows of one set.
pub struct Table {
    pub name: &'static str,
    pub topic: Option<Topic>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn is_of_programs(&self) -> bool {
        self.rows.iter().all(|row| matches!(row.work, Work::Program(_)))
    }

    pub fn rows_in_mean(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| row.work.is_in_mean())
    }

    /// The lowest ratio of any row, with that row's name.
    pub fn worst(&self, ratio: impl Fn(&Row) -> Option<f64>) -> Option<(f64, &'static str)> {
        let ratios = self.rows.iter().filter_map(|row| Some((ratio(row)?, row.work.name())));
        ratios.min_by(|a, b| a.0.total_cmp(&b.0))
    }
}

/// There is none if a ratio is missing, since leaving it out could flatter us.
pub fn geometric_mean(ratios: impl Iterator<Item = Option<f64>>) -> Option<f64> {
    let logarithms: Vec<_> = ratios.map(|ratio| ratio.map(f64::ln)).collect::<Option<_>>()?;
    let count = logarithms.len() as f64;
    (count > 0.0).then(|| (logarithms.iter().sum::<f64>() / count).exp())
}
