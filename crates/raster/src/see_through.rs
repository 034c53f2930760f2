//! The slow path, for surfaces that have holes or are translucent.
//!
//! Such a surface hides nothing for certain, so no hidden-surface algorithm can use it to rule anything
//! out. It is held back while the strategy settles the opaque ones, and then drawn over their pixels, one
//! sample at a time. A sample that turns out opaque takes the pixel, a clear one is dropped, and any
//! other is a fragment. Sorting the fragments of each pixel, as in an A-buffer, is right for panes that
//! cross and owes nothing to the order of the file. [`Layers`] does the drawing.

use hither_stage::{
    Candidate, Clusters, Error, Fragment, Frame, Kind, PixelBuffer, Pixels, VisibilityStage,
    counter, kind,
};

use crate::layers::{Layers, NAME};

/// Makes a stage honour alpha masks and transparency. In an opaque scene it does nothing else, and neither does
/// it round a stage that [sees through](VisibilityStage::sees_through) already.
///
/// Each of Hither's stages from clusters to pixels has it built in, and the table of strategies puts it round
/// every row. Otherwise the stage inside gets only the opaque surfaces, so cuts and filters belong before it.
///
/// Holes are missing from the depths and triangles too. Translucent surfaces become
/// [fragments](Pixels::fragments), of which a view may have 2²⁶. If the frame
/// [says so](Frame::with_deferred_fragments), they are [deferred](Pixels::deferred) instead, without a limit.
#[derive(Clone, Debug, Default)]
#[doc(alias("alpha test", "transparency", "A-buffer"))]
pub struct SeeThrough<Stage> {
    opaque: Stage,
    overlay: Overlay,
}

impl<Stage> SeeThrough<Stage> {
    /// Leaves the opaque surfaces to this stage.
    pub fn new(opaque: Stage) -> Self {
        Self { opaque, overlay: Overlay::default() }
    }
}

impl<Stage> VisibilityStage for SeeThrough<Stage>
where
    Stage: VisibilityStage<Input = kind::Clusters, Output = kind::Pixels>,
{
    type Input = kind::Clusters;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        self.opaque.name()
    }

    fn follows_lenses(&self) -> bool {
        self.opaque.sees_through() && self.opaque.follows_lenses()
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        mut clusters: Clusters<'f>,
    ) -> Result<Pixels<'f>, Error> {
        if self.opaque.sees_through() {
            return self.opaque.run_traced(frame, clusters);
        }
        let held_back = Layers::hold_back(frame.scene(), &mut clusters);
        let pixels = self.opaque.run_traced(frame, clusters)?;
        if held_back.is_empty() {
            Ok(pixels)
        } else {
            self.overlay.run_traced(frame, (pixels, held_back))
        }
    }

    fn run_traced<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Pixels<'f>, Error> {
        self.run(frame, clusters)
    }

    fn sees_through(&self) -> bool {
        true
    }
}

/// The opaque surfaces' pixels, and the clusters that were held back.
enum Unfinished {}

impl Kind for Unfinished {
    type Data<'f> = (Pixels<'f>, Vec<Candidate<'f>>);
}

#[derive(Clone, Debug, Default)]
struct Overlay {
    buffer: PixelBuffer,
    fragments: Vec<Fragment>,
}

impl VisibilityStage for Overlay {
    type Input = Unfinished;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        NAME
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        (opaque, mut held_back): (Pixels<'f>, Vec<Candidate<'f>>),
    ) -> Result<Pixels<'f>, Error> {
        opaque.check_size(frame.projection().size())?;
        held_back.extend(opaque.deferred());
        let layers = Layers::new(frame.scene(), frame.projection(), &held_back);
        let pixels = if layers.may_be_solid() {
            self.buffer.copy_from(&opaque)?;
            layers.draw_solid(0, &mut self.buffer);
            self.buffer.pixels()
        } else {
            // Afresh, since a scissor inside the stage does not apply to what was held back.
            opaque.opaque()
        };
        if frame.defers_fragments() && opaque.fragments().is_empty() {
            let clusters: Vec<_> = layers.translucent_clusters().collect();
            frame.count(counter::TRANSLUCENT_CLUSTERS, clusters.len());
            return Ok(pixels.with_deferred(frame.arena().alloc_slice_copy(&clusters)));
        }

        // The last view's list goes before this one's is made.
        self.fragments = Vec::new();
        self.fragments = layers.list(&pixels, frame.budget())?;
        if !opaque.fragments().is_empty() {
            let is_seen = |it: &&Fragment| {
                pixels.at(it.x(), it.y()).is_none_or(|(_, depth)| it.depth() <= depth)
            };
            self.fragments.extend(opaque.fragments().iter().filter(is_seen));
            self.fragments.sort_by(Fragment::order);
        }
        frame.count(counter::TRANSLUCENT_FRAGMENTS, self.fragments.len());
        pixels.with_fragments(&self.fragments)
    }
}
