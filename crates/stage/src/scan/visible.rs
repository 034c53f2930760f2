//! Which faces, vertices and objects a view shows.
//!
//! Faces and objects are counted from the pixels. A vertex lies between pixels, and its own faces may be
//! too small to have one, or be seen only far from it. So each vertex is projected, and held against the
//! triangles of the four pixels round it.

use hither_geometry::glam::DVec3;
use hither_geometry::{Instance, ObjectId};

use super::Scan;
use crate::{Fragment, Pixels};

/// A triangle must be this many pixels' widths before a vertex to hide it. That is above the rounding
/// between two copies of one vertex.
const CLEARLY_BEFORE: f64 = 0.01;

/// A surface of triangles smaller than pixels hides a vertex from this many pixels' widths before it.
/// Nearer than that, it may be the vertex's own surface, curving away.
const FAR_BEFORE: f64 = 1.5;

/// The share of the four pixels, by their weights, that must then show that surface.
const MOST_OF_THEM: f64 = 0.75;

/// What a view shows, in ascending order. Translucent surfaces count, and so does what is behind them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Visible {
    faces: Vec<(u32, u64)>,
    vertices: Vec<u64>,
    objects: Vec<(ObjectId, u64)>,
}

impl Visible {
    /// The triangles' numbers, each with the pixels that show it.
    pub fn faces(&self) -> &[(u32, u64)] {
        &self.faces
    }

    /// The vertices that are in the view, on a surface that is seen, and behind nothing opaque. They are
    /// numbered like triangles: through the instances, and in each in its mesh's order.
    ///
    /// Within a pixel of an outline, the answer is only as fine as the pixels.
    pub fn vertices(&self) -> &[u64] {
        &self.vertices
    }

    /// The objects, each with the pixels that show it.
    pub fn objects(&self) -> &[(ObjectId, u64)] {
        &self.objects
    }
}

impl Scan<'_> {
    /// The faces, vertices and objects that are seen.
    pub fn visible(&self) -> Visible {
        let faces = self.count_by(Some);
        let objects = self.count_by(|number| Some(self.scene.triangle(number)?.object()));
        let (mut vertices, mut first_vertex, mut rest) = (Vec::new(), 0, faces.as_slice());
        for instance in self.scene.instances() {
            let end = instance.triangle_numbers().end;
            let own;
            (own, rest) = rest.split_at(rest.partition_point(|&(number, _)| number < end));
            if !own.is_empty() {
                vertices.extend(self.vertices_of(instance, own).map(|it| first_vertex + it as u64));
            }
            first_vertex += instance.mesh().positions().len() as u64;
        }
        Visible { faces, vertices, objects }
    }

    /// For each key that a triangle has, the pixels that show one.
    fn count_by<Key: Copy + Ord>(&self, key: impl Fn(u32) -> Option<Key>) -> Vec<(Key, u64)> {
        let runs =
            self.pixels.triangles().chunk_by(u32::eq).filter(|run| run[0] != Pixels::NOTHING);
        let mut counts: Vec<_> =
            runs.filter_map(|run| Some((key(run[0])?, run.len() as u64))).collect();
        let mut in_pixel = Vec::new();
        for layers in self.pixels.fragments().chunk_by(|a, b| (a.x(), a.y()) == (b.x(), b.y())) {
            let behind = self.pixels.at(layers[0].x(), layers[0].y()).and_then(|it| key(it.0));
            in_pixel.extend(layers.iter().map(Fragment::triangle).filter_map(&key));
            in_pixel.sort_unstable();
            in_pixel.dedup();
            counts.extend(in_pixel.drain(..).filter(|&it| Some(it) != behind).map(|it| (it, 1)));
        }
        counts.sort_unstable_by_key(|&(key, _)| key);
        let total = |run: &[(Key, u64)]| (run[0].0, run.iter().map(|&(_, count)| count).sum());
        counts.chunk_by(|a, b| a.0 == b.0).map(total).collect()
    }

    fn vertices_of(
        &self,
        instance: &Instance,
        faces: &[(u32, u64)],
    ) -> impl Iterator<Item = usize> {
        let (mesh, first) = (instance.mesh(), instance.triangle_numbers().start);
        // `None` for a vertex that no triangle uses.
        let mut has_seen_face = vec![None; mesh.positions().len()];
        mesh.indices()
            .as_flattened()
            .iter()
            .for_each(|&it| has_seen_face[it as usize] = Some(false));
        for vertex in faces.iter().flat_map(|(number, _)| mesh.indices()[(number - first) as usize])
        {
            has_seen_face[vertex as usize] = Some(true);
        }
        has_seen_face.into_iter().enumerate().filter_map(move |(vertex, has_seen_face)| {
            let point = instance.transform().transform_point3(mesh.positions()[vertex]);
            self.shows(instance, point, has_seen_face?)?.then_some(vertex)
        })
    }

    /// `None` if the point is not in the view.
    fn shows(&self, instance: &Instance, point: DVec3, has_seen_face: bool) -> Option<bool> {
        let (projection, (width, height)) = (&self.projection, self.pixels.size());
        let (position, depth) = projection.project(point).filter(|(position, depth)| {
            (0.0..=width.into()).contains(&position.x)
                && (0.0..=height.into()).contains(&position.y)
                && (projection.near()..=projection.far()).contains(depth)
        })?;
        let eye = projection.eye();
        let (to_eye, pixel) =
            ((eye.truncate() - point * eye.w).normalize(), projection.pixel_size_at(depth));

        let (mut is_on_seen_surface, mut covered) = (has_seen_face, 0.0);
        for (x, y, weight) in self.pixels.round(position) {
            let is_own = |number: u32| instance.triangle_numbers().contains(&number);
            is_on_seen_surface |=
                self.pixels.fragments_at(x, y).iter().any(|it| is_own(it.triangle()));
            let Some(seen) = self.at(x, y) else { continue };
            is_on_seen_surface |= is_own(seen.triangle.number());
            let corners = seen.triangle.in_world();
            let gap = seen.normal().dot(corners.0[0] - point);
            if gap > CLEARLY_BEFORE * pixel && corners.crossing(point, to_eye).is_some() {
                return Some(false);
            }
            if gap.min(depth - f64::from(seen.depth)) > FAR_BEFORE * pixel {
                covered += weight;
            }
        }
        Some(is_on_seen_surface && covered < MOST_OF_THEM)
    }
}
