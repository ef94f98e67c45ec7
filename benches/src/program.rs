//! The whole programs, and the ways to run one.

use wamalu::{Database, Flags, Mode, Number, Numbers, Outcome, text};

use crate::{Route, by_hand};

/// A Prolog text whose `bench/1` gives an integer.
#[derive(Clone, Copy, Debug)]
pub struct Program {
    /// The stem of its file's name.
    pub name: &'static str,
    /// Its clauses.
    pub text: &'static str,
}

macro_rules! programs {
    ($folder:literal: $($name:literal),*) => {
        vec![$(Program {
            name: $name,
            text: include_str!(concat!("../", $folder, "/", $name, ".pl")),
        }),*]
    };
}

impl Program {
    /// The programs that the headline figures come from.
    pub fn main() -> Vec<Self> {
        programs!("programs": "calendar", "collatz", "fib", "mandelbrot", "tak", "totient")
    }

    /// Programs of other shapes.
    pub fn more() -> Vec<Self> {
        programs!("more-programs": "ackermann", "fermat", "roots")
    }

    /// Whether a system with only machine integers would get it wrong.
    pub fn needs_bigints(&self) -> bool {
        self.name == "fermat"
    }

    /// Reads it, compiles it and runs it, keeping nothing from an earlier run.
    pub fn run(&self, route: Route) -> Number {
        if route == Route::ByHand {
            return by_hand::programs::run(self.name).expect("a program raises no error").into();
        }
        let (mut unit, mut database) = (route.unit(Flags::ISO), Database::new());
        text::add_clauses(&unit, &mut database, self.text).expect("a program reads");
        let bench = unit.compile_predicate(&database, "bench", &[Mode::Out]);
        let (bench, mut arguments) = (bench.expect("a program is arithmetic"), [None]);
        assert_eq!(unit.call(&bench, &mut Numbers, &mut arguments), Ok(Outcome::True));
        assert_eq!(bench.has_native_code(), route == Route::Native, "{}", self.name);
        arguments[0].take().expect("success binds the output")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[ignore = "slow without --release"]
    fn every_route_gives_the_answer_that_rust_does_when_optimised() {
        for program in [Program::main(), Program::more()].concat() {
            let answer = program.run(Route::ByHand);
            for &route in Route::COMPILED {
                assert_eq!(program.run(route), answer, "{} by {route:?}", program.name);
            }
        }
    }
}
