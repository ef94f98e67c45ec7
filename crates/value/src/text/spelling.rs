//! The spelling of characters and atoms, which literals, errors and the reader share.

use core::fmt::{self, Display, Write};

/// The character that an escape stands for, and the escape's length. `text` follows the backslash.
pub fn escape(text: &str) -> Option<(char, usize)> {
    let character = match text.chars().next()? {
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1b',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        's' => ' ',
        't' => '\t',
        'v' => '\x0b',
        quoted @ ('\\' | '\'' | '"' | '`') => quoted,
        'x' => return numeric(&text[1..], 16).map(|(character, length)| (character, length + 1)),
        _ => return numeric(text, 8),
    };
    Some((character, 1))
}

/// Digits closed by a backslash.
fn numeric(text: &str, radix: u32) -> Option<(char, usize)> {
    let length = text.find(|c: char| !c.is_digit(radix))?;
    let code = u32::from_str_radix(&text[..length], radix).ok()?;
    text[length..].starts_with('\\').then_some((char::from_u32(code)?, length + 1))
}

/// Whether the character is one of those that atoms like `=..` are made of.
pub fn is_symbol_character(character: char) -> bool {
    "+-*/\\^<>=~:.?@#&$".contains(character)
}

/// An atom as it must be written to read back, on one line.
pub fn quote(atom: &str) -> impl Display {
    let is_word = atom.starts_with(|c: char| c.is_alphabetic() && !c.is_uppercase() && c != 'π')
        && atom.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_symbol = !matches!(atom, "" | ".")
        && !atom.starts_with("/*")
        && atom.chars().all(is_symbol_character);
    fmt::from_fn(move |f| {
        if is_word || is_symbol || matches!(atom, "[]" | "!" | ";") {
            return f.write_str(atom);
        }
        f.write_char('\'')?;
        for character in atom.chars() {
            match character {
                '\'' | '\\' => write!(f, "\\{character}")?,
                _ if character.is_control() || character == char::REPLACEMENT_CHARACTER => {
                    write!(f, "\\x{:x}\\", u32::from(character))?
                }
                _ => f.write_char(character)?,
            }
        }
        f.write_char('\'')
    })
}
