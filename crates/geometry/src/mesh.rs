//! Indexed triangle meshes.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use glam::{DVec3, Vec2, Vec3};
use hither_base::threads;

use crate::cluster::{self, Cluster};
use crate::derived::{ByType, cached};
use crate::shells::{self, Soundness, Surface};
use crate::{Aabb, Attribute, Error, MaterialId, Scene, Triangle, weld};

/// Triangles over shared vertices, in their own coordinate system. A mesh never changes once it is
/// in a scene, so what is derived from it is computed on first use and kept.
///
/// A triangle with a coordinate that is not finite keeps its index, but is otherwise left out: it
/// is never seen, and counts towards no bounds or area.
#[derive(Clone, Debug)]
pub struct Mesh {
    positions: Vec<DVec3>,
    indices: Vec<[u32; 3]>,
    bounds: Aabb,
    bulk: Aabb,
    non_finite_count: usize,
    /// For each vertex, whether a finite triangle has it.
    is_used: Vec<bool>,
    normals: Option<Attribute<Vec3>>,
    colours: Option<Attribute<Vec3>>,
    opacities: Option<Attribute<f32>>,
    texture_coordinates: Option<Attribute<Vec2>>,
    second_texture_coordinates: Option<Attribute<Vec2>>,
    source_faces: Option<Vec<u32>>,
    /// The first triangle and the material of each run of triangles that share one.
    material_runs: Vec<(usize, Option<MaterialId>)>,
    clusters: OnceLock<Vec<Cluster>>,
    soundness: OnceLock<Soundness>,
    derived: ByType,
}

impl Mesh {
    /// A mesh whose triangles each index three positions, anticlockwise when seen from the front.
    ///
    /// # Errors
    ///
    /// If an index is out of range, or there are more than [`Scene::MAX_TRIANGLES`] triangles.
    pub fn new(positions: Vec<DVec3>, indices: Vec<[u32; 3]>) -> Result<Self, Error> {
        if indices.len() > Scene::MAX_TRIANGLES {
            return Err(Error::TooManyTriangles);
        }
        let vertex_count = positions.len();
        let all_finite = positions.iter().all(|it| it.is_finite());
        let (mut is_used, mut non_finite_count) = (vec![false; vertex_count], 0);
        for (triangle, vertices) in indices.iter().enumerate() {
            if let Some(&vertex) = vertices.iter().find(|&&vertex| vertex as usize >= vertex_count)
            {
                return Err(Error::VertexOutOfRange { triangle, vertex, vertex_count });
            }
            if all_finite || vertices.iter().all(|&vertex| positions[vertex as usize].is_finite()) {
                for &vertex in vertices {
                    is_used[vertex as usize] = true;
                }
            } else {
                non_finite_count += 1;
            }
        }
        let bounds =
            Aabb::from_points(positions.iter().zip(&is_used).filter(|it| *it.1).map(|it| *it.0));
        let bulk = bulk_of(&positions, &indices, bounds);
        Ok(Self {
            positions,
            indices,
            bounds,
            bulk,
            non_finite_count,
            is_used,
            normals: None,
            colours: None,
            opacities: None,
            texture_coordinates: None,
            second_texture_coordinates: None,
            source_faces: None,
            material_runs: Vec::new(),
            clusters: OnceLock::new(),
            soundness: OnceLock::new(),
            derived: ByType::default(),
        })
    }

    /// A mesh from an engine's buffers: x, y and z of each vertex, and three indices for each triangle.
    ///
    /// # Errors
    ///
    /// As [`from_interleaved`](Self::from_interleaved).
    pub fn from_flat(positions: &[f32], indices: &[impl Copy + Into<u32>]) -> Result<Self, Error> {
        Self::from_interleaved(positions, 3, indices)
    }

