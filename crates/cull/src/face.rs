//! The stage that drops triangles by the side they show.
//!
//! A triangle shows its front if the eye is in front of its plane: a dot product, taken in the
//! mesh's own space so that no normal is transformed. Equally, it shows its front if its corners
//! appear anticlockwise: the sign of its projected area. Either way, a cluster whose cone of normals
//! settles the matter is kept or dropped as a whole.

use hither_stage::geometry::cluster::Cluster;
use hither_stage::geometry::glam::DVec4;
use hither_stage::geometry::predicates::Side;
use hither_stage::geometry::{Aabb, Instance, Material, Plane, Projection, Scene, Sides, Triangle};
use hither_stage::{Candidate, Clusters, Error, Frame, VisibilityStage, counter, kind};

use crate::Frustum;

/// Which faces to drop. Mirroring an instance keeps a solid's outside as its front.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CullMode {
    /// Back faces, but only where that cannot change the picture: those [proved](Cluster::solid_bounds)
    /// to face the inside of an opaque shell that lies wholly beyond the near plane, and that no
    /// [cut](Clusters::cut) has opened.
    #[default]
    Auto,
    /// All back faces.
    Back,
    /// All front faces.
    Front,
    /// Nothing.
    None,
    /// The side that a face's [material](Material::sides) does not show.
    Material,
}

/// How to tell which side a triangle shows. The two agree, but for triangles that are edge-on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FaceTest {
    /// By the sign of the projected area. The clusters are only marked, and the stage that projects
    /// them drops the triangles, which costs next to nothing there.
    #[default]
    ProjectedArea,
    /// By the dot product of the normal and the direction to the eye, in the mesh's space. The
    /// triangles are dropped here, so later stages never see them.
    DotProduct,
}

/// Drops the triangles that show a side which is not wanted.
#[derive(Clone, Copy, Debug, Default)]
pub struct FaceCull {
    mode: CullMode,
    test: FaceTest,
}

/// The view as one instance's mesh has it.
struct Viewpoint<'v> {
    /// `None` if the transform flattens the mesh, so that it cannot be undone.
    eye: Option<DVec4>,
    frustum: Frustum,
    /// One clear pane would show the backs of all the other faces of its shell.
    is_opaque: bool,
    /// The cuts that have the eye on the side which they take away, in the world.
    openings: &'v [Plane],
}

impl FaceCull {
    /// Culls these faces, by the sign of their projected area.
    pub fn new(mode: CullMode) -> Self {
        Self { mode, test: FaceTest::default() }
    }

    /// Uses this test.
    #[must_use]
    pub fn with_test(self, test: FaceTest) -> Self {
        Self { test, ..self }
    }

    fn wanted_sides(self, scene: &Scene, view: &Viewpoint, candidate: &Candidate) -> Sides {
        let material = || scene.material(candidate.material()?);
        match self.mode {
            CullMode::Back => Sides::Front,
            CullMode::Front => Sides::Back,
            CullMode::None => Sides::Both,
            CullMode::Material => material().map_or(Sides::Both, Material::sides),
            CullMode::Auto => {
                let solid = candidate.cluster().solid_bounds();
                let hides_its_back = view.eye.is_some()
                    && view.is_opaque
                    && solid.is_some_and(|it| view.is_whole(it, candidate.instance()));
                if hides_its_back { Sides::Front } else { Sides::Both }
            }
        }
    }

    /// Thins out one cluster, and returns whether anything of it may remain.
    fn cull(self, scene: &Scene, view: &Viewpoint, candidate: &mut Candidate) -> bool {
        let sides = self.wanted_sides(scene, view, candidate);
        let wanted = match sides {
            Sides::Both => return true,
            Sides::Front => Side::Front,
            Sides::Back => Side::Back,
        };
        candidate.restrict_to(sides);
        let Some(eye) = view.eye else { return true };
        let cluster = candidate.cluster();
        if let Some(side) = cluster.cone().side_seen(cluster.sphere(), eye) {
            return side == wanted;
        }
        if self.test == FaceTest::DotProduct {
            candidate.retain_triangles(|_, triangle| side_seen(triangle, eye) == wanted);
        }
        true
    }
}

impl VisibilityStage for FaceCull {
    type Input = kind::Clusters;
    type Output = kind::Clusters;

    fn name(&self) -> &'static str {
        "face-cull"
    }

    fn follows_lenses(&self) -> bool {
        true
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        mut clusters: Clusters<'f>,
    ) -> Result<Clusters<'f>, Error> {
        let (scene, projection) = (frame.scene(), frame.projection());
        // A curved lens has no near plane to prove anything by, and its rays gain nothing.
        if projection.is_curved() && matches!(self.mode, CullMode::Auto | CullMode::None) {
            return Ok(clusters);
        }
        let all_opaque = scene.is_opaque();
        let faces_away = |cut: &Plane| cut.coefficients().dot(projection.eye()) < 0.0;
        let openings: Vec<_> = clusters.cuts().iter().copied().filter(faces_away).collect();
        let mut has_culled = false;
        let dropped = clusters.retain_by_instance(
            |instance| Viewpoint::new(scene, projection, instance, all_opaque, &openings),
            |view, candidate| {
                let remains = self.cull(scene, view, candidate);
                has_culled |= candidate.sides() != Sides::Both;
                remains
            },
        );
        if has_culled && self.mode == CullMode::Auto {
            frame.assume_closed_solids();
        }
        frame.count(counter::CLUSTERS_FACING_AWAY, dropped);
        Ok(clusters)
    }
}

impl<'v> Viewpoint<'v> {
    fn new(
        scene: &Scene,
        projection: &Projection,
        instance: &Instance,
        all_opaque: bool,
        openings: &'v [Plane],
    ) -> Self {
        /// A transform that leaves less than this share of a cube's volume, for the lengths of its
        /// edges, has an inverse that is mostly rounding error.
        const LEAST_VOLUME: f64 = 1e-9;
        let (transform, eye) = (instance.transform(), projection.eye());
        let axes = transform.matrix3;
        let upright = axes.x_axis.length() * axes.y_axis.length() * axes.z_axis.length();
        let eye = (axes.determinant().abs() > upright * LEAST_VOLUME).then(|| {
            (axes.inverse() * (eye.truncate() - transform.translation * eye.w)).extend(eye.w)
        });
        let own_materials = instance.mesh().clusters().iter().map(Cluster::material);
        let mut materials = own_materials.filter_map(|own| own.or(instance.material()));
        Self {
            eye: eye.filter(|eye| eye.is_finite()),
            frustum: Frustum::in_space_of(projection, transform),
            is_opaque: all_opaque
                || materials
                    .all(|id| scene.material(id).is_none_or(|it| it.is_opaque_on(instance.mesh()))),
            openings,
        }
    }

    /// Whether neither the near plane nor a cut lets the eye into a solid with these bounds.
    fn is_whole(&self, solid: &Aabb, instance: &Instance) -> bool {
        let spares = |cut: &Plane| {
            *cut.distances_of_box(&solid.transformed(instance.transform())).start() >= 0.0
        };
        self.frustum.is_beyond_near_plane(solid) && self.openings.iter().all(spares)
    }
}

fn side_seen(triangle: &Triangle, eye: DVec4) -> Side {
    let to_eye = eye.truncate() - triangle.0[0] * eye.w;
    Side::of_sign(triangle.scaled_normal().dot(to_eye))
}
