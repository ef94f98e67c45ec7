//! Terms to text, with operators and lists. Where a term contains itself, it has `...`.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

use wamalu::Number;
use wamalu::text::{self, Operators};

use super::{Address, Cell, Heap};

/// The highest priority that a term may have in some place without brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Priority(u16);

impl Priority {
    const ARGUMENT: Self = Self(999);
    const TERM: Self = Self(1200);
}

/// Whether atoms are written so that they read back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    Plain,
    Quoted,
}

/// What is still to be written.
#[derive(Clone, Copy)]
enum Piece<'a> {
    Term(Cell, Priority),
    /// As a term, but that an atom which is an operator needs brackets.
    Operand(Cell, Priority),
    /// What follows an element of a list.
    Tail(Cell),
    Name(&'a str),
    Prefix(&'a str),
    Infix(&'a str),
    Punctuation(&'a str),
    EndOf(Address),
}

/// What was written last, which decides whether the next token needs a space before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Word,
    Symbol,
    PrefixOperator,
    Other,
}

struct Writer<'a> {
    heap: &'a Heap,
    quoting: Quoting,
    output: &'a mut dyn Write,
    pending: Vec<Piece<'a>>,
    unfinished: HashSet<Address>,
    /// Variables are numbered as they are met: their addresses would show what was handed over.
    variables: HashMap<Address, usize>,
    last: Last,
}

impl Heap {
    pub fn write(&self, term: Cell, quoting: Quoting, output: &mut dyn Write) -> io::Result<()> {
        let (pending, unfinished) = (vec![Piece::Term(term, Priority::TERM)], HashSet::new());
        let variables = HashMap::new();
        let mut writer = Writer {
            heap: self,
            quoting,
            output,
            pending,
            unfinished,
            variables,
            last: Last::Other,
        };
        while let Some(piece) = writer.pending.pop() {
            writer.piece(piece)?;
        }
        Ok(())
    }
}

impl<'a> Writer<'a> {
    fn piece(&mut self, piece: Piece<'a>) -> io::Result<()> {
        use Piece::{Name, Punctuation, Tail, Term};
        match piece {
            Term(term, room) => self.term(self.heap.resolve(term), room)?,
            Piece::Operand(term, room) => match self.heap.parts(term) {
                Some((name, [])) if Operators::DEFAULT.contains(name) => {
                    self.next(&[Punctuation("("), Name(name), Punctuation(")")]);
                }
                _ => self.next(&[Term(term, room)]),
            },
            Tail(tail) => match self.heap.parts(tail) {
                Some(("[]", [])) => {}
                Some((".", &[head, rest])) if self.enter(tail) => {
                    self.next(&[Punctuation(","), Term(head, Priority::ARGUMENT), Tail(rest)]);
                }
                _ => self.next(&[Punctuation("|"), Term(tail, Priority::ARGUMENT)]),
            },
            Name(name) if self.quoting == Quoting::Quoted => {
                self.token(&text::quote(name).to_string())?;
            }
            Name(token) | Punctuation(token) => self.token(token)?,
            Piece::Prefix(name) => {
                self.token(name)?;
                self.last = Last::PrefixOperator;
            }
            Piece::Infix(name) if self.needs_space(name) => {
                write!(self.output, " {name} ")?;
                self.last = Last::Other;
            }
            Piece::Infix(name) => self.token(name)?,
            Piece::EndOf(structure) => _ = self.unfinished.remove(&structure),
        }
        Ok(())
    }

    fn term(&mut self, term: Cell, room: Priority) -> io::Result<()> {
        match (term, self.heap.parts(term)) {
            (_, Some((name, []))) => self.next(&[Piece::Name(name)]),
            (_, Some((name, arguments))) if self.enter(term) => {
                self.next(&layout(name, arguments, room));
            }
            (Cell::Variable(address), _) => {
                let fresh = self.variables.len();
                let number = *self.variables.entry(address).or_insert(fresh);
                self.token(&format!("_{number}"))?;
            }
            (Cell::Integer(integer), _) => self.token(&integer.to_string())?,
            (Cell::Float(float), _) => {
                self.token(&Number::try_from(float).map_err(io::Error::other)?.to_string())?;
            }
            (Cell::Boxed(index), _) => self.token(&self.heap.unbox(index).to_string())?,
            _ => self.token("...")?,
        }
        Ok(())
    }

    /// Notes that a structure is being written, unless it already is.
    fn enter(&mut self, term: Cell) -> bool {
        let Cell::Structure(address) = self.heap.resolve(term) else { return true };
        let is_new = self.unfinished.insert(address);
        self.pending.extend(is_new.then_some(Piece::EndOf(address)));
        is_new
    }

    fn next(&mut self, pieces: &[Piece<'a>]) {
        self.pending.extend(pieces.iter().rev());
    }

    fn token(&mut self, token: &str) -> io::Result<()> {
        let space = if self.needs_space(token) { " " } else { "" };
        self.last = token.chars().next_back().map_or(self.last, class);
        write!(self.output, "{space}{token}")
    }

    fn needs_space(&self, token: &str) -> bool {
        token.starts_with(|first: char| match self.last {
            // Without it `- 1` would read as a number, and `\+ (a,b)` as having two arguments.
            Last::PrefixOperator => {
                first.is_ascii_digit() || first == '(' || class(first) == Last::Symbol
            }
            Last::Other => false,
            last => class(first) == last,
        })
    }
}

fn class(character: char) -> Last {
    match character {
        _ if character.is_alphanumeric() || character == '_' => Last::Word,
        _ if text::is_symbol_character(character) => Last::Symbol,
        _ => Last::Other,
    }
}

fn layout<'a>(name: &'a str, arguments: &[Cell], room: Priority) -> Vec<Piece<'a>> {
    use Piece::{Infix, Name, Operand, Prefix, Punctuation, Tail, Term};
    let operator = Operators::DEFAULT.priorities(name, arguments.len()).map(|it| it.map(Priority));
    let pieces = match (operator, arguments) {
        (Some([.., right]), &[operand]) => vec![Prefix(name), Operand(operand, right)],
        (Some([_, left, right]), &[x, y]) => vec![Operand(x, left), Infix(name), Operand(y, right)],
        (_, &[head, tail]) if name == "." => {
            vec![Punctuation("["), Term(head, Priority::ARGUMENT), Tail(tail), Punctuation("]")]
        }
        _ => {
            let arguments = arguments.iter().enumerate().flat_map(|(index, &argument)| {
                let before = if index == 0 { "(" } else { "," };
                [Punctuation(before), Term(argument, Priority::ARGUMENT)]
            });
            [Name(name)].into_iter().chain(arguments).chain([Punctuation(")")]).collect()
        }
    };
    if operator.is_some_and(|[priority, ..]| priority > room) {
        return [&[Punctuation("(")], &pieces[..], &[Punctuation(")")]].concat();
    }
    pieces
}
