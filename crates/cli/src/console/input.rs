//! Bytes to lines of text, however the file was saved.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

pub const MAX_LINE_BYTES: usize = 64 << 20;

pub enum Line<'a> {
    Text(Cow<'a, str>),
    /// A line of over [`MAX_LINE_BYTES`], which was skipped without being held.
    TooLong,
}

/// Lines that end in LF, CRLF, CR or the end of the input.
pub struct Lines<'a> {
    source: BufReader<Box<dyn Read + 'a>>,
    line: Vec<u8>,
    after_carriage_return: bool,
}

impl<'a> Lines<'a> {
    pub fn new(mut source: impl Read + 'a) -> io::Result<Self> {
        let mut start = Vec::new();
        source.by_ref().take(2).read_to_end(&mut start)?;
        let encoding = utf16(&start);
        let source = Cursor::new(start).chain(source);
        let source: Box<dyn Read> = match encoding {
            Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(source)),
            None => Box::new(source),
        };
        let source = BufReader::with_capacity(1 << 16, source);
        Ok(Self { source, line: Vec::new(), after_carriage_return: false })
    }

    /// Whether the next line needs more input than has been read.
    pub fn may_wait(&self) -> bool {
        // The first byte may be the rest of a CRLF, which ends no line.
        line_end(self.source.buffer().get(1..).unwrap_or_default()).is_none()
    }

    pub fn next_line(&mut self) -> io::Result<Option<Line<'_>>> {
        self.line.clear();
        let mut length = 0;
        loop {
            let buffer = match self.source.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Ok([]) if length == 0 => return Ok(None),
                Ok([]) => break,
                other => other?,
            };
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.source.consume(1);
                continue;
            }
            let end = line_end(buffer);
            let piece = &buffer[..end.unwrap_or(buffer.len())];
            length += piece.len();
            if length <= MAX_LINE_BYTES {
                self.line.extend_from_slice(piece);
            }
            self.after_carriage_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = piece.len() + usize::from(end.is_some());
            self.source.consume(used);
            if end.is_some() {
                break;
            }
        }
        Ok(Some(if length > MAX_LINE_BYTES {
            Line::TooLong
        } else {
            Line::Text(decode(&self.line))
        }))
    }
}

fn line_end(bytes: &[u8]) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', bytes)
}

/// Knows UTF-16 by its byte-order mark, or by the zero byte in its first character.
fn utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xff, 0xfe] | [1..=0x7f, 0] => Some(UTF_16LE),
        [0xfe, 0xff] | [0, 1..=0x7f] => Some(UTF_16BE),
        _ => None,
    }
}

/// Reads UTF-8. Of other bytes it takes only those that the Windows code pages agree on, and
/// replaces the rest, which the reader then accepts in comments alone.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let legacy = |byte: &u8| match byte {
        0xa0 => '\u{a0}',
        0x96 => '–',
        0x97 => '—',
        _ => char::REPLACEMENT_CHARACTER,
    };
    let chunks = bytes.utf8_chunks();
    chunks
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(legacy)))
        .collect()
}
