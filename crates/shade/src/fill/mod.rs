//! The stage that colours visible polygons.

mod merge;

use std::marker::PhantomData;

use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec2, DVec3, Vec3};
use hither_stage::geometry::{Material, SceneTriangle};
use hither_stage::{Data, Drawing, Error, Face, Frame, Kind, VisibilityStage, kind};

use crate::error::Mismatch;
use crate::surface::PLAIN;
use crate::{Shading, lights, srgb};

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
    pub fn merging_coplanar(self) -> Self {
        Self { merges: true, ..self }
    }
}

/// Turns [`Regions`](hither_stage::Regions) or [`Ordered`](hither_stage::Ordered) polygons into a
/// drawing, under the same lights as [`Shade`](crate::Shade).
#[derive(Debug)]
pub struct Fill<K> {
    style: FillStyle,
    kind: PhantomData<fn() -> K>,
}

/// The kinds of data that [`Fill`] takes.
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
    colour: Vec3,
    /// In view space, on the viewer's side.
    normal: DVec3,
    /// A point of its plane, in view space.
    point: DVec3,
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
            let triangle = frame.scene().triangle(number).ok_or(Mismatch::Triangle(number))?;
            Ok(Area::new(frame, triangle, rings))
        };
        let areas = K::areas(input, frame.arena()).into_iter().map(area);
        let mut areas = areas.collect::<Result<Vec<_>, Mismatch>>()?;
        if self.style.merges {
            areas = merge::coplanar(frame, &areas, K::MAY_REORDER)
                .map_err(|cause| Error::in_stage(self.name(), cause))?;
        }
        let faces = areas.iter().map(|area| area.face(self.style.shading));
        Ok(Drawing::of(frame).with_faces(frame.arena().alloc_slice_fill_iter(faces)))
    }
}

impl<'f> Area<'f> {
    fn new(frame: &Frame, triangle: SceneTriangle, rings: &'f [&'f [DVec2]]) -> Self {
        let projection = frame.projection();
        let in_view = triangle.in_world().transformed(projection.view_from_world());
        let (normal, point) = (in_view.normal().unwrap_or(DVec3::Z), in_view.centroid());
        let points_away = normal.dot(if projection.is_parallel() { DVec3::Z } else { point }) > 0.0;

        let own = triangle.instance().mesh().colours_of(triangle.index());
        let own = own.map(|[a, b, c]| if a == b && b == c { a } else { (a + b + c) / 3.0 });
        let tint = triangle
            .material()
            .and_then(|id| frame.scene().material(id))
            .and_then(Material::colour);
        Self {
            triangle: triangle.number(),
            rings,
            colour: own.map_or(tint.unwrap_or(PLAIN), |own| own * tint.unwrap_or(Vec3::ONE)),
            normal: if points_away { -normal } else { normal },
            point,
        }
    }

    /// It is lit as if it lay on the view axis, so that all of a plane has one colour.
    fn face(&self, shading: Shading) -> Face<'f> {
        let lit =
            || lights::exposed(lights::reflected(self.colour, self.normal.as_vec3(), Vec3::NEG_Z));
        let [red, green, blue, _] =
            srgb::encode(if shading == Shading::Unlit { self.colour } else { lit() });
        Face::new(self.triangle, self.rings, [red, green, blue])
    }
}
