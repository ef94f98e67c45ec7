/* Goals of one operator, run without a call into the library. A part of wamalu.h.
 *
 * The API is wamalu_plan, wamalu_inline_integers and wamalu_inline_floats. Names that end in an
 * underscore are private. Define WAMALU_NO_BUILTINS to keep to standard C. */
#ifndef WAMALU_INLINE_H
#define WAMALU_INLINE_H

#include <float.h>

#include "error.h"

/* A later library may give others, to which the entries here answer WAMALU_UNFIT. */
typedef int32_t wamalu_inline_operation;
enum {
    WAMALU_INLINE_ADD = 1, WAMALU_INLINE_SUBTRACT = 2, WAMALU_INLINE_MULTIPLY = 3,
    WAMALU_INLINE_QUOTIENT = 4, WAMALU_INLINE_FLOORED_QUOTIENT = 5, WAMALU_INLINE_REMAINDER = 6,
    WAMALU_INLINE_MODULO = 7, WAMALU_INLINE_MIN = 8, WAMALU_INLINE_MAX = 9, WAMALU_INLINE_ABS = 10,
    WAMALU_INLINE_SIGN = 11, WAMALU_INLINE_AND = 12, WAMALU_INLINE_OR = 13, WAMALU_INLINE_XOR = 14,
    WAMALU_INLINE_SHIFT_LEFT = 15, WAMALU_INLINE_SHIFT_RIGHT = 16, WAMALU_INLINE_EQUAL = 17,
    WAMALU_INLINE_NOT_EQUAL = 18, WAMALU_INLINE_LESS = 19, WAMALU_INLINE_GREATER = 20,
    WAMALU_INLINE_LESS_OR_EQUAL = 21, WAMALU_INLINE_GREATER_OR_EQUAL = 22,

    WAMALU_INLINE_FLOAT_ADD = 64, WAMALU_INLINE_FLOAT_SUBTRACT = 65,
    WAMALU_INLINE_FLOAT_MULTIPLY = 66, WAMALU_INLINE_FLOAT_DIVIDE = 67,
    WAMALU_INLINE_FLOAT_MIN = 68, WAMALU_INLINE_FLOAT_MAX = 69, WAMALU_INLINE_FLOAT_ABS = 70,
    WAMALU_INLINE_FLOAT_EQUAL = 71, WAMALU_INLINE_FLOAT_NOT_EQUAL = 72,
    WAMALU_INLINE_FLOAT_LESS = 73, WAMALU_INLINE_FLOAT_GREATER = 74,
    WAMALU_INLINE_FLOAT_LESS_OR_EQUAL = 75, WAMALU_INLINE_FLOAT_GREATER_OR_EQUAL = 76
};

#define WAMALU_NO_REGISTER UINT32_MAX

/* What wamalu_plan_of gives: plain data of a fixed size, which may outlive its program. The
 * operation and operands need not be the goal's own: `S - 1` may be a sum with -1. */
typedef struct wamalu_plan {
    wamalu_inline_operation operation;
    uint32_t output;       /* the left side of is/2, or else WAMALU_NO_REGISTER */
    uint32_t registers[2]; /* of the left and right operands, or WAMALU_NO_REGISTER... */
    union {
        int64_t integer;
        double float64;
    } constants[2];               /* ...for one that is here, in the form that was asked for */
    uint64_t multiplier_, shift_; /* a constant divisor's reciprocal, or 0 */
} wamalu_plan;

#if !defined(WAMALU_NO_BUILTINS) && (defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 5))
#define WAMALU_BUILTINS_
#define WAMALU_ENTRY_ static inline __attribute__((always_inline))
#define WAMALU_LIKELY_(condition) __builtin_expect(condition, 1)
#else
#define WAMALU_ENTRY_ static inline
#define WAMALU_LIKELY_(condition) (condition)
#endif

WAMALU_ENTRY_ wamalu_status wamalu_holds_(int holds) { return holds ? WAMALU_OK : WAMALU_FALSE; }

WAMALU_ENTRY_ wamalu_status wamalu_give_(int64_t value, int64_t *result) {
    *result = value;
    return WAMALU_OK;
}

WAMALU_ENTRY_ wamalu_status wamalu_add_(int64_t x, int64_t y, int64_t *result) {
#ifdef WAMALU_BUILTINS_
    return __builtin_add_overflow(x, y, &x) ? WAMALU_UNFIT : wamalu_give_(x, result);
#else
    if (y < 0 ? x < INT64_MIN - y : x > INT64_MAX - y) return WAMALU_UNFIT;
    return wamalu_give_(x + y, result);
#endif
}

