//! The names of a primitive's attributes.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::document::Whole;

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
#[derive(Default, Deserialize, PartialEq, Eq, Hash)]
#[serde(from = "BTreeMap<String, Option<f64>>")]
pub(super) struct Attributes(Vec<(Semantic, Whole)>);

impl From<BTreeMap<String, Option<f64>>> for Attributes {
    fn from(names: BTreeMap<String, Option<f64>>) -> Self {
        // An index that is not whole is beyond every list, and is a fault only if it is used.
        let index = |value: f64| Whole::try_from(value).unwrap_or(Whole(u32::MAX as usize));
        let known = names
            .into_iter()
            .filter_map(|(name, value)| Some((Semantic::parse(&name)?, index(value?))));
        let mut known: Vec<_> = known.collect();
        known.sort_unstable();
        Self(known)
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
