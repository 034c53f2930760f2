//! The header, which lists the tables ("elements") and their columns ("properties").

use crate::error::{Error, Result};
use crate::text::{Keyword, Lines, Words, decode, quoted};

pub(super) struct Header {
    pub(super) encoding: Encoding,
    pub(super) elements: Vec<Element>,
    /// The names of the textures, which comments give.
    pub(super) texture_files: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

pub(super) struct Element {
    /// In lower case.
    pub(super) name: String,
    pub(super) count: u64,
    pub(super) properties: Vec<Property>,
}

pub(super) struct Property {
    /// In lower case.
    pub(super) name: String,
    pub(super) value: Scalar,
    /// For a list, the type of the length that comes before its values.
    pub(super) length: Option<Scalar>,
}

#[derive(Clone, Copy)]
pub(super) enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Header {
    pub(super) fn read(lines: &mut Lines<'_>) -> Result<Self> {
        let magic = lines.next_words()?.and_then(|mut words| words.keyword());
        if magic.is_none_or(|magic| magic.as_bytes() != b"ply") {
            return Err(Error::malformed("the file does not begin with \"ply\""));
        }
        let (mut encoding, mut elements) = (None, Vec::<Element>::new());
        let mut texture_files = Vec::new();
        while let Some(mut words) = lines.next_words()? {
            match Keyword::new(word(&mut words)?).as_bytes() {
                b"format" => encoding = Some(Encoding::parse(word(&mut words)?)?),
                b"element" => elements.push(Element::parse(words)?),
                b"property" => elements
                    .last_mut()
                    .ok_or_else(|| Error::malformed("a property comes before any element"))?
                    .properties
                    .push(Property::parse(words)?),
                b"end_header" => {
                    let missing = || Error::malformed("the header has no \"format\" line");
                    return Ok(Self {
                        encoding: encoding.ok_or_else(missing)?,
                        elements,
                        texture_files,
                    });
                }
                b"comment" | b"obj_info" => texture_files.extend(texture_file(words)),
                // To pass over a property that has run into its type would be to misread the data.
                other
                    if !other.is_ascii()
                        && (other.starts_with(b"property") || other.starts_with(b"element")) =>
                {
                    return Err(Error::malformed(format!("{} is not a keyword", quoted(other)))
                        .with_remedy("put plain spaces between the words"));
                }
                // Other comments, which some programs write without the keyword.
                _ => {}
            }
        }
        Err(Error::truncated("the header has no \"end_header\" line"))
    }

    /// How many records the element of this name has.
    pub(super) fn count_of(&self, name: &str) -> u64 {
        self.elements.iter().find(|element| element.name == name).map_or(0, |it| it.count)
    }

    /// Refuses counts that the file cannot hold, before any memory is set aside for them.
    pub(super) fn check_fits_in(&self, mut bytes: u64) -> Result<()> {
        // The last line may lack its ending.
        bytes += u64::from(self.encoding == Encoding::Text);
        let least_size = |property: &Property| match self.encoding {
            Encoding::Text => "0 ".len() as u64,
            _ => property.length.unwrap_or(property.value).size(),
        };
        for Element { name, count, properties } in &self.elements {
            let least = count.saturating_mul(properties.iter().map(least_size).sum());
            bytes = bytes.checked_sub(least).ok_or_else(|| {
                Error::truncated(format!(
                    "the header promises {count} of the element {}, more than the file holds",
                    quoted(name)
                ))
            })?;
        }
        Ok(())
    }
}

impl Encoding {
    fn parse(word: &[u8]) -> Result<Self> {
        match Keyword::new(word).as_bytes() {
            b"ascii" => Ok(Self::Text),
            b"binary_little_endian" => Ok(Self::LittleEndian),
            b"binary_big_endian" => Ok(Self::BigEndian),
            _ => Err(Error::malformed(format!("{} is not an encoding of PLY", quoted(word)))),
        }
    }
}

impl Element {
    fn parse(mut words: Words<'_>) -> Result<Self> {
        let name = decode(word(&mut words)?).to_ascii_lowercase();
        let count = u64::try_from(words.integer()?)
            .map_err(|_| Error::malformed("an element's count is negative"))?;
        Ok(Self { name, count, properties: Vec::new() })
    }

    /// The column of the single value that has one of these names.
    pub(super) fn column(&self, names: &[&str]) -> Option<usize> {
        self.properties.iter().position(|it| it.length.is_none() && names.contains(&&*it.name))
    }

    /// The same for a list.
    pub(super) fn list_column(&self, names: &[&str]) -> Option<usize> {
        self.properties.iter().position(|it| it.length.is_some() && names.contains(&&*it.name))
    }
}

impl Property {
    fn parse(mut words: Words<'_>) -> Result<Self> {
        let (mut value, mut length) = (word(&mut words)?, None);
        if value.eq_ignore_ascii_case(b"list") {
            length = Some(Scalar::parse(word(&mut words)?)?);
            value = word(&mut words)?;
        }
        let name = decode(word(&mut words)?).to_ascii_lowercase();
        Ok(Self { name, value: Scalar::parse(value)?, length })
    }
}

impl Scalar {
    fn parse(word: &[u8]) -> Result<Self> {
        Ok(match Keyword::new(word).as_bytes() {
            b"char" | b"int8" => Self::I8,
            b"uchar" | b"uint8" => Self::U8,
            b"short" | b"int16" => Self::I16,
            b"ushort" | b"uint16" => Self::U16,
            b"int" | b"int32" => Self::I32,
            b"uint" | b"uint32" => Self::U32,
            b"int64" => Self::I64,
            b"uint64" => Self::U64,
            b"float" | b"float32" => Self::F32,
            b"double" | b"float64" => Self::F64,
            _ => return Err(Error::malformed(format!("{} is not a type of PLY", quoted(word)))),
        })
    }

    fn size(self) -> u64 {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }
}

/// The name in a comment such as `TextureFile wood.png`.
fn texture_file(mut comment: Words<'_>) -> Option<String> {
    let keyword = comment.keyword()?;
    let names_one =
        matches!(keyword.as_bytes(), b"texturefile" | b"texturefile:" | b"texture_file");
    names_one.then(|| comment.name())
}

fn word<'a>(words: &mut Words<'a>) -> Result<&'a [u8]> {
    words.next().ok_or_else(|| Error::malformed("a line of the header has too few words"))
}
