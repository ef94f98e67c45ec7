//! What differs between code on 64-bit words and on 128-bit ones.

use wamalu_value::word::Word;

use super::chain::Chain;
use super::handlers::together;
use super::native::{Generator, Native};
use crate::specialise::form::Form;

/// A word that forms can run on.
pub(crate) trait Width: Word {
    /// Not generic, so that the handlers are compiled in this crate alone.
    fn thread(form: &Form<Self>) -> Chain<Self>;

    fn generate(generator: &dyn Generator, form: &Form<Self>) -> Option<Native<Self>>;
}

impl Width for i64 {
    fn thread(form: &Form<Self>) -> Chain<Self> {
        Chain::new(form, together)
    }

    fn generate(generator: &dyn Generator, form: &Form<Self>) -> Option<Native<Self>> {
        generator.narrow(form)
    }
}

impl Width for i128 {
    fn thread(form: &Form<Self>) -> Chain<Self> {
        Chain::new(form, |_, _| None)
    }

    fn generate(generator: &dyn Generator, form: &Form<Self>) -> Option<Native<Self>> {
        generator.wide(form)
    }
}
