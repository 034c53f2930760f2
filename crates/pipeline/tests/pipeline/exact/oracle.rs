//! What is visible, by brute force in the world.
//!
//! Visibility can change only on the plane of a triangle, on one through an edge and the eye, or on a side of
//! the view. So each triangle is cut by all of those, and a ray is sent from the middle of each cell.

use hither::clip::sutherland_hodgman::{Split, split};
use hither::geometry::{Plane, Projection, Triangle};
use hither::glam::DVec3;
use hither::{Camera, Scene};

/// Lengths and areas below this are rounding.
const NOTHING: f64 = 1e-9;

pub(super) struct Oracle {
    triangles: Vec<Triangle>,
    projection: Projection,
    sides: Vec<Plane>,
}

impl Oracle {
    pub(super) fn new(scene: &Scene, camera: &Camera) -> Self {
        let projection = camera.projection(scene).unwrap();
        let (width, height) = projection.size();
        let [x, y, w] = [0, 1, 3].map(|row| projection.matrix().row(row));
        let near = projection.plane_at_depth(projection.near()).unwrap().coefficients();
        let far = projection.plane_at_depth(projection.far()).unwrap().coefficients();
        let sides = [x, w * f64::from(width) - x, y, w * f64::from(height) - y, near, -far];
        Self {
            triangles: scene.triangles().map(|it| it.in_world()).collect(),
            projection,
            sides: sides.map(|it| Plane::from_coefficients(it).unwrap()).into(),
        }
    }

    pub(super) fn faces(&self) -> Vec<u32> {
        let mut knives = self.sides.clone();
        for triangle in &self.triangles {
            let [a, b, c] = triangle.0;
            let through_eye =
                |(from, to): (DVec3, DVec3)| Plane::new(from, (to - from).cross(self.to_eye(from)));
            knives.extend([(a, b), (b, c), (c, a)].into_iter().filter_map(through_eye));
            knives.extend(triangle.plane());
            // Where the near plane cuts it, it has one more edge.
            if let Ok(Split::Both { front, .. }) = split(&triangle.0, &self.sides[4], 0.0) {
                let ends = front.iter().copied().cycle().skip(1);
                knives.extend(front.iter().copied().zip(ends).filter_map(through_eye));
            }
        }
        let shows = |&number: &usize| {
            let Some(rank) = self.rank(number) else { return false };
            let middles = middles_of_cells(&self.triangles[number], &knives);
            middles.into_iter().any(|middle| self.shows(middle, Some(rank)))
        };
        (0..self.triangles.len()).filter(shows).map(|number| number as u32).collect()
    }

    /// For a scene whose triangles share no vertices.
    pub(super) fn vertices(&self) -> Vec<u64> {
        let corners = self.triangles.iter().flat_map(|it| it.0).zip(0..);
        corners.filter(|&(corner, _)| self.shows(corner, None)).map(|(_, number)| number).collect()
    }

    /// A point with a rank is also hidden by a face of a lower one that it lies in.
    fn shows(&self, point: DVec3, rank: Option<(bool, usize)>) -> bool {
        let is_in_view = |point| self.sides.iter().all(|side| side.distance(point) > -NOTHING);
        let step = self.to_eye(point).normalize();
        let hides = |(number, triangle): (usize, &Triangle)| {
            let Some((other, (distance, _))) =
                self.rank(number).zip(triangle.crossing(point, step))
            else {
                return false;
            };
            let wins_tie = rank.is_some_and(|own| other < own) && distance > -NOTHING;
            (distance > NOTHING || wins_tie) && is_in_view(point + step * distance)
        };
        is_in_view(point) && !self.triangles.iter().enumerate().any(hides)
    }

    /// `None` for a triangle that is seen edge-on.
    fn rank(&self, number: usize) -> Option<(bool, usize)> {
        let triangle = &self.triangles[number];
        let facing = triangle.scaled_normal().dot(self.to_eye(triangle.0[0]));
        (facing.abs() > NOTHING).then_some((facing < 0.0, number))
    }

    fn to_eye(&self, point: DVec3) -> DVec3 {
        let eye = self.projection.eye();
        eye.truncate() - point * eye.w
    }
}

fn middles_of_cells(triangle: &Triangle, knives: &[Plane]) -> Vec<DVec3> {
    let mut cells = vec![triangle.0.to_vec()];
    for knife in knives {
        for index in 0..cells.len() {
            if let Split::Both { front, back } = split(&cells[index], knife, NOTHING).unwrap() {
                cells[index] = front.to_vec();
                cells.push(back.to_vec());
            }
        }
    }
    cells.iter().map(|cell| cell.iter().sum::<DVec3>() / cell.len() as f64).collect()
}
