//! Errors as data, in the shape of ISO's formal terms.

use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::{error, fmt};

use wamalu_opcode::{BuiltIn, Evaluable, Operation, Register};
use wamalu_value::{Fault, Flags, Number, text};

use super::list::ListItem;

/// An error raised by arithmetic. `T` is the host's term type.
///
/// Its ISO formal term is [`ErrorKind::functor`] applied to [`ErrorKind::detail`] and
/// [`culprit`](Self::culprit), leaving out whichever is `None`. It displays as that term, with `_`
/// for a term of the host's.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<T = Infallible>(Box<Details<T>>);

#[derive(Clone, PartialEq, Eq)]
struct Details<T> {
    kind: ErrorKind,
    culprit: Option<Culprit<T>>,
    evaluable: Option<Evaluable>,
    subterm: Option<T>,
}

/// What an error blames.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Culprit<T> {
    /// A number.
    Number(Number),
    /// `Name/Arity`.
    Functor {
        /// The functor's name.
        name: String,
        /// The functor's arity.
        arity: usize,
    },
    /// A term of the host's.
    Term(T),
    /// The atom of this name.
    Atom(String),
    /// A list, which only a predicate that takes lists can blame.
    List(Vec<ListItem>),
}

/// Makes [`ErrorKind`] from rows of variant, formal term and explanation.
macro_rules! error_kinds {
    ($($kind:ident $functor:ident($($detail:ident)?) $explanation:literal)*) => {
        /// What went wrong.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ErrorKind {
            $(
                #[doc = concat!("`", stringify!($functor), "`", $(", `", stringify!($detail), "`",)?)]
                #[doc = concat!("— ", $explanation, ".")]
                $kind,
            )*
        }

        impl ErrorKind {
            /// The name of the formal term, such as `"type_error"`.
            pub const fn functor(self) -> &'static str {
                match self { $(Self::$kind => stringify!($functor),)* }
            }

            /// The atom that is the formal term's first argument, such as `"integer"`.
            pub const fn detail(self) -> Option<&'static str> {
                match self { $($(Self::$kind => Some(stringify!($detail)),)?)* _ => None }
            }

            /// The cause in plain words.
            pub const fn explanation(self) -> &'static str {
                match self { $(Self::$kind => $explanation,)* }
            }
        }
    };
}

error_kinds! {
    Instantiation   instantiation_error()               "a variable has no value"
    NotEvaluable    type_error(evaluable)               "this is not an arithmetic function"
    NotAnInteger    type_error(integer)                 "an operand must be an integer"
    NotAFloat       type_error(float)                   "an operand must be a float"
    LessThanOne     domain_error(not_less_than_one)     "the operand must be at least 1"
    LessThanZero    domain_error(not_less_than_zero)    "the operand must not be negative"
    ZeroDivisor     evaluation_error(zero_divisor)      "division by zero"
    Undefined       evaluation_error(undefined)         "the function has no value here"
    FloatOverflow   evaluation_error(float_overflow)    "a value is too large for a float"
    Memory          resource_error(memory)              "a number has more bits than the limit allows"
    TermSize        resource_error(term_size)           "the goal has more nodes than the limit allows"
    DecimalScale    representation_error(decimal_scale) "a decimal's scale does not fit 32 bits"
    CyclicTerm      representation_error(acyclic_term)  "the term contains itself"
    MissingRegister existence_error(register)           "the program uses a register that it was not given"
    Interrupted     system_error(interrupted)           "the host interrupted the work"
    Thrown          system_error(thrown)                "a host's function threw the culprit"
    Stack           resource_error(stack)               "the calls are nested deeper than the limit allows"
    NotARational    type_error(rational)                "an operand must be exact"
    RationalOverflow evaluation_error(rational_overflow) "no rational is infinite"
    CannotRound     representation_error(rounding)      "the result cannot be rounded as the flags ask"
    NotANonNegativeInteger type_error(nonneg)           "an argument must be an integer of at least 0"
    NotAPositiveInteger type_error(positive_integer)    "an argument must be an integer of at least 1"
    NotANegativeInteger type_error(negative_integer)    "an argument must be an integer below 0"
    NotADirection   domain_error(round)                 "the mode must be to_nearest, to_positive, to_negative or to_zero"
    Declined        system_error(declined)              "the engine must run this call itself"
    NotAList        type_error(list)                    "an argument must be a list"
    NotANumber      type_error(number)                  "an argument must be a number"
    ImproperList    representation_error(proper_list)   "a list that leaves the unit must end in []"
    NotDigits       representation_error(integer_codes) "number_codes/2 takes only integers here, in decimal digits"
}

impl<T> Error<T> {
    /// An error of this kind, for a host's own function to raise. A type or domain error needs a
    /// [culprit](Self::with_culprit) too.
    #[cold]
    pub fn new(kind: ErrorKind) -> Self {
        Self(Box::new(Details { kind, culprit: None, evaluable: None, subterm: None }))
    }

    /// Carries any term out of a host's own function, as the culprit of [`ErrorKind::Thrown`].
    pub fn thrown(ball: T) -> Self {
        Self::new(ErrorKind::Thrown).with_culprit(Culprit::Term(ball))
    }

