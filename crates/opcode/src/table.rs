//! The one table of built-in evaluables.

use crate::{Evaluable, Operation};

/// Makes an enum for each arity, and from each row a variant, a constant of [`Evaluable`] named by
/// the mnemonic, and the lookups between them and the functor.
macro_rules! evaluables {
    ($($family:ident / $arity:literal { $($variant:ident $mnemonic:ident $name:literal)* })*) => {
        $(
            #[doc = concat!("The built-in operations of arity ", $arity, ".")]
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub enum $family {
                $(#[doc = concat!("`", $name, "`")] $variant,)*
            }

            impl $family {
                pub(crate) const fn name_and_mnemonic(self) -> (&'static str, &'static str) {
                    match self {
                        $(Self::$variant => ($name, stringify!($mnemonic)),)*
                    }
                }
            }
        )*

        impl Evaluable {
            $($(
                #[doc = concat!("`", $name, "` of arity ", $arity, ".")]
                pub const $mnemonic: Self = Self(Operation::$family($family::$variant));
            )*)*

            /// Every built-in evaluable.
            pub const BUILT_IN: &[Self] = &[$($(Self::$mnemonic,)*)*];

            /// The built-in evaluable with this functor, if there is one.
            pub fn built_in(name: &str, arity: usize) -> Option<Self> {
                match (arity, name) {
                    $($(($arity, $name) => Some(Self::$mnemonic),)*)*
                    _ => None,
                }
            }
        }
    };
}

evaluables! {
    Binary / 2 {
        Quotient        IDIV            "//"
        FlooredQuotient FDIV            "div"
        Remainder       REM             "rem"
        Modulo          MOD             "mod"
        Add             ADD             "+"
        Subtract        SUB             "-"
        Multiply        MUL             "*"
        Divide          DIVIDE          "/"
        Min             MIN             "min"
        Max             MAX             "max"
        Power           POWER           "^"
        FloatPower      FLOAT_POWER     "**"
        LogBase         LOG_BASE        "log"
        Atan2           ATAN2           "atan2"
        AtanYx          ATAN_YX         "atan"
        And             AND             "/\\"
        Or              OR              "\\/"
        Xor             XOR             "xor"
        ShiftLeft       SHL             "<<"
        ShiftRight      SHR             ">>"
        Gcd             GCD             "gcd"
        Lcm             LCM             "lcm"
    }
    Unary / 1 {
        Integer         INTEGER         "integer"
        Truncate        TRUNCATE        "truncate"
        Floor           FLOOR           "floor"
        Ceiling         CEILING         "ceiling"
        Round           ROUND           "round"
        IntegerPart     INTEGER_PART    "float_integer_part"
        FractionalPart  FRACTIONAL_PART "float_fractional_part"
        Negate          NEG             "-"
        Plus            PLUS            "+"
        Abs             ABS             "abs"
        Sign            SIGN            "sign"
        Float           FLOAT           "float"
        Float32         FLOAT32         "float32"
        Decimal         DECIMAL         "decimal"
        Not             NOT             "\\"
        Msb             MSB             "msb"
        Lsb             LSB             "lsb"
        Popcount        POPCOUNT        "popcount"
        Sqrt            SQRT            "sqrt"
        Exp             EXP             "exp"
        Log             LOG             "log"
        Log2            LOG2            "log2"
        Log10           LOG10           "log10"
        Sin             SIN             "sin"
        Cos             COS             "cos"
        Tan             TAN             "tan"
        Asin            ASIN            "asin"
        Acos            ACOS            "acos"
        Atan            ATAN            "atan"
        Sinh            SINH            "sinh"
        Cosh            COSH            "cosh"
        Tanh            TANH            "tanh"
        Asinh           ASINH           "asinh"
        Acosh           ACOSH           "acosh"
        Atanh           ATANH           "atanh"
    }
    Nullary / 0 {
        Pi              PI              "pi"
        E               E               "e"
        Epsilon         EPSILON         "epsilon"
    }
}
