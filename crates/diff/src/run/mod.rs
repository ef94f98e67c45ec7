//! A whole run: probe, fit, compare, shrink and group.

mod fit;
mod hazards;
mod interview;
mod probe;
mod reduce;

use std::fmt::{self, Display};
use std::time::{Duration, Instant};

use wamalu::Flags;

pub use self::fit::Options;
use self::interview::Interview;
use self::reduce::Reducer;
use crate::edges::Dice;
use crate::engine::questions::{Question, Route};
use crate::engine::{Engine, EngineError};
use crate::goals::{Answer, Goal, Profile, Reference, random, table};
use crate::report::{Agreements, Difference, Features, Known, Report, Summary};

/// How many random goals a run adds to the table of hard ones, by default.
const RANDOM_GOALS: usize = 15_000;

/// In a run of the default size, the seconds after which each stage is cut short on a slow engine.
const END_OF_FITTING: u64 = 15;
const END_OF_COMPARING: u64 = 35;
const END_OF_SHRINKING: u64 = 48;

/// A comparison of an engine with the unit.
///
/// ```no_run
/// use wamalu_diff::{Diff, Engine};
///
/// let report = Diff::new(Engine::new("gprolog")?).with_seed(7).run(|_| {})?;
/// println!("{report}");
/// # Ok::<(), wamalu_diff::EngineError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Diff {
    engine: Engine,
    flags: Option<Flags>,
    known: Known,
    seed: u64,
    goals: Option<usize>,
    timeout: Duration,
}

/// How far a run has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// It is finding what the engine has.
    Probing,
    /// It is finding the closest flags.
    Fitting,
    /// It is comparing answers.
    Comparing {
        /// How many goals it has asked.
        done: usize,
        /// How many it means to ask.
        total: usize,
    },
    /// It is shrinking the goals that differ.
    Shrinking {
        /// How many are still shrinking.
        left: usize,
    },
}

impl Diff {
    /// With fitted flags, the seed 1, a timeout of a second, and some tens of thousands of goals, or as
    /// many as the engine can answer in half a minute.
    pub fn new(engine: Engine) -> Self {
        let timeout = Duration::from_secs(1);
        Self { engine, flags: None, known: Known::default(), seed: 1, goals: None, timeout }
    }

    /// Holds the engine to these flags, instead of fitting some.
    #[must_use]
    pub fn with_flags(mut self, flags: Flags) -> Self {
        self.flags = Some(flags);
        self
    }

    /// Passes over these differences. Their flags are used unless [others](Self::with_flags) are
    /// given, since a new fit would follow an engine that has changed.
    #[must_use]
    pub fn with_known(mut self, known: Known) -> Self {
        self.known = known;
        self
    }

    /// With other random goals.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Compares this many goals, however long that takes.
    #[must_use]
    pub fn with_goals(mut self, goals: usize) -> Self {
        self.goals = Some(goals);
        self
    }

    /// A goal that takes longer counts as a hang.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    /// Runs it.
    ///
    /// # Errors
    /// If the engine cannot be started, answers nothing at all or nothing in time, or the work is
    /// stopped.
    pub fn run(&self, mut show: impl FnMut(Progress)) -> Result<Report, EngineError> {
        let interview = &mut Interview::new(&self.engine, self.timeout);
        let start = Instant::now();
        let deadline = |seconds| self.goals.is_none().then(|| start + Duration::from_secs(seconds));

        show(Progress::Probing);
        let mut profile = probe::probe(interview)?;
        let fixed = self.flags.or(self.known.flags().copied());
        let mut sampled = Vec::new();
        profile.flags = match fixed {
            Some(flags) => flags,
            None => {
                show(Progress::Fitting);
                interview.deadline = deadline(END_OF_FITTING);
                sampled = sample(interview, &profile)?;
                fit::fit(&sampled, &profile)
            }
        };

        let reference = &mut Reference::new(&profile);
        let (mut tally, mut source) =
            (Tally::default(), Source::new(self.seed, &profile, self.goals));
        let (total, end_of_comparing) = (source.left, deadline(END_OF_COMPARING));
        let reducer = &mut Reducer { interview, reference };
        while source.left > 0 && end_of_comparing.is_none_or(|it| Instant::now() < it) {
            show(Progress::Comparing { done: total - source.left, total });
            let count = reducer.interview.batch_size().max(250).min(source.left);
            let questions = (0..count).map(|_| source.next(reducer.reference)).collect();
            reducer.interview.deadline = end_of_comparing;
            let differences = tally.compare(questions, reducer)?;
            reducer.interview.deadline = deadline(END_OF_SHRINKING);
            tally.differences.extend(reducer.pin(differences)?);
            reducer.interview.forget();
        }

        tally.add_fatal(sampled, reducer.reference);
        if tally.compared == 0 && tally.differences.is_empty() && total > 0 {
            return Err(EngineError::TooSlow(self.engine.command().to_owned()));
        }

        reducer.interview.deadline = deadline(END_OF_SHRINKING);
        let findings =
            reducer.shrink(tally.differences, |left| show(Progress::Shrinking { left }))?;
        let summary = Summary {
            command: self.engine.command().to_owned(),
            is_fitted: fixed.is_none(),
            seed: self.seed,
            goals: tally.compared,
            too_late: total - tally.compared - tally.avoided,
            avoided: tally.avoided,
            unrepeated: interview.unrepeated,
        };
        Ok(Report::new(profile, summary, findings, &tally.agreements, &self.known))
    }