    /// As [`from_flat`](Self::from_flat), where each vertex takes `stride` numbers and starts with its position.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new), or if the stride is below 3, or a list ends within a vertex or a triangle.
    pub fn from_interleaved(
        vertices: &[f32],
        stride: usize,
        indices: &[impl Copy + Into<u32>],
    ) -> Result<Self, Error> {
        if stride < 3 {
            return Err(Error::WrongLength {
                what: "numbers for a vertex",
                expected: 3,
                found: stride,
            });
        }
        Error::check_multiple("numbers", stride, vertices.len())?;
        Error::check_multiple("indices", 3, indices.len())?;
        let positions = vertices.chunks(stride).map(|vertex| Vec3::from_slice(vertex).as_dvec3());
        let triangles = indices.as_chunks::<3>().0.iter().map(|corners| corners.map(Into::into));
        Self::new(positions.collect(), triangles.collect())
    }

    /// Adds normals for shading. They need not have unit length; where one is zero or not finite,
    /// it counts as missing.
    ///
    /// # Errors
    ///
    /// If their number does not fit the mesh.
    pub fn with_normals(self, normals: Attribute<Vec3>) -> Result<Self, Error> {
        normals.check_length("normals", self.positions.len(), self.indices.len())?;
        Ok(Self { normals: Some(normals), ..self.changed() })
    }

    /// Adds colours in linear RGB, which multiply the material's.
    ///
    /// # Errors
    ///
    /// If their number does not fit the mesh.
    pub fn with_colours(self, colours: Attribute<Vec3>) -> Result<Self, Error> {
        colours.check_length("colours", self.positions.len(), self.indices.len())?;
        Ok(Self { colours: Some(colours), ..self.changed() })
    }

    /// Adds opacities from 0 to 1, which multiply the material's. Without a material they do nothing.
    ///
    /// # Errors
    ///
    /// If their number does not fit the mesh.
    pub fn with_opacities(self, opacities: Attribute<f32>) -> Result<Self, Error> {
        opacities.check_length("opacities", self.positions.len(), self.indices.len())?;
        Ok(Self { opacities: Some(opacities), ..self.changed() })
    }

    /// Adds places in the material's [texture](crate::Texture), whose top left is (0, 0).
    ///
    /// # Errors
    ///
    /// If their number does not fit the mesh.
    pub fn with_texture_coordinates(self, coordinates: Attribute<Vec2>) -> Result<Self, Error> {
        coordinates.check_length(
            "texture coordinates",
            self.positions.len(),
            self.indices.len(),
        )?;
        Ok(Self { texture_coordinates: Some(coordinates), ..self.changed() })
    }

    /// Adds other places, for the textures that [ask for them](crate::Texture::with_second_coordinates).
    ///
    /// # Errors
    ///
    /// If their number does not fit the mesh.
    pub fn with_second_texture_coordinates(self, places: Attribute<Vec2>) -> Result<Self, Error> {
        places.check_length("texture coordinates", self.positions.len(), self.indices.len())?;
        Ok(Self { second_texture_coordinates: Some(places), ..self.changed() })
    }

    /// Records, for each triangle, the number of the face in the source that it was cut from.
    ///
    /// # Errors
    ///
    /// If there is not one number for each triangle.
    pub fn with_source_faces(self, faces: Vec<u32>) -> Result<Self, Error> {
        Error::check_length("source faces", self.indices.len(), faces.len())?;
        Ok(Self { source_faces: Some(faces), ..self.changed() })
    }

    /// Gives each triangle a material of the scene that the mesh will join. A triangle with `None`
    /// takes its instance's.
    ///
    /// # Errors
    ///
    /// If there is not one entry for each triangle.
    pub fn with_materials(
        self,
        materials: impl IntoIterator<Item = Option<MaterialId>>,
    ) -> Result<Self, Error> {
        let (mut material_runs, mut current, mut count) = (Vec::new(), None, 0);
        for material in materials.into_iter().take(Scene::MAX_TRIANGLES + 1) {
            // Past the last triangle only count, or an endless list would use up the memory.
            if material != current && count < self.indices.len() {
                material_runs.push((count, material));
                current = material;
            }
            count += 1;
        }
        Error::check_length("materials", self.indices.len(), count)?;
        Ok(Self { material_runs, clusters: OnceLock::new(), ..self.changed() })
    }

    /// The vertices' positions.
    #[inline]
    pub fn positions(&self) -> &[DVec3] {
        &self.positions
    }

