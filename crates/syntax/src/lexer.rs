//! Text to tokens.

use alloc::format;
use alloc::string::String;
use core::iter;
use core::ops::Range;

use wamalu_value::text::{self, is_symbol_character};
use wamalu_value::{Flags, Limits, Number};

use crate::{ReadError, mistakes};

pub(crate) enum Token<'a> {
    Number(Number),
    Variable(&'a str),
    Name(&'a str),
    /// A name that is never an operator.
    Quoted(String),
    /// Text in double quotes or back quotes, which is a list of codes.
    Codes(String),
    /// One of `( ) [ ] { } , |`.
    Punctuation(char),
    /// A closing `.`.
    Stop,
    EndOfText,
}

/// What the parser waits for, which decides whether `-1` is one token or two.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Due {
    Operand,
    Operator,
}

#[derive(Clone, Debug)]
pub(crate) struct Lexer<'a> {
    text: &'a str,
    position: usize,
    pub(crate) flags: Flags,
    pub(crate) limits: Limits,
    /// The first `%` comment between the last two tokens.
    pub(crate) comment: Option<Range<usize>>,
    /// For each kind of quote, where the last search for a closing one gave up.
    unclosed_until: [usize; 3],
}

/// A token or the reason why the text is none, and how many bytes it takes either way.
type Scanned<'a> = (Result<Token<'a>, ReadError>, usize);

/// Each token of a text, after the byte at which it starts. Layout and comments are left out.
///
/// What the reader would refuse is a token too, so a tool can find the end of a faulty clause. A
/// comment that is never closed is the last token.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut lexer = Lexer::new(text, &Flags::DEFAULT, &Limits::DEFAULT);
    iter::from_fn(move || {
        let length = match lexer.peek() {
            Ok(first) => lexer.scan(first?, Due::Operator).1,
            Err(_) => lexer.rest().len(),
        };
        let span = lexer.span(length);
        lexer.position = span.end;
        Some((span.start, &text[span]))
    })
}

