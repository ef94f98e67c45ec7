//! Calls that are written as text, and their answers as text.

use wamalu::{Database, Flags, Generator, Mode, Number, Numbers, Outcome, Refusal, Unit, text};

use crate::units::units;

/// A name and its arguments, as in `p(1, X)`. What is no number is an output.
pub struct Call<'a> {
    pub name: &'a str,
    pub words: Vec<&'a str>,
    pub arguments: Vec<Option<Number>>,
}

impl<'a> Call<'a> {
    pub fn new(text: &'a str) -> Self {
        let (name, rest) = text.split_once('(').unwrap_or((text, ""));
        let words: Vec<_> = rest.split([',', ' ', ')']).filter(|it| !it.is_empty()).collect();
        Self { name, arguments: words.iter().map(|it| it.parse().ok()).collect(), words }
    }

    pub fn modes(&self) -> Vec<Mode> {
        self.arguments.iter().map(|it| if it.is_some() { Mode::In } else { Mode::Out }).collect()
    }

    pub fn compile(&self, unit: &mut Unit, clauses: &str) -> Result<Generator, Refusal> {
        unit.compile_generator(&database(unit, clauses), self.name, &self.modes())
    }

    /// Every answer, and then the error if there is one.
    pub fn answers(&self, unit: &mut Unit, generator: &Generator) -> String {
        let (mut pending, mut lines) = (generator.start(), Vec::new());
        while !pending.is_finished() {
            let mut arguments = self.arguments.clone();
            match unit.next_answer(&mut pending, &mut Numbers, &mut arguments) {
                Ok(Outcome::True) => lines.push(self.show(unit.flags(), &arguments)),
                Ok(outcome) => assert_eq!((outcome, pending.is_finished()), (Outcome::False, true)),
                Err(error) => lines.push(format!("error: {}", error.display(unit.flags()))),
            }
        }
        if lines.is_empty() { "false".to_owned() } else { lines.join(" ; ") }
    }

    pub fn show(&self, flags: &Flags, values: &[Option<Number>]) -> String {
        let outputs = self.words.iter().zip(values).filter(|it| is_shown(it.0));
        let bindings: Vec<_> = outputs
            .map(|(name, it)| format!("{name} = {}", it.as_ref().unwrap().display(flags)))
            .collect();
        if bindings.is_empty() { "true".to_owned() } else { bindings.join(", ") }
    }
}

pub fn is_shown(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

pub fn database(unit: &Unit, clauses: &str) -> Database {
    let mut database = Database::with_library();
    text::add_clauses(unit, &mut database, clauses).unwrap();
    database
}

pub fn answers(unit: &mut Unit, clauses: &str, goal: &str) -> String {
    let call = Call::new(goal);
    let generator = call.compile(unit, clauses).unwrap_or_else(|it| panic!("{goal}: {it}"));
    call.answers(unit, &generator)
}

#[track_caller]
pub fn assert_answers(clauses: &str, goals: &[(&str, &str)]) {
    for unit in &mut units() {
        for &(goal, expected) in goals {
            assert_eq!(answers(unit, clauses, goal), expected, "{goal} on {:?}", unit.backend());
        }
    }
}

/// The instructions, by their labels, without those.
pub fn instructions(clauses: &str, goal: &str) -> Vec<String> {
    let listing =
        Call::new(goal).compile(&mut Unit::default(), clauses).unwrap().listing(&[]).to_string();
    let words = |line: &str| line.split_whitespace().skip(1).collect::<Vec<_>>().join(" ");
    listing.lines().filter(|it| !it.ends_with(':')).map(words).collect()
}
