/* Statuses, and errors as data. A part of wamalu.h. */
#ifndef WAMALU_ERROR_H
#define WAMALU_ERROR_H

#include "evaluable.h"
#include "number.h"

/* How a call came out. Every error is negative. */
typedef int32_t wamalu_status;
enum {
    WAMALU_OK = 0,
    WAMALU_FALSE = 1,    /* a goal failed, or there is no such item */
    WAMALU_UNFIT = 2,    /* from a predicate or an inline entry: nothing was done */
    WAMALU_MORE = 3,     /* from a hand-over: an answer, and there may be others */
    WAMALU_DECLINED = 4, /* from a hand-over: run the call yourself */
    WAMALU_ERROR = -1,   /* a Prolog error: see wamalu_last_error */
    WAMALU_INVALID = -2, /* a null pointer, a bad code or a bad answer from a callback; if the call
                            had a unit, wamalu_last_error says which */
    WAMALU_BUSY = -3,    /* the unit was called from inside its own callback, and did nothing */
    WAMALU_BROKEN = -4   /* a fault in the library; the unit can only be freed */
};

typedef int32_t wamalu_error_kind;
enum {
    WAMALU_ERROR_INSTANTIATION = 1,     /* instantiation_error */
    WAMALU_ERROR_NOT_EVALUABLE = 2,     /* type_error(evaluable, Culprit) */
    WAMALU_ERROR_NOT_AN_INTEGER = 3,    /* type_error(integer, Culprit) */
    WAMALU_ERROR_NOT_A_FLOAT = 4,       /* type_error(float, Culprit) */
    WAMALU_ERROR_LESS_THAN_ONE = 5,     /* domain_error(not_less_than_one, Culprit) */
    WAMALU_ERROR_LESS_THAN_ZERO = 6,    /* domain_error(not_less_than_zero, Culprit) */
    WAMALU_ERROR_ZERO_DIVISOR = 7,      /* evaluation_error(zero_divisor) */
    WAMALU_ERROR_UNDEFINED = 8,         /* evaluation_error(undefined) */
    WAMALU_ERROR_FLOAT_OVERFLOW = 9,    /* evaluation_error(float_overflow) */
    WAMALU_ERROR_MEMORY = 10,           /* resource_error(memory) */
    WAMALU_ERROR_TERM_SIZE = 11,        /* resource_error(term_size) */
    WAMALU_ERROR_DECIMAL_SCALE = 12,    /* representation_error(decimal_scale) */
    WAMALU_ERROR_CYCLIC_TERM = 13,      /* representation_error(acyclic_term) */
    WAMALU_ERROR_MISSING_REGISTER = 14, /* existence_error(register, Culprit) */
    WAMALU_ERROR_INTERRUPTED = 15,      /* system_error(interrupted): a callback said to stop */
    WAMALU_ERROR_THROWN = 16,           /* system_error(thrown, Culprit): throw the culprit */
    WAMALU_ERROR_STACK = 17,            /* resource_error(stack) */
    WAMALU_ERROR_NOT_A_RATIONAL = 18,   /* type_error(rational, Culprit) */
    WAMALU_ERROR_RATIONAL_OVERFLOW = 19, /* evaluation_error(rational_overflow) */
    WAMALU_ERROR_NOT_A_NON_NEGATIVE_INTEGER = 20, /* type_error(nonneg, Culprit) */
    WAMALU_ERROR_NOT_A_POSITIVE_INTEGER = 21,     /* type_error(positive_integer, Culprit) */
    WAMALU_ERROR_NOT_A_NEGATIVE_INTEGER = 22,     /* type_error(negative_integer, Culprit) */
    WAMALU_ERROR_CANNOT_ROUND = 23,               /* representation_error(rounding) */
    WAMALU_ERROR_NOT_A_DIRECTION = 24,            /* domain_error(round, Culprit) */

