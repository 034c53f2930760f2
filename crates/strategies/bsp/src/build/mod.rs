//! Builds the tree: choose a plane, sort the faces to its two sides, and do the same on each side.
//!
//! The cells that wait are on a list and not on the call stack, so no depth of tree overflows it.

mod flush;
mod objects;
mod splitter;
mod thickness;

use std::cmp::Reverse;
use std::ops::Range;

use hither_clip::sutherland_hodgman::{Split, split};
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::{ObjectId, Plane, Scene, Triangle};

use self::flush::Source;
use self::thickness::{Divider, Errors};
use crate::tree::{Fate, Node, Seam, Shard};
use crate::{OverBudget, Partition, Tree, TreeOptions};

/// A triangle, or a part of one, that is still on its way down the tree.
#[derive(Clone)]
struct Face {
    plane: Plane,
    errors: Errors,
    triangle: u32,
    /// If it coincides with another face, whether its front is that of `plane`. Mirroring swaps them.
    tied_front: Option<bool>,
    object: ObjectId,
    vertices: Range<usize>,
    fate: usize,
}

/// A convex part of space that has no node yet.
struct Cell {
    /// At least one. Those of one object are next to each other.
    faces: Vec<Face>,
    /// The node above it, and the side of that node on which it is.
    parent: Option<(usize, usize)>,
}

/// What the choice of a plane looks at.
#[derive(Clone, Copy)]
struct Contents<'b> {
    faces: &'b [Face],
    vertices: &'b [DVec3],
}

struct Builder {
    tree: Tree,
}

pub(crate) fn tree(scene: &Scene, options: TreeOptions) -> Result<Tree, OverBudget> {
    let mut builder = Builder::new(scene);
    let mut sources: Vec<_> = scene.triangles().filter_map(Source::of).collect();
    let mut steps = flush::align(&mut sources, options.most_steps)?;
    let faces = builder.faces_of(sources);
    let mut cells = Vec::from_iter((!faces.is_empty()).then_some(Cell { faces, parent: None }));
    while let Some(Cell { faces, parent }) = cells.pop() {
        steps = steps.saturating_add(faces.len());
        OverBudget::check(steps, options.most_steps, "steps")?;
        let node = builder.tree.nodes.len();
        if let Some((parent, side)) = parent {
            builder.tree.nodes[parent].children[side] = Some(node);
        }
        let divider = builder.choose_divider(&faces, options.partition);
        let sides = builder.add_node(divider, faces).into_iter().enumerate();
        let sides = sides.filter(|(_, faces)| !faces.is_empty());
        cells.extend(sides.map(|(side, faces)| Cell { faces, parent: Some((node, side)) }));
        OverBudget::check(builder.tree.splits, options.most_splits, "splits")?;
    }
    Ok(builder.tree)
}

impl Builder {
    fn new(scene: &Scene) -> Self {
        let tree = Tree {
            nodes: Vec::new(),
            fragments: Vec::new(),
            vertices: Vec::new(),
            fates: vec![Fate::LeftOut; scene.triangle_count()],
            splits: 0,
        };
        Self { tree }
    }

    fn faces_of(&mut self, sources: Vec<Source>) -> Vec<Face> {
        let faces = sources.into_iter().map(|Source { triangle, corners, plane, is_tied }| Face {
            plane,
            errors: Errors::of(&Triangle(corners)),
            triangle: triangle.number(),
            tied_front: is_tied.then(|| !triangle.instance().is_mirrored()),
            object: triangle.object(),
            vertices: self.add_vertices(&corners),
            fate: triangle.number() as usize,
        });
        let mut faces: Vec<_> = faces.collect();
        faces.sort_by_key(|face| face.object.index());
        faces
    }

    /// Either side of it has fewer faces than the cell, so building ends.
    fn choose_divider(&self, faces: &[Face], partition: Partition) -> Divider {
        let contents = Contents { faces, vertices: &self.tree.vertices };
        let between_objects = match partition {
            Partition::Faces => None,
            Partition::Objects => objects::separating_plane(contents),
        };
        between_objects.unwrap_or_else(|| splitter::choose(contents))
    }

