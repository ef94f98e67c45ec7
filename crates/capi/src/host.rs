//! A C engine as a [`Host`], for the length of one call.

use std::cell::Cell;

use wamalu::{Error, ErrorKind, Evaluable, Host, Limits, Number, Register, View};

use crate::callbacks::{CView, Callbacks, Context};
use crate::codes::*;
use crate::error::CError;
use crate::evaluables::Evaluables;
use crate::failure::{Failure, Rejection};
use crate::number::{CNumber, Forms};
use crate::pointers;

/// A term of the engine's.
#[derive(Clone, Copy)]
pub(crate) enum Term {
    Handle(usize),
    /// Whatever this register holds. The callbacks may use the engine's array during a run, so it
    /// cannot be borrowed as a slice.
    Register(usize),
}

/// What a unit keeps about its engine between calls.
#[derive(Default)]
pub(crate) struct Engine {
    pub(crate) callbacks: Option<Callbacks>,
    pub(crate) evaluables: Evaluables,
    pub(crate) forms: Forms,
    arguments: Vec<CNumber>,
}

pub(crate) struct Caller<'a> {
    callbacks: &'a Callbacks,
    evaluables: &'a Evaluables,
    forms: &'a Forms,
    arguments: &'a mut Vec<CNumber>,
    context: Context,
    registers: *mut usize,
    /// Most of [`Host`]'s methods cannot fail, so a rejection waits here while they wind the work up.
    rejection: Cell<Option<Rejection>>,
}

pub(crate) const NO_HOST: Rejection = Rejection::Invalid("the unit has no host");
const STOPPED: Rejection = Rejection::Raise(ErrorKind::Interrupted);

/// A view that ends any walk, a compiler's too.
const DEAD_END: View<'static> = View::Unknown { name: "", arity: 0 };

impl<'a> Caller<'a> {
    /// # Safety
    /// The callbacks keep the header's rules when given `context` and the handles that this will
    /// meet, and `registers` has an item for each [`Term::Register`] that it will meet.
    #[inline(always)]
    pub(crate) unsafe fn new(
        engine: &'a mut Engine,
        context: Context,
        registers: *mut usize,
    ) -> Result<Self, Rejection> {
        let Engine { callbacks, evaluables, forms, arguments } = engine;
        let callbacks = callbacks.as_ref().ok_or(NO_HOST)?;
        Ok(Self {
            callbacks,
            evaluables,
            forms,
            arguments,
            context,
            registers,
            rejection: Cell::new(None),
        })
    }

    /// The unit's answer, unless a rejection came first.
    #[inline(always)]
    pub(crate) fn conclude<T>(&self, answer: Result<T, Error<Term>>) -> Result<T, Failure> {
        match self.rejection.get() {
            Some(rejection) => Err(rejection.into()),
            None => answer.map_err(|error| self.failure(error)),
        }
    }

    #[cold]
    fn failure(&self, error: Error<Term>) -> Failure {
        Failure::Arithmetic(error.map_terms(|term| self.handle(term)))
    }

    #[inline(always)]
    fn handle(&self, term: Term) -> usize {
        match term {
            Term::Handle(handle) => handle,
            // SAFETY: promised to `new`.
            Term::Register(index) => unsafe { self.registers.add(index).read() },
        }
    }

    #[inline(always)]
    fn has_rejected(&self) -> bool {
        self.rejection.get().is_some()
    }

    #[cold]
    fn reject(&self, rejection: Rejection) {
        self.rejection.set(self.rejection.get().or(Some(rejection)));
    }

