//! What dashu-int does for long operands.

use dashu_int::ops::{DivRem, Gcd};
use dashu_int::{UBig, Word};

/// dashu's words are as wide as the machine's.
const WORDS_PER_LIMB: usize = size_of::<u64>() / size_of::<Word>();

pub(crate) fn import(x: &[u64]) -> UBig {
    let mut words = vec![0; x.len() * WORDS_PER_LIMB];
    for (words, limb) in words.chunks_exact_mut(WORDS_PER_LIMB).zip(x) {
        (0..).zip(words).for_each(|(index, word)| *word = (limb >> (index * Word::BITS)) as Word);
    }
    UBig::from_words(&words)
}

#[allow(clippy::useless_conversion, reason = "a word is narrower on some machines")]
pub(crate) fn export(words: &[Word]) -> Vec<u64> {
    let limb = |words: &[Word]| {
        (0..).zip(words).map(|(index, &word)| u64::from(word) << (index * Word::BITS)).sum()
    };
    words.chunks(WORDS_PER_LIMB).map(limb).collect()
}

pub(super) fn multiply(x: &[u64], y: &[u64]) -> Vec<u64> {
    export(if x == y { import(x).sqr() } else { import(x) * import(y) }.as_words())
}

pub(super) fn divide(x: &[u64], y: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let (quotient, remainder) = import(x).div_rem(import(y));
    (export(quotient.as_words()), export(remainder.as_words()))
}

/// The operands are not both zero.
pub(crate) fn gcd(x: &[u64], y: &[u64]) -> Vec<u64> {
    export(import(x).gcd(import(y)).as_words())
}

pub(crate) fn power(base: &[u64], exponent: u32) -> Vec<u64> {
    export(import(base).pow(exponent as usize).as_words())
}

pub(crate) fn parse(digits: &str, radix: u32) -> Option<Vec<u64>> {
    UBig::from_str_radix(digits, radix).ok().map(|x| export(x.as_words()))
}

pub(crate) fn decimal_digits(x: &[u64]) -> String {
    import(x).to_string()
}
