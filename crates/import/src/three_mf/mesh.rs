//! An object's vertices and triangles.
//!
//! Their properties are looked up only once the whole part has been read, since its textures lie elsewhere
//! in the archive.

use hither_geometry::glam::{DVec3, Vec2, Vec3};
use hither_geometry::{Attribute, MaterialId, Mesh, Scene};

use super::palette::{Entries, Paint, Palette};
use super::slicer::{Brush, Filaments, ObjectSettings};
use super::xml::{self, Element};
use crate::context::Context;
use crate::error::Result;
use crate::faces::{Faces, vertex_index, with_attributes};
use crate::warning::Warnings;

#[derive(Default)]
pub(super) struct MeshReader {
    /// For triangles that name none.
    default_entries: Option<Entries>,
    positions: Vec<DVec3>,
    faces: Faces,
    /// For each triangle, as far as the latest that has any.
    entries: Vec<Option<Entries>>,
    /// The same for the numbers of filaments, of which 0 is none.
    filaments: Vec<u16>,
}

impl MeshReader {
    pub(super) fn new(object: &Element<'_>) -> Result<Self> {
        let [group, index] = object.attributes(["pid", "pindex"])?;
        let index = optional(index)?.unwrap_or(0);
        Ok(Self {
            default_entries: optional(group)?.map(|group| (group, [index; 3])),
            ..Self::default()
        })
    }

    pub(super) fn face_count(&self) -> usize {
        self.faces.face_count()
    }

    #[inline]
    pub(super) fn add_vertex(&mut self, element: &Element<'_>) -> Result<()> {
        let [x, y, z] = element.attributes(["x", "y", "z"])?;
        self.positions.push(DVec3::new(xml::real(x, "x")?, xml::real(y, "y")?, xml::real(z, "z")?));
        Ok(())
    }

    #[inline]
    pub(super) fn add_triangle(
        &mut self,
        element: &Element<'_>,
        settings: &ObjectSettings,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let volume = settings.volume_of(self.face_count() as i64);
        if volume.is_helper {
            self.faces.skip();
            return Ok(());
        }
        let [v1, v2, v3, group, p1, p2, p3, bambu, prusa] = element.attributes([
            "v1",
            "v2",
            "v3",
            "pid",
            "p1",
            "p2",
            "p3",
            "paint_color",
            "slic3rpe:mmu_segmentation",
        ])?;
        let triangle = self.faces.triangles().len();
        let vertex = |it, name| vertex_index(xml::integer(it, name)?, self.positions.len() as u64);
        self.faces.push_triangle([vertex(v1, "v1")?, vertex(v2, "v2")?, vertex(v3, "v3")?]);

        let group = optional(group)?.or(self.default_entries.map(|(group, _)| group));
        if let Some((group, first)) = group.zip(optional(p1)?) {
            let indices = [first, optional(p2)?.unwrap_or(first), optional(p3)?.unwrap_or(first)];
            let entries = Some((group, indices)).filter(|&it| Some(it) != self.default_entries);
            set(&mut self.entries, triangle, entries, None);
        }
        let strokes =
            bambu.map(|code| (Brush::Bambu, code)).or(prusa.map(|code| (Brush::Prusa, code)));
        let painted = strokes.map_or(0, |(brush, code)| brush.main_filament(code, warnings));
        set(&mut self.filaments, triangle, if painted > 0 { painted } else { volume.filament }, 0);
        Ok(())
    }

    /// The mesh, if it has any triangles.
    pub(super) fn finish(
        self,
        palette: &mut Palette<'_>,
        filaments: &Filaments,
        scene: &mut Scene,
        context: &mut Context<'_>,
    ) -> Result<Option<Mesh>> {
        let count = self.faces.triangles().len();
        if count == 0 {
            return Ok(None);
        }
        let ground = self.default_entries.and_then(|entries| palette.colour_of(entries));
        let mut default = None;
        let mut paints = Paints::default();
        for triangle in 0..count {
            let own = self.entries.get(triangle).copied().flatten();
            let own =
                own.map(|entries| palette.paint(entries, ground, scene, context)).transpose()?;
            let mut paint = match (own.flatten(), default) {
                (Some(paint), _) | (None, Some(paint)) => paint,
                (None, None) => {
                    *default.insert(self.default_paint(ground, palette, scene, context)?)
                }
            };
            if paint.material.is_none() && paint.colours.is_none() {
                paint.material =
                    self.filaments.get(triangle).and_then(|&it| filaments.material(it, context));
            } else if paint.material.is_none() && !filaments.is_empty() {
                // Or the instance's filament would tint the colours.
                paint.material = Some(palette.plain(None, scene));
            }
            paints.push(paint);
        }
        paints.add_to(self.faces.into_mesh_as_cut(self.positions)?).map(Some)
    }

    fn default_paint(
        &self,
        colour: Option<Vec3>,
        palette: &mut Palette<'_>,
        scene: &mut Scene,
        context: &mut Context<'_>,
    ) -> Result<Paint> {
        let Some(entries) = self.default_entries else { return Ok(Paint::default()) };
        Ok(match palette.paint(entries, colour, scene, context)?.unwrap_or_default() {
            // As a material, an object's one colour is not stored again for every corner.
            Paint { material: None, colours: Some([colour, ..]), .. } => {
                Paint { material: Some(palette.plain(Some(colour), scene)), ..Paint::default() }
            }
            paint => paint,
        })
    }
}

/// What the triangles so far have. Colours and places are kept only as far as the latest that has them.
#[derive(Default)]
struct Paints {
    materials: Vec<Option<MaterialId>>,
    colours: Vec<[Vec3; 3]>,
    places: Vec<[Vec2; 3]>,
}

const UNCOLOURED: [Vec3; 3] = [Vec3::ONE; 3];
const UNMAPPED: [Vec2; 3] = [Vec2::ZERO; 3];

impl Paints {
    fn push(&mut self, paint: Paint) {
        let triangle = self.materials.len();
        self.materials.push(paint.material);
        if let Some(colours) = paint.colours {
            self.colours.resize(triangle, UNCOLOURED);
            self.colours.push(colours);
        }
        if let Some(places) = paint.places {
            self.places.resize(triangle, UNMAPPED);
            self.places.push(places);
        }
    }

    fn add_to(mut self, mut mesh: Mesh) -> Result<Mesh> {
        if !self.places.is_empty() {
            self.places.resize(self.materials.len(), UNMAPPED);
            mesh = mesh.with_texture_coordinates(Attribute::PerCorner(self.places))?;
        }
        let colours = (!self.colours.is_empty()).then(|| {
            self.colours.resize(self.materials.len(), UNCOLOURED);
            Attribute::PerCorner(self.colours)
        });
        with_attributes(mesh.with_materials(self.materials)?, None, colours)
    }
}

/// Gives a triangle its value, in a list that ends with the latest value that is not `usual`.
#[inline]
fn set<T: Copy + PartialEq>(list: &mut Vec<T>, triangle: usize, value: T, usual: T) {
    if value != usual {
        list.resize(triangle, usual);
        list.push(value);
    }
}

#[inline]
fn optional(value: Option<&str>) -> Result<Option<i64>> {
    value.filter(|value| !value.is_empty()).map(|it| xml::integer(Some(it), "")).transpose()
}
