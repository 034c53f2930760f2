//! The pictures that an MTL file names.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};

use hither_geometry::glam::{Affine2, Vec2};
use hither_geometry::{Texture, Wrap};

use crate::context::Context;
use crate::error::Result;
use crate::picture::{Encoded, Picture};
use crate::text::Words;

/// The rest of a statement such as `map_Kd -s 2 2 1 brick wall.png`.
pub(super) struct Map {
    name: String,
    scale: Vec2,
    offset: Vec2,
    wrap: Wrap,
    /// The channel that gives a single value, if it names one of colour.
    channel: Option<usize>,
    /// Whether it asks for turbulence, or for another brightness or contrast.
    is_adjusted: bool,
}

/// The channel that stands for all three: green, which has most of the luminance.
const GREY: usize = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    Colour,
    /// Its alpha is dropped, since another map gives the opacity.
    ColourAlone,
    /// This channel, or else its alpha if it has any, or else its grey.
    Opacity(Option<usize>),
}

#[derive(Clone)]
pub(super) struct Loaded {
    pub(super) texture: Texture,
    /// Whether its alpha is an outline, as of a leaf, and not a tint. MTL has no way to say.
    pub(super) is_cut_out: bool,
}

/// Many materials may share a picture.
#[derive(Default)]
pub(super) struct Maps {
    files: HashMap<PathBuf, Option<Encoded>>,
    loaded: HashMap<(PathBuf, Purpose), Option<Loaded>>,
}

impl Map {
    /// `None` if it names no file.
    pub(super) fn parse(mut words: Words<'_>) -> Option<Self> {
        let mut map = Self {
            name: String::new(),
            scale: Vec2::ONE,
            offset: Vec2::ZERO,
            wrap: Wrap::Repeat,
            channel: None,
            is_adjusted: false,
        };
        loop {
            let mut rest = words.clone();
            match rest.keyword()?.as_bytes() {
                b"-s" => map.scale = numbers(&mut rest, map.scale),
                b"-o" => map.offset = numbers(&mut rest, map.offset),
                b"-t" => map.is_adjusted |= numbers(&mut rest, Vec2::ZERO) != Vec2::ZERO,
                b"-mm" => map.is_adjusted |= numbers(&mut rest, Vec2::Y) != Vec2::Y,
                b"-bm" | b"-boost" | b"-texres" => _ = numbers(&mut rest, Vec2::ZERO),
                b"-clamp" if rest.keyword()?.as_bytes() == b"on" => map.wrap = Wrap::Clamp,
                b"-clamp" => {}
                b"-imfchan" => {
                    map.channel = match rest.keyword()?.as_bytes() {
                        b"r" => Some(0),
                        b"g" | b"l" => Some(GREY),
                        b"b" => Some(2),
                        _ => None,
                    };
                }
                b"-blendu" | b"-blendv" | b"-cc" | b"-type" | b"-colorspace" => _ = rest.next(),
                _ => return Some(Self { name: words.name(), ..map }),
            }
            words = rest;
        }
    }

    pub(super) fn channel(&self) -> Option<usize> {
        self.channel
    }
}

/// Takes up to three numbers, and returns the first two.
fn numbers(words: &mut Words<'_>, usual: Vec2) -> Vec2 {
    let mut values = usual.extend(0.0);
    for axis in 0..3 {
        let mut rest = words.clone();
        let Ok(value) = rest.real() else { break };
        (values[axis], *words) = (value as f32, rest);
    }
    values.truncate()
}

impl Maps {
    /// Reads a picture's file, and holds it against the limits. One that is missing gives a warning.
    pub(super) fn admit(
        &mut self,
        map: &Map,
        library: &Path,
        context: &mut Context<'_>,
    ) -> Result<()> {
        if map.is_adjusted {
            context.warnings.leave_out("the options \"-mm\" and \"-t\" of maps");
        }
        let path = context.find(&map.name, library.parent());
        if let Some(Entry::Vacant(entry)) =
            context.unless_faulty(path)?.map(|path| self.files.entry(path))
        {
            let file = Encoded::read(entry.key(), context);
            entry.insert(context.unless_faulty(file)?);
        }
        Ok(())
    }

    /// `None` if the picture was not [admitted](Self::admit), or with a warning if it is damaged.
    pub(super) fn load(
        &mut self,
        map: &Map,
        purpose: Purpose,
        library: &Path,
        context: &mut Context<'_>,
    ) -> Result<Option<Loaded>> {
        let path = context.find(&map.name, library.parent()).unwrap_or_default();
        let Some(Some(file)) = self.files.get(&path) else { return Ok(None) };
        let key = (path, purpose);
        if !self.loaded.contains_key(&key) {
            let loaded = file.decode().and_then(|picture| Loaded::new(picture, purpose));
            self.loaded.insert(
                key.clone(),
                context.unless_faulty(loaded.map_err(|it| it.in_file(&key.0)))?,
            );
        }
        // The scale and the offset count from the picture's bottom.
        let shift = Vec2::new(map.offset.x, 1.0 - map.scale.y - map.offset.y);
        let transform = Affine2::from_translation(shift) * Affine2::from_scale(map.scale);
        Ok(self.loaded[&key].clone().map(|loaded| Loaded {
            texture: loaded.texture.with_wrap(map.wrap, map.wrap).with_transform(transform),
            ..loaded
        }))
    }
}

impl Loaded {
    fn new(mut picture: Picture, purpose: Purpose) -> Result<Self> {
        let texels = &mut picture.texels;
        let has_alpha = texels.iter().any(|texel| texel[3] < u8::MAX);
        for texel in texels.iter_mut() {
            texel[3] = match purpose {
                Purpose::ColourAlone => u8::MAX,
                Purpose::Opacity(Some(channel)) => texel[channel],
                Purpose::Opacity(None) if !has_alpha => texel[GREY],
                _ => texel[3],
            };
        }
        let in_between = texels.iter().filter(|texel| (16..240).contains(&texel[3])).count();
        let is_cut_out = (has_alpha || matches!(purpose, Purpose::Opacity(_)))
            && in_between <= texels.len() / 10;
        Ok(Self { texture: picture.into_texture()?, is_cut_out })
    }
}

/// Records the picture that a statement of a library names, if it names one.
pub(super) fn mention_map(keyword: &[u8], words: Words<'_>, library: &Path, context: &Context<'_>) {
    const STARTS: [&[u8]; 6] = [b"map_", b"bump", b"decal", b"disp", b"norm", b"refl"];
    let is_map = STARTS
        .iter()
        .any(|start| keyword.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start)));
    if is_map && let Some(map) = Map::parse(words) {
        context.references.mention(library.parent(), map.name.trim_matches('"'));
    }
}
