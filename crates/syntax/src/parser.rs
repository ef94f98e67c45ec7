//! Tokens to trees, by operator precedence on explicit stacks.

use alloc::borrow::Cow;
use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use wamalu_value::{Flags, Limits};

use crate::lexer::{Due, Lexer, Token};
use crate::operators::{Fixity, Operator, Operators};
use crate::tree::{Builder, Span};
use crate::{NodeId, ReadError, Tree, mistakes};

/// Keeps every position within 32 bits.
const MAX_TEXT_BYTES: usize = 1 << 31;

impl Tree {
    /// Reads one term. A leading `?-` and a closing `.` are optional.
    ///
    /// # Errors
    /// If the text is not exactly one term, or is past the limits.
    pub fn parse(text: &str, limits: &Limits) -> Result<Self, ReadError> {
        Self::parse_with(text, &Flags::DEFAULT, limits)
    }

    /// The same under other flags, which give a dialect's operators and say whether `-0.0` keeps
    /// its sign.
    ///
    /// # Errors
    /// As [`parse`](Self::parse).
    pub fn parse_with(text: &str, flags: &Flags, limits: &Limits) -> Result<Self, ReadError> {
        Self::parse_with_operators(text, &Operators::of(flags), flags, limits)
    }

    /// The same with a table of operators that a program may have changed.
    ///
    /// # Errors
    /// As [`parse`](Self::parse).
    pub fn parse_with_operators(
        text: &str,
        operators: &Operators,
        flags: &Flags,
        limits: &Limits,
    ) -> Result<Self, ReadError> {
        let read = |text: &str| one_term(Lexer::new(text, flags, limits), operators);
        read(text).map_err(|error| mistakes::advise(error, text, read))
    }

    /// Whether text holds nothing but layout and comments.
    pub fn is_blank(text: &str) -> bool {
        Lexer::new(text, &Flags::DEFAULT, &Limits::DEFAULT).peek() == Ok(None)
    }
}

fn one_term(mut lexer: Lexer<'_>, operators: &Operators) -> Result<Tree, ReadError> {
    lexer.peek()?;
    lexer.eat("?-");
    let (tree, _) = Parser::new(&mut lexer, operators).term()?;
    match lexer.next(Due::Operand)? {
        (Token::EndOfText, _) => Ok(tree),
        (_, span) => Err(mistakes::after_the_stop(lexer.text(), span)),
    }
}

/// Reads the terms of a Prolog source text, each closed by a `.`. It ends at the first error.
#[derive(Clone, Debug)]
pub struct Clauses<'a>(Option<Lexer<'a>>);

impl<'a> Clauses<'a> {
    /// A reader at the start of `text`.
    pub fn new(text: &'a str, limits: &Limits) -> Self {
        Self::new_with(text, &Flags::DEFAULT, limits)
    }

    /// The same under other flags, as in [`Tree::parse_with`].
    pub fn new_with(text: &'a str, flags: &Flags, limits: &Limits) -> Self {
        Self(Some(Lexer::new(text, flags, limits)))
    }
}

impl Iterator for Clauses<'_> {
    type Item = Result<Tree, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut lexer = self.0.take()?;
        if let Err(error) = lexer.peek().transpose()? {
            return Some(Err(error));
        }
        let (start, operators) = (lexer.clone(), &Operators::of(&lexer.flags));
        Some(match Parser::new(&mut lexer, operators).term() {
            Ok((tree, Ending::Stop)) => {
                self.0 = Some(lexer);
                Ok(tree)
            }
            Ok((_, Ending::EndOfText(span))) => {
                Err(ReadError::syntax("unexpected_end", "this clause lacks its closing `.`", span))
            }
            Err(error) => Err(mistakes::advise(error, start.text(), |mended| {
                Parser::new(&mut start.over(mended), operators).term()
            })),
        })
    }
}

enum Ending {
    Stop,
    EndOfText(Range<usize>),
}

