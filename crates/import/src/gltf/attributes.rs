//! The names of a primitive's attributes.

use super::whole::Whole;
use crate::order::sorted_by;
use crate::schema::{self, Place, Table, Value};

/// What an attribute means. Those that do not bear on what is seen have no name here.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Semantic {
    Position,
    Normal,
    Colour,
    /// Each of these comes in numbered sets.
    Coordinates(Whole),
    Joints(Whole),
    Weights(Whole),
}

impl Semantic {
    fn parse(name: &str) -> Option<Self> {
        let numbered = || {
            let (stem, set) = name.split_once('_')?;
            let set = Whole(set.parse().ok()?);
            match stem {
                "TEXCOORD" => Some(Self::Coordinates(set)),
                "JOINTS" => Some(Self::Joints(set)),
                "WEIGHTS" => Some(Self::Weights(set)),
                _ => None,
            }
        };
        match name {
            "POSITION" => Some(Self::Position),
            "NORMAL" => Some(Self::Normal),
            "COLOR_0" => Some(Self::Colour),
            _ => numbered(),
        }
    }

    /// The fewest components that its elements may have.
    pub(super) fn width(self) -> usize {
        match self {
            Self::Coordinates(_) => 2,
            Self::Position | Self::Normal | Self::Colour => 3,
            Self::Joints(_) | Self::Weights(_) => 4,
        }
    }
}

/// An accessor for each semantic, sorted.
#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Attributes(Vec<(Semantic, Whole)>);

impl Value for Attributes {
    fn place(&mut self) -> Place<'_> {
        Place::Table(self)
    }
}

impl Table for Attributes {
    fn fill(&mut self, entries: &[(String, Option<f64>)]) {
        // An index that is not whole is beyond every list, and is a fault only if it is used.
        let index = |value: f64| Whole(schema::whole(value).unwrap_or(u32::MAX as usize));
        let mut known = Vec::new();
        for (name, value) in entries {
            if let Some(semantic) = Semantic::parse(name) {
                known.push((semantic, value.map(index)));
            }
        }
        for &(semantic, index) in &sorted_by(&known, |a, b| a.0.cmp(&b.0)) {
            // Of a name that is given twice, the later counts.
            self.0.pop_if(|earlier| earlier.0 == semantic);
            if let Some(index) = index {
                self.0.push((semantic, index));
            }
        }
    }
}

impl Attributes {
    pub(super) fn get(&self, semantic: Semantic) -> Option<Whole> {
        let place = self.0.binary_search_by_key(&semantic, |entry| entry.0).ok()?;
        Some(self.0[place].1)
    }

    /// The numbers of the sets of joints.
    pub(super) fn joint_sets(&self) -> impl Iterator<Item = Whole> {
        self.0.iter().filter_map(|entry| match entry.0 {
            Semantic::Joints(set) => Some(set),
            _ => None,
        })
    }
}
