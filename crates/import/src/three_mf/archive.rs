//! The files in a ZIP archive, by number.
//!
//! The `zip` crate (9) is not used. With what it cannot do without, it takes about ten times as long to
//! compile as `rawzip`.

use std::cell::RefCell;
use std::io::{self, Read, SeekFrom};

use rawzip::extra_fields::ExtraFieldId;
use rawzip::{
    CompressionMethod, ReaderAt, ZipArchive, ZipArchiveEntryWayfinder, ZipFileHeaderRecord,
    ZipLocator, ZipReader,
};

use super::inflate::Inflater;
use crate::input::Source;

/// A file's name, extra fields and comment can each fill 64 KiB.
const LONGEST_RECORD: usize = 3 << 16;

pub(super) struct Archive<'a> {
    zip: ZipArchive<Seeker<'a>>,
    pub(super) files: Vec<File>,
}

pub(super) struct File {
    pub(super) name: String,
    /// As the directory claims it.
    pub(super) size: u64,
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    is_encrypted: bool,
    sum: u32,
}

impl<'a> Archive<'a> {
    pub(super) fn open(mut source: Box<dyn Source + 'a>) -> Result<Self, rawzip::Error> {
        let length = source.seek(SeekFrom::End(0))?;
        let mut buffer = vec![0; LONGEST_RECORD];
        let zip = ZipLocator::new()
            .max_search_space(length)
            .locate_in_reader(Seeker(RefCell::new(source)), &mut buffer, length)
            .map_err(|(_, error)| error)?;
        let mut files = Vec::new();
        let mut records = zip.entries(&mut buffer);
        while let Some(record) = records.next_entry()? {
            files.push(File {
                name: name(&record),
                size: record.uncompressed_size_hint(),
                place: record.wayfinder(),
                method: record.compression_method(),
                is_encrypted: record.flags().is_encrypted(),
                sum: record.crc32(),
            });
        }
        Ok(Self { zip, files })
    }

    /// A file's bytes, whose sum is checked at their end.
    pub(super) fn unpack(&self, file: &File) -> io::Result<Checked<'_, 'a>> {
        if file.is_encrypted {
            return Err(io::Error::other("it is encrypted"));
        }
        let packed = self.zip.get_entry(file.place).map_err(io::Error::other)?.reader();
        let bytes = match file.method {
            CompressionMethod::STORE => Bytes::Stored(packed),
            CompressionMethod::DEFLATE => Bytes::Deflated(Inflater::new(packed)),
            other => return Err(io::Error::other(format!("the method {other} is not read"))),
        };
        Ok(Checked {
            bytes,
            allowance: file.size,
            sum: crc32fast::Hasher::new(),
            promised_sum: file.sum,
        })
    }
}

/// The name in Unicode, if the record has that too, or else in UTF-8 or the code page of MS-DOS.
fn name(record: &ZipFileHeaderRecord<'_>) -> String {
    const UPPER_HALF_OF_DOS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                                     └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";
    let path = record.file_path();
    let mut name = path.as_bytes();
    for (id, field) in record.extra_fields() {
        // It has a version, and the sum of the name that it stands for.
        if let (ExtraFieldId::INFO_ZIP_UNICODE_PATH, [_, a, b, c, d, unicode @ ..]) = (id, field)
            && crc32fast::hash(name).to_le_bytes() == [*a, *b, *c, *d]
        {
            name = unicode;
        }
    }
    let of_dos = |&byte: &u8| match byte.checked_sub(0x80) {
        Some(place) => UPPER_HALF_OF_DOS.chars().nth(place.into()),
        None => Some(char::from(byte)),
    };
    str::from_utf8(name).map_or_else(|_| name.iter().filter_map(of_dos).collect(), str::to_owned)
}

struct Seeker<'a>(RefCell<Box<dyn Source + 'a>>);

impl ReaderAt for Seeker<'_> {
    fn read_at(&self, room: &mut [u8], offset: u64) -> io::Result<usize> {
        let mut source = self.0.borrow_mut();
        source.seek(SeekFrom::Start(offset))?;
        source.read(room)
    }
}

enum Bytes<R> {
    Stored(R),
    Deflated(Inflater<R>),
}

pub(super) struct Checked<'z, 'a> {
    bytes: Bytes<ZipReader<&'z Seeker<'a>>>,
    /// What is left of the claimed size, which alone has been held against the limits.
    allowance: u64,
    sum: crc32fast::Hasher,
    promised_sum: u32,
}

impl Read for Checked<'_, '_> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let count = match &mut self.bytes {
            Bytes::Stored(bytes) => bytes.read(room)?,
            Bytes::Deflated(bytes) => bytes.read(room)?,
        };
        let left = self.allowance.checked_sub(count as u64);
        self.allowance = left.ok_or_else(|| io::Error::other("it is longer than it claims"))?;
        self.sum.update(&room[..count]);
        if count == 0 && !room.is_empty() && self.sum.clone().finalize() != self.promised_sum {
            return Err(io::Error::other("Invalid checksum"));
        }
        Ok(count)
    }
}