/// A finished term, with the priority of its principal operator.
#[derive(Clone, Copy)]
struct Operand {
    node: NodeId,
    priority: u16,
}

impl From<NodeId> for Operand {
    fn from(node: NodeId) -> Self {
        Self { node, priority: 0 }
    }
}

/// An operator that waits for its right operand. Its name is its text.
struct Waiting {
    operator: Operator,
    left: Option<NodeId>,
    span: Span,
}

/// A bracket that is open, with the heights of the other stacks when it opened.
struct Open<'a> {
    bracket: Bracket<'a>,
    span: Span,
    waiting: usize,
    items: usize,
}

#[derive(PartialEq)]
enum Bracket<'a> {
    Group,
    Arguments(Cow<'a, str>),
    List,
    /// A list after its `|`.
    Tail,
    Braces,
}

impl Bracket<'_> {
    fn closer(&self) -> char {
        match self {
            Self::Group | Self::Arguments(_) => ')',
            Self::List | Self::Tail => ']',
            Self::Braces => '}',
        }
    }
}

struct Parser<'a, 'l> {
    lexer: &'l mut Lexer<'a>,
    operators: &'l Operators,
    builder: Builder<'a>,
    waiting: Vec<Waiting>,
    open: Vec<Open<'a>>,
    /// The finished arguments and elements of the open brackets.
    items: Vec<NodeId>,
}

impl<'a, 'l> Parser<'a, 'l> {
    fn new(lexer: &'l mut Lexer<'a>, operators: &'l Operators) -> Self {
        let (waiting, open, items) = Default::default();
        Self { lexer, operators, builder: Builder::new(), waiting, open, items }
    }

    fn term(mut self) -> Result<(Tree, Ending), ReadError> {
        if self.lexer.text().len() > MAX_TEXT_BYTES {
            return Err(ReadError::too_large(0..0));
        }
        let mut operand = None;
        loop {
            let due = if operand.is_some() { Due::Operator } else { Due::Operand };
            let (token, span) = self.lexer.next(due)?;
            self.check_size(&span)?;
            operand = match (operand, token) {
                (None, token) => self.start_operand(token, span)?.map(Operand::from),
                (Some(last), Token::Stop) => return Ok((self.finish(last, &span)?, Ending::Stop)),
                (Some(last), Token::EndOfText) => {
                    self.builder.tree.open_comment = self.lexer.comment.clone();
                    return Ok((self.finish(last, &span)?, Ending::EndOfText(span)));
                }
                (Some(left), token) => self.after_operand(left, &token, span)?,
            };
        }
    }

    fn check_size(&self, span: &Range<usize>) -> Result<(), ReadError> {
        let nodes = self.builder.node_count() + self.waiting.len();
        if nodes.max(self.open.len()) as u64 > self.lexer.limits.max_nodes() {
            return Err(ReadError::too_large(span.clone()));
        }
        Ok(())
    }

    /// The operand that this token is, or `None` if it only begins one.
    fn start_operand(
        &mut self,
        token: Token<'a>,
        range: Range<usize>,
    ) -> Result<Option<NodeId>, ReadError> {
        let span = Span::new(range.clone());
        let bracket = match token {
            Token::Number(number) => return Ok(Some(self.builder.number(number, span))),
            Token::Variable(name) => return Ok(Some(self.builder.variable(name, span))),
            Token::Name(name) if self.lexer.eat("(") => Bracket::Arguments(name.into()),
            Token::Quoted(name) if self.lexer.eat("(") => Bracket::Arguments(name.into()),
            Token::Name(name) => return self.atom_or_prefix(name, span),
            Token::Quoted(name) => return Ok(Some(self.builder.compound(&name, &[], span))),
            Token::Codes(text) => return self.codes(&text, span).map(Some),
            Token::Punctuation('(') => Bracket::Group,
            Token::Punctuation('[') if self.lexer.peek()? == Some(']') && self.lexer.eat("]") => {
                return Ok(Some(self.builder.compound("[]", &[], span)));
            }
            Token::Punctuation('[') => Bracket::List,
            Token::Punctuation('{') if self.lexer.peek()? == Some('}') && self.lexer.eat("}") => {
                return Ok(Some(self.builder.compound("{}", &[], span)));
            }
            Token::Punctuation('{') => Bracket::Braces,
            Token::Punctuation(_) => return Err(operand_expected(range)),
            Token::Stop | Token::EndOfText => {
                let explanation = "the goal stops where an operand is due";
                return Err(ReadError::syntax("unexpected_end", explanation, range));
            }
        };
        self.open.push(Open {
            bracket,
            span,
            waiting: self.waiting.len(),
            items: self.items.len(),
        });
        Ok(None)
    }

