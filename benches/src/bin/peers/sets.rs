//! What there is to time, and the choice of it by name.

use wamalu_benches::{Class, Kernel, Program};

#[derive(Clone, Copy)]
pub enum Work {
    /// A kernel of one operator, which is timed only compiled and against the rivals.
    Goal(Kernel),
    Kernel(Kernel),
    Program(Program),
}

impl Work {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Goal(kernel) | Self::Kernel(kernel) => kernel.name,
            Self::Program(program) => program.name,
        }
    }

    /// Kernels on larger numbers stay out of the mean, since few peers can run them.
    pub fn is_in_mean(&self) -> bool {
        !matches!(self, Self::Kernel(it) if !matches!(it.class, Class::Small | Class::Float))
    }
}

/// A kind of work that has its own bars in the chart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Recursion,
    Backtracking,
    LongGoal,
    ShortGoal,
}

pub struct Set {
    pub name: &'static str,
    pub topic: Option<Topic>,
    pub works: Vec<Work>,
}

fn set<T>(name: &'static str, topic: Option<Topic>, items: Vec<T>, work: fn(T) -> Work) -> Set {
    Set { name, topic, works: items.into_iter().map(work).collect() }
}

/// The sets, kernels and programs with these names, or all if there are no names.
pub fn select(names: &[String]) -> Result<Vec<Set>, String> {
    let mut sets = vec![
        set("one-operator", Some(Topic::ShortGoal), Kernel::one_operator(), Work::Goal),
        set("more-one-operator", Some(Topic::ShortGoal), Kernel::more_one_operator(), Work::Goal),
        set("kernels", Some(Topic::LongGoal), Kernel::main(), Work::Kernel),
        set("more-kernels", Some(Topic::LongGoal), Kernel::more(), Work::Kernel),
        set("programs", Some(Topic::Recursion), Program::main(), Work::Program),
        set("more-programs", Some(Topic::Recursion), Program::more(), Work::Program),
        set("generators", Some(Topic::Backtracking), Program::generators(), Work::Program),
        set("lists", None, Program::lists(), Work::Program),
        set("hard-programs", None, Program::hard(), Work::Program),
    ];
    let has =
        |set: &Set, name: &str| set.name == name || set.works.iter().any(|it| it.name() == name);
    if let Some(unknown) = names.iter().find(|name| !sets.iter().any(|set| has(set, name))) {
        let known: Vec<_> = sets.iter().map(|set| set.name).collect();
        return Err(format!("nothing is named {unknown}; the sets are {}", known.join(", ")));
    }
    let is_named = |name: &str| names.is_empty() || names.iter().any(|it| it == name);
    for set in sets.iter_mut().filter(|set| !is_named(set.name)) {
        set.works.retain(|work| is_named(work.name()));
    }
    sets.retain(|set| !set.works.is_empty());
    Ok(sets)
}
