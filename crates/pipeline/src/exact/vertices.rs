//! The vertices that nothing hides.
//!
//! A vertex lies on its own faces, and at a seam or a T-junction on others that do not name it. So it is
//! not asked which faces are its own: any face hides it that lies over it and has its plane clearly
//! before it.

use hither_clip::ViewClipper;
use hither_geometry::glam::{DMat3, DMat4, DVec3, Vec4Swizzles};
use hither_geometry::{Barycentrics, Finish, Instance, Projection, Scene, Sides, Triangle};
use hither_kit::threads;
use hither_stage::{Candidate, Clusters, Error, Frame};

use super::Allowance;
use super::facet::{Body, Facet};
use super::occluders::Occluders;
use super::rounding::{self, Gauge, Precision};

/// A vertex lies on a tilted face if it is within this share of the face's size. Text files keep about six
/// decimals, and that is all that a vertex which was meant to be on a face then has in common with it.
const ON_FACE: f64 = 3e-5;

/// But it must also be within this share of its own longest edge, or a huge ground would hide nothing
/// near its surface.
const ON_FACE_FOR_VERTEX: f64 = 1e-3;

/// A vertex that is in the view. Its lengths are in model units.
struct Spot {
    number: u64,
    on_screen: DVec3,
    stored_error: f64,
    computed_error: f64,
    longest_edge: f64,
}

/// The numbers of the vertices that can be seen.
pub(super) fn visible(
    frame: &Frame,
    clusters: &Clusters,
    precision: &Precision,
    occluders: &Occluders,
    budget: &Allowance,
) -> Result<Vec<u64>, Error> {
    let scene = frame.scene();
    let mut spots = spots(scene, frame.projection(), clusters, precision);
    // Copies are probed once: n of them, at the tip of a cone, have n faces round them.
    let place = |spot: &Spot| spot.on_screen.to_array().map(f64::to_bits);
    let key = |spot: &Spot| (place(spot), !spot.longest_edge.to_bits(), spot.number);
    threads::sort_by(&mut spots, |a, b| key(a).cmp(&key(b)));
    let copies: Vec<_> = spots.chunk_by(|a, b| place(a) == place(b)).collect();

    let verdicts = threads::try_tabulate(copies.len(), 1, |it| {
        copies[it][0].is_hidden(scene, occluders, budget)
    })?;
    let seen = copies.into_iter().zip(verdicts).filter(|&(_, is_hidden)| !is_hidden);
    let mut numbers: Vec<_> = seen.flat_map(|(copies, _)| copies).map(|it| it.number).collect();
    numbers.sort_unstable();
    Ok(numbers)
}

/// The vertices of the remaining triangles that are in the view, and that no cut has taken away.
fn spots(
    scene: &Scene,
    projection: &Projection,
    clusters: &Clusters,
    precision: &Precision,
) -> Vec<Spot> {
    let (mut spots, mut first_vertex) = (Vec::new(), 0);
    let mut candidates = clusters.candidates();
    for instance in scene.instances() {
        let count =
            candidates.iter().take_while(|it| std::ptr::eq(it.instance(), instance)).count();
        let own;
        (own, candidates) = candidates.split_at(count);
        let positions = instance.mesh().positions();
        let matrix = projection.matrix_for(instance.transform());
        for (index, longest_edge) in longest_edges(scene, instance, &matrix, own) {
            let position = positions[index];
            let computed_error = rounding::computed(instance, position.abs());
            let in_world = instance.transform().transform_point3(position);
            let is_cut_away =
                clusters.cuts().iter().any(|cut| cut.distance(in_world) < -computed_error);
            let homogeneous = matrix * position.extend(1.0);
            let spot = Spot {
                number: first_vertex + index as u64,
                on_screen: ViewClipper::project(homogeneous),
                stored_error: precision.stored(instance, position.abs()).length(),
                computed_error,
                longest_edge,
            };
            if homogeneous.w > 0.0 && !is_cut_away && spot.is_in_view(projection) {
                spots.push(spot);
            }
        }
        first_vertex += positions.len() as u64;
    }
    spots
}