WAMALU_ENTRY_ wamalu_status wamalu_subtract_(int64_t x, int64_t y, int64_t *result) {
#ifdef WAMALU_BUILTINS_
    return __builtin_sub_overflow(x, y, &x) ? WAMALU_UNFIT : wamalu_give_(x, result);
#else
    if (y < 0 ? x > INT64_MAX + y : x < INT64_MIN + y) return WAMALU_UNFIT;
    return wamalu_give_(x - y, result);
#endif
}

WAMALU_ENTRY_ wamalu_status wamalu_multiply_(int64_t x, int64_t y, int64_t *result) {
#ifdef WAMALU_BUILTINS_
    return __builtin_mul_overflow(x, y, &x) ? WAMALU_UNFIT : wamalu_give_(x, result);
#else
    if (x > 0 && (y > 0 ? x > INT64_MAX / y : y < INT64_MIN / x)) return WAMALU_UNFIT;
    if (x < 0 && (y > 0 ? x < INT64_MIN / y : y < INT64_MAX / x)) return WAMALU_UNFIT;
    return wamalu_give_(x * y, result);
#endif
}

WAMALU_ENTRY_ wamalu_status wamalu_divide_(const wamalu_plan *plan, int is_floored, int is_quotient,
                                           int64_t x, int64_t y, int64_t *result) {
    int64_t quotient, remainder;
#if defined(WAMALU_BUILTINS_) && defined(__SIZEOF_INT128__)
    /* Only for speed: a multiplication in place of a division by a constant. */
    if (plan->multiplier_ && x >= 0) {
        __extension__ typedef unsigned __int128 wide;
        quotient = (int64_t)((uint64_t)((wide)x * plan->multiplier_ >> 64) >> plan->shift_);
        return wamalu_give_(is_quotient ? quotient : x - quotient * plan->constants[1].integer,
                            result);
    }
#endif
    (void)plan;
    if (y == 0 || (y == -1 && x == INT64_MIN)) return WAMALU_UNFIT;
    quotient = x / y;
    remainder = x % y;
    /* Truncation went up exactly when the remainder and the divisor differ in sign. */
    if (is_floored && remainder != 0 && (remainder < 0) != (y < 0)) {
        quotient -= 1;
        remainder += y;
    }
    return wamalu_give_(is_quotient ? quotient : remainder, result);
}

/* C leaves the shift of a negative number to the compiler, so neither of these makes one. */
WAMALU_ENTRY_ wamalu_status wamalu_shift_left_(int64_t x, int64_t count, int64_t *result) {
    if (count < 0 || count > 62) return WAMALU_UNFIT;
    return wamalu_multiply_(x, INT64_C(1) << count, result);
}

WAMALU_ENTRY_ wamalu_status wamalu_shift_right_(int64_t x, int64_t count, int64_t *result) {
    if (count < 0 || count > 63) return WAMALU_UNFIT;
    return wamalu_give_(x < 0 ? ~(~x >> count) : x >> count, result);
}

/* Runs a plan for WAMALU_INTEGER on its left and right operands, constants included.
 *
 * WAMALU_OK: a comparison holds, or *result is the value, for you to unify with the output.
 * WAMALU_FALSE: a comparison does not hold.
 * WAMALU_UNFIT: there is no answer here, as on overflow or an error. Run the program. */
WAMALU_ENTRY_ wamalu_status wamalu_inline_integers(const wamalu_plan *plan, int64_t x, int64_t y,
                                                   int64_t *result) {
    /* Only for speed: half of all goals are sums, and this spares them the jump. */
    if (WAMALU_LIKELY_(plan->operation == WAMALU_INLINE_ADD)) return wamalu_add_(x, y, result);
    switch (plan->operation) {
    case WAMALU_INLINE_SUBTRACT: return wamalu_subtract_(x, y, result);
    case WAMALU_INLINE_MULTIPLY: return wamalu_multiply_(x, y, result);
    case WAMALU_INLINE_QUOTIENT: return wamalu_divide_(plan, 0, 1, x, y, result);
    case WAMALU_INLINE_FLOORED_QUOTIENT: return wamalu_divide_(plan, 1, 1, x, y, result);
    case WAMALU_INLINE_REMAINDER: return wamalu_divide_(plan, 0, 0, x, y, result);
    case WAMALU_INLINE_MODULO: return wamalu_divide_(plan, 1, 0, x, y, result);
    case WAMALU_INLINE_MIN: return wamalu_give_(x < y ? x : y, result);
    case WAMALU_INLINE_MAX: return wamalu_give_(x > y ? x : y, result);
    case WAMALU_INLINE_ABS: return x < 0 ? wamalu_subtract_(0, x, result) : wamalu_give_(x, result);
    case WAMALU_INLINE_SIGN: return wamalu_give_((x > 0) - (x < 0), result);
    case WAMALU_INLINE_AND: return wamalu_give_(x & y, result);
    case WAMALU_INLINE_OR: return wamalu_give_(x | y, result);
    case WAMALU_INLINE_XOR: return wamalu_give_(x ^ y, result);
    case WAMALU_INLINE_SHIFT_LEFT: return wamalu_shift_left_(x, y, result);
    case WAMALU_INLINE_SHIFT_RIGHT: return wamalu_shift_right_(x, y, result);
    case WAMALU_INLINE_EQUAL: return wamalu_holds_(x == y);
    case WAMALU_INLINE_NOT_EQUAL: return wamalu_holds_(x != y);
    case WAMALU_INLINE_LESS: return wamalu_holds_(x < y);
    case WAMALU_INLINE_GREATER: return wamalu_holds_(x > y);
    case WAMALU_INLINE_LESS_OR_EQUAL: return wamalu_holds_(x <= y);
    case WAMALU_INLINE_GREATER_OR_EQUAL: return wamalu_holds_(x >= y);
    default: return WAMALU_UNFIT;
    }
}

