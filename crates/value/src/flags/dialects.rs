//! Sets of flags that have names, each with the evaluables that go with it.

use super::table::*;

impl Flags {
    /// The names that [`dialect`](Self::dialect) knows.
    pub const DIALECTS: &[&str] = &["default", "iso", "jekejeke", "swi", "scryer"];

    /// ISO Prolog.
    pub const ISO: Self = Self {
        rounding_result: RoundingResult::Integer,
        rounding_operand: RoundingOperand::NonInteger,
        round_ties: RoundTies::TowardPositive,
        division_operands: DivisionOperands::Integer,
        huge_operands: HugeOperands::OverflowInFunctions,
        ..Self::DEFAULT
    };

    /// Jekejeke Prolog.
    pub const JEKEJEKE: Self = Self { float_remainder: FloatRemainder::Exact, ..Self::DEFAULT };

    /// SWI-Prolog 9.0.4, with its own flags as they start.
    pub const SWI: Self = Self {
        rounding_result: RoundingResult::Integer,
        division_operands: DivisionOperands::Integer,
        float_zero: FloatZero::Signed,
        float_specials: FloatSpecials::Passed,
        float_pole: FloatPole::Overflow,
        zero_by_zero: ZeroByZero::Undefined,
        atan2_origin: Atan2Origin::Zero,
        integer_quotient: IntegerQuotient::IntegerIfWhole,
        huge_operands: HugeOperands::Overflow,
        integer_direction: IntegerDirection::Nearest,
        power_result: PowerResult::ExactIfPossible,
        min_max: MinMax::Unchanged,
        float_parts: FloatParts::Signed,
        powm_base: PowmBase::Natural,
        rationalize_result: RationalizeResult::Convergent,
        evaluation_order: EvaluationOrder::RightToLeft,
        functor_check: FunctorCheck::AfterArguments,
        float_format: FloatFormat::SignedExponent,
        names: Names::Swi,
        ..Self::DEFAULT
    };

    /// Scryer Prolog 0.10.
    pub const SCRYER: Self = Self {
        rounding_result: RoundingResult::Integer,
        division_operands: DivisionOperands::Integer,
        float_pole: FloatPole::Overflow,
        rational_quotient: RationalQuotient::Float,
        huge_operands: HugeOperands::Overflow,
        power_result: PowerResult::FloatForRationals,
        min_max: MinMax::UnchangedWithinFloats,
        float_parts: FloatParts::Float,
        rdiv_operands: RdivOperands::Number,
        functor_check: FunctorCheck::AfterArguments,
        float_format: FloatFormat::Long,
        rational_format: RationalFormat::Rdiv,
        names: Names::Scryer,
        ..Self::DEFAULT
    };

    /// The flags of a dialect. They also say which evaluables can be named.
    pub fn dialect(name: &str) -> Option<Self> {
        let index = Self::DIALECTS.iter().position(|&it| it == name)?;
        [Self::DEFAULT, Self::ISO, Self::JEKEJEKE, Self::SWI, Self::SCRYER].get(index).copied()
    }
}
