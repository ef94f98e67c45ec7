//! The rest of the embedding: predicates that do nothing but arithmetic run inside the unit.

use wamalu::{Database, ErrorKind, Mode, Outcome, Predicate, Register, Unit};

use crate::arithmetic;
use crate::term::{Cell, Functor, Heap};

/// The modes that a predicate has been called in, each with its code unless it was refused.
type Versions = Vec<(Vec<Mode>, Option<Predicate>)>;

#[derive(Debug, Default)]
pub struct HandOver {
    database: Database,
    /// By the functor's index.
    compiled: Vec<Versions>,
    /// The modes of the call in hand, kept so that a call need not allocate.
    modes: Vec<Mode>,
}

impl HandOver {
    /// Every clause of the program comes here, since only the unit can tell which it will take.
    pub fn add_clause(&mut self, unit: &Unit, heap: &mut Heap, clause: Cell) {
        let number_of = |heap: &Heap, variable: &Cell| match heap.resolve(*variable) {
            Cell::Variable(address) => Register(address.index() as u32),
            other => unreachable!("{other:?} does not view as unbound"),
        };
        let added = unit.add_clause(&mut self.database, heap, &clause, number_of);
        added.expect("adding fails only if the host interrupts it");
        // Any code may hold this predicate, and any refusal may be for the lack of it.
        self.compiled.clear();
    }

    /// Whether the call succeeds, or else the ball to throw. `None` leaves it to the machine.
    pub fn call(
        &mut self,
        unit: &mut Unit,
        heap: &mut Heap,
        functor: Functor,
        arguments: &mut [Cell],
    ) -> Option<Result<bool, Cell>> {
        self.find_modes(heap, arguments)?;
        let predicate = self.predicate(unit, heap, functor)?;
        match unit.call(predicate, heap, arguments) {
            Ok(Outcome::True) => Some(Ok(true)),
            Ok(Outcome::False) => Some(Ok(false)),
            Ok(Outcome::Unfit) => None,
            // This machine has one error for all its stacks.
            Err(error) if error.kind() == ErrorKind::Stack => Some(Err(heap.out_of_memory())),
            Err(error) => Some(Err(arithmetic::ball(heap, &error))),
        }
    }

    /// There are none unless each argument is a number, or a variable that no other shares.
    fn find_modes(&mut self, heap: &Heap, arguments: &[Cell]) -> Option<()> {
        self.modes.clear();
        for (place, &argument) in arguments.iter().enumerate() {
            let argument = heap.resolve(argument);
            let is_shared = || arguments[..place].iter().any(|&it| heap.resolve(it) == argument);
            self.modes.push(match argument {
                Cell::Integer(_) | Cell::Float(_) | Cell::Boxed(_) => Mode::In,
                Cell::Variable(_) if !is_shared() => Mode::Out,
                _ => return None,
            });
        }
        Some(())
    }

    /// The code for those modes. The unit is asked only once, whatever it answers.
    fn predicate(&mut self, unit: &mut Unit, heap: &Heap, functor: Functor) -> Option<&Predicate> {
        let Self { database, compiled, modes } = self;
        if compiled.len() <= functor.index() {
            compiled.resize_with(functor.index() + 1, Vec::new);
        }
        let versions = &mut compiled[functor.index()];
        let place = versions.iter().position(|(known, _)| known == modes).unwrap_or_else(|| {
            let predicate = unit.compile_predicate(database, heap.symbols.name(functor), modes);
            versions.push((modes.clone(), predicate.ok()));
            versions.len() - 1
        });
        versions[place].1.as_ref()
    }
}
