//! The one table of built-in evaluables.

/// Hands the table to a macro. A row is a variant of [`BuiltIn`](crate::BuiltIn), its mnemonic, its
/// functor, and the function of `wamalu_value::ops` that defines it.
///
/// A row's place is its code in C, so new rows go at the end.
#[macro_export]
macro_rules! for_each_built_in {
    ($consumer:ident) => {
        $consumer! {
            Quotient        IDIV            "//"/2                    quotient
            FlooredQuotient FDIV            "div"/2                   floored_quotient
            Remainder       REM             "rem"/2                   remainder
            Modulo          MOD             "mod"/2                   modulo
            Add             ADD             "+"/2                     add
            Subtract        SUB             "-"/2                     subtract
            Multiply        MUL             "*"/2                     multiply
            Divide          DIVIDE          "/"/2                     ratio
            Min             MIN             "min"/2                   min
            Max             MAX             "max"/2                   max
            Power           POWER           "^"/2                     power
            FloatPower      FLOAT_POWER     "**"/2                    float_power
            LogBase         LOG_BASE        "log"/2                   log_base
            Atan2           ATAN2           "atan2"/2                 atan2
            AtanYx          ATAN_YX         "atan"/2                  atan2
            And             AND             "/\\"/2                   and
            Or              OR              "\\/"/2                   or
            Xor             XOR             "xor"/2                   xor
            ShiftLeft       SHL             "<<"/2                    shift_left
            ShiftRight      SHR             ">>"/2                    shift_right
            Gcd             GCD             "gcd"/2                   gcd
            Lcm             LCM             "lcm"/2                   lcm
            Integer         INTEGER         "integer"/1               integer
            Truncate        TRUNCATE        "truncate"/1              truncate
            Floor           FLOOR           "floor"/1                 floor
            Ceiling         CEILING         "ceiling"/1               ceiling
            Round           ROUND           "round"/1                 round
            IntegerPart     INTEGER_PART    "float_integer_part"/1    integer_part
            FractionalPart  FRACTIONAL_PART "float_fractional_part"/1 fractional_part
            Negate          NEG             "-"/1                     negate
            Plus            PLUS            "+"/1                     plus
            Abs             ABS             "abs"/1                   abs
            Sign            SIGN            "sign"/1                  sign
            Float           FLOAT           "float"/1                 float
            Float32         FLOAT32         "float32"/1               float32
            Decimal         DECIMAL         "decimal"/1               decimal
            Not             NOT             "\\"/1                    not
            Msb             MSB             "msb"/1                   msb
            Lsb             LSB             "lsb"/1                   lsb
            Popcount        POPCOUNT        "popcount"/1              popcount
            Sqrt            SQRT            "sqrt"/1                  sqrt
            Exp             EXP             "exp"/1                   exp
            Log             LOG             "log"/1                   log
            Log2            LOG2            "log2"/1                  log2
            Log10           LOG10           "log10"/1                 log10
            Sin             SIN             "sin"/1                   sin
            Cos             COS             "cos"/1                   cos
            Tan             TAN             "tan"/1                   tan
            Asin            ASIN            "asin"/1                  asin
            Acos            ACOS            "acos"/1                  acos
            Atan            ATAN            "atan"/1                  atan
            Sinh            SINH            "sinh"/1                  sinh
            Cosh            COSH            "cosh"/1                  cosh
            Tanh            TANH            "tanh"/1                  tanh
            Asinh           ASINH           "asinh"/1                 asinh
            Acosh           ACOSH           "acosh"/1                 acosh
            Atanh           ATANH           "atanh"/1                 atanh
            Pi              PI              "pi"/0                    pi
            E               E               "e"/0                     e
            Epsilon         EPSILON         "epsilon"/0               epsilon
            ExactRatio      RDIV            "rdiv"/2                  exact_ratio
            Rational        RATIONAL        "rational"/1              rational
            Rationalize     RATIONALIZE     "rationalize"/1           rationalize
            Numerator       NUMERATOR       "numerator"/1             numerator
            Denominator     DENOMINATOR     "denominator"/1           denominator
            TruncatePlaces  TRUNCATE_TO     "truncate"/2              truncate_places
            FloorPlaces     FLOOR_TO        "floor"/2                 floor_places
            CeilingPlaces   CEILING_TO      "ceiling"/2               ceiling_places
            RoundPlaces     ROUND_TO        "round"/2                 round_places
            DecimalPlaces   DECIMAL_TO      "decimal"/2               decimal_places
            PowerModulo     POWM            "powm"/3                  power_modulo
            IntegerSqrt     ISQRT           "isqrt"/1                 integer_sqrt
            ExactOrder      CMPR            "cmpr"/2                  exact_order
            ExactMax        MAXR            "maxr"/2                  exact_max
            ExactMin        MINR            "minr"/2                  exact_min
            GetBit          GETBIT          "getbit"/2                get_bit
            CopySign        COPYSIGN        "copysign"/2              copy_sign
            NextToward      NEXTTOWARD      "nexttoward"/2            next_toward
            Cot             COT             "cot"/1                   cot
            Erf             ERF             "erf"/1                   erf
            Erfc            ERFC            "erfc"/1                  erfc
            LogGamma        LGAMMA          "lgamma"/1                log_gamma
            Infinity        INF             "inf"/0                   infinity
            NotANumber      NAN             "nan"/0                   not_a_number
            RoundToward     ROUNDTOWARD     "roundtoward"/2           round_toward
        }
    };
}
