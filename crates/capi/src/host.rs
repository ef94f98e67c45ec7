//! A C engine as a [`Host`], for the length of one call.

use std::cell::Cell;
use std::{mem, ptr};

use smallvec::SmallVec;
use wamalu::hand_over::{self, Clauses, Definition};
use wamalu::{Error, ErrorKind, Evaluable, Host, Limits, List, ListItem, Number, Register, View};

use crate::callbacks::{CListItem, CView, Callbacks, Context};
use crate::codes::{self, *};
use crate::error::CError;
use crate::evaluables::Evaluables;
use crate::failure::{Failure, Rejection};
use crate::kinds::Kinds;
use crate::number::CNumber;
use crate::pointers;
use crate::texts::Texts;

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
    pub(crate) kinds: Kinds,
    arguments: Vec<CNumber>,
}

impl Engine {
    pub(crate) fn has_define(&self) -> bool {
        self.callbacks.as_ref().is_some_and(|it| it.optional.define.is_some())
    }
}

pub(crate) struct Caller<'a> {
    callbacks: &'a Callbacks,
    evaluables: &'a Evaluables,
    kinds: &'a Kinds,
    arguments: &'a mut Vec<CNumber>,
    context: Context,
    registers: *mut usize,
    /// The clauses that a hand-over has as text.
    texts: Option<&'a Texts>,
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
        let Engine { callbacks, evaluables, kinds, arguments } = engine;
        let callbacks = callbacks.as_ref().ok_or(NO_HOST)?;
        Ok(Self {
            callbacks,
            evaluables,
            kinds,
            arguments,
            context,
            registers,
            texts: None,
            rejection: Cell::new(None),
        })
    }

    /// Readies it to be a hand-over's engine.
    #[inline]
    pub(crate) fn take_offers(&mut self, texts: &'a Texts) -> Result<(), Rejection> {
        self.texts = Some(texts);
        let missing = Rejection::Invalid("the host has no are_plain");
        self.callbacks.optional.are_plain.map(drop).ok_or(missing)
    }

    /// Checks that it can serve a hand-over that takes lists.
    #[inline]
    pub(crate) fn take_lists(&self) -> Result<(), Rejection> {
        let optional = &self.callbacks.optional;
        let missing = Rejection::Invalid("the host lacks as_list or unify_list");
        optional.as_list.and(optional.unify_list).map(drop).ok_or(missing)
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

    /// Gives a callback the address of a term's register, or else of a copy of its handle.
    #[inline(always)]
    fn try_unify(
        &self,
        term: Term,
        unify: impl FnOnce(*mut usize) -> Result<Status, Rejection>,
    ) -> bool {
        if self.has_rejected() {
            return false;
        }
        let mut copy = self.handle(term);
        let place = match term {
            Term::Handle(_) => &raw mut copy,
            Term::Register(index) => self.registers.wrapping_add(index),
        };
        self.reject(match unify(place) {
            Ok(OK) => return true,
            Ok(FALSE) => return false,
            Ok(ERROR) => STOPPED,
            Ok(_) => Rejection::Invalid("unify returned no status that it may"),
            Err(rejection) => rejection,
        });
        false
    }

    /// The items for C, whose limbs last as long as `all_limbs`.
    fn export_list(
        &self,
        items: &[ListItem],
        all_limbs: &mut Vec<Vec<u64>>,
    ) -> Result<Vec<CListItem>, Rejection> {
        let mut exported = Vec::new();
        exported.try_reserve_exact(items.len()).map_err(|_| Rejection::Raise(ErrorKind::Stack))?;
        for item in items {
            let mut limbs = Vec::new();
            let (kind, number) = match item {
                ListItem::Open => (ITEM_OPEN, CNumber::UNSET),
                ListItem::Number(it) => {
                    (ITEM_NUMBER, CNumber::export(it, *self.kinds, &mut limbs)?)
                }
                ListItem::Close => (ITEM_CLOSE, CNumber::UNSET),
            };
            exported.push(CListItem { kind, number });
            all_limbs.extend((!limbs.is_empty()).then_some(limbs));
        }
        Ok(exported)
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
            self.arguments.push(CNumber::export(argument, *self.kinds, &mut limbs)?);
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
        self.try_unify(*term, |place| {
            // SAFETY: promised to `new`.
            let unify = |value: &_| unsafe { (self.callbacks.unify)(self.context, place, value) };
            CNumber::show(&value, self.kinds, unify)
        })
    }

    fn as_list(&self, term: &Term) -> Option<List<Term>> {
        let as_list = self.callbacks.optional.as_list.filter(|_| !self.has_rejected())?;
        let (mut head, mut tail) = (0, 0);
        // SAFETY: promised to `new`.
        match unsafe { as_list(self.context, self.handle(*term), &mut head, &mut tail) } {
            LIST_NONE => None,
            LIST_EMPTY => Some(List::Empty),
            LIST_CELL => Some(List::Cell { head, tail }.map(Term::Handle)),
            _ => {
                self.reject(Rejection::Invalid("as_list returned no shape"));
                None
            }
        }
    }

    fn unify_list(&mut self, term: &mut Term, items: &[ListItem]) -> bool {
        self.try_unify(*term, |place| {
            let missing = Rejection::Invalid("the host has no unify_list");
            let unify_list = self.callbacks.optional.unify_list.ok_or(missing)?;
            let all_limbs = &mut Vec::new();
            let items = self.export_list(items, all_limbs)?;
            // SAFETY: promised to `new`.
            Ok(unsafe { unify_list(self.context, place, items.as_ptr(), items.len()) })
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

impl hand_over::Engine for Caller<'_> {
    fn define(&mut self, name: &str, arity: usize, clauses: &mut Clauses<'_>) -> Definition {
        if let Some(definition) = self.texts.and_then(|it| it.define(name, arity, clauses)) {
            return definition;
        }
        let Some(define) = self.callbacks.optional.define else { return Definition::Library };
        if self.has_rejected() {
            return Definition::Interrupted;
        }
        let (name, context) = (format!("{name}\0"), self.context);
        let clauses = &mut CClauses { clauses, caller: self };
        // SAFETY: promised to `new`.
        let code =
            unsafe { define(context, name.as_ptr().cast(), arity, ptr::from_mut(clauses).cast()) };
        let definition = codes::definition(code).inspect_err(|&rejection| self.reject(rejection));
        definition.ok().filter(|_| !self.has_rejected()).unwrap_or(Definition::Interrupted)
    }

    #[inline]
    fn are_plain(&self, outputs: &[Term]) -> bool {
        let handles: SmallVec<[_; 8]> = outputs.iter().map(|&it| self.handle(it)).collect();
        self.callbacks.optional.are_plain.is_some_and(|are_plain| {
            // SAFETY: promised to `new`.
            unsafe { are_plain(self.context, handles.as_ptr(), handles.len()) != 0 }
        })
    }

    #[inline]
    fn can_hold(&self, number: &Number) -> bool {
        self.kinds.check(number).is_ok()
    }
}

/// `wamalu_clauses`.
pub(crate) struct CClauses<'a, 'unit, 'engine> {
    clauses: &'a mut Clauses<'unit>,
    caller: &'a mut Caller<'engine>,
}

impl CClauses<'_, '_, '_> {
    /// Whether further clauses are wanted.
    ///
    /// # Safety
    /// The callbacks keep the header's rules when given `context` and the clause.
    pub(crate) unsafe fn show(&mut self, context: Context, clause: usize) -> bool {
        let Self { clauses, caller } = self;
        let outer = mem::replace(&mut caller.context, context);
        let wants_more = match caller.register_finder() {
            Ok(register_of) => clauses.add(*caller, &Term::Handle(clause), register_of),
            Err(rejection) => {
                caller.reject(rejection);
                false
            }
        };
        caller.context = outer;
        wants_more && !caller.has_rejected()
    }
}
