//! The header's numbers, and what each means in Rust. None may ever change.

use wamalu::hand_over::{Cause, Definition};
use wamalu::{Comparison, ErrorKind, Mode, Outcome, Reason};

use crate::failure::Rejection;

pub(crate) type Status = i32;

/// Makes the constants, and a list of them to hold the header against.
macro_rules! codes {
    ($($name:ident = $value:literal,)*) => {
        $(pub(crate) const $name: i32 = $value;)*

        #[cfg(test)]
        const ALL: &[(&str, i32)] = &[$((stringify!($name), $name)),*];
    };
}

codes! {
    API_LEVEL = 4,
    FIRST_DECLARED = 65536,

    OK = 0, FALSE = 1, UNFIT = 2, MORE = 3, DECLINED = 4,
    ERROR = -1, INVALID = -2, BUSY = -3, BROKEN = -4,

    INTEGER = 1, BIG_INTEGER = 2, FLOAT = 3, FLOAT32 = 4, DECIMAL = 5, BIG_DECIMAL = 6,
    RATIONAL = 7, BIG_RATIONAL = 8, UNBOUND = 9,

    KIND_BIG_INTEGER = 1, KIND_FLOAT = 2, KIND_FLOAT32 = 4, KIND_DECIMAL = 8, KIND_RATIONAL = 16,

    VIEW_NUMBER = 1, VIEW_EVALUABLE = 2, VIEW_UNKNOWN = 3, VIEW_UNBOUND = 4, VIEW_OTHER = 5,
    VIEW_STOP = 6,

    IS = 1, EQUAL = 2, NOT_EQUAL = 3, LESS = 4, GREATER = 5, LESS_OR_EQUAL = 6,
    GREATER_OR_EQUAL = 7,

    PRESET_DEFAULT = 1, PRESET_ISO = 2,

    MAX_BITS = 1, MAX_NODES = 2, MAX_STACK = 3,

    MODE_IN = 1, MODE_OUT = 2,

    BACKEND_INTERPRETER = 1, BACKEND_NATIVE = 2,

    CULPRIT_NONE = 1, CULPRIT_NUMBER = 2, CULPRIT_TERM = 3, CULPRIT_FUNCTOR = 4, CULPRIT_ATOM = 5,
    CULPRIT_FLAG_VALUE = 6,

    ERROR_INSTANTIATION = 1, ERROR_NOT_EVALUABLE = 2, ERROR_NOT_AN_INTEGER = 3,
    ERROR_NOT_A_FLOAT = 4, ERROR_LESS_THAN_ONE = 5, ERROR_LESS_THAN_ZERO = 6,
    ERROR_ZERO_DIVISOR = 7, ERROR_UNDEFINED = 8, ERROR_FLOAT_OVERFLOW = 9, ERROR_MEMORY = 10,
    ERROR_TERM_SIZE = 11, ERROR_DECIMAL_SCALE = 12, ERROR_CYCLIC_TERM = 13,
    ERROR_MISSING_REGISTER = 14, ERROR_INTERRUPTED = 15, ERROR_THROWN = 16, ERROR_STACK = 17,
    ERROR_NOT_A_RATIONAL = 18, ERROR_RATIONAL_OVERFLOW = 19, ERROR_NOT_A_NON_NEGATIVE_INTEGER = 20,
    ERROR_NOT_A_POSITIVE_INTEGER = 21, ERROR_NOT_A_NEGATIVE_INTEGER = 22, ERROR_CANNOT_ROUND = 23,
    ERROR_NOT_A_DIRECTION = 24,

    ERROR_UNKNOWN_FLAG = 100, ERROR_FLAG_VALUE = 101, ERROR_READ_ONLY_FLAG = 102,
    ERROR_ILLEGAL_NUMBER = 103, ERROR_INVALID = 104, ERROR_OTHER = 105, ERROR_REFUSED = 106,
    ERROR_UNKNOWN_PROCEDURE = 107, ERROR_UNWANTED_RATIONAL = 108, ERROR_UNWANTED_NUMBER = 109,
    ERROR_INT_OVERFLOW = 110, ERROR_SYNTAX = 111,

    REASON_UNDEFINED = 1, REASON_CALLS = 2, REASON_NOT_A_GOAL = 3, REASON_NOT_A_NUMBER = 4,
    REASON_BEYOND_THE_LIBRARY = 5, REASON_LEAVES_OUTPUT_FREE = 6, REASON_TOO_LARGE = 7,
    REASON_INTERRUPTED = 8, REASON_SEVERAL_ANSWERS = 9, REASON_OTHER = 10,

    DEFINITION_CLAUSES = 1, DEFINITION_LIBRARY = 2, DEFINITION_KEPT = 3, DEFINITION_DECLINING = 4,
    DEFINITION_INTERRUPTED = 5, DEFINITION_FAILING = 6,

    ITEM_OPEN = 1, ITEM_NUMBER = 2, ITEM_CLOSE = 3, LIST_NONE = 0, LIST_EMPTY = 1, LIST_CELL = 2,

    CAUSE_REFUSED = 1, CAUSE_KEPT = 2, CAUSE_HOST_FUNCTION = 3, CAUSE_ARGUMENTS = 4, CAUSE_COLD = 5,
    CAUSE_SLOW = 6, CAUSE_CHANGING = 7, CAUSE_ERROR = 8, CAUSE_DIFFERS = 9, CAUSE_CANNOT_HOLD = 10,
    CAUSE_TOO_MANY_PENDING = 11, CAUSE_INTERRUPTED = 12, CAUSE_OTHER = 13,

    INLINE_ADD = 1, INLINE_SUBTRACT = 2, INLINE_MULTIPLY = 3, INLINE_QUOTIENT = 4,
    INLINE_FLOORED_QUOTIENT = 5, INLINE_REMAINDER = 6, INLINE_MODULO = 7, INLINE_MIN = 8,
    INLINE_MAX = 9, INLINE_ABS = 10, INLINE_SIGN = 11, INLINE_AND = 12, INLINE_OR = 13,
    INLINE_XOR = 14, INLINE_SHIFT_LEFT = 15, INLINE_SHIFT_RIGHT = 16, INLINE_EQUAL = 17,
    INLINE_NOT_EQUAL = 18, INLINE_LESS = 19, INLINE_GREATER = 20, INLINE_LESS_OR_EQUAL = 21,
    INLINE_GREATER_OR_EQUAL = 22,

    INLINE_FLOAT_ADD = 64, INLINE_FLOAT_SUBTRACT = 65, INLINE_FLOAT_MULTIPLY = 66,
    INLINE_FLOAT_DIVIDE = 67, INLINE_FLOAT_MIN = 68, INLINE_FLOAT_MAX = 69, INLINE_FLOAT_ABS = 70,
    INLINE_FLOAT_EQUAL = 71, INLINE_FLOAT_NOT_EQUAL = 72, INLINE_FLOAT_LESS = 73,
    INLINE_FLOAT_GREATER = 74, INLINE_FLOAT_LESS_OR_EQUAL = 75, INLINE_FLOAT_GREATER_OR_EQUAL = 76,
}

