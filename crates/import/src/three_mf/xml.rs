//! Streams XML elements, with their attributes, past a visitor.

use std::borrow::Cow;
use std::io::{BufReader, Read};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::QName;

use crate::context::Context;
use crate::error::{Error, Location, Result};
use crate::text::number;

/// The parser holds a whole tag or text, and the names of all open elements. These bounds are far
/// beyond real files, and keep a well-packed one from filling the memory.
const LONGEST_EVENT: u64 = 256 << 20;
const LONGEST_NAME: usize = 1024;
const DEEPEST: usize = 1024;

pub(super) trait Visitor {
    fn open(&mut self, element: &Element<'_>, context: &mut Context<'_>) -> Result<Content>;

    /// Ends an element whose content was read.
    fn close(&mut self, _local_name: &str) -> Result<()> {
        Ok(())
    }
}

/// What to do with the elements inside another.
#[derive(PartialEq)]
pub(super) enum Content {
    Read,
    Skip,
}

pub(super) struct Element<'a>(&'a BytesStart<'a>);

impl Element<'_> {
    pub(super) fn local_name(&self) -> &str {
        split(self.0.name()).1
    }

    pub(super) fn prefix(&self) -> Option<&str> {
        split(self.0.name()).0
    }

    /// Visits each attribute's full name, and its value as it is written.
    #[inline]
    pub(super) fn for_each_attribute<'e>(
        &'e self,
        mut visit: impl FnMut(&'e str, &'e str),
    ) -> Result<()> {
        for attribute in self.0.attributes().with_checks(false) {
            let attribute = attribute.map_err(damaged)?;
            // The parser copies a value only when it is asked to unescape it.
            if let Cow::Borrowed(value) = attribute.value {
                visit(attribute.key.into_inner(), value);
            }
        }
        Ok(())
    }

    /// The values of these attributes, as they are written.
    #[inline]
    pub(super) fn attributes<const N: usize>(&self, names: [&str; N]) -> Result<[Option<&str>; N]> {
        let mut values = [None; N];
        self.for_each_attribute(|key, value| {
            if let Some(place) = names.iter().position(|&name| name == key) {
                values[place] = Some(value);
            }
        })?;
        Ok(values)
    }
}

/// The prefix and the local name. Names are too short to repay the parser's own search for the colon.
#[inline]
fn split(QName(name): QName<'_>) -> (Option<&str>, &str) {
    match name.bytes().position(|byte| byte == b':') {
        Some(colon) => (Some(&name[..colon]), &name[colon + 1..]),
        None => (None, name),
    }
}

/// A value with its entities replaced.
pub(super) fn text(value: &str) -> String {
    quick_xml::escape::unescape(value).map_or_else(|_| value.to_owned(), Cow::into_owned)
}

#[inline]
pub(super) fn real(value: Option<&str>, name: &str) -> Result<f64> {
    number::real(required(value, name)?)
}

#[inline]
pub(super) fn integer(value: Option<&str>, name: &str) -> Result<i64> {
    number::integer(required(value, name)?)
}

#[inline]
fn required<'v>(value: Option<&'v str>, name: &str) -> Result<&'v [u8]> {
    let missing = || Error::malformed(format!("the attribute \"{name}\" is missing"));
    Ok(value.ok_or_else(missing)?.as_bytes().trim_ascii())
}

pub(super) fn parse(
    source: impl Read,
    part: &str,
    visitor: &mut dyn Visitor,
    context: &mut Context<'_>,
) -> Result<()> {
    let mut reader = Reader::from_reader(BufReader::with_capacity(64 << 10, source).take(0));
    reader.config_mut().trim_text_start = true;
    let (mut buffer, mut nesting) = (Vec::new(), Nesting::default());
    loop {
        buffer.clear();
        reader.get_mut().set_limit(LONGEST_EVENT);
        let event = reader.read_event_into(&mut buffer).map_err(damaged);
        let handled = match event {
            _ if reader.get_ref().limit() == 0 => Err(damaged("a tag or text is too long")),
            Ok(Event::Eof) if nesting.depth == 0 => return Ok(()),
            Ok(Event::Eof) => Err(Error::truncated("the XML ends within an element")),
            Ok(Event::Start(tag)) => nesting.open(&tag, visitor, context),
            Ok(Event::Empty(tag)) => nesting
                .open(&tag, visitor, context)
                .and_then(|()| nesting.close(split(tag.name()).1, visitor)),
            Ok(Event::End(tag)) => nesting.close(split(tag.name()).1, visitor),
            other => other.map(drop),
        };
        let location = || Location::Part(format!("{part}, byte {}", reader.buffer_position()));
        handled.map_err(|error| error.at(location()))?;
    }
}

#[derive(Default)]
struct Nesting {
    depth: usize,
    /// The depth of the element whose content is being skipped.
    skipped: Option<usize>,
}

impl Nesting {
    #[inline]
    fn open(
        &mut self,
        tag: &BytesStart<'_>,
        visitor: &mut dyn Visitor,
        context: &mut Context<'_>,
    ) -> Result<()> {
        self.depth += 1;
        if self.depth > DEEPEST || tag.name().into_inner().len() > LONGEST_NAME {
            return Err(damaged("an element lies too deep or has too long a name"));
        }
        if self.skipped.is_none() && visitor.open(&Element(tag), context)? == Content::Skip {
            self.skipped = Some(self.depth);
        }
        Ok(())
    }

    #[inline]
    fn close(&mut self, local_name: &str, visitor: &mut dyn Visitor) -> Result<()> {
        match self.skipped {
            None => visitor.close(local_name)?,
            Some(depth) if depth == self.depth => self.skipped = None,
            Some(_) => {}
        }
        self.depth = self.depth.saturating_sub(1);
        Ok(())
    }
}

fn damaged(fault: impl std::fmt::Display) -> Error {
    Error::malformed(format!("the XML is damaged ({fault})"))
}