    /// Each vertex's position; `None` if no finite triangle has it.
    #[inline]
    pub fn used_positions(&self) -> impl ExactSizeIterator<Item = Option<DVec3>> + Clone {
        self.positions
            .iter()
            .zip(&self.is_used)
            .map(|(&position, is_used)| is_used.then_some(position))
    }

    /// For each triangle, its three vertices.
    #[inline]
    pub fn indices(&self) -> &[[u32; 3]] {
        &self.indices
    }

    /// How many triangles there are, those that are not finite included.
    #[inline]
    pub fn triangle_count(&self) -> usize {
        self.indices.len()
    }

    /// How many triangles are left out because a coordinate is not finite.
    pub fn non_finite_count(&self) -> usize {
        self.non_finite_count
    }

    /// The triangle with this index, if there is one.
    #[inline]
    pub fn triangle(&self, index: usize) -> Option<Triangle> {
        self.indices.get(index).map(|&vertices| self.corners(vertices))
    }

    /// The finite triangles, each with its index.
    #[inline]
    pub fn triangles(&self) -> impl Iterator<Item = (usize, Triangle)> + Clone {
        let all = self.indices.iter().map(|&vertices| self.corners(vertices)).enumerate();
        all.filter(|(_, triangle)| self.non_finite_count == 0 || triangle.is_finite())
    }

    #[inline]
    pub(crate) fn corners(&self, vertices: [u32; 3]) -> Triangle {
        let [a, b, c] = vertices;
        let position = |vertex: u32| self.positions[vertex as usize];
        Triangle([position(a), position(b), position(c)])
    }

    /// The box round the triangles. Vertices that no triangle uses do not count.
    #[inline]
    pub fn bounds(&self) -> Aabb {
        self.bounds
    }

    /// The [bounds](Self::bounds), unless a few stray triangles make those over 10⁴ times as large as the rest. It
    /// is then a box within the rest. Coordinates relative to it keep the rest's detail in `f32`.
    #[inline]
    pub fn bulk(&self) -> Aabb {
        self.bulk
    }

    /// The given normals at a triangle's corners, if the mesh has normals.
    #[inline]
    pub fn normals_of(&self, triangle: usize) -> Option<[Vec3; 3]> {
        Some(self.normals.as_ref()?.at_corners(triangle, *self.indices.get(triangle)?))
    }

    /// The colours at a triangle's corners, if the mesh has colours.
    #[inline]
    pub fn colours_of(&self, triangle: usize) -> Option<[Vec3; 3]> {
        Some(self.colours.as_ref()?.at_corners(triangle, *self.indices.get(triangle)?))
    }

    /// The opacities at a triangle's corners, if the mesh has opacities.
    #[inline]
    pub fn opacities_of(&self, triangle: usize) -> Option<[f32; 3]> {
        Some(self.opacities.as_ref()?.at_corners(triangle, *self.indices.get(triangle)?))
    }

    /// The texture coordinates at a triangle's corners, if the mesh has them.
    #[inline]
    pub fn texture_coordinates_of(&self, triangle: usize) -> Option<[Vec2; 3]> {
        Some(self.texture_coordinates.as_ref()?.at_corners(triangle, *self.indices.get(triangle)?))
    }

    /// The second texture coordinates at a triangle's corners, if the mesh has them.
    #[inline]
    pub fn second_texture_coordinates_of(&self, triangle: usize) -> Option<[Vec2; 3]> {
        let places = self.second_texture_coordinates.as_ref()?;
        Some(places.at_corners(triangle, *self.indices.get(triangle)?))
    }

    #[inline]
    pub(crate) fn has_opacities(&self) -> bool {
        self.opacities.is_some()
    }

    /// Whether it has no colours, and all its triangles have the same material or none. They then have the
    /// same [`Finish`](crate::Finish), but for textures and opacities.
    #[inline]
    pub fn has_one_finish(&self) -> bool {
        self.colours.is_none() && self.material_runs.iter().all(|&(first, _)| first == 0)
    }

    /// A triangle's own material, if it has one.
    #[inline]
    pub fn material_of(&self, triangle: usize) -> Option<MaterialId> {
        let runs_begun = self.material_runs.partition_point(|&(first, _)| first <= triangle);
        self.material_runs[..runs_begun].last()?.1.filter(|_| triangle < self.indices.len())
    }

