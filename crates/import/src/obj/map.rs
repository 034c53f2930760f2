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
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    Colour,
    /// Its alpha is dropped, since another map gives the opacity.
    ColourAlone,
    /// Its alpha if it has any, and otherwise its grey.
    Opacity,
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
        let (mut scale, mut offset, mut wrap) = (Vec2::ONE, Vec2::ZERO, Wrap::Repeat);
        loop {
            let mut rest = words.clone();
            match rest.keyword()?.as_bytes() {
                b"-s" => scale = numbers(&mut rest, scale),
                b"-o" => offset = numbers(&mut rest, offset),
                b"-t" | b"-mm" | b"-bm" | b"-boost" | b"-texres" => {
                    numbers(&mut rest, Vec2::ZERO);
                }
                b"-clamp" if rest.keyword()?.as_bytes() == b"on" => wrap = Wrap::Clamp,
                b"-clamp" => {}
                b"-blendu" | b"-blendv" | b"-cc" | b"-imfchan" | b"-type" | b"-colorspace" => {
                    rest.next();
                }
                _ => return Some(Self { name: words.name(), scale, offset, wrap }),
            }
            words = rest;
        }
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
        let path = find(&map.name, library.parent(), context);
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
        let path = find(&map.name, library.parent(), context).unwrap_or_default();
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
                Purpose::Opacity if !has_alpha => texel[1],
                _ => texel[3],
            };
        }
        let in_between = texels.iter().filter(|texel| (16..240).contains(&texel[3])).count();
        let is_cut_out =
            (has_alpha || purpose == Purpose::Opacity) && in_between <= texels.len() / 10;
        Ok(Self { texture: picture.into_texture()?, is_cut_out })
    }
}

/// Looks for a file from a folder, and then from the model's. Programs often write the path that it had on
/// their own machine, so failing those it is looked for by its last name alone.
pub(super) fn find(name: &str, folder: Option<&Path>, context: &Context<'_>) -> Result<PathBuf> {
    let name = name.trim_matches('"');
    let from_either = |name: &str| {
        let in_folder = folder.and_then(|it| context.references.resolve_from(Some(it), name).ok());
        in_folder.map_or_else(|| context.references.resolve(name), Ok)
    };
    from_either(name).or_else(|error| {
        name.rsplit_once(['/', '\\']).and_then(|(_, last)| from_either(last).ok()).ok_or(error)
    })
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
