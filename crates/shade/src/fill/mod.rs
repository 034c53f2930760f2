//! The stage that colours visible polygons.

mod merge;

use std::marker::PhantomData;

use hither_kit::simd::Level;
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec2, DVec3, Vec3};
use hither_stage::geometry::{Finish, SceneTriangle, srgb};
use hither_stage::{Data, Drawing, Error, Face, Frame, Kind, VisibilityStage, kind};

use crate::rig::{self, Rig};
use crate::spots::{CAPACITY, Spots};
use crate::surface::Look;
use crate::{Lighting, Shading};

/// The share of a coordinate that is lost in `f32` or in seven digits of text, with some to spare.
const FILE_ROUNDING: f64 = 1e-6;

/// The same for the way into view space.
const F64_ROUNDING: f64 = 1e-11;

/// How [`Fill`] colours and joins polygons.
#[derive(Clone, Copy, Debug, Default)]
pub struct FillStyle {
    shading: Shading,
    merges: bool,
}

impl FillStyle {
    /// Each face has one colour, so [`Shading::Smooth`] is the same as [`Shading::Flat`] here.
    #[must_use]
    pub fn with_shading(self, shading: Shading) -> Self {
        Self { shading, ..self }
    }

    /// Merges neighbours that have the same plane and colour, so that a viewer shows no seam between
    /// them. Ordered polygons merge only where they follow each other.
    #[must_use]
    pub fn with_coplanar_merged(self, merges: bool) -> Self {
        Self { merges, ..self }
    }
}

/// Turns [`Regions`](hither_stage::Regions) or [`Ordered`](hither_stage::Ordered) polygons into a
/// drawing, in the [studio](Lighting::studio). Every face is opaque, and has the mean of its colours.
#[derive(Debug)]
pub struct Fill<K> {
    style: FillStyle,
    kind: PhantomData<fn() -> K>,
}

/// The kinds of data that [`Fill`] takes.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be filled",
    note = "`Fill` takes `Ordered` or `Regions`; `Polygons` need a strategy first, such as `Pairwise`"
)]
pub trait Fillable: Kind + Sized + sealed::Sealed {
    #[doc(hidden)]
    const MAY_REORDER: bool;

    #[doc(hidden)]
    fn areas<'f>(data: Data<'f, Self>, arena: &'f Bump) -> Vec<(u32, &'f [&'f [DVec2]])>;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for hither_stage::kind::Regions {}
    impl Sealed for hither_stage::kind::Ordered {}
}

impl Fillable for kind::Regions {
    const MAY_REORDER: bool = true;

    fn areas<'f>(regions: Data<'f, Self>, _: &'f Bump) -> Vec<(u32, &'f [&'f [DVec2]])> {
        regions.as_slice().iter().map(|patch| (patch.triangle(), patch.rings())).collect()
    }
}

impl Fillable for kind::Ordered {
    const MAY_REORDER: bool = false;

    fn areas<'f>(ordered: Data<'f, Self>, arena: &'f Bump) -> Vec<(u32, &'f [&'f [DVec2]])> {
        let rings = |outline: &[DVec3]| -> &'f [&'f [DVec2]] {
            arena.alloc([&*arena.alloc_slice_fill_iter(outline.iter().map(|it| it.truncate()))])
        };
        ordered.as_slice().iter().map(|it| (it.source().triangle(), rings(it.outline()))).collect()
    }
}

/// A visible area, with what decides its colour.
#[derive(Clone, Copy)]
struct Area<'f> {
    triangle: u32,
    rings: &'f [&'f [DVec2]],
    look: Look,
    /// In view space, on the viewer's side.
    normal: DVec3,
    /// Those of its triangle, in view space.
    corners: [DVec3; 3],
    /// How far rounding may have moved them out of their plane.
    rounding: f64,
}

impl<K: Fillable> Fill<K> {
    /// A stage that fills in this style.
    pub fn new(style: FillStyle) -> Self {
        Self { style, kind: PhantomData }
    }
}

impl<K: Fillable> VisibilityStage for Fill<K> {
    type Input = K;
    type Output = kind::Drawing;

    fn name(&self) -> &'static str {
        "fill"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        input: Data<'f, K>,
    ) -> Result<Drawing<'f>, Error> {
        let area = |(number, rings)| {
            let triangle = frame.scene().triangle(number).ok_or(Error::UnknownTriangle(number))?;
            Ok(Area::new(frame, triangle, rings))
        };
        let areas = K::areas(input, frame.arena()).into_iter().map(area);
        let mut areas = areas.collect::<Result<Vec<_>, Error>>()?;
        if self.style.merges {
            areas = merge::coplanar(frame, &areas, K::MAY_REORDER)
                .map_err(|cause| Error::in_stage(self.name(), cause))?;
        }
        let rig = Rig::on_axis(&Lighting::studio(), frame.projection())?;
        let faces = faces(&areas, (self.style.shading != Shading::Unlit).then_some(&rig));
        Ok(Drawing::of(frame).with_faces(frame.arena().alloc_slice_copy(&faces)))
    }
}

fn faces<'f>(areas: &[Area<'f>], rig: Option<&Rig>) -> Vec<Face<'f>> {
    let (mut spots, mut faces) = (Spots::new(0), Vec::with_capacity(areas.len()));
    for batch in areas.chunks(CAPACITY) {
        spots.clear();
        spots.len = batch.len();
        for (index, area) in batch.iter().enumerate() {
            spots.normals[index] =
                area.normal.as_vec3().extend(area.look.gloss.exponent()).to_array();
            spots.finishes[index] = area.look.colour.extend(area.look.gloss.strength()).to_array();
            spots.set_glow(index, area.look.glow);
            if area.look.is_unlit {
                spots.set_unlit(index);
            }
        }
        rig::light(Level::baseline(), rig, &mut spots);
        faces.extend(batch.iter().enumerate().map(|(index, area)| {
            Face::new(area.triangle, area.rings, spots.colour(index).to_array().map(srgb::to_byte))
        }));
    }
    faces
}

impl<'f> Area<'f> {
    fn new(frame: &Frame, triangle: SceneTriangle, rings: &'f [&'f [DVec2]]) -> Self {
        let projection = frame.projection();
        let in_world = triangle.in_world();
        let in_view = in_world.transformed(projection.view_from_world());
        let (normal, point) = (in_view.normal().unwrap_or(DVec3::Z), in_view.centroid());
        let points_away = normal.dot(if projection.is_parallel() { DVec3::Z } else { point }) > 0.0;

        let reach = in_world.0.map(DVec3::abs).into_iter().fold(DVec3::ZERO, DVec3::max);
        let in_file = FILE_ROUNDING * reach.dot(in_world.normal().unwrap_or(DVec3::ONE).abs());
        let in_arithmetic = F64_ROUNDING * (reach.max_element() + point.length());

        let finish = Finish::of(frame.scene(), triangle);
        let whole_face = [Vec3::new(-0.5, 0.5, 0.0), Vec3::new(-0.5, 0.0, 0.5)];
        Self {
            triangle: triangle.number(),
            rings,
            look: Look {
                colour: Look::colour_at(&finish, Vec3::splat(1.0 / 3.0), whole_face),
                glow: Look::glow_at(&finish, Vec3::splat(1.0 / 3.0), whole_face),
                ..Look::of(&finish)
            },
            normal: if points_away { -normal } else { normal },
            corners: in_view.0,
            rounding: in_file + in_arithmetic,
        }
    }
}
