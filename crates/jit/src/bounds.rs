//! Only for speed: what is known of a 64-bit word's size, so that checks which cannot fail and
//! corrections which cannot apply are left out.

use wamalu_value::Division;
use wamalu_vm::backend::Op;

/// A value lies from `low` to `high`. That of an operation is its exact result's, which may not fit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub(crate) low: i128,
    pub(crate) high: i128,
}

impl Bounds {
    pub(crate) const WORD: Self = Self { low: i64::MIN as i128, high: i64::MAX as i128 };
    /// What most inputs are within.
    pub(crate) const SHORT: Self = Self { low: 0, high: u32::MAX as i128 };
    const UNKNOWN: Self = Self { low: i128::MIN, high: i128::MAX };

    pub(crate) fn just(value: i128) -> Self {
        Self { low: value, high: value }
    }

    pub(crate) fn is_within(self, other: Self) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    /// What is left after a check for overflow has passed.
    pub(crate) fn in_a_word(self) -> Self {
        let clamp = |bound: i128| bound.clamp(Self::WORD.low, Self::WORD.high);
        Self { low: clamp(self.low), high: clamp(self.high) }
    }

    /// The greatest magnitude.
    fn size(self) -> i128 {
        self.low.abs().max(self.high.abs())
    }

    /// Of an operation on words within these bounds, where it has an answer.
    pub(crate) fn of(op: Op, x: Self, y: Self) -> Self {
        // For an operation that only rises or only falls with each operand.
        let at_corners = |operation: fn(i128, i128) -> i128| {
            let corners = [(x.low, y.low), (x.low, y.high), (x.high, y.low), (x.high, y.high)];
            let values = corners.map(|(x, y)| operation(x, y));
            Self {
                low: values.into_iter().fold(i128::MAX, i128::min),
                high: values.into_iter().fold(i128::MIN, i128::max),
            }
        };
        let from_zero = |high| Self { low: 0, high };
        let is_count = y.is_within(from_zero(63));
        match op {
            Op::Add => at_corners(|x, y| x + y),
            Op::Subtract => at_corners(|x, y| x - y),
            Op::Multiply => at_corners(|x, y| x * y),
            Op::Min => at_corners(i128::min),
            Op::Max => at_corners(i128::max),
            Op::ShiftLeft if is_count => at_corners(|x, y| x << y),
            Op::ShiftRight if is_count => at_corners(|x, y| x >> y),
            Op::Halve => at_corners(|x, _| x >> 1),
            Op::Abs => from_zero(x.size()),
            Op::Sign => Self { low: -1, high: 1 },
            Op::And if x.low >= 0 || y.low >= 0 => from_zero(
                [x, y]
                    .iter()
                    .filter(|it| it.low >= 0)
                    .fold(i128::MAX, |least, it| least.min(it.high)),
            ),
            Op::Or | Op::Xor if x.low >= 0 && y.low >= 0 => from_zero(x.high + y.high),
            Op::Divide(division) | Op::DivideByConstant(division) if y.low > 0 => match division {
                Division::Quotient => at_corners(|x, y| x / y),
                Division::FlooredQuotient => at_corners(i128::div_euclid),
                Division::Remainder if x.low < 0 => Self { low: 1 - y.high, high: y.high - 1 },
                Division::Remainder | Division::Modulo => from_zero(y.high - 1),
            },
            _ => Self::UNKNOWN,
        }
    }
}

#[cfg(test)]
mod tests {
    use wamalu_value::Division::*;
    use wamalu_value::word;

    use super::*;

    #[test]
    fn bounds_are_no_wider_than_they_need_be() {
        let between = |[low, high]: [i128; 2]| Bounds { low, high };
        let (signed, natural) = ([-9, 20], [0, 20]);
        for (op, x, expected) in [
            (Op::Add, signed, [-7, 25]),
            (Op::Subtract, signed, [-14, 18]),
            (Op::Multiply, signed, [-45, 100]),
            (Op::Min, signed, [-9, 5]),
            (Op::Max, signed, [2, 20]),
            (Op::ShiftLeft, signed, [-288, 640]),
            (Op::ShiftRight, signed, [-3, 5]),
            (Op::Abs, signed, [0, 20]),
            (Op::Sign, signed, [-1, 1]),
            (Op::And, signed, [0, 5]),
            (Op::Or, natural, [0, 25]),
            (Op::Divide(Remainder), signed, [-4, 4]),
            (Op::Divide(Remainder), natural, [0, 4]),
        ] {
            assert_eq!(Bounds::of(op, between(x), between([2, 5])), between(expected), "{op:?}");
        }
    }

    #[test]
    fn every_result_is_within_its_bounds() {
        type Rule = fn(i128, i128) -> Option<i128>;
        let rules: [(Op, Rule); 16] = [
            (Op::Add, word::add),
            (Op::Subtract, word::subtract),
            (Op::Multiply, word::multiply),
            (Op::Min, |x, y| Some(x.min(y))),
            (Op::Max, |x, y| Some(x.max(y))),
            (Op::ShiftLeft, word::shift_left),
            (Op::ShiftRight, word::shift_right),
            (Op::Abs, |x, _| word::abs(x)),
            (Op::Sign, |x, _| Some(x.signum())),
            (Op::And, |x, y| Some(x & y)),
            (Op::Or, |x, y| Some(x | y)),
            (Op::Xor, |x, y| Some(x ^ y)),
            (Op::Divide(Quotient), |x, y| word::divide(Quotient, x, y)),
            (Op::Divide(FlooredQuotient), |x, y| word::divide(FlooredQuotient, x, y)),
            (Op::Divide(Remainder), |x, y| word::divide(Remainder, x, y)),
            (Op::Divide(Modulo), |x, y| word::divide(Modulo, x, y)),
        ];
        let all = || (-5..6).flat_map(|low| (low..6).map(move |high| Bounds { low, high }));
        for ((op, rule), x, y) in
            rules.into_iter().flat_map(|it| all().flat_map(move |x| all().map(move |y| (it, x, y))))
        {
            let results =
                (x.low..=x.high).flat_map(|m| (y.low..=y.high).filter_map(move |n| rule(m, n)));
            for result in results {
                assert!(Bounds::just(result).is_within(Bounds::of(op, x, y)), "{op:?} {x:?} {y:?}");
            }
        }
    }
}
