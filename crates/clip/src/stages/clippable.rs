//! How each kind of data is cut.

use hither_stage::bumpalo::collections::Vec as ArenaVec;
use hither_stage::geometry::glam::{DMat4, DVec3};
use hither_stage::geometry::{Plane, Projection};
use hither_stage::{Clusters, Data, Frame, Kind, Lines, Polygon, Polygons, kind};

use crate::line::{Clipped, cyrus_beck};
use crate::sealed::Sealed;
use crate::{ConvexPolyhedron, Error, LineClipper, Window, sutherland_hodgman};

/// The kinds of data that [`ClipToWindow`](crate::ClipToWindow) and
/// [`ClipToPlanes`](crate::ClipToPlanes) work on.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be clipped",
    note = "clip `Clusters`, `Polygons` or `Lines`; for `Pixels` there is `Mask`"
)]
pub trait Clippable: Kind + Sealed + Sized {
    #[doc(hidden)]
    fn to_window<'f>(
        frame: &Frame<'f>,
        data: Data<'f, Self>,
        window: &Window,
        line_clipper: LineClipper,
    ) -> Result<Data<'f, Self>, Error>;

    #[doc(hidden)]
    fn to_planes<'f>(
        frame: &Frame<'f>,
        data: Data<'f, Self>,
        planes: &[Plane],
    ) -> Result<Data<'f, Self>, Error>;
}

impl Sealed for kind::Clusters {}

/// Clusters are dropped or marked. The stage that projects them does the cutting.
impl Clippable for kind::Clusters {
    fn to_window<'f>(
        frame: &Frame<'f>,
        clusters: Clusters<'f>,
        window: &Window,
        _: LineClipper,
    ) -> Result<Clusters<'f>, Error> {
        let (rows, min, max) =
            (frame.projection().matrix().transpose(), window.min(), window.max());
        let (x, y, w) = (rows.x_axis, rows.y_axis, rows.w_axis);
        let sides = [x - w * min.x, w * max.x - x, y - w * min.y, w * max.y - y];
        let planes = sides.map(|side| Plane::from_coefficients(side).ok_or(Error::TooLarge));
        Self::to_planes(frame, clusters, &planes.into_iter().collect::<Result<Vec<_>, _>>()?)
    }

    fn to_planes<'f>(
        frame: &Frame<'f>,
        mut clusters: Clusters<'f>,
        planes: &[Plane],
    ) -> Result<Clusters<'f>, Error> {
        clusters.cut(frame, planes);
        Ok(clusters)
    }
}

impl Sealed for kind::Polygons {}

impl Clippable for kind::Polygons {
    fn to_window<'f>(
        frame: &Frame<'f>,
        polygons: Polygons<'f>,
        window: &Window,
        _: LineClipper,
    ) -> Result<Polygons<'f>, Error> {
        clip_polygons(frame, &polygons, |vertices| {
            let flat: sutherland_hodgman::Vertices<_> =
                vertices.iter().map(|it| (it.truncate(), it.z)).collect();
            let inside = sutherland_hodgman::clip(&flat, window)?;
            Ok(inside.iter().map(|&(position, depth)| position.extend(depth)).collect())
        })
    }

    fn to_planes<'f>(
        frame: &Frame<'f>,
        polygons: Polygons<'f>,
        planes: &[Plane],
    ) -> Result<Polygons<'f>, Error> {
        let Some(region) = on_screen(frame.projection(), planes) else {
            return Ok(Polygons::new(&mut []));
        };
        clip_polygons(frame, &polygons, |vertices| sutherland_hodgman::clip(vertices, &region))
    }
}

impl Sealed for kind::Lines {}

impl Clippable for kind::Lines {
    fn to_window<'f>(
        _: &Frame<'f>,
        lines: Lines<'f>,
        window: &Window,
        line_clipper: LineClipper,
    ) -> Result<Lines<'f>, Error> {
        shorten(lines, |ends| {
            let inside = line_clipper.clip(ends.map(DVec3::truncate), window)?;
            Ok(inside.map(|inside| {
                let depths = inside.follow(&ends.map(|end| end.z));
                [0, 1].map(|end| inside.ends()[end].extend(depths[end]))
            }))
        })
    }

    fn to_planes<'f>(
        frame: &Frame<'f>,
        lines: Lines<'f>,
        planes: &[Plane],
    ) -> Result<Lines<'f>, Error> {
        let Some(region) = on_screen(frame.projection(), planes) else {
            return Ok(Lines::new(&mut []));
        };
        shorten(lines, |ends| Ok(cyrus_beck(ends, &region)?.as_ref().map(Clipped::ends)))
    }
}

/// Gives each line the ends that `part` makes of its own, or drops it for `None`.
fn shorten(
    lines: Lines<'_>,
    part: impl Fn([DVec3; 2]) -> Result<Option<[DVec3; 2]>, Error>,
) -> Result<Lines<'_>, Error> {
    let lines = lines.into_mut_slice();
    let mut kept = 0;
    for next in 0..lines.len() {
        if let Some(ends) = part(lines[next].ends())? {
            lines[kept] = lines[next].with_ends(ends);
            kept += 1;
        }
    }
    Ok(Lines::new(&mut lines[..kept]))
}

fn clip_polygons<'f>(
    frame: &Frame<'f>,
    polygons: &Polygons<'f>,
    clip: impl Fn(&[DVec3]) -> Result<sutherland_hodgman::Vertices<DVec3>, Error>,
) -> Result<Polygons<'f>, Error> {
    let mut kept = ArenaVec::with_capacity_in(polygons.as_slice().len(), frame.arena());
    for polygon in polygons.as_slice() {
        let inside = clip(polygon.vertices())?;
        if *inside == *polygon.vertices() {
            kept.push(*polygon);
        } else if !inside.is_empty() {
            let vertices = frame.arena().alloc_slice_copy(&inside);
            kept.push(Polygon::new(polygon.triangle(), vertices, *polygon.plane()));
        }
    }
    Ok(Polygons::new(kept.into_bump_slice_mut()))
}

/// A projection takes planes to planes, so world planes can cut what is already on the screen.
/// `None` if they leave none of it.
fn on_screen(projection: &Projection, planes: &[Plane]) -> Option<ConvexPolyhedron> {
    // Going through view space keeps the digits of a scene that is far from the origin.
    let world_from_view = projection.view_from_world().inverse();
    let screen_from_view = projection.matrix_for(&world_from_view);
    let to_screen =
        screen_from_view.inverse().transpose() * DMat4::from(world_from_view).transpose();
    let mut sides = Vec::new();
    for coefficients in planes.iter().map(|plane| to_screen * plane.coefficients()) {
        match Plane::from_coefficients(coefficients) {
            Some(side) => sides.push(side),
            // The plane through the eye that is parallel to the image has all of it on one side.
            None if coefficients.w < 0.0 => return None,
            None => {}
        }
    }
    Some(ConvexPolyhedron::from_planes(sides))
}
