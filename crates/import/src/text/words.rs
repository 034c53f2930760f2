//! Splits a line into words.

use hither_geometry::glam::DVec3;

use super::number;
use crate::error::{Error, Result};

/// The words of a line, up to any that begins a comment with `#`.
#[derive(Clone)]
pub(crate) struct Words<'a> {
    /// Begins with a word or a comment, or is empty.
    rest: &'a [u8],
}

impl<'a> Words<'a> {
    #[inline]
    pub(crate) fn new(line: &'a [u8]) -> Self {
        let start = line.iter().position(|&byte| !is_space(byte)).unwrap_or(line.len());
        Self { rest: &line[start..] }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        matches!(self.rest, [] | [b'#', ..])
    }

    #[inline]
    pub(crate) fn keyword(&mut self) -> Option<Keyword> {
        self.next().map(Keyword::new)
    }

    #[inline]
    pub(crate) fn real(&mut self) -> Result<f64> {
        // Parsing finds the end of an ordinary number, which saves a pass over its digits.
        if let Some((value, length)) = number::leading_real(self.rest)
            && self.rest.get(length).is_none_or(|&byte| is_space(byte))
        {
            *self = Self::new(&self.rest[length..]);
            return Ok(value);
        }
        number::real(self.expect_number()?)
    }

    #[inline]
    pub(crate) fn integer(&mut self) -> Result<i64> {
        number::integer(self.expect_number()?)
    }

    #[inline]
    pub(crate) fn vector(&mut self) -> Result<DVec3> {
        Ok(DVec3::new(self.real()?, self.real()?, self.real()?))
    }

    /// The bytes that have not been taken.
    #[inline]
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// What follows the first few bytes of the next word.
    pub(crate) fn after(self, length: usize) -> Self {
        Self::new(&self.rest[length..])
    }

    /// The rest of the line as one name, with the spaces in it. Here only a `#` on its own begins
    /// a comment, because 3ds Max gives names such as `Material #25`.
    pub(crate) fn name(self) -> String {
        let words = self.rest.split(|&byte| is_space(byte)).take_while(|&word| word != b"#");
        let length: usize = words.map(|word| word.len() + 1).sum();
        let name = super::decode(&self.rest[..length.min(self.rest.len())]);
        name.trim_end_matches(|character| character <= ' ').to_owned()
    }

    #[inline]
    fn expect_number(&mut self) -> Result<&'a [u8]> {
        self.next().ok_or_else(|| Error::malformed("the line has too few numbers"))
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        if self.is_empty() {
            return None;
        }
        let length = self.rest.iter().position(|&byte| is_space(byte)).unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(length);
        *self = Self::new(rest);
        Some(word)
    }
}

/// Control characters count, for files that are padded with NUL or end in Ctrl-Z.
#[inline]
fn is_space(byte: u8) -> bool {
    byte <= b' '
}

/// The start of a word in lower case, for matching without allocating.
pub(crate) struct Keyword {
    letters: [u8; Self::CAPACITY],
    length: usize,
}

impl Keyword {
    /// Longer than any keyword, so that a word that is cut short matches none.
    const CAPACITY: usize = 24;

    #[inline]
    pub(crate) fn new(word: &[u8]) -> Self {
        let mut letters = [0; Self::CAPACITY];
        for (letter, byte) in letters.iter_mut().zip(word) {
            *letter = byte.to_ascii_lowercase();
        }
        Self { letters, length: word.len().min(Self::CAPACITY) }
    }

    #[inline]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.letters[..self.length]
    }
}
