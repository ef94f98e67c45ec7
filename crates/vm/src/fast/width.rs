//! What differs between the 64-bit path and the 128-bit one.

use wamalu_value::word::Word;

use super::chain::Chain;
use super::variant::Variant;
use super::variants::{FastPaths, Link};
use super::{Frame, Input, Scratch};
use crate::program::Compiled;

/// A word that there is an untagged path for.
pub(crate) trait Width: Word {
    fn frame(scratch: &mut Scratch) -> &mut Frame<Self>;

    fn first_variant(paths: &FastPaths) -> &Link<Self>;

    /// [`Variant::new`], but not generic, so that the handlers are compiled in this crate alone.
    fn new_variant(compiled: &Compiled, inputs: &[Input]) -> Box<Variant<Self>>;

    /// [`Variant::warm_up`], likewise.
    fn warm_up(
        scratch: &mut Scratch,
        compiled: &Compiled,
        variant: &Variant<Self>,
        last_input: Self,
    ) -> Self;
}

macro_rules! widths {
    ($($word:ty: $field:ident, $thread:expr;)*) => {$(
        impl Width for $word {
            #[inline(always)]
            fn frame(scratch: &mut Scratch) -> &mut Frame<Self> {
                &mut scratch.$field
            }

            #[inline(always)]
            fn first_variant(paths: &FastPaths) -> &Link<Self> {
                &paths.$field
            }

            #[inline(never)]
            fn new_variant(compiled: &Compiled, inputs: &[Input]) -> Box<Variant<Self>> {
                Box::new(Variant::new(compiled, inputs, $thread))
            }

            #[cold]
            fn warm_up(
                scratch: &mut Scratch,
                compiled: &Compiled,
                variant: &Variant<Self>,
                last_input: Self,
            ) -> Self {
                variant.warm_up(scratch, compiled, last_input, |it, form| it.$field(form))
            }
        }
    )*};
}

widths! {
    i64: narrow, |form| Chain::new(form).fused();
    i128: wide, Chain::new;
}