    /* A host's function cannot raise these. */
    WAMALU_ERROR_UNKNOWN_FLAG = 100,   /* domain_error(prolog_flag, Culprit) */
    WAMALU_ERROR_FLAG_VALUE = 101,     /* domain_error(flag_value, Culprit) */
    WAMALU_ERROR_READ_ONLY_FLAG = 102, /* permission_error(modify, flag, Culprit) */
    WAMALU_ERROR_ILLEGAL_NUMBER = 103, /* syntax_error(illegal_number) */
    WAMALU_ERROR_INVALID = 104,        /* system_error(invalid_argument), with WAMALU_INVALID */
    WAMALU_ERROR_OTHER = 105,          /* one with no code of its own */
    WAMALU_ERROR_UNWANTED_RATIONAL = 108, /* representation_error(rational) */
    WAMALU_ERROR_UNWANTED_NUMBER = 109,   /* representation_error(number) */
    WAMALU_ERROR_INT_OVERFLOW = 110,      /* evaluation_error(int_overflow) */
    WAMALU_ERROR_SYNTAX = 111,            /* syntax_error(clause), with the line in the message */

    /* Nor these, which blame the predicate at fault. It may be one that the other calls. */
    WAMALU_ERROR_REFUSED = 106,          /* domain_error(arithmetic_predicate, Name/Arity) */
    WAMALU_ERROR_UNKNOWN_PROCEDURE = 107 /* existence_error(procedure, Name/Arity) */
};

/* Why a predicate was refused. */
typedef int32_t wamalu_reason;
enum {
    WAMALU_REASON_UNDEFINED = 1,          /* it has no clauses */
    WAMALU_REASON_CALLS = 2,              /* it calls what is unknown or not arithmetic */
    WAMALU_REASON_NOT_A_GOAL = 3,         /* a goal is a variable or a number */
    WAMALU_REASON_NOT_A_NUMBER = 4,       /* an argument is neither a variable nor a number */
    WAMALU_REASON_BEYOND_THE_LIBRARY = 5, /* the library lacks this type or fold */
    WAMALU_REASON_LEAVES_OUTPUT_FREE = 6, /* it can succeed with an output unbound */
    WAMALU_REASON_TOO_LARGE = 7,          /* it is past WAMALU_MAX_NODES */
    WAMALU_REASON_INTERRUPTED = 8,        /* the host interrupted wamalu_add_clause */
    WAMALU_REASON_SEVERAL_ANSWERS = 9,    /* it may have them, so compile it as a generator */
    WAMALU_REASON_OTHER = 10              /* one with no code of its own */
};

/* What an error blames, and in which members of wamalu_error. */
typedef int32_t wamalu_culprit;
enum {
    WAMALU_CULPRIT_NONE = 1,
    WAMALU_CULPRIT_NUMBER = 2,    /* number */
    WAMALU_CULPRIT_TERM = 3,      /* term */
    WAMALU_CULPRIT_FUNCTOR = 4,   /* name/arity */
    WAMALU_CULPRIT_ATOM = 5,      /* name */
    WAMALU_CULPRIT_FLAG_VALUE = 6 /* name+value */
};

/* An error. Its ISO formal term is `functor` applied to the atoms in `details` and then to the
 * culprit, if any; built that way, it is right for the kinds of later versions too.
 *
 * Only the library allocates one, so it can grow. Its pointers last as long as it does. */
typedef struct wamalu_error {
    wamalu_error_kind kind;
    wamalu_culprit culprit;
    const char *functor;        /* "type_error" */
    const char *const *details; /* {"integer"} */
    size_t detail_count;
    const char *message; /* the cause in plain words */

    wamalu_number number;
    wamalu_term term;
    const char *name; /* name_length bytes, and a NUL after them */
    size_t name_length;
    size_t arity;
    const char *value;

    wamalu_evaluable operation; /* the one that raised it, or 0 */
    int32_t has_subterm;        /* nonzero if a term was being walked... */
    wamalu_term subterm;        /* ...and this is where */

    int32_t has_clause; /* nonzero if one clause of a refused predicate is at fault... */
    size_t clause;      /* ...and this is which, counted from 0 */

    wamalu_reason reason; /* of a refused or unknown predicate, or 0 */
} wamalu_error;

#endif
