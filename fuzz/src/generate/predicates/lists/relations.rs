//! What a clause can call, and in which modes.

use super::{Depth, Writer};
use crate::generate::Dice;
use crate::model::{Call, Mapper};

/// The modes in which the library gives values. `E` is an element, `L` a list of those, `N` a number
/// and `D` a list of numbers. An output is at times given a value too, which makes the other modes.
const LIBRARY: [&str; 41] = [
    "numlist +N +N -D",
    "number_codes +N -D",
    "number_codes -N +D",
    "is_list +L",
    "is_list +E",
    "length +L -N",
    "member -E +L",
    "memberchk -E +L",
    "memberchk +E +L",
    "nth0 +N +L -E",
    "nth0 -N +L -E",
    "nth1 +N +L -E",
    "nth1 -N +L +E",
    "last +L -E",
    "append +L +L -L",
    "append -L -L +L",
    "append -L +L +L",
    "reverse +L -L",
    "reverse -L +L",
    "select -E +L -L",
    "select +E +L -L",
    "select +E -L +L",
    "permutation +L -L",
    "permutation -L +L",
    "msort +L -L",
    "sort +L -L",
    "sum_list +D -N",
    "sumlist +D -N",
    "max_list +D -N",
    "min_list +D -N",
    "between +N +N -N",
    "succ +N -N",
    "plus +N +N -N",
    "= +L -L",
    "== +L +L",
    "\\== +E +E",
    "\\= +L -L",
    "integer +E",
    "number +E",
    "nonvar -L",
    "< +N +N",
];

#[derive(Clone, Copy)]
pub(super) struct Parameter {
    pub(super) depth: Depth,
    pub(super) is_input: bool,
}

#[derive(Clone)]
pub(super) struct Relation {
    pub(super) name: &'static str,
    pub(super) parameters: Vec<Parameter>,
    /// If it is `maplist` or one of its kin.
    pub(super) closure: Option<(Mapper, Call)>,
}

impl Relation {
    /// One of the program's predicates. Its inputs come first.
    pub(super) fn own(dice: &mut Dice, name: &'static str) -> Self {
        let (inputs, outputs) = (dice.pick(&[1, 1, 2, 2, 3]), dice.pick(&[0, 1, 1, 1, 1, 2]));
        let parameter = |position| Parameter {
            depth: dice.pick(&[0, 0, 1, 1, 1, 1, 2]),
            is_input: position < inputs,
        };
        Self { name, parameters: (0..inputs + outputs).map(parameter).collect(), closure: None }
    }

    fn of_the_library(dice: &mut Dice) -> Self {
        let (mut words, element) = (dice.pick(&LIBRARY).split(' '), dice.pick(&[0, 0, 0, 1]));
        let name = words.next().unwrap();
        let parameter = |word: &str| Parameter {
            depth: match &word[1..] {
                "E" => element,
                "L" => element + 1,
                letter => usize::from(letter == "D"),
            },
            is_input: word.starts_with('+'),
        };
        Self { name, parameters: words.map(parameter).collect(), closure: None }
    }

    /// Whether its outputs are only looked at.
    pub(super) fn is_a_test(&self) -> bool {
        let name = self.closure.as_ref().map_or(self.name, |(_, closure)| closure.name);
        matches!(name, "\\=" | "nonvar")
    }
}

impl Writer<'_, '_> {
    pub(super) fn relation(&mut self) -> Relation {
        let relation = match &self.predicates[1..] {
            callees @ [_, ..] if self.dice.one_in(2) => self.dice.pick(callees),
            _ => Relation::of_the_library(self.dice),
        };
        if self.dice.one_in(4) { self.mapped(relation) } else { relation }
    }

    /// The relation over each element of some lists.
    fn mapped(&mut self, Relation { name, parameters, .. }: Relation) -> Relation {
        let lifted = |it: &Parameter| Parameter { depth: it.depth + 1, ..*it };
        let given = |it: Parameter| Parameter { is_input: true, ..it };
        let (mapper, count, mut own) = match parameters[..] {
            [.., element, before, after] if before.depth == after.depth && self.dice.one_in(2) => {
                (Mapper::FoldLeft, 3, vec![given(lifted(&element)), given(before), after])
            }
            [.., element] if self.dice.one_in(if element.is_input { 2 } else { 8 }) => {
                let kept = Parameter { is_input: false, ..lifted(&element) };
                (self.dice.pick(&[Mapper::Include, Mapper::Exclude]), 1, vec![kept, kept])
            }
            _ => {
                let count = parameters.len().min(self.dice.pick(&[1, 2, 2, 2, 3]));
                let last = &parameters[parameters.len() - count..];
                (Mapper::MapList, count, last.iter().map(lifted).collect())
            }
        };
        if own.iter().all(|it| !it.is_input) {
            own[0].is_input = true;
        }
        let written = &parameters[..parameters.len() - count];
        let arguments = written.iter().map(|it| self.value(it.depth)).collect();
        let closure = Some((mapper, Call { name, arguments }));
        Relation { name: mapper.name(), parameters: own, closure }
    }
}
