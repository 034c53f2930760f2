//! The names of the counters that Hither's stages keep, for [`Stats::counter`](crate::Stats::counter).
//!
//! A stage of your own may [count](crate::Frame::count) under any name. The benchmarks' tables show its
//! [`SPLITS`], and the overdraw that follows from its [`SAMPLES_WRITTEN`].

// Scenes and culls

/// The clusters of the whole scene. It is missing if no stage asked for their list.
pub const CLUSTERS: &str = "clusters";
/// Those that frustum culling dropped.
pub const CLUSTERS_OUTSIDE_THE_VIEW: &str = "clusters outside the view";
/// Those that face culling dropped.
pub const CLUSTERS_FACING_AWAY: &str = "clusters facing away";
/// Those that occlusion culling dropped.
pub const CLUSTERS_OCCLUDED: &str = "clusters occluded";
/// The triangles that occlusion culling drew.
pub const OCCLUDING_TRIANGLES: &str = "occluding triangles";
/// What was left after clipping and projecting.
pub const POLYGONS: &str = "polygons";

// Any strategy

/// The samples that went into the image, also those that were covered up later. Overdraw goes by it.
pub const SAMPLES_WRITTEN: &str = "samples written";
/// The samples that met a depth test.
pub const SAMPLES_TESTED: &str = "samples tested";
/// How often a polygon, a span or an area was divided.
pub const SPLITS: &str = "splits";
/// How often a polygon, a piece or a point was held against others.
pub const COMPARISONS: &str = "comparisons";

// Some strategies

/// Those that the z-buffer found in the view.
pub const CLUSTERS_DRAWN_OR_HIDDEN: &str = "clusters drawn or hidden";
/// Those of them that it had to clip.
pub const CLUSTERS_CLIPPED: &str = "clusters clipped";
/// How often it skipped one in a tile.
pub const CLUSTERS_HIDDEN_IN_A_TILE: &str = "clusters hidden in a tile";
/// The tests of a ray against a triangle. Entering a box counts as eight.
pub const RAY_TESTS: &str = "ray tests";
/// How often the depth sort moved a polygon to the head of its list.
pub const SWAPS: &str = "swaps";
/// The fragments that a BSP tree gave.
pub const PIECES: &str = "pieces";

// Lines

/// The edges that were found worth drawing.
pub const EDGES: &str = "edges";
/// The instances whose vertices were welded for this view.
pub const INSTANCES_WELDED: &str = "instances welded";
/// How often a face was held against others for this view, to find where they cross.
pub const INTERSECTION_TESTS: &str = "intersection tests";
/// How often Roberts's algorithm held an edge against a convex solid.
pub const SOLIDS_TESTED: &str = "solids tested";
/// How often it held one against a single face.
pub const FACES_TESTED: &str = "faces tested";
/// How often Appel's algorithm counted the faces over a point afresh.
pub const SEEDS: &str = "seeds";
/// The places along the edges at which that count changes.
pub const CHANGES: &str = "changes";
/// The pairs of lines that were compared to join them.
pub const LINES_COMPARED: &str = "lines compared";
/// The strokes that they were joined into.
pub const STROKES: &str = "strokes";

// Pictures

/// The translucent samples that were listed.
pub const TRANSLUCENT_FRAGMENTS: &str = "translucent fragments";
/// The translucent clusters that were deferred.
pub const TRANSLUCENT_CLUSTERS: &str = "translucent clusters";
/// The points whose colour was computed.
pub const POINTS_SHADED: &str = "points shaded";
/// The views that were drawn from lights.
pub const SHADOW_MAPS: &str = "shadow maps";
/// Their pixels, all told.
pub const SHADOW_TEXELS: &str = "shadow texels";
