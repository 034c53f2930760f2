//! Puts what the parser finds in its [`Place`].

use std::fmt;

use serde_core::de::{
    Deserialize, DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess,
    Unexpected, Visitor,
};

use super::place::{Keys, Parts, Place, Value};

/// Fills a value that is still its default.
pub(crate) fn parse(json: &str, value: &mut dyn Value) -> serde_json::Result<()> {
    let mut parser = serde_json::Deserializer::from_str(json);
    value.place().fill(&mut parser)?;
    parser.end()
}

/// An index or a size, which may be written as `3.0`.
pub(crate) fn whole(value: f64) -> Option<usize> {
    (f64::from(value as u32) == value).then_some(value as usize)
}

impl Place<'_> {
    fn fill<'j, D: Deserializer<'j>>(self, parser: D) -> Result<(), D::Error> {
        match self {
            Self::Nowhere => _ = IgnoredAny::deserialize(parser)?,
            Self::Any(value) => *value = serde_json::Value::deserialize(parser)?,
            Self::Flag(flag) => *flag = bool::deserialize(parser)?,
            Self::Single(number) => *number = f32::deserialize(parser)?,
            Self::Double(number) => *number = f64::deserialize(parser)?,
            Self::Whole(number) => {
                let value = f64::deserialize(parser)?;
                let fault = || Error::custom(format_args!("{value:?} is not an index or size"));
                *number = whole(value).ok_or_else(fault)?;
            }
            Self::Text(text) => *text = String::deserialize(parser)?,
            Self::Optional(_) => parser.deserialize_option(self)?,
            Self::List(_) | Self::Array(..) => parser.deserialize_seq(self)?,
            Self::Object(keys, _) => parser.deserialize_struct("", keys.names, self)?,
            Self::Table(_) => parser.deserialize_map(self)?,
        }
        Ok(())
    }
}

impl<'j> Visitor<'j> for Place<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Array(length, _) => write!(f, "an array of length {length}"),
            Self::Object(keys, _) => f.write_str(keys.description),
            Self::Table(_) => f.write_str("a map"),
            _ => f.write_str("a sequence"),
        }
    }

    fn visit_none<E>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_some<D: Deserializer<'j>>(self, parser: D) -> Result<(), D::Error> {
        match self {
            Self::Optional(option) => Part(option, 0).deserialize(parser),
            _ => Err(Error::invalid_type(Unexpected::Option, &self)),
        }
    }

    fn visit_seq<A: SeqAccess<'j>>(mut self, mut elements: A) -> Result<(), A::Error> {
        match &mut self {
            Self::List(list) => {
                let mut index = 0;
                while elements.next_element_seed(Part(*list, index))?.is_some() {
                    index += 1;
                }
                Ok(())
            }
            Self::Array(length, array) => {
                for index in 0..*length {
                    if elements.next_element_seed(Part(*array, index))?.is_none() {
                        return Err(Error::invalid_length(index, &self));
                    }
                }
                Ok(())
            }
            // Some languages cannot tell an empty object from an empty list.
            Self::Object(keys, _) if elements.next_element::<IgnoredAny>()?.is_none() => {
                keys.check_required(0)
            }
            _ => Err(Error::invalid_type(Unexpected::Seq, &self)),
        }
    }

    fn visit_map<A: MapAccess<'j>>(self, mut entries: A) -> Result<(), A::Error> {
        match self {
            Self::Object(keys, object) => {
                let mut seen = 0;
                while let Some(known) = entries.next_key_seed(keys)? {
                    let Some(index) = known else {
                        entries.next_value::<IgnoredAny>()?;
                        continue;
                    };
                    if seen >> index & 1 == 1 {
                        return Err(Error::duplicate_field(keys.names[index]));
                    }
                    seen |= 1 << index;
                    entries.next_value_seed(Part(object, index))?;
                }
                keys.check_required(seen)
            }
            Self::Table(table) => {
                let mut all = Vec::new();
                while let Some(entry) = entries.next_entry()? {
                    all.push(entry);
                }
                table.fill(&all);
                Ok(())
            }
            _ => Err(Error::invalid_type(Unexpected::Map, &self)),
        }
    }
}

/// A part that is made only once the parser has found it.
struct Part<'v>(&'v mut dyn Parts, usize);

impl<'j> DeserializeSeed<'j> for Part<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'j>>(self, parser: D) -> Result<(), D::Error> {
        self.0.part(self.1).place().fill(parser)
    }
}

impl Keys {
    /// `seen` has a bit for each key.
    fn check_required<E: Error>(&self, seen: u64) -> Result<(), E> {
        for (index, &is_required) in self.are_required.iter().enumerate() {
            if is_required && seen >> index & 1 == 0 {
                return Err(E::missing_field(self.names[index]));
            }
        }
        Ok(())
    }
}

/// Reads a key as its index, if it is one of these.
impl<'j> DeserializeSeed<'j> for &Keys {
    type Value = Option<usize>;

    fn deserialize<D: Deserializer<'j>>(self, parser: D) -> Result<Self::Value, D::Error> {
        parser.deserialize_identifier(self)
    }
}

impl Visitor<'_> for &Keys {
    type Value = Option<usize>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: Error>(self, key: &str) -> Result<Self::Value, E> {
        match self.names.iter().position(|&name| name == key) {
            None if self.is_closed => Err(E::unknown_field(key, self.names)),
            index => Ok(index),
        }
    }
}
