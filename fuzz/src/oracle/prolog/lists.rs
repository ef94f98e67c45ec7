//! The list library as relations, with the answers and errors of SWI-Prolog 9.0.4 in its order.

use std::cmp::Ordering;

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use super::store::{Cell, Store};
use crate::model::{Binary, Kind, ListLibrary, Mapper, Precision, Settings, Term, Value};
use crate::oracle::functions::{admitted, binary};
use crate::oracle::order::exact_order;
use crate::oracle::stop::Stop;

/// Of the lists that `numlist/3` and `length/2` make.
const LONGEST: usize = 400;

/// What a call comes down to: any one of these conjunctions, in turn.
pub(super) type Ways = Vec<Vec<Step>>;

#[derive(Clone)]
pub(super) enum Step {
    Unify(Cell, Cell),
    /// Of the program's own predicate, or else the library's.
    Call(&'static str, Vec<Cell>),
    Relate(Relation, Vec<Cell>),
    /// A call, what follows its first answer, and what follows if it has none.
    If(Box<[Self; 3]>),
}

#[derive(Clone, Copy)]
pub(super) enum Relation {
    Library(ListLibrary),
    /// With the closure's name. Its arguments come first, as one list.
    Mapping(Mapper, &'static str),
    /// A list, an element, the index of the list's head, and that of the element.
    Enumeration,
    /// A list, the elements before it in reverse, the whole in reverse, and a list as long as the first.
    Reversal,
    /// Two lists of one length, and any order of the first as the second.
    Arrangement,
}

pub(super) fn ways(
    relation: Relation,
    arguments: &[Cell],
    store: &mut Store,
    settings: &Settings,
) -> Result<Ways, Stop> {
    use ListLibrary::*;
    use Relation::{Arrangement, Enumeration, Library, Mapping, Reversal};
    let [head, tail, other] = &[(); 3].map(|()| store.fresh());
    let (empty, pair) = (&Cell::Empty, &Cell::pair(head, tail));
    let again = |arguments: &[&Cell]| relate(relation, arguments);
    Ok(match (relation, arguments) {
        (Mapping(mapper, name), [closure, rest @ ..]) => {
            mapping(mapper, name, closure, rest, store)
        }
        (Library(Member), [x, list]) => {
            vec![
                vec![unify(list, &Cell::pair(x, tail))],
                vec![unify(list, pair), again(&[x, tail])],
            ]
        }
        (Library(MemberChk), [x, list]) => match store.resolve(list) {
            Cell::Number(_) => return Err(store.wrong_type("list", list)),
            _ => {
                let choice = Step::If([unify(x, head), unify(x, x), again(&[x, tail])].into());
                vec![vec![unify(list, pair), choice]]
            }
        },
        (Library(Last), [list, x]) => vec![
            vec![unify(list, &Cell::pair(x, empty))],
            vec![unify(list, pair), again(&[tail, x])],
        ],
        (Library(Append), [front, back, whole]) => vec![
            vec![unify(front, empty), unify(back, whole)],
            vec![
                unify(front, pair),
                unify(whole, &Cell::pair(head, other)),
                again(&[tail, back, other]),
            ],
        ],
        (Library(Select), [x, list, rest]) => vec![
            vec![unify(list, &Cell::pair(x, rest))],
            vec![
                unify(list, pair),
                unify(rest, &Cell::pair(head, other)),
                again(&[x, tail, other]),
            ],
        ],
        (Library(Reverse), [xs, ys]) => vec![vec![relate(Reversal, &[xs, empty, ys, ys])]],
        (Reversal, [list, before, reversed, bound]) => vec![
            vec![unify(list, empty), unify(bound, empty), unify(before, reversed)],
            vec![
                unify(list, pair),
                unify(bound, &Cell::pair(&store.fresh(), other)),
                again(&[tail, &Cell::pair(head, before), reversed, other]),
            ],
        ],
        (Library(Permutation), [xs, ys]) => {
            let lists = [xs, ys].map(|it| store.elements(it));
            if lists.iter().any(|(_, end)| matches!(end, Cell::Number(_))) {
                proper(xs, store).and(proper(ys, store))?;
            }
            let length = |list| relate(Library(Length), &[list, other]);
            let [first, second] = if lists[0].1 == Cell::Empty { [xs, ys] } else { [ys, xs] };
            vec![vec![length(first), length(second), relate(Arrangement, &[xs, ys])]]
        }
        (Arrangement, [xs, ys]) => vec![
            vec![unify(xs, empty), unify(ys, empty)],
            vec![
                unify(ys, pair),
                relate(Library(Select), &[head, xs, other]),
                again(&[other, tail]),
            ],
        ],
        (Library(name @ (Nth0 | Nth1)), [index, list, x]) => {
            let base = i32::from(name == Nth1);
            match integer_if_bound(index, store)? {
                None => vec![vec![relate(Enumeration, &[list, x, &integer(base), index])]],
                // Counting from an index at the limit on bits may pass that.
                Some(index) if index.significant_bits() >= settings.max_bits => {
                    return Err(Stop::OutOfReach);
                }
                Some(index) if index < base => Vec::new(),
                Some(index) if index == base => vec![vec![unify(list, &Cell::pair(x, tail))]],
                Some(index) => {
                    let lower = integer(index - Integer::from(1));
                    vec![vec![unify(list, pair), again(&[&lower, tail, x])]]
                }
            }
        }
        (Enumeration, [list, x, here @ Cell::Number(Value::Integer(count)), index]) => vec![
            vec![unify(list, &Cell::pair(x, tail)), unify(here, index)],
            vec![unify(list, pair), again(&[tail, x, &integer(count + Integer::from(1)), index])],
        ],
        (Library(name), _) => {
            let unification = function(name, arguments, store, settings)?;
            unification.map(|it| vec![it]).into_iter().collect()
        }
        _ => unreachable!("each relation is given its own arguments"),
    })
}

fn mapping(
    mapper: Mapper,
    name: &'static str,
    closure: &Cell,
    arguments: &[Cell],
    store: &mut Store,
) -> Ways {
    let count = if mapper == Mapper::MapList { arguments.len() } else { 1 };
    let (lists, others) = arguments.split_at(count);
    let [heads, tails] = [(); 2].map(|()| lists.iter().map(|_| store.fresh()).collect::<Vec<_>>());
    let (written, next) = (store.elements(closure).0, store.fresh());
    let call = |more: &[Cell]| Step::Call(name, [&written, &heads, more].concat());
    let again = |more: &[Cell]| {
        let arguments = [std::slice::from_ref(closure), &tails, more].concat();
        Step::Relate(Relation::Mapping(mapper, name), arguments)
    };
    let (at_the_end, for_each) = match others {
        [] => (None, vec![call(&[]), again(&[])]),
        [before, total] => (
            Some(unify(before, total)),
            vec![call(&[before.clone(), next.clone()]), again(&[next, total.clone()])],
        ),
        [kept, ..] => {
            let (keep, skip) = (unify(kept, &Cell::pair(&heads[0], &next)), unify(kept, &next));
            let choice = match mapper {
                Mapper::Include => [call(&[]), keep, skip],
                _ => [call(&[]), skip, keep],
            };
            (Some(unify(kept, &Cell::Empty)), vec![Step::If(choice.into()), again(&[next])])
        }
    };
    let ends = lists.iter().map(|it| unify(it, &Cell::Empty));
    let splits = (0..count).map(|at| unify(&lists[at], &Cell::pair(&heads[at], &tails[at])));
    vec![ends.chain(at_the_end).collect(), splits.chain(for_each).collect()]
}

/// The one unification that a call comes down to, unless it fails.
fn function(
    name: ListLibrary,
    arguments: &[Cell],
    store: &mut Store,
    settings: &Settings,
) -> Result<Option<Step>, Stop> {
    use ListLibrary::*;
    let (first, last) = (&arguments[0], &arguments[arguments.len() - 1]);
    let result = match name {
        IsList => (store.elements(first).1 == Cell::Empty).then(|| first.clone()),
        Length => return length(first, last, store),
        NumberCodes => return number_codes(first, last, store, settings).map(Some),
        NumList => {
            let bound = |it| integer_if_bound(it, store)?.ok_or_else(Stop::instantiation);
            let (low, high) = (bound(first)?, bound(&arguments[1])?);
            if low > high {
                return Ok(None);
            }
            let offsets = 0..=modest(&(high - &low))?;
            Some(Cell::list(
                &offsets.map(|it| integer(&low + Integer::from(it))).collect::<Vec<_>>(),
            ))
        }
        MSort | Sort => Some(sorted(&proper(first, store)?, name == Sort, store)?),
        _ => fold(name, first, store, settings)?,
    };
    Ok(result.map(|it| unify(last, &it)))
}

fn length(list: &Cell, length: &Cell, store: &mut Store) -> Result<Option<Step>, Stop> {
    let wanted = integer_if_bound(length, store)?;
    let (elements, end) = store.elements(list);
    match (end, wanted) {
        (_, Some(wanted)) if wanted < 0 => Err(Stop::outside("not_less_than_zero", wanted)),
        (Cell::Empty, _) => Ok(Some(unify(length, &integer(elements.len())))),
        (Cell::Number(_), _) => Err(store.wrong_type("list", list)),
        (_, Some(wanted)) => {
            let variables: Vec<_> = (0..modest(&wanted)?).map(|_| store.fresh()).collect();
            Ok(Some(unify(list, &Cell::list(&variables))))
        }
        (_, None) => Err(Stop::OutOfReach),
    }
}

fn number_codes(x: &Cell, codes: &Cell, store: &Store, settings: &Settings) -> Result<Step, Stop> {
    let beyond = || Stop::Error("representation_error(integer_codes)".into());
    match store.resolve(x) {
        list if list.is_list() => return Err(store.wrong_type("number", x)),
        Cell::Number(value) if value.kind() != Kind::Integer => return Err(beyond()),
        Cell::Number(_) if matches!(store.elements(codes).1, Cell::Number(_)) => {}
        Cell::Number(value) if store.ground_term(codes).is_err() => {
            let digits: Vec<_> = value.to_string().bytes().map(integer).collect();
            return Ok(unify(codes, &Cell::list(&digits)));
        }
        _ => {}
    }
    let character = |code: &Cell| match code {
        Cell::Reference(_) => Err(Stop::instantiation()),
        Cell::Number(Value::Integer(it)) => u8::try_from(it).map(char::from).map_err(|_| beyond()),
        _ => Err(beyond()),
    };
    let text = proper(codes, store)?.iter().map(character).collect::<Result<String, _>>()?;
    let digits = text.strip_prefix(['-', '+']).unwrap_or(&text);
    if digits.is_empty() || !digits.bytes().all(|it| it.is_ascii_digit()) {
        return Err(beyond());
    }
    let size: Integer = digits.parse().unwrap();
    let value = Value::Integer(if text.starts_with('-') { -size } else { size });
    Ok(unify(x, &Cell::Number(admitted(value, settings)?)))
}

/// `sum_list/2` and its kin.
fn fold(
    name: ListLibrary,
    list: &Cell,
    store: &Store,
    settings: &Settings,
) -> Result<Option<Cell>, Stop> {
    let (elements, end) = store.elements(list);
    let (function, start) = match name {
        ListLibrary::MaxList => (Binary::Max, None),
        ListLibrary::MinList => (Binary::Min, None),
        _ => (Binary::Add, Some(integer(0))),
    };
    let combine = |before: Cell, element| {
        let [x, y] = if function == Binary::Add { [before, element] } else { [element, before] };
        binary(function, &operand(&x)?, &operand(&y)?, settings).map(Cell::Number)
    };
    let mut operands = start.into_iter().chain(elements);
    let total = operands.next().map(|first| operands.try_fold(first, combine)).transpose()?;
    if end == Cell::Empty { Ok(total) } else { Err(store.wrong_type("list", &end)) }
}

/// A resolved cell as arithmetic takes it.
pub(super) fn operand(cell: &Cell) -> Result<Value, Stop> {
    match cell {
        Cell::Number(value) => Ok(value.clone()),
        Cell::Reference(_) => Err(Stop::instantiation()),
        Cell::Empty => Err(Stop::wrong_type("evaluable", "[]/0")),
        Cell::Pair(_) => Err(Stop::wrong_type("evaluable", "'[|]'/2")),
    }
}

fn sorted(elements: &[Cell], drops_repeats: bool, store: &Store) -> Result<Cell, Stop> {
    let mut terms: Vec<Term> = Vec::new();
    'insert: for element in elements {
        let (term, mut place) = (store.ground_term(element)?, terms.len());
        while place > 0 {
            match standard_order(&Cell::new(&terms[place - 1], 0), &Cell::new(&term, 0))? {
                Ordering::Greater => place -= 1,
                Ordering::Equal if drops_repeats => continue 'insert,
                _ => break,
            }
        }
        terms.insert(place, term);
    }
    Ok(Cell::new(&Term::List(terms, None), 0))
}

/// Of two cells without variables.
fn standard_order(x: &Cell, y: &Cell) -> Result<Ordering, Stop> {
    let rank = |it: &Cell| (it.is_list(), matches!(it, Cell::Pair(_)));
    match (x, y) {
        (Cell::Number(x), Cell::Number(y)) => order_of_numbers(x, y),
        (Cell::Pair(x), Cell::Pair(y)) => match standard_order(&x[0], &y[0])? {
            Ordering::Equal => standard_order(&x[1], &y[1]),
            order => Ok(order),
        },
        _ => Ok(rank(x).cmp(&rank(y))),
    }
}

/// By value, after any NaN. Of equal values a float is first, and −0.0 before 0.0.
fn order_of_numbers(x: &Value, y: &Value) -> Result<Ordering, Stop> {
    let rank = |it: &Value| match it.kind() {
        Kind::Float(Precision::Double) => Ok((0, !it.is_negative())),
        Kind::Integer | Kind::Rational => Ok((1, true)),
        // SWI-Prolog has no such numbers.
        _ => Err(Stop::OutOfReach),
    };
    Ok(match exact_order(x, y)?.unwrap_or(y.is_nan().cmp(&x.is_nan())) {
        Ordering::Equal if x != y => rank(x)?.cmp(&rank(y)?),
        order => order,
    })
}

fn proper(list: &Cell, store: &Store) -> Result<Vec<Cell>, Stop> {
    match store.elements(list) {
        (elements, Cell::Empty) => Ok(elements),
        (_, Cell::Reference(_)) => Err(Stop::instantiation()),
        _ => Err(store.wrong_type("list", list)),
    }
}

fn integer_if_bound(cell: &Cell, store: &Store) -> Result<Option<Integer>, Stop> {
    match store.resolve(cell) {
        Cell::Reference(_) => Ok(None),
        Cell::Number(Value::Integer(x)) => Ok(Some(x.clone())),
        _ => Err(store.wrong_type("integer", cell)),
    }
}

fn modest(count: &Integer) -> Result<usize, Stop> {
    usize::try_from(count).ok().filter(|&it| it <= LONGEST).ok_or(Stop::OutOfReach)
}

fn integer(x: impl Into<Integer>) -> Cell {
    Cell::Number(Value::integer(x))
}

fn unify(x: &Cell, y: &Cell) -> Step {
    Step::Unify(x.clone(), y.clone())
}

fn relate(relation: Relation, arguments: &[&Cell]) -> Step {
    Step::Relate(relation, arguments.iter().copied().cloned().collect())
}
