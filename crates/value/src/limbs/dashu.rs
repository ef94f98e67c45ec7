//! Limbs to and from the integers of dashu-int.

use alloc::vec;
use alloc::vec::Vec;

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