    /// The same mesh for a scene in which the materials have other ids.
    pub(crate) fn with_each_material(mut self, new_id: impl Fn(MaterialId) -> MaterialId) -> Self {
        for (_, material) in &mut self.material_runs {
            *material = material.map(&new_id);
        }
        Self { clusters: OnceLock::new(), ..self.changed() }
    }

    pub(crate) fn materials(&self) -> impl Iterator<Item = MaterialId> {
        self.material_runs.iter().filter_map(|&(_, material)| material)
    }

    /// The face that a triangle was cut from: its own index, unless [recorded](Self::with_source_faces).
    pub fn source_face_of(&self, triangle: usize) -> usize {
        let recorded = self.source_faces.as_ref().and_then(|faces| faces.get(triangle));
        recorded.map_or(triangle, |&face| face as usize)
    }

    /// What `derive` makes of the mesh, such as a tree of its triangles. It is computed on first use and kept
    /// with the mesh, so it survives moves and new materials, and all pipelines share it.
    ///
    /// A mesh keeps one value of each type, so give yours a type of its own.
    pub fn derived<T: Any + Send + Sync>(&self, derive: impl FnOnce(&Self) -> T) -> Arc<T> {
        self.derived.get_or(|| derive(self))
    }

    fn changed(self) -> Self {
        Self { derived: ByType::default(), ..self }
    }

    /// Whether the surface has no border: as many triangles run along each edge one way as the
    /// other. Vertices at the same position count as one.
    pub fn is_closed(&self) -> bool {
        self.soundness() >= Soundness::Closed
    }

    /// Whether the mesh is closed, and each of its connected shells shows only its front to the
    /// space round it. The wall of a cavity is a shell that does not.
    ///
    /// A shell that passes through itself may be partly inside out. Unless it can be ruled out,
    /// that is looked for with a grid of rays, which a very small inverted part may slip through.
    /// Culling does not go by this, but by [what is proved](Cluster::solid_bounds).
    pub fn is_outward_wound(&self) -> bool {
        self.soundness() == Soundness::OutwardWound
    }

    /// The finite triangles, in small groups of neighbours.
    pub fn clusters(&self) -> &[Cluster] {
        cached::<Vec<_>>(&self.clusters, || self.build_clusters(true))
    }

    pub(crate) fn clusters_without_solids(&self) -> &[Cluster] {
        cached::<Vec<_>>(&self.clusters, || self.build_clusters(false))
    }

    fn build_clusters(&self, finds_solids: bool) -> Vec<Cluster> {
        let (welded, groups) =
            threads::join(|| weld::exactly(&self.positions), || cluster::Groups::of(self));
        let (surface, mut clusters) = threads::join(
            || finds_solids.then(|| Surface::of(self, &welded)).flatten(),
            || groups.into_clusters(self, &welded),
        );
        if let Some(surface) = surface {
            shells::note_solids(&surface, &mut clusters);
        }
        clusters
    }

    /// The indices of the finite triangles, with neighbours close together. It is worked out on each call.
    pub fn spatial_order(&self) -> Vec<u32> {
        cluster::Groups::of(self).into_indices()
    }

    pub(crate) fn has_clusters(&self) -> bool {
        self.clusters.get().is_some()
    }

    fn soundness(&self) -> Soundness {
        *cached(&self.soundness, || {
            Surface::of(self, &weld::exactly(&self.positions))
                .map_or(Soundness::Open, |it| it.soundness())
        })
    }
}

fn bulk_of(positions: &[DVec3], indices: &[[u32; 3]], bounds: Aabb) -> Aabb {
    const SAMPLES: usize = 32;
    const MOST_RATIO: f64 = 1e4;
    // The first and the last are passed over, as that is where a ground or a marker is put.
    let samples = (1..SAMPLES).filter_map(|it| indices.get(indices.len() / SAMPLES * it));
    let corners = samples.flatten().map(|&vertex| positions[vertex as usize]);
    let bulk = Aabb::from_points(corners.filter(|corner| corner.is_finite()));
    let size = bulk.size().max_element();
    if size > 0.0 && size * MOST_RATIO < bounds.size().max_element() { bulk } else { bounds }
}
