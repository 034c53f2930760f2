//! The ZIP archive that holds a 3MF file's parts.

use std::collections::HashMap;
use std::io::Read;

use super::archive::{Archive, Checked};
use super::xml::{self, Visitor};
use crate::context::Context;
use crate::error::{Error, ErrorKind, Location, Result};
use crate::input::Input;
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
    archive: Archive<'a>,
    entries: HashMap<PartName, usize>,
}

impl<'a> Package<'a> {
    pub(super) fn open(input: Input<'a>) -> Result<Self> {
        let archive = Archive::open(input.into_source()?)
            .map_err(|error| Error::truncated(format!("the ZIP archive is damaged ({error})")))?;
        let mut entries = HashMap::new();
        for (index, file) in archive.files.iter().enumerate() {
            entries.insert(PartName::new(&file.name), index);
        }
        Ok(Self { archive, entries })
    }

    pub(super) fn has(&self, name: &PartName) -> bool {
        self.entries.contains_key(name)
    }

    /// The part with the model's build, which the package's relationships name.
    pub(super) fn root(&self, context: &mut Context<'_>) -> Result<PartName> {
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
        &self,
        name: &PartName,
        visitor: &mut dyn Visitor,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let (spelling, source) = self.unpack(name, context)?;
        xml::parse(source, spelling, visitor, context)
    }

    /// The whole of a part.
    pub(super) fn bytes(&self, name: &PartName, context: &mut Context<'_>) -> Result<Vec<u8>> {
        let (spelling, mut source) = self.unpack(name, context)?;
        let mut bytes = Vec::new();
        source.read_to_end(&mut bytes).map_err(|error| damaged(spelling, error))?;
        Ok(bytes)
    }

    /// A part's name as the archive spells it, and its bytes.
    fn unpack(
        &self,
        name: &PartName,
        context: &mut Context<'_>,
    ) -> Result<(&str, Checked<'_, 'a>)> {
        let missing = || Error::malformed(format!("the part {} is missing", quoted(&name.0)));
        let index = *self.entries.get(name).ok_or_else(missing)?;
        let file = &self.archive.files[index];
        let part = self.archive.unpack(file).map_err(|error| damaged(&file.name, error))?;
        context.will_unpack(file.size)?;
        Ok((&file.name, part))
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
