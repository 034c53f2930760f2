//! Unpacks a deflated part as it is read, with the inflater that the PNG decoder has too.

use std::io::{self, BufRead, BufReader, Chain, Read};

use fdeflate::Decompressor;

/// So far back can the data refer.
const HISTORY: usize = 32 << 10;
/// So much is unpacked at a time.
const STEP: usize = 128 << 10;

/// The inflater expects zlib's wrapping, which a ZIP archive leaves out. The sum is not checked.
const ZLIB_HEADER: Wrapping = &[0x78, 0x01];
const ZLIB_SUM: Wrapping = &[0; 4];

type Wrapping = &'static [u8];

pub(super) struct Inflater<R> {
    packed: BufReader<Chain<Chain<Wrapping, R>, Wrapping>>,
    state: Box<Decompressor>,
    window: Vec<u8>,
    /// How much of the window has been unpacked, and how much of that handed on.
    filled: usize,
    taken: usize,
}

impl<R: Read> Inflater<R> {
    pub(super) fn new(packed: R) -> Self {
        let wrapped = ZLIB_HEADER.chain(packed).chain(ZLIB_SUM);
        let mut state = Box::new(Decompressor::new());
        state.ignore_adler32();
        Self {
            packed: BufReader::with_capacity(HISTORY, wrapped),
            state,
            window: vec![0; HISTORY + STEP],
            filled: 0,
            taken: 0,
        }
    }

    fn unpack_more(&mut self) -> io::Result<()> {
        if self.filled == self.window.len() {
            self.window.copy_within(STEP.., 0);
            self.filled = HISTORY;
            self.taken = HISTORY;
        }
        let packed = self.packed.fill_buf()?;
        let outcome = self.state.read(packed, &mut self.window, self.filled, packed.is_empty());
        let (used, made) = outcome.map_err(|_| io::Error::other("corrupt deflate stream"))?;
        self.packed.consume(used);
        self.filled += made;
        Ok(())
    }
}

impl<R: Read> Read for Inflater<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        while self.taken == self.filled && !self.state.is_done() {
            self.unpack_more()?;
        }
        let count = (&self.window[self.taken..self.filled]).read(room)?;
        self.taken += count;
        Ok(count)
    }
}
