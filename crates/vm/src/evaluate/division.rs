//! Only for speed: a long division gives a quotient and a remainder, and a goal that asks for one
//! often goes on to ask for the other.

use alloc::boxed::Box;

use wamalu_value::{Context, Division, Fault, Kind, Number, inline, ops};

/// The last long division of the present goal.
#[derive(Debug, Default)]
pub(super) struct LastDivision(Option<Box<Divided>>);

#[derive(Debug)]
struct Divided {
    operators: [Division; 2],
    operands: [Number; 2],
    results: [Number; 2],
}

/// With a shorter dividend, to keep the other result would cost more than it is likely to save.
const MIN_BYTES: u64 = 256;

impl LastDivision {
    #[inline]
    pub(super) fn suits(x: &Number, y: &Number) -> bool {
        inline::heap_bytes(x) >= MIN_BYTES && (x.kind(), y.kind()) == (Kind::Integer, Kind::Integer)
    }

    #[inline]
    pub(super) fn is_kept(&self) -> bool {
        self.0.is_some()
    }

    pub(super) fn divide(
        &mut self,
        division: Division,
        [x, y]: [&Number; 2],
        cx: &Context<'_>,
    ) -> Result<Number, Fault> {
        let operators = division.pair();
        let is_same = |it: &Divided| it.operators == operators && it.operands.each_ref() == [x, y];
        let divided = match self.0.take().filter(|it| is_same(it)) {
            Some(divided) => divided,
            None => {
                let results = cx.conclude(ops::divide_with_remainder(division, x, y, cx))?;
                Box::new(Divided { operators, operands: [x.clone(), y.clone()], results })
            }
        };
        Ok(self.0.insert(divided).results[usize::from(!division.is_quotient())].clone())
    }
}
