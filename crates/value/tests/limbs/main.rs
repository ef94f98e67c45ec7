//! The operations on limbs, on whichever back end is built.

mod answers;
mod interrupts;
mod operands;
