//! `wamalu_plan`: the library's own plan for a goal of one operator, for the header to run.

use wamalu::Comparison::*;
use wamalu_value::Division::*;
use wamalu_value::word::Reciprocal;
use wamalu_vm::backend::{Op, Plan};

use crate::codes::*;

const NO_REGISTER: u32 = u32::MAX;

#[repr(C)]
pub(crate) struct CPlan {
    operation: i32,
    output: u32,
    registers: [u32; 2],
    /// The bits of an integer or of a float.
    constants: [i64; 2],
    multiplier: u64,
    shift: u64,
}

const _: () = assert!(size_of::<CPlan>() == 48);

impl CPlan {
    /// The plan, if the header has its operation.
    pub(crate) fn export(plan: Plan) -> Option<Self> {
        let reciprocal = match plan.op {
            Op::DivideByConstant(_) => Reciprocal::of(plan.constants[1])?,
            _ => Reciprocal::default(),
        };
        if plan.output.is_some_and(|register| register.0 == NO_REGISTER) {
            return None;
        }
        Some(Self {
            operation: code_of(plan.op)?,
            output: plan.output.map_or(NO_REGISTER, |register| register.0),
            registers: plan.registers.map(|register| register.0),
            constants: plan.constants,
            multiplier: reciprocal.multiplier,
            shift: reciprocal.shift.into(),
        })
    }
}

fn code_of(op: Op) -> Option<i32> {
    Some(match op {
        Op::Add => INLINE_ADD,
        Op::Subtract => INLINE_SUBTRACT,
        Op::Multiply => INLINE_MULTIPLY,
        Op::Divide(division) | Op::DivideByConstant(division) => match division {
            Quotient => INLINE_QUOTIENT,
            FlooredQuotient => INLINE_FLOORED_QUOTIENT,
            Remainder => INLINE_REMAINDER,
            Modulo => INLINE_MODULO,
        },
        Op::Min => INLINE_MIN,
        Op::Max => INLINE_MAX,
        Op::Abs => INLINE_ABS,
        Op::Sign => INLINE_SIGN,
        Op::And => INLINE_AND,
        Op::Or => INLINE_OR,
        Op::Xor => INLINE_XOR,
        Op::ShiftLeft => INLINE_SHIFT_LEFT,
        Op::ShiftRight => INLINE_SHIFT_RIGHT,
        Op::Test(Equal) => INLINE_EQUAL,
        Op::Test(NotEqual) => INLINE_NOT_EQUAL,
        Op::Test(Less) => INLINE_LESS,
        Op::Test(Greater) => INLINE_GREATER,
        Op::Test(LessOrEqual) => INLINE_LESS_OR_EQUAL,
        Op::Test(GreaterOrEqual) => INLINE_GREATER_OR_EQUAL,
        Op::FloatAdd => INLINE_FLOAT_ADD,
        Op::FloatSubtract => INLINE_FLOAT_SUBTRACT,
        Op::FloatMultiply => INLINE_FLOAT_MULTIPLY,
        Op::FloatDivide => INLINE_FLOAT_DIVIDE,
        Op::FloatMin => INLINE_FLOAT_MIN,
        Op::FloatMax => INLINE_FLOAT_MAX,
        Op::FloatAbs => INLINE_FLOAT_ABS,
        Op::FloatTest(Equal) => INLINE_FLOAT_EQUAL,
        Op::FloatTest(NotEqual) => INLINE_FLOAT_NOT_EQUAL,
        Op::FloatTest(Less) => INLINE_FLOAT_LESS,
        Op::FloatTest(Greater) => INLINE_FLOAT_GREATER,
        Op::FloatTest(LessOrEqual) => INLINE_FLOAT_LESS_OR_EQUAL,
        Op::FloatTest(GreaterOrEqual) => INLINE_FLOAT_GREATER_OR_EQUAL,
        _ => return None,
    })
}
