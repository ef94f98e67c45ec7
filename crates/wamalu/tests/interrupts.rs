//! How long a host waits to be asked whether to stop. GMP cannot ask while it works.

#![cfg(not(feature = "gmp"))]

use std::time::{Duration, Instant};

use wamalu::{Host, Number, Numbers, Unit, View, text};

/// Keeps the longest time between two questions.
struct Timing {
    last: Instant,
    longest: Duration,
}

impl Host for Timing {
    type Term = Option<Number>;

    fn view<'a>(&'a self, term: &'a Option<Number>) -> View<'a> {
        Numbers.view(term)
    }

    fn argument(&self, _: &Option<Number>, _: usize) -> Option<Number> {
        None
    }

    fn unify(&mut self, _: &mut Option<Number>, _: Number) -> bool {
        true
    }

    fn is_interrupted(&mut self) -> bool {
        self.longest = self.longest.max(self.last.elapsed());
        self.last = Instant::now();
        false
    }
}

#[test]
#[ignore = "times an optimised build"]
fn the_host_is_asked_every_100_ms_when_optimised() {
    let unit = &mut Unit::default();
    for goal in [
        "3 ^ 20000000 * 7 ^ 11000000",
        "3 ^ 40000000 mod 7 ^ 11000000",
        "gcd(3 ^ 5000000, 7 ^ 3000000)",
        "isqrt(3 ^ 40000000)",
        "3 ^ 2000000 rdiv 7 ^ 1000000 + 1r3",
        "powm(3, 7 ^ 5000, 11 ^ 10000)",
        "round(0d1 * 3 ^ 30000000, -9000000)",
        "float(3 ^ 30000000 / 7 ^ 16937000)",
    ] {
        let code = text::compile_expression(unit, goal, &[]).unwrap();
        let host = &mut Timing { last: Instant::now(), longest: Duration::ZERO };
        unit.run_expression(&code, host, &[]).unwrap();
        host.is_interrupted();
        println!("{:?} in {goal}", host.longest);
        assert!(host.longest < Duration::from_millis(100), "{goal}");
    }
}