    /// Keeps the faces that lie in the plane, and returns those in front of it and behind it.
    fn add_node(&mut self, divider: Divider, faces: Vec<Face>) -> [Vec<Face>; 2] {
        let plane = divider.plane;
        let (mut in_plane, mut in_front, mut behind) = (Vec::new(), Vec::new(), Vec::new());
        for face in faces {
            // A sliver's corners may miss its own plane by more than the tolerance.
            if face.plane == plane {
                in_plane.push(face);
                continue;
            }
            let tolerance = face.errors.tolerance(divider.error);
            match split(&self.tree.vertices[face.vertices.clone()], &plane, tolerance) {
                Ok(Split::Front) => in_front.push(face),
                Ok(Split::Back) => behind.push(face),
                Ok(Split::Both { front, back }) => {
                    let [front, back] = self.add_halves(&face, &plane, [&front, &back]);
                    in_front.push(front);
                    behind.push(back);
                }
                // What is too large to split is too large for any camera, so its place is moot.
                Ok(Split::Coplanar) | Err(_) => in_plane.push(face),
            }
        }
        in_plane.sort_by_key(|face| Reverse(face.triangle));
        let Tree { nodes, fragments, fates, .. } = &mut self.tree;
        let start = fragments.len();
        for Face { plane: own, triangle, tied_front, vertices, fate, .. } in in_plane {
            let is_alike = own.normal().dot(plane.normal()) > 0.0;
            let tied_front = tied_front.map(|is_own_front| is_own_front == is_alike);
            fates[fate] = Fate::Fragment(fragments.len());
            fragments.push(Shard { triangle, tied_front, vertices });
        }
        nodes.push(Node { plane, fragments: start..fragments.len(), children: [None; 2] });
        [in_front, behind]
    }

    /// Records that a face was split into these outlines, in front of the plane and behind it.
    fn add_halves(&mut self, face: &Face, plane: &Plane, outlines: [&[DVec3]; 2]) -> [Face; 2] {
        let by_distance =
            |a: &&DVec3, b: &&DVec3| plane.distance(**a).total_cmp(&plane.distance(**b));
        let point = outlines[0].iter().min_by(by_distance).copied().unwrap_or_default();
        let direction = plane.normal().cross(face.plane.normal());
        let seam = Seam { point, direction };
        let halves = self.tree.fates.len();
        self.tree.fates[face.fate] = Fate::Split { seam, halves };
        self.tree.fates.extend([Fate::LeftOut; 2]);
        self.tree.splits += 1;
        [0, 1].map(|side| Face {
            vertices: self.add_vertices(outlines[side]),
            fate: halves + side,
            ..*face
        })
    }

    fn add_vertices(&mut self, outline: &[DVec3]) -> Range<usize> {
        let start = self.tree.vertices.len();
        self.tree.vertices.extend_from_slice(outline);
        start..self.tree.vertices.len()
    }
}

impl Face {
    /// One of the planes that come from it.
    fn divider(&self, plane: Plane) -> Divider {
        Divider { plane, error: self.errors.of_plane }
    }
}

impl<'b> Contents<'b> {
    fn outline(&self, face: &Face) -> &'b [DVec3] {
        &self.vertices[face.vertices.clone()]
    }

    /// At most `count` faces, from all through the list.
    fn sample(&self, count: usize) -> impl Iterator<Item = &'b Face> + Clone + use<'b> {
        let (faces, count) = (self.faces, count.min(self.faces.len()));
        // An even stride would fall into step with a regular mesh, and see one column of it.
        (0..count).map(move |it| {
            let (start, end) = (it * faces.len() / count, (it + 1) * faces.len() / count);
            let share = (it as f64 * GOLDEN_SHARE).fract();
            &faces[start + (share * (end - start) as f64) as usize]
        })
    }
}

/// Its multiples spread more evenly over 0..1 than those of any other number.
const GOLDEN_SHARE: f64 = 0.618_033_988_749_895;

/// The least and the greatest product of any of the points with `direction`.
fn span(points: &[DVec3], direction: DVec3) -> (f64, f64) {
    let places = points.iter().map(|point| point.dot(direction));
    places.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), place| {
        // Unlike `min` and `max`, which mind NaN, these are one instruction each.
        (if place < low { place } else { low }, if place > high { place } else { high })
    })
}
