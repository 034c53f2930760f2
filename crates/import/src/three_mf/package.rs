//! The ZIP archive that holds a 3MF file's parts.

use std::collections::HashMap;
use std::io::{BufReader, Read};

use zip::ZipArchive;

use super::xml::{self, Visitor};
use crate::context::Context;
use crate::error::{Error, ErrorKind, Location, Result};
use crate::input::{Input, Source};
use crate::text::{percent_decoded, quoted};

/// The name of a part, in the one spelling by which it is compared.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PartName(String);

impl PartName {
    pub(super) fn new(name: &str) -> Self {
        let name = percent_decoded(name);
        let name = String::from_utf8_lossy(&name).replace('\\', "/").to_ascii_lowercase();
        Self(name.trim_start_matches("./").trim_start_matches('/').to_owned())
    }

    pub(super) fn as_str(&self) -> &str {
        &self.0
    }
}

pub(super) struct Package<'a> {
    archive: ZipArchive<BufReader<Box<dyn Source + 'a>>>,
    entries: HashMap<PartName, usize>,
}

impl<'a> Package<'a> {
    pub(super) fn open(input: Input<'a>) -> Result<Self> {
        let archive = ZipArchive::new(BufReader::new(input.into_source()?))
            .map_err(|error| Error::truncated(format!("the ZIP archive is damaged ({error})")))?;
        let entry = |index| Some((PartName::new(&archive.name_for_index(index)?.ok()?), index));
        let entries = (0..archive.len()).filter_map(entry).collect();
        Ok(Self { archive, entries })
    }

    pub(super) fn has(&self, name: &PartName) -> bool {
        self.entries.contains_key(name)
    }

    /// The part with the model's build, which the package's relationships name.
    pub(super) fn root(&mut self, context: &mut Context<'_>) -> Result<PartName> {
        let (relationships, mut target) = (PartName::new("_rels/.rels"), RootTarget(None));
        if self.has(&relationships) {
            self.read(&relationships, &mut target, context)?;
        }
        let usual = Some(PartName::new("3D/3dmodel.model")).filter(|name| self.has(name));
        target.0.or(usual).ok_or_else(|| {
            Error::new(ErrorKind::UnknownFormat, "the file is a ZIP archive, but not 3MF")
                .with_remedy("unpack it and load the model inside")
        })
    }

    /// Streams a part's XML past a visitor.
    pub(super) fn read(
        &mut self,
        name: &PartName,
        visitor: &mut impl Visitor,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let (spelling, source) = self.unpack(name, context)?;
        xml::parse(source, &spelling, visitor, context)
    }

    /// The whole of a part.
    pub(super) fn bytes(&mut self, name: &PartName, context: &mut Context<'_>) -> Result<Vec<u8>> {
        let (spelling, mut source) = self.unpack(name, context)?;
        let mut bytes = Vec::new();
        source.read_to_end(&mut bytes).map_err(|error| damaged(&spelling, error))?;
        Ok(bytes)
    }

    /// A part's name as the archive spells it, and its bytes.
    fn unpack(
        &mut self,
        name: &PartName,
        context: &mut Context<'_>,
    ) -> Result<(String, impl Read + use<'_, 'a>)> {
        let missing = || Error::malformed(format!("the part {} is missing", quoted(&name.0)));
        let index = *self.entries.get(name).ok_or_else(missing)?;
        let spelling =
            self.archive.name_for_index(index).and_then(|it| Some(it.ok()?.into_owned()));
        let spelling = spelling.unwrap_or_default();
        let part = self.archive.by_index(index).map_err(|error| damaged(&spelling, error))?;
        let size = part.size();
        context.will_unpack(size)?;
        // The size may be a lie. Asking for one byte more makes an honest part check its sum.
        Ok((spelling, part.take(size.saturating_add(1))))
    }
}

fn damaged(part: &str, fault: impl std::fmt::Display) -> Error {
    Error::malformed(format!("the part cannot be unpacked ({fault})"))
        .at(Location::Part(part.to_owned()))
}

struct RootTarget(Option<PartName>);

impl Visitor for RootTarget {
    fn open(&mut self, element: &xml::Element<'_>, _: &mut Context<'_>) -> Result<xml::Content> {
        if let [Some(kind), Some(target)] = element.attributes(["Type", "Target"])?
            && kind.ends_with("/3dmodel")
        {
            self.0.get_or_insert_with(|| PartName::new(&xml::text(target)));
        }
        Ok(xml::Content::Read)
    }
}
