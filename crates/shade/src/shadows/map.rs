//! What the light sees of one zone, and whether that hides a point.
//!
//! The four texels round the point name up to four triangles. If one of them crosses the point's way to
//! the light, that settles it. If none does, the triangle in the way may be too small to have a texel, so
//! the texels vote.

use hither_stage::Pixels;
use hither_stage::geometry::glam::{DVec2, DVec3, DVec4};
use hither_stage::geometry::{Finish, Projection, Scene, SceneTriangle};

use super::receiver::{Lit, towards};
use super::texels::Texels;

/// The weight of the texels that must be in the way. It is well above a half, because a large triangle's
/// shadow is exact already, and the vote can only widen it.
const MAJORITY: f64 = 0.75;

/// What is this many texels nearer to the light than the point is not its own neighbourhood.
const FAR_BEFORE: f64 = 16.0;

/// Snapping moves a texel's point off its plane by less than this share of a texel.
const SNAPPING: f64 = 1.0 / 64.0;

/// And rounding to `f32` by less than this share of its depth.
const ROUNDING: f64 = 1e-6;

pub(super) struct Map {
    projection: Projection,
    texels: Texels,
}

/// One point's question.
struct Query<'q> {
    map: &'q Map,
    point: &'q Lit,
    light: DVec4,
    depth: f64,
    texel_size: f64,
}

impl Map {
    pub(super) fn new(projection: &Projection, texels: Texels) -> Self {
        Self { projection: *projection, texels }
    }

    pub(super) fn into_texels(self) -> Texels {
        self.texels
    }

    /// The share of the light that reaches a point.
    pub(super) fn exposure(&self, scene: &Scene, point: &Lit, light: DVec4) -> f32 {
        let Some((position, depth)) = self.projection.project(point.position) else { return 1.0 };
        let query = Query {
            map: self,
            point,
            light,
            depth,
            texel_size: self.projection.pixel_size_at(depth),
        };
        let round = Pixels::neighbours(self.projection.size(), position);
        if query.is_hidden(scene, round) {
            return 0.0;
        }
        let nearest = round.into_iter().reduce(|a, b| if b.2 > a.2 { b } else { a });
        nearest.map_or(1.0, |(x, y, _)| query.let_through(scene, x, y))
    }
}

impl Query<'_> {
    fn is_hidden(&self, scene: &Scene, round: [(u32, u32, f64); 4]) -> bool {
        let texels = &self.map.texels;
        let mut votes = 0.0;
        // Neighbouring texels mostly hold one triangle.
        let mut latest = (self.point.triangle, false);
        for (x, y, weight) in round {
            let Some((number, depth)) = texels.at(x, y).filter(|it| it.0 != self.point.triangle)
            else {
                continue;
            };
            if number != latest.0 {
                let Some(triangle) = scene.triangle(number) else { continue };
                latest = (number, self.is_behind(triangle));
                if latest.1 && self.is_crossed_by(scene, triangle) {
                    return true;
                }
            }
            if self.is_in_the_way((x, y), depth, latest.1) {
                votes += weight;
            }
        }
        votes >= MAJORITY
    }

    /// The share of the light that a texel's translucent surfaces leave.
    fn let_through(&self, scene: &Scene, x: u32, y: u32) -> f32 {
        self.map.texels.transmittance(scene, (x, y), self.depth, |number| {
            number != self.point.triangle
                && scene.triangle(number).is_some_and(|it| self.is_behind(it))
        })
    }

    /// A texel's surface must rise above the point's, which rules out a convex neighbourhood. And the point
    /// must be behind it, which rules out a concave one, unless it is far off.
    fn is_in_the_way(&self, (x, y): (u32, u32), depth: f32, is_behind: bool) -> bool {
        let depth = f64::from(depth);
        if !is_behind && self.depth - depth < FAR_BEFORE * self.texel_size {
            return false;
        }
        let surface = self.map.projection.unproject(DVec2::new(x.into(), y.into()) + 0.5, depth);
        let least = self.point.tolerance + SNAPPING * self.texel_size + ROUNDING * depth.abs();
        (surface - self.point.position).dot(self.point.normal) > least
    }

    /// Whether the triangle's plane passes between the point and the light.
    fn is_behind(&self, triangle: SceneTriangle) -> bool {
        let corners = triangle.in_world();
        let (normal, corner) = (corners.scaled_normal(), corners.0[0]);
        let to_lit_side = normal * normal.dot(towards(self.light, corner)).signum();
        to_lit_side.dot(corner - self.point.position) > self.point.tolerance * normal.length()
    }

    fn is_crossed_by(&self, scene: &Scene, triangle: SceneTriangle) -> bool {
        let is_solid_at =
            |weights: DVec3| Finish::of(scene, triangle).opacity_at(weights.as_vec3()) >= 1.0;
        let position = self.point.position;
        triangle
            .in_world()
            .crossing(position, towards(self.light, position))
            .is_some_and(|(_, it)| is_solid_at(it))
    }
}