    /// The engine's answer to each goal as a term, for wamalu's own tests.
    #[doc(hidden)]
    pub fn answer(&self, goals: &[Goal]) -> Result<Vec<Option<Answer>>, EngineError> {
        let questions: Vec<_> = goals.iter().cloned().map(Question::term).collect();
        Interview::new(&self.engine, self.timeout).ask(&questions)
    }
}

/// The engine's answers to goals that do not depend on the seed, so that neither does the fit.
fn sample(
    interview: &mut Interview,
    profile: &Profile,
) -> Result<Vec<(Goal, Answer)>, EngineError> {
    let mut goals = table::for_fitting(profile);
    // A slow engine may not reach the end.
    Dice::seeded(0).shuffle(&mut goals);
    // They must be fair under any dialect, since it is not yet known which the engine follows.
    for flags in [Flags::ISO, Flags::SWI] {
        let mut reference = Reference::under(&flags, profile);
        goals.retain(|it| reference.answer(it).is_some());
    }
    let questions: Vec<_> = goals.iter().cloned().map(Question::term).collect();
    let answered = goals.into_iter().zip(interview.ask(&questions)?);
    Ok(answered.filter_map(|(goal, answer)| Some((goal, answer?))).collect())
}

/// The goals of a run: those of the table, the foremost first, mixed with random ones.
struct Source {
    dice: Dice<'static>,
    table: Vec<Goal>,
    /// How many goals are still to come.
    left: usize,
}

impl Source {
    fn new(seed: u64, profile: &Profile, total: Option<usize>) -> Self {
        let (mut dice, mut table) = (Dice::seeded(seed), table::for_testing(profile));
        dice.shuffle(&mut table);
        let total = total.unwrap_or(table.len() + RANDOM_GOALS);
        table.sort_by_cached_key(|it| !table::is_foremost(it, profile));
        table.truncate(total - total / 5);
        table.reverse();
        Self { dice, table, left: total }
    }

    /// A fair goal, with the way to compile it.
    fn next(&mut self, reference: &mut Reference) -> Question {
        self.left = self.left.saturating_sub(1);
        let is_from_the_table = self.dice.below(self.left + 1) < self.table.len();
        let goal = self.table.pop_if(|_| is_from_the_table);
        let goal = goal.unwrap_or_else(|| random::fair_goal(&mut self.dice, reference));
        let route = self.dice.weighted(&[
            (3, Route::Variables),
            (3, Route::LastConstant),
            (1, Route::FirstConstant),
            (2, Route::Constants),
        ]);
        Question { goal, route }
    }
}

#[derive(Default)]
struct Tally {
    compared: usize,
    avoided: usize,
    differences: Vec<Difference>,
    agreements: Agreements,
}

impl Tally {
    /// A crash or a hang from the fit may not be met again, since goals like it are then avoided.
    fn add_fatal(&mut self, sampled: Vec<(Goal, Answer)>, reference: &mut Reference) {
        for (goal, answer) in sampled.into_iter().filter(|it| it.1.is_fatal()) {
            let difference = Difference::of(&Question::term(goal), &answer, reference);
            self.differences.extend(difference.filter(|it| !self.differences.contains(it)));
        }
    }

    /// Asks each question, and its goal as a term too.
    fn compare(
        &mut self,
        compiled: Vec<Question>,
        reducer: &mut Reducer,
    ) -> Result<Vec<Difference>, EngineError> {
        let both = |it: Question| [Question::term(it.goal.clone()), it];
        let questions: Vec<_> = compiled.into_iter().flat_map(both).collect();
        let answers = reducer.interview.ask(&questions)?;
        let mut differences = Vec::new();
        for ([term, compiled], [as_term, as_compiled]) in
            questions.as_chunks().0.iter().zip(answers.as_chunks().0)
        {
            let Some(as_term) = as_term else {
                self.avoided += usize::from(reducer.interview.has_time());
                continue;
            };
            self.compared += 1;
            let before = differences.len();
            differences.extend(Difference::of(term, as_term, reducer.reference));
            let other = as_compiled.as_ref().filter(|&it| it != as_term);
            differences
                .extend(other.and_then(|it| Difference::of(compiled, it, reducer.reference)));
            // An operand of the wrong kind never gets as far as a fault.
            let is_refused =
                matches!(as_term, Answer::Error(it) if !it.class.starts_with("evaluation"));
            if differences.len() == before && term.goal.is_one_operation() && !is_refused {
                let features = Features::of(&term.goal, as_term.value());
                self.agreements.entry(term.goal.name().to_owned()).or_default().push(features);
            }
        }
        Ok(differences)
    }
}

impl Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Probing => f.write_str("finding what the engine has"),
            Self::Fitting => f.write_str("fitting the flags"),
            Self::Comparing { done, total } => write!(f, "compared {done} of {total} goals"),
            Self::Shrinking { left } => write!(f, "shrinking {left} goals"),
        }
    }
}
