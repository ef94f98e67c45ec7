//! The functions and comparisons of the specification, each with its name.

use super::named::named;

named! { Constant { Pi "pi" E "e" Epsilon "epsilon" Infinity "inf" Nan "nan" } }

named! { Direction { TowardZero "truncate" Down "floor" Up "ceiling" Nearest "round" } }

impl Direction {
    /// As a value of the flag `float_rounding`, or a mode of `roundtoward/2`.
    pub fn mode(self) -> &'static str {
        match self {
            Self::TowardZero => "to_zero",
            Self::Down => "to_negative",
            Self::Up => "to_positive",
            Self::Nearest => "to_nearest",
        }
    }

    pub fn from_mode(mode: &str) -> Option<Self> {
        Self::all().find(|it| it.mode() == mode)
    }
}

named! {
    Elementary {
        Sqrt "sqrt" Exp "exp" Log "log" Log2 "log2" Log10 "log10"
        Sin "sin" Cos "cos" Tan "tan" Asin "asin" Acos "acos" Atan "atan"
        Sinh "sinh" Cosh "cosh" Tanh "tanh" Asinh "asinh" Acosh "acosh" Atanh "atanh"
        Cot "cot" Erf "erf" Erfc "erfc" LogGamma "lgamma"
    }
}

named! {
    Unary {
        Negate "-" Plus "+" Abs "abs" Sign "sign"
        Integer "integer" Float "float" Float32 "float32" Decimal "decimal"
        IntegerPart "float_integer_part" FractionalPart "float_fractional_part"
        Not "\\" Msb "msb" Lsb "lsb" Popcount "popcount" IntegerSqrt "isqrt"
        Rational "rational" Rationalize "rationalize" Numerator "numerator" Denominator "denominator"
    }
    family Round(Direction)
    family Elementary(Elementary)
}

named! { Division { Quotient "//" FlooredQuotient "div" Remainder "rem" Modulo "mod" } }

named! {
    Binary {
        Add "+" Subtract "-" Multiply "*" Divide "/" Min "min" Max "max"
        Power "^" FloatPower "**" Log "log" Atan2 "atan2" Atan "atan"
        And "/\\" Or "\\/" Xor "xor" ShiftLeft "<<" ShiftRight ">>" Gcd "gcd" Lcm "lcm"
        ExactDivide "rdiv" DecimalPlaces "decimal" ExactOrder "cmpr" ExactMin "minr" ExactMax "maxr"
        GetBit "getbit" CopySign "copysign" NextToward "nexttoward"
    }
    family Division(Division)
    family Places(Direction)
}

named! {
    Comparison {
        Equal "=:=" NotEqual "=\\=" Less "<" Greater ">" LessOrEqual "=<" GreaterOrEqual ">="
    }
}