    fn codes(&mut self, text: &str, span: Span) -> Result<NodeId, ReadError> {
        let mut list = self.builder.compound("[]", &[], span);
        for character in text.chars().rev() {
            self.check_size(&span.range())?;
            let code = self.builder.number(u32::from(character).into(), span);
            list = self.builder.compound(".", &[code, list], span);
        }
        Ok(list)
    }

    fn atom_or_prefix(&mut self, name: &str, span: Span) -> Result<Option<NodeId>, ReadError> {
        if !self.operators.contains(name) || self.is_an_atom_here(name)? {
            return Ok(Some(self.builder.compound(name, &[], span)));
        }
        let prefix = self.operators.find(Fixity::Prefix, name);
        let mut operator = prefix.ok_or_else(|| operand_expected(span.range()))?;
        // Lets `2 ** -X` be read, as most engines do.
        let room = self.innermost().map_or(u16::MAX, |outer| outer.operator.right);
        operator.priority = operator.priority.min(room);
        operator.right = operator.right.min(room);
        self.waiting.push(Waiting { operator, left: None, span });
        Ok(None)
    }

    /// A common operator is an atom only where it fills a bracket or an argument by itself, or as in
    /// `mod/2`, so that `1 + * 2` is found out. Any other, such as `table`, is one wherever it can
    /// have no operand.
    fn is_an_atom_here(&mut self, name: &str) -> Result<bool, ReadError> {
        let next = self.lexer.peek()?;
        let is_last = matches!(next, Some(')' | ']' | '}' | ',' | '|'));
        if Operators::DEFAULT.contains(name) {
            let is_first = self.open.last().is_some_and(|it| it.waiting == self.waiting.len());
            return Ok(
                is_first && is_last || next == Some('/') && name.starts_with(char::is_alphabetic)
            );
        }
        let is_prefix = |name| self.operators.find(Fixity::Prefix, name).is_some();
        let mut ahead = self.lexer.clone();
        Ok(match ahead.next(Due::Operand)?.0 {
            _ if is_last || !is_prefix(name) => true,
            Token::Name(next) => {
                self.operators.contains(next) && !is_prefix(next) && !ahead.eat("(")
            }
            token => matches!(token, Token::Stop | Token::EndOfText),
        })
    }

