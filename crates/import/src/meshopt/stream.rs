//! What the codecs share: how a stream begins, its numbers, and what can be wrong with it.

pub(super) type Result<T> = std::result::Result<T, Fault>;

/// Why a stream cannot be decoded.
#[derive(Debug)]
pub(crate) struct Fault(pub(crate) &'static str);

impl Fault {
    pub(super) const STREAM: Self = Self("invalid encoded stream");
    pub(super) const VERSION: Self = Self("unsupported stream version");
    pub(super) const LAYOUT: Self = Self("invalid vertex layout");
    pub(super) const TOPOLOGY: Self = Self("invalid triangle topology");
    pub(super) const PARAMETER: Self = Self("invalid parameter");
    pub(super) const NOT_FINITE: Self = Self("non-finite geometry or calculation");
    pub(super) const MEMORY: Self = Self("allocation failed");
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Version {
    Zero,
    One,
}

/// The bytes that are still to be read.
pub(super) struct Stream<'s>(pub(super) &'s [u8]);

impl<'s> Stream<'s> {
    /// The first byte has the codec's `mark` in its high half, and the version in its low half.
    pub(super) fn open(bytes: &'s [u8], mark: u8) -> Result<(Self, Version)> {
        let mut stream = Self(bytes);
        match stream.byte()? ^ mark << 4 {
            0 => Ok((stream, Version::Zero)),
            1 => Ok((stream, Version::One)),
            2..16 => Err(Fault::VERSION),
            _ => Err(Fault::STREAM),
        }
    }

    #[inline]
    pub(super) fn byte(&mut self) -> Result<u8> {
        self.0.split_off_first().copied().ok_or(Fault::STREAM)
    }

    #[inline]
    pub(super) fn take(&mut self, count: usize) -> Result<&'s [u8]> {
        self.0.split_off(..count).ok_or(Fault::STREAM)
    }

    pub(super) fn take_from_end(&mut self, count: usize) -> Result<&'s [u8]> {
        let start = self.0.len().checked_sub(count).ok_or(Fault::STREAM)?;
        self.0.split_off(start..).ok_or(Fault::STREAM)
    }

    /// Up to five bytes of seven bits each, the lowest first. The eighth bit says that another follows.
    #[inline]
    pub(super) fn varint(&mut self) -> Result<u32> {
        let mut value = 0;
        for place in 0..5 {
            let byte = self.byte()?;
            value |= u32::from(byte & 0x7f) << (7 * place);
            if byte < 0x80 {
                break;
            }
        }
        Ok(value)
    }

    /// A sound stream is used up exactly.
    pub(super) fn finish(self) -> Result<()> {
        if self.0.is_empty() { Ok(()) } else { Err(Fault::STREAM) }
    }
}
