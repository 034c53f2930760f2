//! Which instance each part of a model is of, and which instances have become one surface.

use hither_kit::base::{DisjointSets, greater};
use hither_stage::geometry::Scene;

use super::{Model, Start};

/// The owner of a face that has been retired.
pub(super) const NOBODY: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(super) struct Bonds {
    /// The index of each face's instance.
    pub(super) owners: Vec<u32>,
    /// For each instance, how far from one of its points another may be and still be welded to it or make a
    /// T-junction with it.
    pub(super) margins: Vec<f64>,
    /// Instances that share a point or a seam, or of which one rests on the other.
    pairs: Vec<[u32; 2]>,
}

impl Bonds {
    pub(super) fn of(scene: &Scene, model: &Model) -> Self {
        let margins = vec![0.0; scene.instances().len()];
        let mut bonds = Self { owners: Vec::new(), margins, pairs: Vec::new() };
        bonds.append_at(&Start::default(), scene, model);
        bonds
    }

    /// Follows [`Model::append_at`].
    pub(super) fn append_at(&mut self, start: &Start, scene: &Scene, added: &Model) {
        let surface = &added.surface;
        self.owners.resize(start.face, NOBODY);
        let (mut numbers, mut owner) = (0..0, NOBODY);
        self.owners.extend(surface.faces.iter().map(|face| {
            if !numbers.contains(&face.triangle)
                && let Some(triangle) = scene.triangle(face.triangle)
            {
                numbers = triangle.instance().triangle_numbers();
                owner = triangle.instance().index() as u32;
            }
            owner
        }));
        let of_faces = &self.owners[start.face..];

        let mut bond = |a: u32, b: u32| {
            if a != b && self.pairs.last() != Some(&[a, b]) {
                self.pairs.push([a, b]);
            }
        };
        let mut of_points = vec![NOBODY; surface.points.len()];
        for (face, &owner) in surface.faces.iter().zip(of_faces) {
            for corner in face.corners {
                let earlier = std::mem::replace(&mut of_points[corner as usize], owner);
                if earlier != NOBODY {
                    bond(earlier, owner);
                }
            }
        }
        for (index, seam) in added.bends.seams.iter().enumerate() {
            for wing in added.bends.wings(index) {
                bond(of_points[seam.ends[0] as usize], of_faces[wing.face()]);
                bond(of_points[seam.ends[1] as usize], of_faces[wing.face()]);
            }
        }
        for &[point, face] in &added.resting {
            bond(of_points[point as usize], of_faces[face as usize]);
        }

        for &(instance, reach) in &surface.reaches {
            self.margins[instance] = reach;
        }
        for (tolerance, owner) in surface.tolerances.iter().zip(of_points) {
            let margin = &mut self.margins[owner as usize];
            *margin = greater(*margin, tolerance.gap());
        }
    }

    /// Also marks the instances that are bonded to marked ones, however indirectly, and forgets their bonds.
    pub(super) fn release(&mut self, is_marked: &mut [bool]) {
        let mut groups = DisjointSets::new(is_marked.len());
        for &[a, b] in &self.pairs {
            groups.join(a as usize, b as usize);
        }
        let roots = groups.into_roots();
        for (instance, &root) in roots.iter().enumerate() {
            is_marked[root as usize] |= is_marked[instance];
        }
        for (instance, &root) in roots.iter().enumerate() {
            is_marked[instance] = is_marked[root as usize];
        }
        self.pairs.retain(|&[a, _]| !is_marked[a as usize]);
    }
}