const ERROR_KINDS: &[(i32, ErrorKind)] = &[
    (ERROR_INSTANTIATION, ErrorKind::Instantiation),
    (ERROR_NOT_EVALUABLE, ErrorKind::NotEvaluable),
    (ERROR_NOT_AN_INTEGER, ErrorKind::NotAnInteger),
    (ERROR_NOT_A_FLOAT, ErrorKind::NotAFloat),
    (ERROR_LESS_THAN_ONE, ErrorKind::LessThanOne),
    (ERROR_LESS_THAN_ZERO, ErrorKind::LessThanZero),
    (ERROR_ZERO_DIVISOR, ErrorKind::ZeroDivisor),
    (ERROR_UNDEFINED, ErrorKind::Undefined),
    (ERROR_FLOAT_OVERFLOW, ErrorKind::FloatOverflow),
    (ERROR_MEMORY, ErrorKind::Memory),
    (ERROR_TERM_SIZE, ErrorKind::TermSize),
    (ERROR_DECIMAL_SCALE, ErrorKind::DecimalScale),
    (ERROR_CYCLIC_TERM, ErrorKind::CyclicTerm),
    (ERROR_MISSING_REGISTER, ErrorKind::MissingRegister),
    (ERROR_INTERRUPTED, ErrorKind::Interrupted),
    (ERROR_THROWN, ErrorKind::Thrown),
    (ERROR_STACK, ErrorKind::Stack),
    (ERROR_NOT_A_RATIONAL, ErrorKind::NotARational),
    (ERROR_RATIONAL_OVERFLOW, ErrorKind::RationalOverflow),
    (ERROR_NOT_A_NON_NEGATIVE_INTEGER, ErrorKind::NotANonNegativeInteger),
    (ERROR_NOT_A_POSITIVE_INTEGER, ErrorKind::NotAPositiveInteger),
    (ERROR_NOT_A_NEGATIVE_INTEGER, ErrorKind::NotANegativeInteger),
    (ERROR_CANNOT_ROUND, ErrorKind::CannotRound),
    (ERROR_NOT_A_DIRECTION, ErrorKind::NotADirection),
];

pub(crate) fn error_kind(code: i32) -> Option<ErrorKind> {
    ERROR_KINDS.iter().find(|row| row.0 == code).map(|row| row.1)
}

pub(crate) fn of_error_kind(kind: ErrorKind) -> i32 {
    ERROR_KINDS.iter().find(|row| row.1 == kind).map_or(ERROR_OTHER, |row| row.0)
}