    /// The engine's `register_of`, if it has one.
    pub(crate) fn register_finder(
        &self,
    ) -> Result<impl Fn(&Caller<'_>, &Term) -> Register + use<>, Rejection> {
        let (register_of, context) = (self.callbacks.optional.register_of, self.context);
        let register_of = register_of.ok_or(Rejection::Invalid("the host has no register_of"))?;
        Ok(move |_: &Caller<'_>, term: &Term| match *term {
            // SAFETY: promised to `new`.
            Term::Handle(handle) => Register(unsafe { register_of(context, handle) }),
            Term::Register(index) => Register(index as u32),
        })
    }

    #[inline(always)]
    fn try_view(&self, term: Term) -> Result<View<'_>, Rejection> {
        let mut view = CView::UNSET;
        // SAFETY: promised to `new`. Limbs and names last until the next callback, and the unit is
        // done with each view before it makes one.
        unsafe {
            match (self.callbacks.view)(self.context, self.handle(term), &mut view) {
                VIEW_NUMBER => view.number.view(),
                VIEW_EVALUABLE => self.evaluables.get(view.evaluable).map(View::Evaluable),
                VIEW_UNKNOWN => pointers::text(view.name, view.name_length)
                    .map(|name| View::Unknown { name, arity: view.arity }),
                VIEW_UNBOUND => Ok(View::Unbound),
                VIEW_OTHER => Ok(View::Other),
                VIEW_STOP => Err(STOPPED),
                _ => Err(Rejection::Invalid("view returned no shape")),
            }
        }
    }

    #[inline(always)]
    fn try_unify(&self, term: Term, value: &Number) -> Result<bool, Rejection> {
        let mut copy = self.handle(term);
        let place = match term {
            Term::Handle(_) => &raw mut copy,
            Term::Register(index) => self.registers.wrapping_add(index),
        };
        // SAFETY: promised to `new`.
        let unify = |value: &_| unsafe { (self.callbacks.unify)(self.context, place, value) };
        match CNumber::show(value, *self.forms, unify)? {
            OK => Ok(true),
            FALSE => Ok(false),
            ERROR => Err(STOPPED),
            _ => Err(Rejection::Invalid("unify returned no status that it may")),
        }
    }

    fn try_call(
        &mut self,
        evaluable: Evaluable,
        arguments: &[Number],
    ) -> Result<Result<Number, Error<usize>>, Rejection> {
        let call =
            self.callbacks.optional.call.ok_or(Rejection::Invalid("the host has no call"))?;
        let code = self.evaluables.code_of(evaluable);
        let code =
            code.ok_or(Rejection::Invalid("the program calls what the unit has not declared"))?;
        let mut all_limbs = Vec::new();
        self.arguments.clear();
        for argument in arguments {
            let mut limbs = Vec::new();
            self.arguments.push(CNumber::export(argument, *self.forms, &mut limbs)?);
            if !limbs.is_empty() {
                all_limbs.push(limbs);
            }
        }
        let (mut result, mut error) = (CNumber::UNSET, CError::UNSET);
        let (start, count) = (self.arguments.as_ptr(), self.arguments.len());
        // SAFETY: promised to `new`. `all_limbs` outlives the imports, so an answer may borrow
        // from an argument.
        unsafe {
            match call(self.context, code, start, count, &mut result, &mut error) {
                OK => result.import(Limits::CEILING).map(Ok),
                ERROR => error.import().map(Err),
                _ => Err(Rejection::Invalid("call returned no status that it may")),
            }
        }
    }
}

impl Host for Caller<'_> {
    type Term = Term;

    #[inline(always)]
    fn view<'a>(&'a self, term: &'a Term) -> View<'a> {
        if self.has_rejected() {
            return DEAD_END;
        }
        self.try_view(*term).unwrap_or_else(|rejection| {
            self.reject(rejection);
            DEAD_END
        })
    }

    #[inline(always)]
    fn argument(&self, term: &Term, index: usize) -> Term {
        // SAFETY: promised to `new`.
        Term::Handle(unsafe { (self.callbacks.argument)(self.context, self.handle(*term), index) })
    }

    #[inline(always)]
    fn unify(&mut self, term: &mut Term, value: Number) -> bool {
        !self.has_rejected()
            && self.try_unify(*term, &value).unwrap_or_else(|rejection| {
                self.reject(rejection);
                false
            })
    }

    fn call(&mut self, evaluable: Evaluable, arguments: &[Number]) -> Result<Number, Error<Term>> {
        match self.try_call(evaluable, arguments) {
            Ok(answer) => answer.map_err(|error| error.map_terms(Term::Handle)),
            Err(Rejection::Raise(kind)) => Err(Error::new(kind)),
            Err(rejection) => {
                self.reject(rejection);
                Err(Error::new(ErrorKind::Interrupted))
            }
        }
    }

    #[inline]
    fn is_same(&self, left: &Term, right: &Term) -> bool {
        self.callbacks.optional.is_same.is_some_and(|is_same| {
            // SAFETY: promised to `new`.
            unsafe { is_same(self.context, self.handle(*left), self.handle(*right)) != 0 }
        })
    }

    fn is_interrupted(&mut self) -> bool {
        // SAFETY: promised to `new`.
        self.callbacks.optional.is_interrupted.is_some_and(|ask| unsafe { ask(self.context) != 0 })
    }
}