    /// This error, blaming `culprit`.
    #[must_use]
    pub fn with_culprit(mut self, culprit: Culprit<T>) -> Self {
        self.0.culprit = Some(culprit);
        self
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is to blame: the formal term's last argument.
    pub fn culprit(&self) -> Option<&Culprit<T>> {
        self.0.culprit.as_ref()
    }

    /// The operation that raised it, for the context of an ISO error term.
    pub fn evaluable(&self) -> Option<Evaluable> {
        self.0.evaluable
    }

    /// The subterm at which it was raised, if a term was being walked. Compiled code keeps none.
    pub fn subterm(&self) -> Option<&T> {
        self.0.subterm.as_ref()
    }

    /// Its formal term as a dialect writes it. Its own [`Display`](fmt::Display) is that of the
    /// default flags.
    pub fn display(&self, flags: &Flags) -> impl fmt::Display {
        let (functor, detail) = (self.kind().functor(), self.kind().detail());
        let culprit = self.culprit().map(|culprit| match culprit {
            Culprit::Number(number) => number.display(flags).to_string(),
            Culprit::List(items) => ListItem::display(items, flags).to_string(),
            other => other.to_string(),
        });
        fmt::from_fn(move |f| match (detail, &culprit) {
            (None, None) => f.write_str(functor),
            (None, Some(culprit)) => write!(f, "{functor}({culprit})"),
            (Some(detail), None) => write!(f, "{functor}({detail})"),
            (Some(detail), Some(culprit)) => write!(f, "{functor}({detail},{culprit})"),
        })
    }

    /// The same error over another type of term, for one that must outlive the host's.
    pub fn map_terms<U>(self, mut convert: impl FnMut(T) -> U) -> Error<U> {
        self.filter_terms(|term| Some(convert(term)))
    }

    /// The same error without the terms that `convert` has no answer for.
    pub(crate) fn filter_terms<U>(self, mut convert: impl FnMut(T) -> Option<U>) -> Error<U> {
        let Details { kind, culprit, evaluable, subterm } = *self.0;
        let culprit = culprit.and_then(|culprit| match culprit {
            Culprit::Number(number) => Some(Culprit::Number(number)),
            Culprit::Functor { name, arity } => Some(Culprit::Functor { name, arity }),
            Culprit::Atom(name) => Some(Culprit::Atom(name)),
            Culprit::List(items) => Some(Culprit::List(items)),
            Culprit::Term(term) => convert(term).map(Culprit::Term),
        });
        Error(Box::new(Details { kind, culprit, evaluable, subterm: subterm.and_then(convert) }))
    }

    #[cold]
    pub(crate) fn not_evaluable(name: &str, arity: usize) -> Self {
        let culprit = Culprit::Functor { name: name.to_owned(), arity };
        Self::new(ErrorKind::NotEvaluable).with_culprit(culprit)
    }

    #[cold]
    pub(crate) fn missing(register: Register) -> Self {
        Self::new(ErrorKind::MissingRegister).with_culprit(Culprit::Number(register.0.into()))
    }

    #[cold]
    pub(crate) fn from_fault(fault: Fault) -> Self {
        let blaming = |kind, number| Self::new(kind).with_culprit(Culprit::Number(number));
        match fault {
            Fault::NotAnInteger(number) => blaming(ErrorKind::NotAnInteger, number),
            Fault::NotAFloat(number) => blaming(ErrorKind::NotAFloat, number),
            Fault::NotARational(number) => blaming(ErrorKind::NotARational, number),
            Fault::LessThanOne(number) => blaming(ErrorKind::LessThanOne, number),
            Fault::LessThanZero(number) => blaming(ErrorKind::LessThanZero, number),
            Fault::NotADirection(number) => blaming(ErrorKind::NotADirection, number),
            Fault::ZeroDivisor => Self::new(ErrorKind::ZeroDivisor),
            Fault::Undefined => Self::new(ErrorKind::Undefined),
            Fault::FloatOverflow => Self::new(ErrorKind::FloatOverflow),
            Fault::RationalOverflow => Self::new(ErrorKind::RationalOverflow),
            Fault::NotEvaluable => Self::new(ErrorKind::NotEvaluable),
            Fault::Interrupted => Self::new(ErrorKind::Interrupted),
            Fault::TooManyBits => Self::new(ErrorKind::Memory),
            Fault::CannotRound => Self::new(ErrorKind::CannotRound),
            Fault::ScaleOutOfRange => Self::new(ErrorKind::DecimalScale),
        }
    }

    #[cold]
    pub(crate) fn of_built_in(fault: Fault, operation: BuiltIn) -> Self {
        let evaluable = Operation::BuiltIn(operation).evaluable();
        match (fault, evaluable.name()) {
            (Fault::NotEvaluable, Some(name)) => Self::not_evaluable(name, evaluable.arity()),
            (fault, _) => Self::from_fault(fault).in_operation(Operation::of(evaluable)),
        }
    }

    #[cold]
    pub(crate) fn in_operation(mut self, operation: Operation) -> Self {
        self.0.evaluable = Some(operation.evaluable());
        self
    }

    #[cold]
    pub(crate) fn at(mut self, subterm: T) -> Self {
        self.0.subterm = Some(subterm);
        self
    }
}

impl Error {
    /// An error that holds no terms, such as [`Unit::apply`](crate::Unit::apply)'s, as one over a
    /// host's terms.
    pub fn for_host<T>(self) -> Error<T> {
        self.map_terms(|never| match never {})
    }
}

impl<T> fmt::Display for Error<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(&Flags::DEFAULT).fmt(f)
    }
}

impl<T> fmt::Display for Culprit<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Functor { name, arity } => write!(f, "{}/{arity}", text::quote(name)),
            Self::Atom(name) => write!(f, "{}", text::quote(name)),
            Self::List(items) => ListItem::display(items, &Flags::DEFAULT).fmt(f),
            Self::Term(_) => f.write_str("_"),
        }
    }
}

/// It leaves out the host's terms, which may be cyclic.
impl<T> fmt::Debug for Error<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut error = f.debug_struct("Error");
        error.field("formal", &format_args!("{self}")).field("evaluable", &self.evaluable());
        error.finish_non_exhaustive()
    }
}

impl<T> error::Error for Error<T> {}
