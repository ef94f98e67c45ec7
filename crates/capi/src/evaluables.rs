//! The codes that C knows evaluables by.

use std::collections::HashMap;

use wamalu::Evaluable;

use crate::codes::FIRST_DECLARED;
use crate::failure::Refusal;

/// Makes the table from rows of code and constant, and checks that no row has moved.
macro_rules! built_in {
    ($($code:literal $name:ident,)*) => {
        /// The evaluable of each code from 1 up. Codes are a promise: add rows at the end only.
        pub(crate) const BUILT_IN: &[Evaluable] = &[$(Evaluable::$name),*];

        const _: () = {
            let mut row = 0;
            $(row += 1; assert!(row == $code);)*
        };
    };
}

built_in! {
    1 IDIV,             2 FDIV,             3 REM,              4 MOD,              5 ADD,
    6 SUB,              7 MUL,              8 DIVIDE,           9 MIN,              10 MAX,
    11 POWER,           12 FLOAT_POWER,     13 LOG_BASE,        14 ATAN2,           15 ATAN_YX,
    16 AND,             17 OR,              18 XOR,             19 SHL,             20 SHR,
    21 GCD,             22 LCM,             23 INTEGER,         24 TRUNCATE,        25 FLOOR,
    26 CEILING,         27 ROUND,           28 INTEGER_PART,    29 FRACTIONAL_PART, 30 NEG,
    31 PLUS,            32 ABS,             33 SIGN,            34 FLOAT,           35 FLOAT32,
    36 DECIMAL,         37 NOT,             38 MSB,             39 LSB,             40 POPCOUNT,
    41 SQRT,            42 EXP,             43 LOG,             44 LOG2,            45 LOG10,
    46 SIN,             47 COS,             48 TAN,             49 ASIN,            50 ACOS,
    51 ATAN,            52 SINH,            53 COSH,            54 TANH,            55 ASINH,
    56 ACOSH,           57 ATANH,           58 PI,              59 E,               60 EPSILON,
}

/// The built-in evaluables, and those that one unit has declared.
#[derive(Default)]
pub(crate) struct Evaluables {
    declared: Vec<(Evaluable, Box<str>)>,
    declared_codes: HashMap<Evaluable, i32>,
}

impl Evaluables {
    const UNKNOWN: Refusal = Refusal::Invalid("no evaluable has this code");

    #[inline]
    pub(crate) fn get(&self, code: i32) -> Result<Evaluable, Refusal> {
        match BUILT_IN.get((code as usize).wrapping_sub(1)) {
            Some(&evaluable) => Ok(evaluable),
            None => self.declaration(code).map(|declared| declared.0),
        }
    }

    pub(crate) fn name(&self, code: i32) -> Result<&str, Refusal> {
        match self.get(code)?.name() {
            Some(name) => Ok(name),
            None => self.declaration(code).map(|declared| &*declared.1),
        }
    }

    fn declaration(&self, code: i32) -> Result<&(Evaluable, Box<str>), Refusal> {
        self.declared.get(code.wrapping_sub(FIRST_DECLARED) as usize).ok_or(Self::UNKNOWN)
    }

    pub(crate) fn code_of(&self, evaluable: Evaluable) -> Option<i32> {
        self.declared_codes.get(&evaluable).copied().or_else(|| {
            BUILT_IN.iter().position(|&it| it == evaluable).map(|index| index as i32 + 1)
        })
    }

    /// The code at this place in the list of them all.
    pub(crate) fn code_at(&self, index: usize) -> Option<i32> {
        match index.checked_sub(BUILT_IN.len()) {
            None => Some(index as i32 + 1),
            Some(index) => (index < self.declared.len()).then(|| FIRST_DECLARED + index as i32),
        }
    }

    /// The code of what the unit has just declared, for the first time or again.
    pub(crate) fn record(&mut self, evaluable: Evaluable, name: &str) -> i32 {
        *self.declared_codes.entry(evaluable).or_insert_with(|| {
            self.declared.push((evaluable, name.into()));
            FIRST_DECLARED + self.declared.len() as i32 - 1
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_evaluable_has_one_code() {
        for evaluable in Evaluable::BUILT_IN {
            assert!(BUILT_IN.contains(evaluable), "{evaluable:?} needs a row and a C constant");
        }
        assert_eq!(BUILT_IN.len(), Evaluable::BUILT_IN.len());
    }
}
