//! Random goals over every evaluable of a dialect, every kind that its engine has, and the edges.

use fastrand::Rng;
use wamalu::{Comparison, Evaluable, Unit, text};

pub struct Goal {
    /// Empty for a literal.
    pub name: String,
    /// Indices of earlier goals of the batch.
    pub operands: Vec<usize>,
    pub text: String,
}

pub fn text_of(name: &str, operands: &[String]) -> String {
    match operands {
        [] => name.to_owned(),
        // With layout, so that no engine takes `-(1)` for a literal.
        _ => format!("{}( {} )", text::quote(name), operands.join(", ")),
    }
}

pub struct Generator {
    random: Rng,
    functors: Vec<(String, usize)>,
    goals: Vec<Goal>,
}

const INTEGERS: &str = "0 0 1 -1 2 3 10 63 64 65 -64 2147483648 9007199254740993 36028797018963967 \
    -36028797018963968 9223372036854775807 9223372036854775808 -9223372036854775808 18446744073709551616";
const FLOATS: &str = "0.0 -0.0 1.0 -1.0 2.0 0.5 -0.5 2.5 -2.5 0.1 0.49999999999999994 0.0001 0.00001 \
    1.0e15 1.0e16 1.0e22 9007199254740992.0 9223372036854775808.0 -9223372036854775808.0 \
    1.7976931348623157e308 2.2250738585072014e-308 5.0e-324";
const OTHERS: &str = "foo _ inf nan";

impl Generator {
    pub fn new(seed: u64, unit: &Unit) -> Self {
        // Those that the dialect lacks are there too, but less often.
        let all = Evaluable::BUILT_IN.iter().map(|it| (it.name().unwrap(), *it));
        let own = (0..8).flat_map(|_| unit.evaluables());
        let functors = all.chain(own).filter(|it| it.1 != Evaluable::ROUNDTOWARD);
        let functors = functors.map(|(name, it)| (name.to_owned(), it.arity())).collect();
        Self { random: Rng::with_seed(seed), functors, goals: Vec::new() }
    }

    pub fn batch(&mut self, size: usize) -> Vec<Goal> {
        while self.goals.len() < size {
            let depth = self.random.u8(..3);
            if self.random.u8(..8) == 0 {
                let name = self.random.choice(Comparison::ALL).unwrap().name();
                let sides = vec![self.expression(depth), self.expression(0)];
                self.add(name.to_owned(), sides);
            } else {
                self.expression(depth + 1);
            }
        }
        std::mem::take(&mut self.goals)
    }

    fn add(&mut self, name: String, operands: Vec<usize>) -> usize {
        let texts: Vec<_> = operands.iter().map(|&it| self.goals[it].text.clone()).collect();
        let text = text_of(&name, &texts);
        self.goals.push(Goal {
            name: if operands.is_empty() { String::new() } else { name },
            operands,
            text,
        });
        self.goals.len() - 1
    }

    fn expression(&mut self, depth: u8) -> usize {
        if depth == 0 {
            return self.leaf();
        }
        let (name, arity) = self.random.choice(&self.functors).unwrap().clone();
        let deepest = self.random.usize(..arity.max(1));
        let operands = (0..arity)
            .map(|at| self.expression(if at == deepest { depth - 1 } else { 0 }))
            .collect();
        self.add(name, operands)
    }

    fn leaf(&mut self) -> usize {
        let literal = match self.random.u8(..24) {
            0..12 => self.integer(),
            12..20 => self.float(),
            20..23 => {
                let parts = [self.integer(), self.integer()].map(|it| self.add(it, Vec::new()));
                return self.add("rdiv".to_owned(), parts.into());
            }
            _ => self.pick(OTHERS),
        };
        self.add(literal, Vec::new())
    }

    fn pick(&mut self, words: &str) -> String {
        self.random.choice(words.split_whitespace().collect::<Vec<_>>()).unwrap().to_owned()
    }

    fn sign(&mut self) -> &'static str {
        if self.random.bool() { "-" } else { "" }
    }

    fn integer(&mut self) -> String {
        match self.random.u8(..10) {
            0..5 => self.random.i64(-20..=20).to_string(),
            5..7 => self.pick(INTEGERS),
            7..9 => (self.random.i64(..) >> self.random.u8(..56)).to_string(),
            _ => {
                let length = if self.random.u8(..6) == 0 { 320 } else { self.random.usize(18..60) };
                let digits: String = (0..length).map(|_| self.random.digit(10)).collect();
                format!("{}{}{digits}", self.sign(), self.random.u8(1..10))
            }
        }
    }

    fn float(&mut self) -> String {
        let (sign, random) = (self.sign(), &mut self.random);
        match random.u8(..4) {
            0 | 1 => format!("{sign}{}.{}", random.u8(..10), random.u16(..1000)),
            2 => format!(
                "{sign}{}.{}e{}",
                random.u8(1..10),
                random.u64(..),
                random.i16(-300..300) >> random.u8(..5)
            ),
            _ => self.pick(FLOATS),
        }
    }
}
