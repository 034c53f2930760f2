//! Reads the property groups and the textures of a part.

use hither_geometry::glam::{DVec3, Vec4};
use hither_geometry::{Magnify, Material, Scene, Wrap};

use super::{Blend, Group, Properties, Property, TextureUse};
use crate::colour;
use crate::context::Context;
use crate::error::Result;
use crate::picture::from_bottom;
use crate::text::number;
use crate::three_mf::package::PartName;
use crate::three_mf::xml::{self, Element};

/// Each costs time for every triangle. Real files have two or three.
const MOST_LAYERS: usize = 8;

#[derive(Default)]
pub(in crate::three_mf) struct PropertyReader {
    pub(in crate::three_mf) properties: Properties,
    /// The id of the latest group.
    latest: i64,
    source: Source,
}

/// What the entries of the latest group are made of.
#[derive(Default)]
enum Source {
    #[default]
    None,
    Texture(i64),
    /// The colours that composites mix, and the mix of equal shares.
    Constituents(Vec<Option<Vec4>>, Option<Vec4>),
}

impl PropertyReader {
    /// Reads an element if it is one of the groups, their entries or a texture, and says whether it was.
    pub(in crate::three_mf) fn read(
        &mut self,
        element: &Element<'_>,
        scene: &mut Scene,
        context: &mut Context<'_>,
    ) -> Result<bool> {
        match element.local_name() {
            "basematerials" | "colorgroup" => self.begin_group(element, Source::None)?,
            "texture2dgroup" => self.begin_places(element)?,
            "compositematerials" => self.begin_composites(element)?,
            "multiproperties" => self.begin_layers(element, context)?,
            "texture2d" => self.add_texture(element)?,
            "base" => self.add_base(element, scene, context)?,
            "composite" => self.add_composite(element, scene, context)?,
            "color" => {
                let [colour] = element.attributes(["color"])?;
                self.push(colour.and_then(parse_colour).map(Property::Colour));
            }
            "tex2coord" => self.add_place(element)?,
            "multi" => self.add_stack(element)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn begin_group(&mut self, element: &Element<'_>, source: Source) -> Result<()> {
        let [id] = element.attributes(["id"])?;
        self.latest = xml::integer(id, "id")?;
        self.source = source;
        Ok(())
    }

    fn begin_places(&mut self, element: &Element<'_>) -> Result<()> {
        let [texture] = element.attributes(["texid"])?;
        let texture = integers(texture).next();
        self.properties.used_textures.extend(texture);
        self.begin_group(element, texture.map_or(Source::None, Source::Texture))
    }

    fn begin_composites(&mut self, element: &Element<'_>) -> Result<()> {
        let [group, indices] = element.attributes(["matid", "matindices"])?;
        let group = integers(group).next();
        let colour = |index| match self.properties.get(group?, index)? {
            Property::Material(_, colour) => colour,
            _ => None,
        };
        let colours: Vec<_> = integers(indices).map(colour).collect();
        let even_mix = mix(&colours, std::iter::repeat(1.0));
        self.begin_group(element, Source::Constituents(colours, even_mix))
    }

    fn begin_layers(&mut self, element: &Element<'_>, context: &mut Context<'_>) -> Result<()> {
        self.begin_group(element, Source::None)?;
        let [groups, methods] = element.attributes(["pids", "blendmethods"])?;
        let blend = |method: &str| if method == "multiply" { Blend::Multiply } else { Blend::Mix };
        let blends = methods.unwrap_or_default().split_ascii_whitespace().map(blend);
        let blends = [Blend::Mix].into_iter().chain(blends).chain(std::iter::repeat(Blend::Mix));
        let layers: Vec<_> = integers(groups).zip(blends).take(MOST_LAYERS).collect();
        if integers(groups).nth(MOST_LAYERS).is_some() {
            context
                .warnings
                .leave_out(&format!("layers of properties above the first {MOST_LAYERS}"));
        }
        if !layers.is_empty() {
            self.properties.groups.insert(self.latest, Group::Layered(layers, Vec::new()));
        }
        Ok(())
    }

    fn add_texture(&mut self, element: &Element<'_>) -> Result<()> {
        let [id, path, across, down, filter] =
            element.attributes(["id", "path", "tilestyleu", "tilestylev", "filter"])?;
        let wraps = [across, down].map(|style| match style {
            Some("none") => None,
            Some("clamp") => Some(Wrap::Clamp),
            Some("mirror") => Some(Wrap::Mirror),
            _ => Some(Wrap::Repeat),
        });
        let magnify = if filter == Some("nearest") { Magnify::Nearest } else { Magnify::Smooth };
        let part = PartName::new(&xml::text(path.unwrap_or_default()));
        self.properties
            .textures
            .extend(integers(id).next().map(|id| (id, TextureUse { part, wraps, magnify })));
        Ok(())
    }

    fn add_base(
        &mut self,
        element: &Element<'_>,
        scene: &mut Scene,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let [name, colour] = element.attributes(["name", "displaycolor"])?;
        // Nobody prints in an invisible material: an alpha of zero was left unset.
        let colour =
            colour.and_then(parse_colour).map(|it| if it.w > 0.0 { it } else { it.with_w(1.0) });
        self.add_material(name.map(xml::text).unwrap_or_default(), colour, scene, context)
    }

    fn add_composite(
        &mut self,
        element: &Element<'_>,
        scene: &mut Scene,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let Source::Constituents(colours, even_mix) = &self.source else { return Ok(()) };
        let [values] = element.attributes(["values"])?;
        let words = values.unwrap_or_default().split_ascii_whitespace();
        let shares = words.map(|word| number::real(word.as_bytes()).unwrap_or(0.0) as f32);
        self.add_material(String::new(), mix(colours, shares).or(*even_mix), scene, context)
    }

    fn add_material(
        &mut self,
        name: String,
        colour: Option<Vec4>,
        scene: &mut Scene,
        context: &mut Context<'_>,
    ) -> Result<()> {
        // It takes many times the bytes that describe it.
        context.will_unpack(size_of::<Material>() as u64)?;
        let material = match colour {
            Some(colour) => {
                Material::new(name).with_colour(colour.truncate()).with_opacity(colour.w)
            }
            None => Material::new(name),
        };
        self.push(Some(Property::Material(scene.add_material(material), colour)));
        Ok(())
    }

    fn add_place(&mut self, element: &Element<'_>) -> Result<()> {
        let [across, up] = element.attributes(["u", "v"])?;
        self.push(match (&self.source, xml::real(across, "u"), xml::real(up, "v")) {
            (&Source::Texture(texture), Ok(across), Ok(up)) => {
                Some(Property::Place(texture, from_bottom(across, up)))
            }
            _ => None,
        });
        Ok(())
    }

    fn add_stack(&mut self, element: &Element<'_>) -> Result<()> {
        let [given] = element.attributes(["pindices"])?;
        if let Some(Group::Layered(layers, indices)) = self.properties.groups.get_mut(&self.latest)
        {
            indices.extend(integers(given).chain(std::iter::repeat(0)).take(layers.len()));
        }
        Ok(())
    }

    fn push(&mut self, property: Option<Property>) {
        if let Group::Plain(entries) =
            self.properties.groups.entry(self.latest).or_insert(Group::Plain(Vec::new()))
        {
            entries.push(property);
        }
    }
}

/// The weighted mean of those colours that are known. `None` if they weigh nothing.
fn mix(colours: &[Option<Vec4>], shares: impl Iterator<Item = f32>) -> Option<Vec4> {
    let (mut sum, mut total) = (Vec4::ZERO, 0.0);
    for (colour, share) in colours.iter().zip(shares) {
        if let Some(colour) = colour.filter(|_| share > 0.0 && share.is_finite()) {
            sum += colour * share;
            total += share;
        }
    }
    (total > 0.0).then(|| sum / total)
}

/// The numbers of a list. One that cannot be read is −1, which nothing has for its id or index.
fn integers(list: Option<&str>) -> impl Iterator<Item = i64> {
    let words = list.unwrap_or_default().split_ascii_whitespace();
    words.map(|word| number::integer(word.as_bytes()).unwrap_or(-1))
}

/// Linear RGB and alpha, from `#RRGGBB` or `#RRGGBBAA`.
pub(in crate::three_mf) fn parse_colour(text: &str) -> Option<Vec4> {
    let digits = text.trim().strip_prefix('#')?;
    let value = u32::from_str_radix(digits, 16).ok()?;
    let [r, g, b, alpha] = match digits.len() {
        6 => value << 8 | 0xff,
        8 => value,
        _ => return None,
    }
    .to_be_bytes();
    let channels = DVec3::from_array([r, g, b].map(f64::from));
    Some(colour::from_srgb(channels, 255.0).extend(f32::from(alpha) / 255.0))
}
