//! One row of a table, read from text or from binary.

use super::header::{Element, Scalar};
use crate::error::{Error, Location, Result};
use crate::input::Input;
use crate::text::{Lines, Words};

/// The columns whose lists are kept.
#[derive(Clone, Copy, Default)]
pub(super) struct Lists {
    pub(super) indices: Option<usize>,
    pub(super) coordinates: Option<usize>,
}

/// A row, in buffers that serve a whole table.
pub(super) struct Record<'e> {
    element: &'e Element,
    kept: Lists,
    /// The value in each column that is not a list.
    pub(super) values: Vec<f64>,
    pub(super) indices: Vec<i64>,
    pub(super) coordinates: Vec<f64>,
    /// Whether a row has had more values than there are columns.
    pub(super) has_surplus: bool,
}

impl<'e> Record<'e> {
    pub(super) fn new(element: &'e Element, kept: Lists) -> Self {
        let values = vec![0.0; element.properties.len()];
        Self {
            element,
            kept,
            values,
            indices: Vec::new(),
            coordinates: Vec::new(),
            has_surplus: false,
        }
    }

    #[inline]
    fn fill(&mut self, source: &mut impl Values) -> Result<()> {
        self.indices.clear();
        self.coordinates.clear();
        for (column, property) in self.element.properties.iter().enumerate() {
            let Some(length) = property.length else {
                self.values[column] = source.real(property.value)?;
                continue;
            };
            let length = u64::try_from(source.integer(length)?)
                .map_err(|_| Error::malformed("a list's length is negative"))?;
            for _ in 0..length {
                if self.kept.indices == Some(column) {
                    self.indices.push(source.integer(property.value)?);
                } else if self.kept.coordinates == Some(column) {
                    self.coordinates.push(source.real(property.value)?);
                } else {
                    source.real(property.value)?;
                }
            }
        }
        Ok(())
    }
}

/// The body of a file.
pub(super) trait Records {
    fn read(&mut self, record: &mut Record<'_>) -> Result<()>;
    /// Where the latest record is.
    fn location(&self) -> Location;
    fn is_at_end(&mut self) -> Result<bool>;
}

trait Values {
    fn real(&mut self, scalar: Scalar) -> Result<f64>;
    fn integer(&mut self, scalar: Scalar) -> Result<i64>;
}

/// A record to a line, so that a missing value cannot shift all that follow.
pub(super) struct TextRecords<'a>(pub(super) Lines<'a>);

impl Records for TextRecords<'_> {
    #[inline]
    fn read(&mut self, record: &mut Record<'_>) -> Result<()> {
        let ended = || Error::truncated("the file has fewer lines than its header promises");
        let mut words = self.0.next_words()?.ok_or_else(ended)?;
        record.fill(&mut words)?;
        record.has_surplus |= !words.is_empty();
        Ok(())
    }

    fn location(&self) -> Location {
        self.0.location()
    }

    fn is_at_end(&mut self) -> Result<bool> {
        Ok(self.0.next_words()?.is_none())
    }
}

impl Values for Words<'_> {
    #[inline]
    fn real(&mut self, _: Scalar) -> Result<f64> {
        Words::real(self)
    }

    #[inline]
    fn integer(&mut self, _: Scalar) -> Result<i64> {
        Words::integer(self)
    }
}

pub(super) struct BinaryRecords<'a, const BIG_ENDIAN: bool>(pub(super) Input<'a>);

impl<const BIG_ENDIAN: bool> BinaryRecords<'_, BIG_ENDIAN> {
    #[inline]
    fn little_endian<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = self.0.take()?;
        if BIG_ENDIAN {
            bytes.reverse();
        }
        Ok(bytes)
    }
}

impl<const BIG_ENDIAN: bool> Records for BinaryRecords<'_, BIG_ENDIAN> {
    #[inline]
    fn read(&mut self, record: &mut Record<'_>) -> Result<()> {
        record.fill(self)
    }

    fn location(&self) -> Location {
        Location::Offset(self.0.offset())
    }

    fn is_at_end(&mut self) -> Result<bool> {
        Ok(self.0.remaining() <= "\r\n".len() as u64)
    }
}

impl<const BIG_ENDIAN: bool> Values for BinaryRecords<'_, BIG_ENDIAN> {
    #[inline(always)]
    fn real(&mut self, scalar: Scalar) -> Result<f64> {
        Ok(match scalar {
            Scalar::F32 => f32::from_le_bytes(self.little_endian()?).into(),
            Scalar::F64 => f64::from_le_bytes(self.little_endian()?),
            _ => self.integer(scalar)? as f64,
        })
    }

    #[inline(always)]
    fn integer(&mut self, scalar: Scalar) -> Result<i64> {
        Ok(match scalar {
            Scalar::I8 => i8::from_le_bytes(self.little_endian()?).into(),
            Scalar::U8 => u8::from_le_bytes(self.little_endian()?).into(),
            Scalar::I16 => i16::from_le_bytes(self.little_endian()?).into(),
            Scalar::U16 => u16::from_le_bytes(self.little_endian()?).into(),
            Scalar::I32 => i32::from_le_bytes(self.little_endian()?).into(),
            Scalar::U32 => u32::from_le_bytes(self.little_endian()?).into(),
            Scalar::I64 | Scalar::U64 => i64::from_le_bytes(self.little_endian()?),
            Scalar::F32 => whole(f32::from_le_bytes(self.little_endian()?).into())?,
            Scalar::F64 => whole(f64::from_le_bytes(self.little_endian()?))?,
        })
    }
}

fn whole(value: f64) -> Result<i64> {
    let error = || Error::malformed(format!("{value:?} is not a whole number"));
    (value.fract() == 0.0).then_some(value as i64).ok_or_else(error)
}
