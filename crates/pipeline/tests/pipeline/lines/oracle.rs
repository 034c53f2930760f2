//! Judges lines point by point, against every triangle. It has no index, no welding and no
//! adjacency, and abstains wherever rounding could decide.

use hither::geometry::Projection;
use hither::glam::{DVec2, DVec3, dvec2};
use hither::stage::{Cover, Line};
use hither::{Camera, Scene};

/// Where a segment is sampled. No scene of round numbers has anything special there.
const SHARES: [f64; 3] = [0.137_1, 0.518_3, 0.891_7];

/// Of a large scene's edges and lines, about this many are sampled.
const MOST_SEGMENTS: usize = 300;

/// In pixels.
const SLACK: f64 = 5e-3;

/// Shares of the scene's size: what is surely nothing, and what is surely something.
const ROUNDING: f64 = 1e-10;
const CLEARLY: f64 = 2e-5;

type Segment = [DVec3; 2];

/// All in view space.
pub(super) struct Oracle {
    projection: Projection,
    faces: Vec<Face>,
    size: f64,
    /// Points that need ink, their places in the image, and whether it must be visible ink.
    demands: Vec<(DVec3, DVec2, bool)>,
}

struct Face {
    corners: [DVec3; 3],
    normal: DVec3,
    /// From each side, in the plane.
    inward: [DVec3; 3],
}

impl Face {
    fn new(corners @ [a, b, c]: [DVec3; 3], size: f64) -> Option<Self> {
        let area = (b - a).cross(c - a);
        let normal = (area.length() > ROUNDING * size * size).then(|| area.normalize())?;
        let inward = [b - a, c - b, a - c].map(|side| normal.cross(side).normalize());
        Some(Self { corners, normal, inward })
    }

    fn sides(&self) -> [Segment; 3] {
        [0, 1, 2].map(|it| [self.corners[it], self.corners[(it + 1) % 3]])
    }

    fn height(&self, point: DVec3) -> f64 {
        self.normal.dot(point - self.corners[0])
    }

    fn insets(&self, point: DVec3) -> [f64; 3] {
        [0, 1, 2].map(|it| self.inward[it].dot(point - self.corners[it]))
    }

    fn holds(&self, point: DVec3, slack: f64) -> bool {
        self.height(point).abs() <= slack && self.insets(point).iter().all(|&it| it >= -slack)
    }

    /// The points where the other's sides clearly pass through this face's plane.
    fn chord_of(&self, other: &Self, margin: f64) -> Option<Segment> {
        let mut points = other.sides().into_iter().filter_map(|[from, to]| {
            let (start, end) = (self.height(from), self.height(to));
            (start.min(end) < -margin && start.max(end) > margin)
                .then(|| from.lerp(to, start / (start - end)))
        });
        Some([points.next()?, points.next()?])
    }
}

impl Oracle {
    pub(super) fn new(scene: &Scene, camera: &Camera) -> Self {
        let (projection, size) =
            (camera.projection(scene).unwrap(), scene.bounds().size().length());
        let in_view = |point| projection.view_from_world().transform_point3(point);
        let faces =
            scene.triangles().filter_map(|it| Face::new(it.in_world().0.map(in_view), size));
        let mut oracle = Self { projection, faces: faces.collect(), size, demands: Vec::new() };

        let sides: Vec<_> = oracle.faces.iter().flat_map(Face::sides).collect();
        let on_sides = some_of(&sides).flat_map(|&side| samples(side));
        let sharp = on_sides.filter(|&point| oracle.is_on_edge(point) == Some(true));
        let demands = sharp.chain(oracle.intersections()).filter_map(|point| {
            Some((point, oracle.in_image(point)?, oracle.layers_over(point).1 == 0))
        });
        oracle.demands = demands.collect();
        oracle
    }

    /// What is wrong with a view's joined lines, which include the hidden ones.
    pub(super) fn faults(&self, lines: &[Line]) -> Vec<String> {
        let mut faults = Vec::new();
        for &(point, position, is_visible) in &self.demands {
            let mut fitting = lines.iter().filter(|it| !(is_visible && it.is_hidden()));
            if !fitting.any(|line| distance(position, line) < SLACK) {
                faults.push(format!("no ink for {point}; visible: {is_visible}"));
            }
        }
        for line in some_of(lines) {
            let ends = line.ends_in_world(&self.projection);
            let ends = ends.map(|it| self.projection.view_from_world().transform_point3(it));
            for point in samples(ends).into_iter().filter(|&it| !self.is_on_frame(it)) {
                let (least, most) = self.layers_over(point);
                let is_right = match line.cover() {
                    Cover::Visible => least == 0,
                    Cover::Layers(count) => (least..=most).contains(&(count as usize)),
                    _ => most > 0,
                };
                faults.extend((!is_right).then(|| format!("{least} to {most} cover {line:?}")));
                faults.extend((!self.may_be_drawn(point)).then(|| format!("needless {line:?}")));
            }
            let inked = |share| line.ends()[0].lerp(line.ends()[1], share).truncate();
            let is_under =
                |other: &&Line| SHARES[..2].iter().all(|&it| distance(inked(it), other) < 1e-8);
            faults.extend(
                (lines.iter().filter(is_under).count() > 1).then(|| format!("twice {line:?}")),
            );
        }
        faults
    }

