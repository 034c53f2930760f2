//! The stage: keeps a tree from view to view, and orders each view's polygons by it.

use hither_kit::threads;
use hither_stage::bumpalo::Bump;
use hither_stage::bumpalo::collections::Vec as ArenaVec;
use hither_stage::{
    Candidate, Clusters, Error, Frame, Ordered, Piece, VisibilityStage, counter, kind,
};

use crate::pieces::Cutter;
use crate::{Partition, Tree, TreeOptions};

/// More than one, so that a thread with easy batches can take over from the others.
const BATCHES_PER_THREAD: usize = 4;

/// Clips and projects the remaining triangles, and orders them from back to front by a [`Tree`].
///
/// The tree holds the whole scene, whatever was culled, and is built again only when the scene's
/// geometry or poses change. Every view counts the tree's `splits`, and the `pieces` that it gives.
#[derive(Debug, Default)]
pub struct Bsp {
    options: TreeOptions,
    /// With the revisions of the geometry and the poses that it was built from.
    tree: Option<([u64; 2], Tree)>,
    /// One for each batch of clusters, since threads cannot share the frame's.
    arenas: Vec<Bump>,
}

impl Bsp {
    /// The stage that builds its trees in this way.
    pub fn new(options: TreeOptions) -> Self {
        Self { options, ..Self::default() }
    }
}

impl VisibilityStage for Bsp {
    type Input = kind::Clusters;
    type Output = kind::Ordered;

    fn name(&self) -> &'static str {
        match self.options.partition {
            Partition::Faces => "bsp",
            Partition::Objects => "bsp-objects",
        }
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Ordered<'f>, Error> {
        let (name, scene) = (self.name(), frame.scene());
        let revisions = [scene.geometry_revision(), scene.pose_revision()];
        let options = self.options.scaled_by(frame.budget());
        let tree = match self.tree.take().filter(|(known, _)| *known == revisions) {
            Some((_, tree)) => Ok(tree),
            None => frame.prepare(|| Tree::new(scene, options)),
        };
        let tree = tree.map_err(|cause| Error::over_budget(name, cause))?;
        let (_, tree) = self.tree.insert((revisions, tree));

        let pieces = back_to_front(tree, &mut self.arenas, frame, clusters.candidates());
        frame.count(counter::SPLITS, tree.splits());
        frame.count(counter::PIECES, pieces.len());
        Ok(Ordered::exact(pieces))
    }
}

/// Projects and cuts the triangles on all threads, and meanwhile walks the tree.
fn back_to_front<'f>(
    tree: &'f Tree,
    arenas: &'f mut Vec<Bump>,
    frame: &Frame<'f>,
    candidates: &[Candidate],
) -> &'f [Piece<'f>] {
    let projection = frame.projection();
    arenas.resize_with(BATCHES_PER_THREAD * threads::count(), Bump::new);
    arenas.iter_mut().for_each(Bump::reset);
    let batches = candidates.chunks(candidates.len().div_ceil(arenas.len()).max(1));
    let cut =
        |(batch, arena): (_, &'f mut Bump)| Cutter::new(tree, projection, arena).pieces(batch);
    let (batches, order): (Vec<_>, Vec<_>) = threads::join(
        || threads::map(batches.zip(arenas), cut),
        || tree.indices_back_to_front(projection.eye()).collect(),
    );

    let mut piece_of_fragment = vec![None; order.len()];
    for (fragment, piece) in batches.iter().copied().flatten() {
        piece_of_fragment[*fragment] = Some(piece);
    }
    let count = batches.iter().map(|batch| batch.len()).sum();
    let mut pieces = ArenaVec::with_capacity_in(count, frame.arena());
    pieces.extend(order.into_iter().filter_map(|fragment| piece_of_fragment[fragment]));
    pieces.into_bump_slice()
}
