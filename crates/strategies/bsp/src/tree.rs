//! The tree, and the walk through it.

use std::ops::Range;

use hither_stage::geometry::glam::{DVec3, DVec4};
use hither_stage::geometry::{Plane, Scene};

use crate::{OverBudget, TreeOptions, build};

/// A scene's triangles, cut into fragments that can be put in order for any eye.
#[derive(Clone, Debug)]
pub struct Tree {
    /// The root comes first.
    pub(crate) nodes: Vec<Node>,
    /// Node by node, and from the highest triangle number down within each.
    pub(crate) fragments: Vec<Shard>,
    pub(crate) vertices: Vec<DVec3>,
    /// What became of each triangle, by its number, followed by what became of their halves.
    pub(crate) fates: Vec<Fate>,
    pub(crate) splits: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) plane: Plane,
    /// The fragments that lie in the plane.
    pub(crate) fragments: Range<usize>,
    /// The nodes in front of the plane and behind it.
    pub(crate) children: [Option<usize>; 2],
}

/// A [`Fragment`] as the tree stores it.
#[derive(Clone, Debug)]
pub(crate) struct Shard {
    pub(crate) triangle: u32,
    /// If it coincides with another face, whether its front is that of its node's plane.
    pub(crate) tied_front: Option<bool>,
    pub(crate) vertices: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Fate {
    /// It has no plane, since it has no area or is not finite.
    LeftOut,
    /// It is the fragment with this index.
    Fragment(usize),
    /// The fate of the half in front of the plane has the index `halves`; the other's follows it.
    Split { seam: Seam, halves: usize },
}

/// The line in which a plane cuts a triangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seam {
    pub(crate) point: DVec3,
    /// Seen from the triangle's front, the plane's front is on the left of this.
    pub(crate) direction: DVec3,
}

/// A triangle, or a convex part of one, that no plane above it in the tree passes through.
#[derive(Clone, Copy, Debug)]
pub struct Fragment<'t> {
    triangle: u32,
    vertices: &'t [DVec3],
}

impl<'t> Fragment<'t> {
    /// The scene's number for the source triangle.
    pub fn triangle(&self) -> u32 {
        self.triangle
    }

    /// Its vertices in the world. They run the same way round as the triangle's corners.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = DVec3> + use<'t> {
        self.vertices.iter().copied()
    }
}

impl Tree {
    /// The tree of all the scene's triangles that have an area.
    ///
    /// # Errors
    ///
    /// If it needs more splits or steps than the options allow.
    pub fn new(scene: &Scene, options: TreeOptions) -> Result<Self, OverBudget> {
        build::tree(scene, options)
    }

    /// How often a triangle or a part of one was cut in two.
    pub fn splits(&self) -> usize {
        self.splits
    }

    /// The fragments, each before any that can hide it. Of those that coincide, the ones that face the
    /// eye come last, and of these the lowest triangle number.
    ///
    /// The eye is [homogeneous](hither_stage::geometry::Projection::eye): a point with w = 1, or
    /// for a parallel view the direction towards the viewer with w = 0.
    pub fn back_to_front(&self, eye: DVec4) -> impl Iterator<Item = Fragment<'_>> {
        self.indices_back_to_front(eye).map(|index| self.fragment(index))
    }

    /// The reverse of [`back_to_front`](Self::back_to_front). The walk is lazy, so it costs little
    /// to stop early.
    pub fn front_to_back(&self, eye: DVec4) -> impl Iterator<Item = Fragment<'_>> {
        let nodes = self.walk(eye, true);
        nodes.flat_map(move |node| self.within(node, eye).rev()).map(|index| self.fragment(index))
    }

    pub(crate) fn indices_back_to_front(&self, eye: DVec4) -> impl Iterator<Item = usize> {
        self.walk(eye, false).flat_map(move |node| self.within(node, eye))
    }

    /// The fragments of one node, from back to front.
    fn within(&self, node: &Node, eye: DVec4) -> impl DoubleEndedIterator<Item = usize> + use<'_> {
        let is_eye_in_front = node.plane.coefficients().dot(eye) > 0.0;
        let faces_away =
            move |index: &usize| self.fragments[*index].tied_front == Some(!is_eye_in_front);
        let others = node.fragments.clone().filter(move |index| !faces_away(index));
        node.fragments.clone().filter(faces_away).chain(others)
    }

    /// At each node: one side of its plane, the node itself, and then the other side.
    fn walk(&self, eye: DVec4, starts_at_eye: bool) -> impl Iterator<Item = &Node> {
        let mut next = (!self.nodes.is_empty()).then_some(0);
        let mut postponed = Vec::new();
        std::iter::from_fn(move || {
            while let Some(index) = next {
                let node = &self.nodes[index];
                let is_eye_in_front = node.plane.coefficients().dot(eye) > 0.0;
                let first_side = usize::from(is_eye_in_front != starts_at_eye);
                postponed.push((node, node.children[1 - first_side]));
                next = node.children[first_side];
            }
            let (node, other_side) = postponed.pop()?;
            next = other_side;
            Some(node)
        })
    }

    fn fragment(&self, index: usize) -> Fragment<'_> {
        let Shard { triangle, vertices, .. } = self.fragments[index].clone();
        Fragment { triangle, vertices: &self.vertices[vertices] }
    }
}