    fn position(&self, point: DVec3) -> Option<DVec2> {
        let world = self.projection.view_from_world().inverse().transform_point3(point);
        Some(self.projection.project(world)?.0)
    }

    /// Whether a point is on the image's border, or outside it.
    fn is_on_frame(&self, point: DVec3) -> bool {
        let corner = dvec2(self.projection.size().0.into(), self.projection.size().1.into());
        self.position(point).is_none_or(|it| it.min(corner - it).min_element() < SLACK)
    }

    fn in_image(&self, point: DVec3) -> Option<DVec2> {
        let room = (point.z - self.projection.near()).min(self.projection.far() - point.z);
        self.position(point).filter(|_| room > CLEARLY * self.size && !self.is_on_frame(point))
    }

    fn sight(&self, point: DVec3) -> DVec3 {
        if self.projection.is_parallel() { DVec3::Z } else { point.normalize() }
    }

    /// The least and the most faces that can be said to hide a point.
    fn layers_over(&self, point: DVec3) -> (usize, usize) {
        let count = |aside: DVec3, margin: f64| {
            let (start, sight) = (point + aside * self.size, self.sight(point));
            let hides = |face: &&Face| {
                let lead = face.height(point) / face.normal.dot(sight);
                let hit = start - sight * face.height(start) / face.normal.dot(sight);
                lead > 0.0
                    && face.height(point).abs() > margin * self.size
                    && hit.z > self.projection.near() + (margin - CLEARLY / 2.0) * self.size
                    && face.insets(hit).iter().all(|&it| it > 0.0)
            };
            self.faces.iter().filter(hides).count()
        };
        // Joining may have moved a line by a few millionths.
        let (x, y) = (DVec3::new(0.83, 0.29, 0.0), DVec3::new(-0.29, 0.83, 0.0));
        let asides = [x, -x, y, -y].into_iter().flat_map(|it| [it * 1e-8, it * 1e-5]);
        let least = asides.clone().map(|aside| count(aside, CLEARLY)).min();
        (least.unwrap(), asides.map(|aside| count(aside, ROUNDING)).max().unwrap())
    }

    /// Whether the faces that end at a point make an edge worth drawing. `None` if that is a close call.
    fn is_on_edge(&self, point: DVec3) -> Option<bool> {
        let (slack, mut wings) = (CLEARLY * self.size, Vec::<(&Face, DVec3)>::new());
        for face in self.faces.iter().filter(|it| it.holds(point, slack)) {
            let insets = face.insets(point);
            match (0..3).filter(|&it| insets[it] <= slack).collect::<Vec<_>>()[..] {
                [] => {}
                [side] if wings.iter().any(|it| it.1.dot(face.inward[side]) > 1.0 - 1e-9) => {}
                [side] => wings.push((face, face.inward[side])),
                _ => return None,
            }
        }
        let along = |&(face, inward): &(&Face, DVec3)| face.normal.cross(inward);
        if wings.iter().any(|it| along(it).cross(along(&wings[0])).length() > 1e-9) {
            return None;
        }
        let [(one, first), (other, second)] = wings[..] else { return Some(!wings.is_empty()) };
        let bend = libm::acos((-first.dot(second)).clamp(-1.0, 1.0)).to_degrees();
        // Across the edge, and square to the line of sight.
        let across = one.normal.cross(first).cross(self.sight(point));
        let is_edge_on = |face: &Face| face.normal.dot(self.sight(point)).abs() < 1e-4;
        match bend {
            30.1.. => Some(true),
            29.9.. => None,
            _ if is_edge_on(one) || is_edge_on(other) => None,
            _ => Some(across.dot(first) * across.dot(second) > 0.0),
        }
    }

    /// Points on the curves where faces clearly pass through each other.
    fn intersections(&self) -> Vec<DVec3> {
        let (margin, mut points) = (CLEARLY * self.size, Vec::new());
        for window in some_of(&self.faces) {
            let chords = self.faces.iter().filter_map(|other| window.chord_of(other, margin));
            let is_within = |point: &DVec3| window.insets(*point).iter().all(|&it| it > margin);
            points.extend(chords.flat_map(samples).filter(is_within));
        }
        points
    }

    fn may_be_drawn(&self, point: DVec3) -> bool {
        let slack = CLEARLY * self.size;
        let faces: Vec<_> = self.faces.iter().filter(|it| it.holds(point, slack)).collect();
        let is_cut = [self.projection.near(), self.projection.far()]
            .iter()
            .any(|it| (point.z - it).abs() < slack);
        let is_crossed = |inner: &&Face| {
            inner.insets(point).iter().all(|&it| it > slack)
                && faces.iter().any(|it| it.normal.cross(inner.normal).length() > 1e-9)
        };
        !faces.is_empty()
            && (is_cut
                || faces.len() > 2
                || faces.iter().any(is_crossed)
                || self.is_on_edge(point) != Some(false))
    }
}

fn some_of<T>(all: &[T]) -> impl Iterator<Item = &T> {
    all.iter().step_by(all.len() / MOST_SEGMENTS + 1)
}

fn samples([from, to]: Segment) -> [DVec3; 3] {
    SHARES.map(|share| from.lerp(to, share))
}

fn distance(position: DVec2, line: &Line) -> f64 {
    let [from, to] = line.ends().map(DVec3::truncate);
    let share = (position - from).dot(to - from) / from.distance_squared(to);
    position.distance(from.lerp(to, share.clamp(0.0, 1.0)))
}
