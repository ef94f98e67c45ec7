//! The whole programs, and the ways to run one.

use wamalu::{Database, Flags, Mode, Number, Numbers, Outcome, lists, text};

use crate::{Route, by_hand};

/// A Prolog text whose `bench/1` gives a number.
#[derive(Clone, Copy, Debug)]
pub struct Program {
    /// The stem of its file's name.
    pub name: &'static str,
    file: &'static str,
}

macro_rules! programs {
    ($folder:literal: $($name:literal),*) => {
        vec![$(Program {
            name: $name,
            file: include_str!(concat!("../", $folder, "/", $name, ".pl")),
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

    /// Programs that backtrack.
    pub fn generators() -> Vec<Self> {
        programs!("generators": "triples", "primes", "residues", "subsets")
    }

    /// Programs that typed code on words does not serve by itself.
    pub fn hard() -> Vec<Self> {
        programs!("hard-programs": "fact_table", "large_digits", "zero_in_head")
    }

    /// Programs on lists of numbers.
    pub fn lists() -> Vec<Self> {
        programs!("lists": "digits", "matrix", "partitions", "sieve")
    }

    fn has_lists(&self) -> bool {
        self.file.contains('[')
    }

    /// Its clauses.
    pub fn text(&self) -> String {
        let mut text = self.file.to_owned();
        if self.name == "fact_table" {
            let facts = by_hand::programs::tariffs().enumerate();
            text.extend(facts.map(|(key, value)| format!("tariff({key}, {value}).\n")));
        }
        text
    }

    /// Whether it calls `between/3` or the list library, which ISO Prolog lacks.
    pub fn needs_library(&self) -> bool {
        self.file.contains("between(") || self.has_lists()
    }

    /// GNU Prolog has neither large integers nor `aggregate_all/3`.
    pub fn runs_on_gnu_prolog(&self) -> bool {
        !matches!(self.name, "fermat" | "large_digits") && !self.file.contains("aggregate_all(")
    }

    /// Reads it, compiles it and runs it, keeping nothing from an earlier run.
    pub fn run(&self, route: Route) -> Number {
        if route == Route::ByHand {
            return by_hand::programs::run(self.name).expect("a program raises no error");
        }
        let mut unit = route.unit(Flags::ISO);
        let mut database =
            if self.has_lists() { lists::database() } else { Database::with_library() };
        text::add_clauses(&unit, &mut database, &self.text()).expect("a program reads");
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
        let sets = [
            Program::main(),
            Program::more(),
            Program::generators(),
            Program::lists(),
            Program::hard(),
        ];
        for program in sets.concat() {
            let answer = program.run(Route::ByHand);
            for &route in Route::COMPILED {
                assert_eq!(program.run(route), answer, "{} by {route:?}", program.name);
            }
        }
    }
}