/// The index of each vertex that a remaining triangle of an instance has, with its longest edge.
fn longest_edges(
    scene: &Scene,
    instance: &Instance,
    matrix: &DMat4,
    candidates: &[Candidate],
) -> impl Iterator<Item = (usize, f64)> + use<> {
    let mesh = instance.mesh();
    let count = if candidates.is_empty() { 0 } else { mesh.positions().len() };
    let mut longest: Vec<Option<f64>> = vec![None; count];
    for candidate in candidates {
        for (number, triangle) in candidate.triangles() {
            let is_there = Body::of(scene, candidate, number) != Body::Clear;
            if !(is_there && shows(&triangle, matrix, candidate.apparent_sides())) {
                continue;
            }
            let [a, b, c] = triangle.transformed(instance.transform()).0;
            let length = a.distance(b).max(b.distance(c)).max(c.distance(a));
            for vertex in mesh.indices()[(number - instance.triangle_numbers().start) as usize] {
                let known = longest[vertex as usize].get_or_insert(length);
                *known = known.max(length);
            }
        }
    }
    longest.into_iter().enumerate().filter_map(|(index, length)| Some((index, length?)))
}

/// Whether a triangle shows one of these sides. It need not be in the view, or before the eye.
fn shows(triangle: &Triangle, matrix: &DMat4, sides: Sides) -> bool {
    let turn = || {
        let [a, b, c] = triangle.0.map(|corner| (*matrix * corner.extend(1.0)).xyw());
        DMat3::from_cols(b - a, c - a, a).determinant()
    };
    // With y down, what appears anticlockwise has a negative area.
    match sides {
        Sides::Both => true,
        Sides::Front => turn() < 0.0,
        Sides::Back => turn() > 0.0,
    }
}

impl Spot {
    /// The view's borders are a part of it.
    fn is_in_view(&self, projection: &Projection) -> bool {
        let gauge = Gauge::at(projection, self.on_screen.z);
        let pixels = gauge.computed(self.computed_error);
        let margin = DVec3::new(pixels, pixels, gauge.depth(pixels, 0.0));
        let (width, height) = projection.size();
        let min = DVec3::Z * projection.screen_depth(projection.near());
        let max =
            DVec3::new(width.into(), height.into(), projection.screen_depth(projection.far()));
        self.on_screen.cmpge(min - margin).all() && self.on_screen.cmple(max + margin).all()
    }

    fn is_hidden(
        &self,
        scene: &Scene,
        occluders: &Occluders,
        budget: &Allowance,
    ) -> Result<bool, Error> {
        let projection = &occluders.projection;
        let gauge = Gauge::at(projection, self.on_screen.z);
        let reach = self.allowance(gauge, occluders.most_error, occluders.most_computed_error);
        let mut is_hidden = false;
        let comparisons = occluders.search(self.on_screen, reach, 0.0, |occluder| {
            is_hidden = self.is_behind(occluder, gauge)
                && (occluder.body == Body::Solid
                    || self.is_solid_over(occluder, scene, projection));
            is_hidden
        });
        budget.spend(comparisons)?;
        Ok(is_hidden)
    }

    fn is_behind(&self, occluder: &Facet, gauge: Gauge) -> bool {
        let margin = self.allowance(gauge, occluder.error_aside, occluder.computed_error);
        let on_face = (ON_FACE * occluder.tilted_size).min(ON_FACE_FOR_VERTEX * self.longest_edge);
        let across = self.allowance(gauge, occluder.error_across, occluder.computed_error);
        let slack = gauge.depth(2.0 * across + gauge.pixels(on_face), occluder.steepness());
        occluder.gap(self.on_screen) > slack && occluder.lies_over(self.on_screen, margin)
    }

    fn is_solid_over(&self, occluder: &Facet, scene: &Scene, projection: &Projection) -> bool {
        scene.triangle(occluder.polygon.triangle()).is_some_and(|triangle| {
            let weights = Barycentrics::new(projection, triangle).at(self.on_screen.truncate());
            Finish::of(scene, triangle).opacity_at(weights.as_vec3()) >= 1.0
        })
    }

    /// In pixels, for its own errors and these of a face.
    fn allowance(&self, gauge: Gauge, stored: f64, computed: f64) -> f64 {
        let stored = (self.stored_error + stored).min(ON_FACE_FOR_VERTEX * self.longest_edge);
        gauge.stored(stored) + gauge.computed(self.computed_error + computed)
    }
}