/* Whether this compiler rounds each operation on doubles once, and sees infinities. */
#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    !defined(FLT_EVAL_METHOD) || (FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16)
#define WAMALU_STRICT_FLOATS_ 0
#else
#define WAMALU_STRICT_FLOATS_ 1
#endif

WAMALU_ENTRY_ int wamalu_is_finite_(double x) { return x >= -DBL_MAX && x <= DBL_MAX; }
WAMALU_ENTRY_ int wamalu_differ_(double x, double y) { return x < y || x > y; }

/* Of the two zeros, only the negative one has a bit set. */
WAMALU_ENTRY_ int wamalu_has_bits_(double x) {
    size_t i;
    for (i = 0; i < sizeof x; i++)
        if (((const unsigned char *)&x)[i]) return 1;
    return 0;
}

/* The library knows what becomes of a zero's sign. */
WAMALU_ENTRY_ wamalu_status wamalu_give_float_(double value, double *result) {
    if (wamalu_differ_(value, 0) ? !wamalu_is_finite_(value) : wamalu_has_bits_(value))
        return WAMALU_UNFIT;
    *result = value;
    return WAMALU_OK;
}

/* The same for a plan for WAMALU_FLOAT, in the default rounding mode. A result of -0.0 is
 * WAMALU_UNFIT, and so is everything under -ffast-math or with excess precision. */
WAMALU_ENTRY_ wamalu_status wamalu_inline_floats(const wamalu_plan *plan, double x, double y,
                                                 double *result) {
    if (!WAMALU_STRICT_FLOATS_) return WAMALU_UNFIT;
    if (!wamalu_is_finite_(x) || !wamalu_is_finite_(y)) return WAMALU_UNFIT;
    switch (plan->operation) {
    case WAMALU_INLINE_FLOAT_ADD: return wamalu_give_float_(x + y, result);
    case WAMALU_INLINE_FLOAT_SUBTRACT: return wamalu_give_float_(x - y, result);
    case WAMALU_INLINE_FLOAT_MULTIPLY: return wamalu_give_float_(x * y, result);
    case WAMALU_INLINE_FLOAT_DIVIDE:
        return wamalu_differ_(y, 0) ? wamalu_give_float_(x / y, result) : WAMALU_UNFIT;
    case WAMALU_INLINE_FLOAT_MIN: /* -0.0 is the lesser zero, though it does not compare so */
        return wamalu_give_float_(x < y || (!(x > y) && wamalu_has_bits_(x)) ? x : y, result);
    case WAMALU_INLINE_FLOAT_MAX: return wamalu_give_float_(x > y ? x : y, result);
    case WAMALU_INLINE_FLOAT_ABS: return wamalu_give_float_(x < 0 ? -x : x, result);
    case WAMALU_INLINE_FLOAT_EQUAL: return wamalu_holds_(!wamalu_differ_(x, y));
    case WAMALU_INLINE_FLOAT_NOT_EQUAL: return wamalu_holds_(wamalu_differ_(x, y));
    case WAMALU_INLINE_FLOAT_LESS: return wamalu_holds_(x < y);
    case WAMALU_INLINE_FLOAT_GREATER: return wamalu_holds_(x > y);
    case WAMALU_INLINE_FLOAT_LESS_OR_EQUAL: return wamalu_holds_(x <= y);
    case WAMALU_INLINE_FLOAT_GREATER_OR_EQUAL: return wamalu_holds_(x >= y);
    default: return WAMALU_UNFIT;
    }
}

#endif
