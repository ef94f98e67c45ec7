//! The rest of the embedding: predicates that do nothing but arithmetic run inside the unit.

pub use wamalu::Pending;

use wamalu::{Database, ErrorKind, Generator, Mode, Outcome, Register, Unit};

use crate::arithmetic;
use crate::term::{Cell, Functor, Heap};

/// The modes that a predicate has been called in, each with its code unless it was refused.
type Versions = Vec<(Vec<Mode>, Option<Generator>)>;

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

    /// A call that has not run yet. `None` leaves it to the machine.
    pub fn start(
        &mut self,
        unit: &mut Unit,
        heap: &Heap,
        functor: Functor,
        arguments: &[Cell],
    ) -> Option<Pending> {
        self.find_modes(heap, arguments)?;
        Some(self.generator(unit, heap, functor)?.start())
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
    fn generator(&mut self, unit: &mut Unit, heap: &Heap, functor: Functor) -> Option<&Generator> {
        let Self { database, compiled, modes } = self;
        if compiled.len() <= functor.index() {
            compiled.resize_with(functor.index() + 1, Vec::new);
        }
        let versions = &mut compiled[functor.index()];
        let place = versions.iter().position(|(known, _)| known == modes).unwrap_or_else(|| {
            let generator = unit.compile_generator(database, heap.symbols.name(functor), modes);
            versions.push((modes.clone(), generator.ok()));
            versions.len() - 1
        });
        versions[place].1.as_ref()
    }
}

/// Whether the call gives an answer, or else the ball to throw. `None` leaves it to the machine after
/// all. Until the call is finished, the machine keeps it in a choice point; to drop it is to cut it.
pub fn next_answer(
    unit: &mut Unit,
    heap: &mut Heap,
    call: &mut Pending,
    arguments: &mut [Cell],
) -> Option<Result<bool, Cell>> {
    match unit.next_answer(call, heap, arguments) {
        Ok(Outcome::Unfit) => None,
        Ok(outcome) => Some(Ok(outcome == Outcome::True)),
        // This machine has one error for all its stacks.
        Err(error) if error.kind() == ErrorKind::Stack => Some(Err(heap.out_of_memory())),
        Err(error) => Some(Err(arithmetic::ball(heap, &error))),
    }
}
