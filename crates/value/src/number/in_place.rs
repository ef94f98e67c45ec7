//! Only for speed: a sum or a product of a word and a large integer that nothing else holds is worked
//! out in that integer's own digits. Each function gives the result, or `None` with nothing changed.

use core::mem;

use super::Number;
use super::tag::Tag;
use crate::Limits;
use crate::exact::{Big, Limbs};

/// `X + Y`.
#[inline(always)]
pub fn add(operands: [&mut Number; 2], limits: &Limits) -> Option<Number> {
    let (large, word) = large_and_word(operands)?;
    change(large, limits, |it| it.add(Limbs::of_word(word.into(), &mut [0; 2])))
}

/// `X - Y`, where Y is the word.
#[inline(always)]
pub fn subtract([x, y]: [&mut Number; 2], limits: &Limits) -> Option<Number> {
    add([x, &mut y.as_i64()?.checked_neg()?.into()], limits)
}

/// `X * Y`.
#[inline(always)]
pub fn multiply(operands: [&mut Number; 2], limits: &Limits) -> Option<Number> {
    let (large, word) = large_and_word(operands).filter(|it| it.1 != 0)?;
    change(large, limits, |it| it.scale(word))
}

#[inline(always)]
fn large_and_word([x, y]: [&mut Number; 2]) -> Option<(&mut Number, i64)> {
    match y.as_i64() {
        Some(word) => Some((x, word)),
        None => Some((y, x.as_i64()?)),
    }
}

/// `work` makes the integer at most one limb longer or shorter.
#[inline(always)]
fn change(integer: &mut Number, limits: &Limits, work: impl FnOnce(&mut Big)) -> Option<Number> {
    (integer.0.tag() == Tag::INTEGER).then_some(())?;
    let digits = &mut integer.0.digits_mut()?.numerator;
    // Three limbs never shrink to a word, which would need the other form.
    let length = digits.limbs().magnitude().len() as u64;
    (length >= 3 && (length + 1) * 64 <= limits.max_bits()).then(|| work(digits))?;
    Some(mem::take(integer))
}
