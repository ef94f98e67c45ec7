//! Puts questions to an engine in batches, and goes on after it crashes or hangs.

use std::collections::{HashMap, HashSet, VecDeque};
use std::time::{Duration, Instant};

use wamalu::{Flags, Number};

use super::hazards::Hazards;
use crate::engine::questions::{self, Entry, Question, Replies, TimeLimits};
use crate::engine::{Engine, EngineError};
use crate::goals::{Answer, Profile, Reference};

/// The first batch is small, and each that goes well makes the next twice as large.
const BATCH_SIZES: (usize, usize) = (250, 4000);

/// A batch is not made larger once it takes this long to load, since a crash means loading it again.
const LONG_LOAD: Duration = Duration::from_millis(1500);

/// Into how many parts a batch is split, if it fails with no word of where.
const SPLIT: usize = 6;

/// For an engine's first file, beside the time for a goal.
const TIME_TO_START: Duration = Duration::from_secs(10);

pub struct Interview<'a> {
    engine: &'a Engine,
    timeout: Duration,
    /// The last time that a small file took to load.
    start_up: Option<Duration>,
    /// What each goal added to that, in the last large one.
    load_per_goal: Duration,
    /// After this, no more questions are asked.
    pub deadline: Option<Instant>,
    /// How many more goals must be answered before batches grow again.
    under_suspicion: usize,
    batch_size: usize,
    answers: HashMap<Question, Answer>,
    hazards: Hazards,
    /// An integer that the engine has, but cannot read.
    pub unreadable: Option<Number>,
    /// How often a crash did not come again when its goal was asked alone.
    pub unrepeated: usize,
}

impl<'a> Interview<'a> {
    pub fn new(engine: &'a Engine, timeout: Duration) -> Self {
        Self {
            engine,
            timeout,
            start_up: None,
            load_per_goal: Duration::from_millis(10),
            deadline: None,
            under_suspicion: 0,
            batch_size: BATCH_SIZES.0,
            answers: HashMap::new(),
            hazards: Hazards::default(),
            unreadable: None,
            unrepeated: 0,
        }
    }

    pub fn batch_size(&self) -> usize {
        self.batch_size
    }

    pub fn has_time(&self) -> bool {
        self.deadline.is_none_or(|it| Instant::now() < it)
    }

    /// The first questions, which tell whether the command is a Prolog engine at all.
    pub fn greet<const N: usize>(
        &mut self,
        entries: [Entry; N],
    ) -> Result<Vec<Answer>, EngineError> {
        let Replies { answers, failure, .. } = self.put(&entries)?;
        failure.map_or(Ok(answers), |it| Err(self.mute(it.transcript)))
    }

    pub fn mute(&self, transcript: String) -> EngineError {
        EngineError::Mute { command: self.engine.command().to_owned(), transcript }
    }

    /// Runs one process.
    pub fn put(&mut self, entries: &[Entry]) -> Result<Replies, EngineError> {
        // On a busy machine, loading may take a few times as long as it did.
        let count = entries.len() as u32;
        let to_load =
            self.start_up.map_or(TIME_TO_START, |it| 3 * (it + self.load_per_goal * count));
        let limits =
            TimeLimits { to_load: to_load.saturating_add(self.timeout), for_a_goal: self.timeout };
        let replies = questions::put(self.engine, entries, limits)?;
        match (replies.time_to_load, self.start_up) {
            (Some(time), Some(start_up)) if count > 16 => {
                self.load_per_goal = time.saturating_sub(start_up) / count;
            }
            (time, _) => self.start_up = time.or(self.start_up),
        }
        Ok(replies)
    }

    fn put_questions(&mut self, questions: &[&Question]) -> Result<Replies, EngineError> {
        let entries =
            (1..).zip(questions).map(|(number, it)| it.entry(number, self.unreadable.as_ref()));
        let replies = self.put(&entries.collect::<Vec<_>>())?;
        self.answers.extend(questions.iter().map(|&it| it.clone()).zip(replies.answers.clone()));
        Ok(replies)
    }

    /// An answer for each, but for those that are likely to crash or hang, or come too late.
    pub fn ask(&mut self, questions: &[Question]) -> Result<Vec<Option<Answer>>, EngineError> {
        let profile = Profile::new(Flags::SWI);
        let reference = &mut Reference::new(&profile);
        let mut seen = HashSet::new();
        let mut pending: VecDeque<_> = questions.iter().filter(|&it| seen.insert(it)).collect();
        while !pending.is_empty() && self.has_time() {
            let mut batch = Vec::new();
            while batch.len() < self.batch_size
                && let Some(next) = pending.pop_front()
            {
                if !self.answers.contains_key(next) && !self.hazards.threaten(next, reference) {
                    batch.push(next);
                }
            }
            if !batch.is_empty() {
                self.ask_batch(&batch, reference)?;
            }
            let unanswered = batch.into_iter().filter(|&it| !self.answers.contains_key(it));
            unanswered.rev().for_each(|it| pending.push_front(it));
        }
        Ok(questions.iter().map(|it| self.answers.get(it).cloned()).collect())
    }