/// Byte-order marks and zero-width spaces, left by editors and by pasting, count as well.
fn is_layout(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

fn length_while(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accept(c)).unwrap_or(text.len())
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(text: &'a str, flags: &Flags, limits: &Limits) -> Self {
        Self {
            text,
            position: 0,
            flags: *flags,
            limits: *limits,
            comment: None,
            unclosed_until: [0; 3],
        }
    }

    /// At the same place in another text, which is the same up to there.
    pub(crate) fn over<'b>(&self, text: &'b str) -> Lexer<'b> {
        Lexer { position: self.position, ..Lexer::new(text, &self.flags, &self.limits) }
    }

    pub(crate) fn text(&self) -> &'a str {
        self.text
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn span(&self, length: usize) -> Range<usize> {
        self.position..self.position + length
    }

    /// Takes `prefix` if it comes next, with no layout before it.
    pub(crate) fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    /// The next character that is not layout or comment.
    pub(crate) fn peek(&mut self) -> Result<Option<char>, ReadError> {
        loop {
            self.position += length_while(self.rest(), is_layout);
            let rest = self.rest();
            self.position += if rest.starts_with('%') {
                let length = length_while(rest, |c| c != '\n' && c != '\r');
                self.comment.get_or_insert(self.position..self.position + length);
                length
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let unclosed = || {
                    ReadError::syntax(
                        "unclosed_comment",
                        "this comment lacks its `*/`",
                        self.span(2),
                    )
                };
                comment.find("*/").ok_or_else(unclosed)? + 4
            } else {
                return Ok(rest.chars().next());
            };
        }
    }

    pub(crate) fn next(&mut self, due: Due) -> Result<(Token<'a>, Range<usize>), ReadError> {
        self.comment = None;
        let end_of_last = self.span(0);
        let Some(first) = self.peek()? else { return Ok((Token::EndOfText, end_of_last)) };
        let (token, length) = self.scan(first, due);
        let (token, span) = (token?, self.span(length));
        // Undecodable bytes may stand in a comment, but must not pass for a character's code.
        if self.rest()[..length].contains(char::REPLACEMENT_CHARACTER) {
            return Err(mistakes::stray_character(char::REPLACEMENT_CHARACTER, span));
        }
        self.position = span.end;
        Ok((token, span))
    }

    fn scan(&mut self, first: char, due: Due) -> Scanned<'a> {
        let rest = self.rest();
        let word = || &rest[..length_while(rest, |c| c.is_alphanumeric() || c == '_')];
        match first {
            '0'..='9' => self.number(),
            '-' if due == Due::Operand && starts_with_digit(&rest[1..]) => self.number(),
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => (Ok(Token::Punctuation(first)), 1),
            '!' | ';' => (Ok(Token::Name(&rest[..1])), 1),
            '\'' => self.quoted(first, Token::Quoted),
            '"' | '`' => self.quoted(first, Token::Codes),
            _ if first == '_' || first.is_uppercase() && first.is_alphabetic() => {
                (Ok(Token::Variable(word())), word().len())
            }
            _ if first.is_alphabetic() && first != 'π' => (Ok(Token::Name(word())), word().len()),
            _ if is_symbol_character(first) => self.symbols(),
            _ => {
                let length = first.len_utf8();
                (Err(mistakes::stray_character(first, self.span(length))), length)
            }
        }
    }

    fn number(&self) -> Scanned<'a> {
        let rest = self.rest();
        let cause = match text::scan_with(rest, &self.flags, &self.limits) {
            Ok((number, length)) => return (Ok(Token::Number(number)), length),
            Err(cause) => cause,
        };
        let length = match rest.strip_prefix("0'") {
            Some(code) => 2 + code.chars().next().map_or(0, char::len_utf8),
            None => {
                let length = 1 + length_while(&rest[1..], |c| c.is_alphanumeric() || c == '.');
                // A last point closes the clause.
                rest[..length].trim_end_matches('.').len()
            }
        };
        (Err(ReadError::literal(cause, self.span(length))), length)
    }

    fn symbols(&self) -> Scanned<'a> {
        let (name, after) = self.rest().split_at(length_while(self.rest(), is_symbol_character));
        if name.ends_with('.') && !name.ends_with("..") && starts_with_digit(after) {
            let point = self.position + name.len() - 1;
            return (Err(mistakes::bare_point(point..point + 2)), name.len());
        }
        let stops = name == "." && after.chars().next().is_none_or(|c| is_layout(c) || c == '%');
        (Ok(if stops { Token::Stop } else { Token::Name(name) }), name.len())
    }

    /// Goes on to the closing quote after a fault. A quote that is never closed stands alone, so
    /// that it cannot swallow the clauses after it.
    fn quoted(&mut self, quote: char, token: fn(String) -> Token<'a>) -> Scanned<'a> {
        let (kind, opening) = ("'\"`".find(quote).unwrap_or(0), self.span(1));
        let unclosed = || {
            let explanation = format!("this quoted text lacks its closing {quote}");
            ReadError::syntax("unclosed_quote", explanation, opening.clone())
        };
        let (mut name, mut fault, mut read) = (String::new(), None, 1);
        loop {
            let rest = &self.rest()[read..];
            let at = self.position + read;
            let (character, length) = match rest.chars().next() {
                Some(first) if first == quote && rest[1..].starts_with(quote) => (quote, 2),
                Some(first) if first == quote => {
                    return (fault.map_or(Ok(token(name)), Err), read + 1);
                }
                // From here it would repeat an earlier search, once for each escaped quote in that.
                _ if at < self.unclosed_until[kind] => return (Err(unclosed()), 1),
                Some('\\') if let Some((character, length)) = text::escape(&rest[1..]) => {
                    (character, length + 1)
                }
                Some('\\') => {
                    fault.get_or_insert_with(|| {
                        ReadError::syntax(
                            "illegal_escape",
                            "this is no escape sequence",
                            at..at + 1,
                        )
                    });
                    ('\\', 1 + rest[1..].chars().next().map_or(0, char::len_utf8))
                }
                // Some Prologs let a string run over several lines.
                Some(end @ ('\n' | '\r')) if quote != '\'' => {
                    fault.get_or_insert_with(unclosed);
                    (end, 1)
                }
                None | Some('\n' | '\r') => {
                    self.unclosed_until[kind] = at;
                    return (Err(fault.unwrap_or_else(unclosed)), 1);
                }
                Some(character) => (character, character.len_utf8()),
            };
            name.push(character);
            read += length;
        }
    }
}