#[inline]
pub(crate) fn comparison(code: i32) -> Result<Comparison, Rejection> {
    Ok(match code {
        EQUAL => Comparison::Equal,
        NOT_EQUAL => Comparison::NotEqual,
        LESS => Comparison::Less,
        GREATER => Comparison::Greater,
        LESS_OR_EQUAL => Comparison::LessOrEqual,
        GREATER_OR_EQUAL => Comparison::GreaterOrEqual,
        _ => return Err(Rejection::Invalid("no comparison has this code")),
    })
}

pub(crate) fn modes(codes: &[i32]) -> Result<Vec<Mode>, Rejection> {
    let mode = |code: &i32| match *code {
        MODE_IN => Ok(Mode::In),
        MODE_OUT => Ok(Mode::Out),
        _ => Err(Rejection::Invalid("no mode has this code")),
    };
    codes.iter().map(mode).collect()
}

pub(crate) fn of_reason(reason: &Reason) -> i32 {
    match reason {
        Reason::Undefined => REASON_UNDEFINED,
        Reason::Calls { .. } => REASON_CALLS,
        Reason::NotAGoal => REASON_NOT_A_GOAL,
        Reason::NotANumber => REASON_NOT_A_NUMBER,
        Reason::BeyondTheLibrary { .. } => REASON_BEYOND_THE_LIBRARY,
        Reason::LeavesOutputFree => REASON_LEAVES_OUTPUT_FREE,
        Reason::TooLarge => REASON_TOO_LARGE,
        Reason::Interrupted => REASON_INTERRUPTED,
        Reason::MayHaveTwoAnswers { .. } | Reason::Disjunction | Reason::Enumerates => {
            REASON_SEVERAL_ANSWERS
        }
        _ => REASON_OTHER,
    }
}

pub(crate) fn definition(code: i32) -> Result<Definition, Rejection> {
    Ok(match code {
        DEFINITION_CLAUSES => Definition::Clauses,
        DEFINITION_FAILING => Definition::Failing,
        DEFINITION_LIBRARY => Definition::Library,
        DEFINITION_KEPT => Definition::Kept,
        DEFINITION_DECLINING => Definition::Declining,
        DEFINITION_INTERRUPTED => Definition::Interrupted,
        _ => return Err(Rejection::Invalid("define returned no definition")),
    })
}

pub(crate) fn of_cause(cause: &Cause) -> i32 {
    match cause {
        Cause::Refused(it) if *it.reason() == Reason::Withheld => CAUSE_KEPT,
        Cause::Refused(_) => CAUSE_REFUSED,
        Cause::HostFunction => CAUSE_HOST_FUNCTION,
        Cause::Arguments => CAUSE_ARGUMENTS,
        Cause::Cold => CAUSE_COLD,
        Cause::Slow => CAUSE_SLOW,
        Cause::Changing => CAUSE_CHANGING,
        Cause::Error(_) => CAUSE_ERROR,
        Cause::Differs => CAUSE_DIFFERS,
        Cause::CannotHold(_) => CAUSE_CANNOT_HOLD,
        Cause::TooManyPending => CAUSE_TOO_MANY_PENDING,
        Cause::Interrupted => CAUSE_INTERRUPTED,
        _ => CAUSE_OTHER,
    }
}

#[inline]
pub(crate) fn of_outcome(outcome: Outcome) -> Status {
    match outcome {
        Outcome::True => OK,
        Outcome::False => FALSE,
        Outcome::Unfit => UNFIT,
    }
}

#[inline]
pub(crate) fn truth(succeeded: bool) -> Status {
    if succeeded { OK } else { FALSE }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use wamalu::Evaluable;

    use super::ALL;

    const HEADERS: &str = concat!(
        include_str!("../include/wamalu.h"),
        include_str!("../include/wamalu/error.h"),
        include_str!("../include/wamalu/evaluable.h"),
        include_str!("../include/wamalu/hand_over.h"),
        include_str!("../include/wamalu/host.h"),
        include_str!("../include/wamalu/inline.h"),
        include_str!("../include/wamalu/number.h"),
    );

    #[test]
    fn the_header_has_these_constants_and_no_others() {
        let definition = |rest: &str| {
            let mut words = rest.split([' ', ',', '\n', '\r']);
            let (name, sign, value) = (words.next()?, words.next()?, words.next()?);
            (sign == "=").then(|| (name.to_owned(), value.parse::<i32>().unwrap()))
        };
        let in_c: BTreeSet<_> = HEADERS.split("WAMALU_").filter_map(definition).collect();
        let operations =
            Evaluable::BUILT_IN.iter().map(|it| format!("OP_{}", it.mnemonic())).zip(1..);
        let others = ALL.iter().map(|&(name, value)| (name.to_owned(), value));
        // An evaluable needs no constant: C can find it by its functor.
        let operations = operations.filter(|(name, _)| HEADERS.contains(&format!("{name} =")));
        let in_rust = operations.chain(others).collect();
        let differences: Vec<_> = in_c.symmetric_difference(&in_rust).collect();
        assert!(differences.is_empty(), "{differences:?}");
    }
}
