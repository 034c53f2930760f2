//! A file's bytes, seen through a window that slides along it.
//!
//! A model's file is often larger than its mesh, so the readers never hold all of it.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;

use crate::Limits;
use crate::error::{Error, Location, Result};

/// Large enough to make system calls rare, and small enough to stay in the cache.
const WINDOW: usize = 64 << 10;

pub(crate) trait Source: Read + Seek {}

impl<T: Read + Seek> Source for T {}

/// A sequence of bytes of known length, read from front to back.
pub(crate) struct Input<'a> {
    source: Box<dyn Source + 'a>,
    length: u64,
    window: Vec<u8>,
    /// Where the window begins in the source.
    window_offset: u64,
    /// How much of the window has been taken.
    taken: usize,
}

impl<'a> Input<'a> {
    pub(crate) fn open(path: &Path, limits: &Limits) -> Result<Self> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_file() {
            return Self::new(Box::new(file), metadata.len());
        }
        Self::from_stream(&mut { file }, limits)
    }

    /// A pipe's length is known only once it has been read.
    pub(crate) fn from_stream(stream: &mut dyn Read, limits: &Limits) -> Result<Self> {
        let mut bytes = Vec::new();
        stream.take(limits.unpacked_bytes().saturating_add(1)).read_to_end(&mut bytes)?;
        limits.check_unpacked_bytes(bytes.len() as u64)?;
        Self::from_bytes(bytes)
    }

    pub(crate) fn from_bytes(bytes: impl Into<Cow<'a, [u8]>>) -> Result<Self> {
        let bytes = bytes.into();
        let length = bytes.len() as u64;
        Self::new(Box::new(Cursor::new(bytes)), length)
    }

    fn new(source: Box<dyn Source + 'a>, length: u64) -> Result<Self> {
        let mut input = Self { source, length, window: Vec::new(), window_offset: 0, taken: 0 };
        input.read_more()?;
        Ok(input)
    }

    pub(crate) fn offset(&self) -> u64 {
        self.window_offset + self.taken as u64
    }

    pub(crate) fn remaining(&self) -> u64 {
        self.length.saturating_sub(self.offset())
    }

    /// The next bytes, as far as they have been read. At first that is the file's head.
    #[inline]
    pub(crate) fn peek(&self) -> &[u8] {
        &self.window[self.taken..]
    }

    /// Lengthens what [`peek`](Self::peek) shows, or returns `false` at the end of the file.
    #[cold]
    pub(crate) fn read_more(&mut self) -> io::Result<bool> {
        self.window.drain(..self.taken);
        self.window_offset += self.taken as u64;
        self.taken = 0;
        // Doubling keeps the search for the end of a very long line linear.
        let wanted = WINDOW.max(self.window.len());
        self.window.reserve(wanted);
        Ok(self.source.by_ref().take(wanted as u64).read_to_end(&mut self.window)? > 0)
    }

    /// Takes bytes that [`peek`](Self::peek) has shown.
    #[inline]
    pub(crate) fn take_peeked(&mut self, count: usize) -> &[u8] {
        self.taken += count;
        &self.window[self.taken - count..self.taken]
    }

    #[inline]
    pub(crate) fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        loop {
            if let Some(&bytes) = self.peek().first_chunk() {
                self.taken += N;
                return Ok(bytes);
            }
            self.insist_on_more()?;
        }
    }

    pub(crate) fn take_many(&mut self, count: usize) -> Result<&[u8]> {
        while self.peek().len() < count {
            self.insist_on_more()?;
        }
        Ok(self.take_peeked(count))
    }

    #[cold]
    fn insist_on_more(&mut self) -> Result<()> {
        if self.read_more()? {
            return Ok(());
        }
        Err(Error::truncated("the file ends before its data do").at(Location::Offset(self.length)))
    }

    /// Everything that has not been taken.
    pub(crate) fn into_bytes(mut self) -> Result<Vec<u8>> {
        self.window.drain(..self.taken);
        self.source.read_to_end(&mut self.window)?;
        Ok(self.window)
    }

    /// The same file, from its start.
    pub(crate) fn rewound(self) -> Result<Self> {
        let length = self.length;
        Self::new(self.into_source()?, length)
    }

    /// The whole file, for a reader that jumps about in it.
    pub(crate) fn into_source(mut self) -> Result<Box<dyn Source + 'a>> {
        self.source.rewind()?;
        Ok(self.source)
    }
}
