//! What slicers record beside the model: names, filaments, and which volumes are not part of the shape.
//!
//! A modifier, a support blocker or a negative volume is stored as ordinary triangles, and only
//! the slicer's own settings tell it apart. `PrusaSlicer` lists ranges of an object's triangles;
//! Bambu Studio and `OrcaSlicer` list an object's components.

mod brush;
mod filaments;

use std::collections::{HashMap, VecDeque};
use std::ops::RangeInclusive;

pub(super) use brush::Brush;
pub(super) use filaments::Filaments;

use super::package::{Package, PartName};
use super::xml::{self, Content, Element, Visitor};
use crate::context::Context;
use crate::error::{ErrorKind, Result};
use crate::order::sorted_by;

/// Settings by the id of an object in the root part.
#[derive(Default)]
pub(super) struct Settings(HashMap<i64, ObjectSettings>);

#[derive(Default)]
pub(super) struct ObjectSettings {
    pub(super) name: Option<String>,
    /// Counted from 1, and 0 if none is given.
    pub(super) filament: u16,
    /// In rising order.
    ranges: Vec<(RangeInclusive<i64>, Volume)>,
    /// For each id among the components, each use of it in turn.
    components: HashMap<i64, VecDeque<Volume>>,
}

/// A piece of an object.
#[derive(Clone, Copy, Default)]
pub(super) struct Volume {
    pub(super) is_helper: bool,
    /// 0 if it is the object's.
    pub(super) filament: u16,
}

impl Settings {
    pub(super) fn read(package: &Package<'_>, context: &mut Context<'_>) -> Result<Self> {
        let mut reader = Reader::default();
        for name in ["Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"] {
            let name = PartName::new(name);
            if package.has(&name) {
                match package.read(&name, &mut reader, context) {
                    Err(error) if error.kind() == ErrorKind::TooLarge => return Err(error),
                    Err(error) => context.warnings.add(format_args!("modifiers may show: {error}")),
                    Ok(()) => {}
                }
            }
        }
        if reader.has_coloured_modifier {
            context.warnings.leave_out("the filaments of modifiers");
        }
        Ok(reader.settings)
    }

    pub(super) fn take(&mut self, object: i64) -> ObjectSettings {
        self.0.remove(&object).unwrap_or_default()
    }
}

impl ObjectSettings {
    #[inline]
    pub(super) fn volume_of(&self, triangle: i64) -> Volume {
        let after = self.ranges.partition_point(|(range, _)| *range.end() < triangle);
        let found = self.ranges.get(after).filter(|(range, _)| range.contains(&triangle));
        found.map_or_else(Volume::default, |&(_, volume)| volume)
    }

    pub(super) fn next_component(&mut self, id: i64) -> Volume {
        self.components.get_mut(&id).and_then(VecDeque::pop_front).unwrap_or_default()
    }
}

#[derive(Default)]
struct Reader {
    settings: Settings,
    object: Option<(i64, ObjectSettings)>,
    volume: Option<(Extent, Volume)>,
    has_coloured_modifier: bool,
}

/// What a volume consists of.
enum Extent {
    Triangles(RangeInclusive<i64>),
    Component(i64),
}

impl Visitor for Reader {
    fn open(&mut self, element: &Element<'_>, context: &mut Context<'_>) -> Result<Content> {
        let [id, subtype, first, last, key, value] =
            element.attributes(["id", "subtype", "firstid", "lastid", "key", "value"])?;
        let is_helper = |role: &str| {
            if matches!(role, "negative_part" | "NegativeVolume") {
                context.warnings.add("negative volumes are left out, and not subtracted");
            }
            !matches!(role, "normal_part" | "ModelPart")
        };
        let filament = || value.and_then(|it| it.trim().parse().ok()).unwrap_or(0);
        match (element.local_name(), &mut self.object, &mut self.volume) {
            ("object", ..) => {
                self.object = Some((xml::integer(id, "id")?, ObjectSettings::default()));
            }
            ("part", Some(_), _) => {
                let volume = Volume { is_helper: subtype.is_some_and(is_helper), filament: 0 };
                self.volume = Some((Extent::Component(xml::integer(id, "id")?), volume));
            }
            ("volume", Some(_), _) => {
                let range = xml::integer(first, "firstid")?..=xml::integer(last, "lastid")?;
                self.volume = Some((Extent::Triangles(range), Volume::default()));
            }
            ("metadata", Some(_), Some((_, volume))) => match key {
                Some("extruder") => volume.filament = filament(),
                Some("modifier") => volume.is_helper |= value == Some("1"),
                Some("volume_type") => volume.is_helper |= value.is_some_and(is_helper),
                _ => {}
            },
            ("metadata", Some((_, object)), None) => match key {
                Some("extruder") => object.filament = filament(),
                Some("name") => object.name = value.map(xml::text),
                _ => {}
            },
            _ => {}
        }
        Ok(Content::Read)
    }

    fn close(&mut self, local_name: &str) -> Result<()> {
        if let Some((extent, volume)) =
            self.volume.take_if(|_| matches!(local_name, "volume" | "part"))
            && let Some((_, object)) = &mut self.object
        {
            self.has_coloured_modifier |=
                volume.is_helper && ![0, object.filament.max(1)].contains(&volume.filament);
            match extent {
                Extent::Triangles(range) => object.ranges.push((range, volume)),
                Extent::Component(id) => object.components.entry(id).or_default().push_back(volume),
            }
        } else if let Some((id, mut object)) = self.object.take_if(|_| local_name == "object") {
            object.ranges = sorted_by(&object.ranges, |a, b| a.0.end().cmp(b.0.end()));
            self.settings.0.insert(id, object);
        }
        Ok(())
    }
}
