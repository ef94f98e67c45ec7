/* The codes of the evaluable functors. A part of wamalu.h. */
#ifndef WAMALU_EVALUABLE_H
#define WAMALU_EVALUABLE_H

#include <stdint.h>

/* One of the constants below, or a code from wamalu_declare. A host that fills its functor table
 * from wamalu_evaluable_at gains the evaluables of later versions with no change. */
typedef int32_t wamalu_evaluable;
enum {
    WAMALU_OP_IDIV = 1,             /* (//)/2 */
    WAMALU_OP_FDIV = 2,             /* div/2 */
    WAMALU_OP_REM = 3,              /* rem/2 */
    WAMALU_OP_MOD = 4,              /* mod/2 */
    WAMALU_OP_ADD = 5,              /* (+)/2 */
    WAMALU_OP_SUB = 6,              /* (-)/2 */
    WAMALU_OP_MUL = 7,              /* (*)/2 */
    WAMALU_OP_DIVIDE = 8,           /* (/)/2 */
    WAMALU_OP_MIN = 9,              /* min/2 */
    WAMALU_OP_MAX = 10,             /* max/2 */
    WAMALU_OP_POWER = 11,           /* (^)/2 */
    WAMALU_OP_FLOAT_POWER = 12,     /* (**)/2 */
    WAMALU_OP_LOG_BASE = 13,        /* log/2 */
    WAMALU_OP_ATAN2 = 14,           /* atan2/2 */
    WAMALU_OP_ATAN_YX = 15,         /* atan/2 */
    WAMALU_OP_AND = 16,             /* (/\)/2 */
    WAMALU_OP_OR = 17,              /* (\/)/2 */
    WAMALU_OP_XOR = 18,             /* xor/2 */
    WAMALU_OP_SHL = 19,             /* (<<)/2 */
    WAMALU_OP_SHR = 20,             /* (>>)/2 */
    WAMALU_OP_GCD = 21,             /* gcd/2 */
    WAMALU_OP_LCM = 22,             /* lcm/2 */
    WAMALU_OP_INTEGER = 23,         /* integer/1 */
    WAMALU_OP_TRUNCATE = 24,        /* truncate/1 */
    WAMALU_OP_FLOOR = 25,           /* floor/1 */
    WAMALU_OP_CEILING = 26,         /* ceiling/1 */
    WAMALU_OP_ROUND = 27,           /* round/1 */
    WAMALU_OP_INTEGER_PART = 28,    /* float_integer_part/1 */
    WAMALU_OP_FRACTIONAL_PART = 29, /* float_fractional_part/1 */
    WAMALU_OP_NEG = 30,             /* (-)/1 */
    WAMALU_OP_PLUS = 31,            /* (+)/1 */
    WAMALU_OP_ABS = 32,             /* abs/1 */
    WAMALU_OP_SIGN = 33,            /* sign/1 */
    WAMALU_OP_FLOAT = 34,           /* float/1 */
    WAMALU_OP_FLOAT32 = 35,         /* float32/1 */
    WAMALU_OP_DECIMAL = 36,         /* decimal/1 */
    WAMALU_OP_NOT = 37,             /* (\)/1 */
    WAMALU_OP_MSB = 38,             /* msb/1 */
    WAMALU_OP_LSB = 39,             /* lsb/1 */
    WAMALU_OP_POPCOUNT = 40,        /* popcount/1 */
    WAMALU_OP_SQRT = 41,            /* sqrt/1 */
    WAMALU_OP_EXP = 42,             /* exp/1 */
    WAMALU_OP_LOG = 43,             /* log/1 */
    WAMALU_OP_LOG2 = 44,            /* log2/1 */
    WAMALU_OP_LOG10 = 45,           /* log10/1 */
    WAMALU_OP_SIN = 46,             /* sin/1 */
    WAMALU_OP_COS = 47,             /* cos/1 */
    WAMALU_OP_TAN = 48,             /* tan/1 */
    WAMALU_OP_ASIN = 49,            /* asin/1 */
    WAMALU_OP_ACOS = 50,            /* acos/1 */
    WAMALU_OP_ATAN = 51,            /* atan/1 */
    WAMALU_OP_SINH = 52,            /* sinh/1 */
    WAMALU_OP_COSH = 53,            /* cosh/1 */
    WAMALU_OP_TANH = 54,            /* tanh/1 */
    WAMALU_OP_ASINH = 55,           /* asinh/1 */
    WAMALU_OP_ACOSH = 56,           /* acosh/1 */
    WAMALU_OP_ATANH = 57,           /* atanh/1 */
    WAMALU_OP_PI = 58,              /* pi/0 */
    WAMALU_OP_E = 59,               /* e/0 */
    WAMALU_OP_EPSILON = 60,         /* epsilon/0 */

    /* wamalu_declare may put a function of the host's in the place of any of these. */
    WAMALU_OP_RDIV = 61,            /* rdiv/2 */
    WAMALU_OP_RATIONAL = 62,        /* rational/1 */
    WAMALU_OP_RATIONALIZE = 63,     /* rationalize/1 */
    WAMALU_OP_NUMERATOR = 64,       /* numerator/1 */
    WAMALU_OP_DENOMINATOR = 65,     /* denominator/1 */
    WAMALU_OP_TRUNCATE_TO = 66,     /* truncate/2 */
    WAMALU_OP_FLOOR_TO = 67,        /* floor/2 */
    WAMALU_OP_CEILING_TO = 68,      /* ceiling/2 */
    WAMALU_OP_ROUND_TO = 69,        /* round/2 */
    WAMALU_OP_DECIMAL_TO = 70,      /* decimal/2 */
    WAMALU_OP_POWM = 71,            /* powm/3 */
    WAMALU_OP_ISQRT = 72,           /* isqrt/1 */
    WAMALU_OP_CMPR = 73,            /* cmpr/2 */
    WAMALU_OP_MAXR = 74,            /* maxr/2 */
    WAMALU_OP_MINR = 75,            /* minr/2 */
    WAMALU_OP_GETBIT = 76,          /* getbit/2 */
    WAMALU_OP_COPYSIGN = 77,        /* copysign/2 */
    WAMALU_OP_NEXTTOWARD = 78,      /* nexttoward/2 */
    WAMALU_OP_COT = 79,             /* cot/1 */
    WAMALU_OP_ERF = 80,             /* erf/1 */
    WAMALU_OP_ERFC = 81,            /* erfc/1 */
    WAMALU_OP_LGAMMA = 82,          /* lgamma/1 */
    WAMALU_OP_INF = 83,             /* inf/0 */
    WAMALU_OP_NAN = 84,             /* nan/0 */
    WAMALU_OP_ROUNDTOWARD = 85,     /* roundtoward/2 */

    /* A unit numbers its declared evaluables from here up, in order. */
    WAMALU_FIRST_DECLARED = 65536
};

#endif
