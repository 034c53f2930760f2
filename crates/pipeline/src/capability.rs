//! What a row of the table can declare.

/// Something that a [`Strategy`](crate::Strategy) can do. Pipelines and front ends go by these, and not by
/// its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Capability {
    /// Its result may show what is hidden. Its stages then get the whole scene, unless the options ask for
    /// faces to be dropped, and may cull for themselves.
    ShowsHidden,
    /// Its lines say [how many faces](hither_stage::Cover::Layers) hide them.
    CountsLayers,
    /// It passes over what is hidden by itself. So over a few views, it gains less from automatic culling than
    /// [the proof](hither_geometry::Scene::prepare_without_solids) costs.
    SkipsHidden,
    /// A `RowStream` gives the same pixels, without holding the image.
    StreamsRows,
    /// Its pixels [follow a curved lens](hither_stage::VisibilityStage::follows_lenses).
    FollowsLenses,
}