    /// Either answers at least one, or makes the next batch smaller.
    fn ask_batch(
        &mut self,
        batch: &[&Question],
        reference: &mut Reference,
    ) -> Result<(), EngineError> {
        let Replies { answers, time_to_load, failure } = self.put_questions(batch)?;
        self.under_suspicion = self.under_suspicion.saturating_sub(answers.len());
        let Some(failure) = failure else {
            let is_quick = batch.len() == self.batch_size && time_to_load < Some(LONG_LOAD);
            if is_quick && self.under_suspicion == 0 {
                self.batch_size = (2 * self.batch_size).clamp(BATCH_SIZES.0, BATCH_SIZES.1);
            }
            return Ok(());
        };
        if time_to_load.is_none() && batch.len() > 1 {
            // It failed in loading, or its output was lost with it. Smaller batches find the goal.
            (self.batch_size, self.under_suspicion) = (batch.len().div_ceil(SPLIT), batch.len());
            return Ok(());
        }
        (self.batch_size, self.under_suspicion) = ((self.batch_size / 2).max(BATCH_SIZES.0), 0);
        let suspect = batch[answers.len()];
        let is_sure = batch.len() == 1 && time_to_load.is_some()
            || failure.answer == Answer::Hang && self.hazards.has_met(suspect.goal.name());
        let answer = if is_sure { failure.answer.clone() } else { self.ask_last(&[suspect])? };
        if answer.is_fatal() {
            self.answers.insert(suspect.clone(), answer.clone());
            self.blame(suspect, &answer, reference)?;
        } else if let Answer::Crash(ending) = self.ask_last(&batch[..=answers.len()])? {
            self.answers.insert(suspect.clone(), Answer::LateCrash(ending));
            self.hazards.learn(suspect, &answer);
        } else {
            // Its output may be buffered, and then the true culprit is a little further on.
            (self.batch_size, self.under_suspicion) = (BATCH_SIZES.0 / SPLIT, BATCH_SIZES.0);
            self.unrepeated += usize::from(failure.answer != Answer::Hang);
        }
        Ok(())
    }

    /// The last answer of one process, or how that failed.
    fn ask_last(&mut self, questions: &[&Question]) -> Result<Answer, EngineError> {
        let Replies { mut answers, failure, .. } = self.put_questions(questions)?;
        Ok(failure.map(|it| it.answer).or(answers.pop()).unwrap_or(Answer::Skipped))
    }

    /// Tells the hazards of a fatal goal, or of the one operation within it that is fatal too.
    fn blame(
        &mut self,
        fatal: &Question,
        answer: &Answer,
        reference: &mut Reference,
    ) -> Result<(), EngineError> {
        let operations = fatal.goal.parts().filter(|it| !it.operands().is_empty());
        let operations = operations.map(|it| Question { goal: reference.flattened(it), ..*fatal });
        let operations: Vec<_> = operations.filter(|it| it.goal.is_one_operation()).collect();
        let (culprit, answer) = self.first_fatal(&operations)?.unwrap_or((fatal, answer.clone()));
        self.hazards.learn(culprit, &answer);
        Ok(())
    }

    /// The first question on which the engine crashes or hangs. None is left out.
    pub fn first_fatal<'q>(
        &mut self,
        questions: &'q [Question],
    ) -> Result<Option<(&'q Question, Answer)>, EngineError> {
        let mut size = BATCH_SIZES.0;
        for (index, question) in questions.iter().enumerate() {
            while !self.answers.contains_key(question) {
                if !self.has_time() {
                    return Ok(None);
                }
                let known = |it| self.answers.get(it);
                let rest = questions[index..]
                    .iter()
                    .take_while(|&it| !known(it).is_some_and(Answer::is_fatal));
                let batch: Vec<_> = rest.filter(|&it| known(it).is_none()).take(size).collect();
                match self.put_questions(&batch)? {
                    Replies { time_to_load: None, .. } if batch.len() > 1 => {
                        size = batch.len().div_ceil(SPLIT)
                    }
                    // A busy machine can make one start slow, but seldom two.
                    Replies { time_to_load: None, .. } => {
                        let answer = self.ask_last(&batch)?;
                        self.answers.insert(question.clone(), answer);
                    }
                    Replies { answers, failure: Some(failure), .. } => {
                        self.answers.insert(batch[answers.len()].clone(), failure.answer);
                    }
                    _ => {}
                }
            }
            if self.answers[question].is_fatal() {
                return Ok(Some((question, self.answers[question].clone())));
            }
        }
        Ok(None)
    }

    /// Frees the memory of the answers so far, but for those that are costly to get again.
    pub fn forget(&mut self) {
        self.answers.retain(|_, answer| answer.is_fatal());
    }
}
