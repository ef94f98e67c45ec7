//! Tests and times the arithmetic of any Prolog engine against [`wamalu`].
//!
//! For an engine that is a command, [`Diff`] is what `wamalu diff` runs, and [`timing`] is what
//! `wamalu bench --engine` runs. For one in Rust, a [`Target`] makes a fuzzer:
//!
//! ```
//! use arbitrary::{Arbitrary, Unstructured};
//! use wamalu_diff::{Answer, Case, Flags, Goal, Profile, Target};
//!
//! struct Mine;
//!
//! impl Target for Mine {
//!     fn profile() -> Profile {
//!         let profile = Profile::new(Flags::ISO).with_functions("mod").with_integers(-99..=99);
//!         profile.without_floats().without_other_terms()
//!     }
//!
//!     fn answer(goal: &Goal) -> Answer {
//!         evaluate(goal).into()
//!     }
//! }
//!
//! fn evaluate(goal: &Goal) -> Result<i64, &'static str> {
//!     match (goal, goal.operands()) {
//!         (Goal::Number(x), _) => x.as_i64().ok_or("type_error(integer)"),
//!         (_, [x, y]) => evaluate(x)?.checked_rem(evaluate(y)?).ok_or("evaluation_error(zero_divisor)"),
//!         _ => Err("type_error(evaluable)"),
//!     }
//! }
//!
//! // Under cargo-fuzz: fuzz_target!(|case: Case<Mine>| case.check().unwrap());
//! let case = |byte| Case::<Mine>::arbitrary(&mut Unstructured::new(&[byte])).unwrap();
//! let found = (0..=255).find_map(|byte| case(byte).check().err()).unwrap();
//! assert_eq!(found.goal.name(), "mod");
//! assert!(found.goal.to_string().len() <= "(-1) mod 2".len());
//! ```

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod edges;
mod engine;
mod goals;
mod in_process;
mod number;
mod report;
mod run;
pub mod timing;

#[doc(no_inline)]
pub use wamalu::{Flags, Number};

pub use crate::engine::questions::Route;
pub use crate::engine::{Engine, EngineError, Run};
#[doc(hidden)]
pub use crate::goals::shrink::{shrink, simpler_numbers};
pub use crate::goals::{Answer, ErrorTerm, Goal, Profile};
pub use crate::in_process::{Case, Target};
pub use crate::report::{Difference, Group, Known, KnownError, Report};
pub use crate::run::{Diff, Progress};
