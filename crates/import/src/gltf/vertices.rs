//! The values at a primitive's vertices, from accessors or from Draco's data, with morph targets added.

use hither_geometry::glam::DVec4;

use super::accessor::Accessor;
use super::attributes::Semantic;
use super::buffers::Buffers;
use super::document::Shape;
use super::pose::Morph;
use super::whole::Whole;
use crate::context::Context;
use crate::error::Result;
use crate::subset::Subset;

/// Those of a primitive's vertices that its mesh takes.
pub(super) struct Vertices<'b> {
    shape: &'b Shape,
    morph: &'b Morph,
    buffers: &'b Buffers<'b>,
    /// How many the primitive has.
    count: usize,
    subset: Subset,
    #[cfg(feature = "draco")]
    decoded: Option<super::draco::Decoded>,
}

impl<'b> Vertices<'b> {
    /// The vertices of these corners, which are renumbered to suit.
    pub(super) fn indexed(
        shape: &'b Shape,
        morph: &'b Morph,
        buffers: &'b Buffers<'b>,
        count: usize,
        corners: &mut [u32],
    ) -> Self {
        let subset = if count <= corners.len() {
            Subset::Range(0..count as u32)
        } else {
            Subset::covering(corners.iter().copied())
        };
        for corner in corners {
            *corner = subset.place_of(*corner);
        }
        Self {
            shape,
            morph,
            buffers,
            count,
            subset,
            #[cfg(feature = "draco")]
            decoded: None,
        }
    }

    #[cfg(feature = "draco")]
    pub(super) fn decoded(
        shape: &'b Shape,
        morph: &'b Morph,
        buffers: &'b Buffers<'b>,
        decoded: super::draco::Decoded,
    ) -> Self {
        let count = decoded.vertex_count();
        let subset = Subset::Range(0..count as u32);
        Self { shape, morph, buffers, count, subset, decoded: Some(decoded) }
    }

    pub(super) fn joint_sets(&self) -> impl Iterator<Item = Whole> {
        self.shape.attributes.joint_sets()
    }

    /// Each vertex's value of an attribute, if the primitive has that. A missing fourth component is 1.
    pub(super) fn gather<T>(
        &self,
        semantic: Semantic,
        convert: impl Fn(DVec4) -> T,
        context: &mut Context<'_>,
    ) -> Result<Option<Vec<T>>> {
        let Some(index) = self.shape.attributes.get(semantic) else { return Ok(None) };
        let differences = self.differences(semantic, context)?;
        let morphed = |vertex: usize, base: DVec4| {
            let weighted = differences.iter().map(|(weight, target)| *weight * target.get(vertex));
            convert(weighted.fold(base, |sum, difference| sum + difference))
        };

        #[cfg(feature = "draco")]
        if let Some((decoded, packing)) =
            self.decoded.as_ref().zip(self.shape.extensions.draco.as_ref())
        {
            let accessor = self.buffers.document.accessors.get(index.0);
            let normalized = accessor.is_some_and(|it| it.normalized);
            let packed = packing.attributes.get(semantic);
            if let Some(values) = packed.and_then(|id| decoded.vectors(id, normalized)) {
                return Ok(Some(self.subset.gather(|it| morphed(it, values[it].as_dvec4()))));
            }
            // Draco may split vertices, and then plain values no longer belong to them.
            if !accessor.is_some_and(|it| it.has_data() && it.count.0 == self.count) {
                context.warnings.leave_out("attributes that do not fit the Draco data");
                return Ok(None);
            }
        }

        let values = self.open(index, semantic, context)?;
        let padding = if values.width() < 4 { DVec4::W } else { DVec4::ZERO };
        Ok(Some(self.subset.gather(|it| morphed(it, values.get(it) + padding))))
    }

    /// The targets that change an attribute, with their weights.
    fn differences(
        &self,
        semantic: Semantic,
        context: &mut Context<'_>,
    ) -> Result<Vec<(f64, Accessor<'b>)>> {
        let mut differences = Vec::new();
        if !matches!(semantic, Semantic::Joints(_) | Semantic::Weights(_)) {
            for (target, weight) in self.morph.among(&self.shape.targets) {
                if let Some(index) = target.get(semantic) {
                    differences.push((weight, self.open(index, semantic, context)?));
                }
            }
        }
        Ok(differences)
    }

    fn open(
        &self,
        index: Whole,
        semantic: Semantic,
        context: &mut Context<'_>,
    ) -> Result<Accessor<'b>> {
        Accessor::open_beside(index, semantic.width(), self.count, self.buffers, context)
    }
}