    /// Takes a token that follows an operand. It gives a larger operand, or `None` if one is due.
    fn after_operand(
        &mut self,
        left: Operand,
        token: &Token<'a>,
        span: Range<usize>,
    ) -> Result<Option<Operand>, ReadError> {
        let bracket = self.open.last().map(|open| &open.bracket);
        let text = &self.lexer.text()[span.clone()];
        let may_be_an_operator = match (token, bracket) {
            (&Token::Punctuation(closer @ (')' | ']' | '}')), _) => {
                return self.close(left, closer, span).map(|node| Some(node.into()));
            }
            (Token::Punctuation(','), Some(Bracket::Arguments(_) | Bracket::List)) => {
                self.end_item(left);
                return Ok(None);
            }
            (Token::Punctuation('|'), Some(Bracket::List)) => {
                self.end_item(left);
                if let Some(list) = self.open.last_mut() {
                    list.bracket = Bracket::Tail;
                }
                return Ok(None);
            }
            (Token::Punctuation(',' | '|'), None | Some(Bracket::Group | Bracket::Braces)) => true,
            (token, _) => matches!(token, Token::Name(_)),
        };
        let find = |fixity| Some((fixity, self.operators.find(fixity, text)?));
        let found = find(Fixity::Infix).or_else(|| find(Fixity::Postfix));
        let Some((fixity, operator)) = found.filter(|_| may_be_an_operator) else {
            let left = self.builder.tree.term(left.node);
            return Err(mistakes::operator_expected(self.lexer.text(), left, span));
        };
        let left = self.reduce(left, operator.priority);
        if left.priority > operator.left {
            let explanation =
                format!("`{text}` cannot follow the operator before it; add brackets");
            return Err(ReadError::syntax("operator_clash", explanation, span));
        }
        let span = Span::new(span);
        if fixity == Fixity::Postfix {
            let node = self.builder.compound(text, &[left.node], span);
            return Ok(Some(Operand { node, priority: operator.priority }));
        }
        self.waiting.push(Waiting { operator, left: Some(left.node), span });
        Ok(None)
    }

    /// The last waiting operator inside the innermost bracket.
    fn innermost(&self) -> Option<&Waiting> {
        self.waiting[self.open.last().map_or(0, |open| open.waiting)..].last()
    }

    /// Gives `operand` to each waiting operator that cannot hold one of this priority.
    fn reduce(&mut self, mut operand: Operand, priority: u16) -> Operand {
        while self.innermost().is_some_and(|waiting| waiting.operator.right < priority)
            && let Some(Waiting { operator, left, span }) = self.waiting.pop()
        {
            let name = &self.lexer.text()[span.range()];
            let node = match left {
                Some(left) => self.builder.compound(name, &[left, operand.node], span),
                None => self.builder.compound(name, &[operand.node], span),
            };
            operand = Operand { node, priority: operator.priority };
        }
        operand
    }

    fn end_item(&mut self, last: Operand) {
        let item = self.reduce(last, u16::MAX);
        self.items.push(item.node);
    }

    fn close(
        &mut self,
        last: Operand,
        closer: char,
        at: Range<usize>,
    ) -> Result<NodeId, ReadError> {
        let last = self.reduce(last, u16::MAX).node;
        let Some(Open { bracket, span, items, .. }) =
            self.open.pop_if(|open| open.bracket.closer() == closer)
        else {
            return Err(ReadError::syntax("unbalanced_bracket", "this closes no bracket", at));
        };
        let tail = match bracket {
            Bracket::Group => return Ok(last),
            Bracket::Braces => return Ok(self.builder.compound("{}", &[last], span)),
            Bracket::Arguments(name) => {
                self.items.push(last);
                return Ok(self.builder.compound(
                    &name,
                    self.items.drain(items..).as_slice(),
                    span,
                ));
            }
            Bracket::List => {
                self.items.push(last);
                self.builder.compound("[]", &[], span)
            }
            Bracket::Tail => last,
        };
        let heads = self.items.drain(items..).rev();
        Ok(heads.fold(tail, |tail, head| self.builder.compound(".", &[head, tail], span)))
    }

    fn finish(mut self, last: Operand, at: &Range<usize>) -> Result<Tree, ReadError> {
        if let Some(open) = self.open.last() {
            let explanation =
                format!("the goal stops before this is closed by `{}`", open.bracket.closer());
            return Err(ReadError::syntax("unexpected_end", explanation, open.span.range()));
        }
        self.reduce(last, u16::MAX);
        self.check_size(at).map(|()| self.builder.tree)
    }
}

fn operand_expected(span: Range<usize>) -> ReadError {
    ReadError::syntax("operand_expected", "an operand is missing before this", span)
}
