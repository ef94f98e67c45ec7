//! Cloning a unit, declaring in one, and a host whose terms are behind guards.

use std::cell::RefCell;
use std::rc::Rc;

use wamalu::{
    BigInt, DeclareError, Evaluable, Flags, Goal, Host, Limits, Number, Register, Unit, View,
};

#[test]
fn a_clone_has_the_same_settings_and_then_goes_its_own_way() {
    let mut unit = Unit::new(Flags::ISO);
    unit.set_limits(Limits::DEFAULT.with_max_bits(99));
    let random = unit.declare("random", 1);
    #[cfg(feature = "jit")]
    wamalu::jit::enable(&mut unit, wamalu::jit::When::AtOnce);
    let mut clone = unit.clone();
    assert_eq!((clone.flags(), clone.limits()), (unit.flags(), unit.limits()));
    assert_eq!((clone.evaluable("random", 1), clone.backend()), (random, unit.backend()));
    clone.declare("cputime", 0).unwrap();
    assert_eq!(unit.evaluable("cputime", 0), None);
}

#[test]
fn a_refused_declaration_has_its_reason() {
    let mut unit = Unit::default();
    assert_eq!(unit.try_declare("floor", 1), Err(DeclareError::BuiltIn));
    assert_eq!(unit.try_declare("wide", 256), Err(DeclareError::TooManyArguments));
    assert_eq!(unit.try_declare("wide", 255).map(Evaluable::arity), Ok(255));
}

type Term = Rc<RefCell<Cell>>;

enum Cell {
    Integer(BigInt),
    Compound(String, Vec<Term>),
    Unbound,
}

struct Guarded;

impl Host for Guarded {
    type Term = Term;

    fn with_view<R>(&self, term: &Term, look: impl FnOnce(View<'_>) -> R) -> R {
        look(match &*term.borrow() {
            Cell::Integer(integer) => View::BigInt(integer),
            Cell::Compound(name, arguments) => Evaluable::built_in(name, arguments.len())
                .map_or(View::Unknown { name, arity: arguments.len() }, View::Evaluable),
            Cell::Unbound => View::Unbound,
        })
    }

    fn argument(&self, term: &Term, index: usize) -> Term {
        let Cell::Compound(_, arguments) = &*term.borrow() else { unreachable!() };
        arguments[index].clone()
    }

    fn unify(&mut self, term: &mut Term, value: Number) -> bool {
        matches!(term.replace(Cell::Integer(value.try_into().unwrap())), Cell::Unbound)
    }
}

#[test]
fn a_view_may_borrow_from_a_guard() {
    let (unit, term) = (&mut Unit::default(), |cell| Rc::new(RefCell::new(cell)));
    let [x, y] = [(); 2].map(|()| term(Cell::Unbound));
    let square = term(Cell::Compound("*".into(), vec![x.clone(), x.clone()]));
    let register_of = |_: &Guarded, it: &Term| Register(Rc::ptr_eq(it, &y).into());
    let program =
        unit.compile(&mut Guarded, &[Goal::Is(y.clone(), square.clone())], register_of).unwrap();
    // One size for each path.
    for bits in [3_u32, 40, 400, 40_000] {
        x.replace(Cell::Integer(BigInt::from(1) << bits));
        let (result, expected) = (term(Cell::Unbound), Ok((BigInt::from(1) << (2 * bits)).into()));
        assert!(unit.run(&program, &mut Guarded, &mut [x.clone(), result.clone()]).unwrap());
        for answer in [&result, &square] {
            assert_eq!(unit.evaluate(&mut Guarded, answer).map_err(|it| it.kind()), expected);
        }
    }
    x.replace(Cell::Compound("foo".into(), Vec::new()));
    let error = unit.evaluate(&mut Guarded, &square).unwrap_err();
    assert_eq!(error.to_string(), "type_error(evaluable,foo/0)");
}

#[test]
fn a_quotient_and_its_remainder_come_in_one_call() {
    let unit = &mut Unit::default();
    let large = (BigInt::from(1) << 5000_u32).to_string();
    let numbers =
        ["-7", "0", "2", "0d5.25", "-7r2", "0.3", &large].map(|it| it.parse::<Number>().unwrap());
    for (x, y) in numbers.iter().flat_map(|x| numbers.iter().map(move |y| (x, y))) {
        let mut apart = |quotient, remainder| -> Result<_, wamalu::Error> {
            let operands = [x.clone(), y.clone()];
            Ok((unit.apply(quotient, &operands)?, unit.apply(remainder, &operands)?))
        };
        let expected =
            [apart(Evaluable::IDIV, Evaluable::REM), apart(Evaluable::FDIV, Evaluable::MOD)];
        assert_eq!([unit.div_rem(x, y), unit.div_mod(x, y)], expected, "{x} by {y}");
    }
    assert_eq!(unit.div_mod(&(-7).into(), &2.into()), Ok(((-4).into(), 1.into())));
}
