//! A host of plain numbers that watches what the unit asks of it.

use std::time::Instant;

use wamalu::{Error, Evaluable, Host, Number, Numbers, Unit, View};

/// It counts how often it is asked to stop, which the general loop does at each call and return.
/// Its function doubles.
#[derive(Default)]
pub struct Watcher {
    pub polls: usize,
    pub stops_after: Option<usize>,
    pub deadline: Option<Instant>,
    pub refuses: Option<Number>,
    pub panics: bool,
}

impl Host for Watcher {
    type Term = Option<Number>;

    fn view<'a>(&'a self, term: &'a Option<Number>) -> View<'a> {
        Numbers.view(term)
    }

    fn argument(&self, _: &Option<Number>, _: usize) -> Option<Number> {
        None
    }

    fn unify(&mut self, term: &mut Option<Number>, value: Number) -> bool {
        assert!(!self.panics, "the host's own fault");
        self.refuses.as_ref() != Some(&value) && Numbers.unify(term, value)
    }

    fn call(
        &mut self,
        _: Evaluable,
        arguments: &[Number],
    ) -> Result<Number, Error<Option<Number>>> {
        Unit::default()
            .apply(Evaluable::MUL, &[arguments[0].clone(), 2.into()])
            .map_err(Error::for_host)
    }

    fn is_interrupted(&mut self) -> bool {
        self.polls += 1;
        self.stops_after.is_some_and(|polls| self.polls > polls)
            || self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }
}
