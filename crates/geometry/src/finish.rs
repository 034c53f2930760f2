//! The colour, the glow and the opacity at each point of a triangle.

use glam::{Mat3, Vec2, Vec3};

use crate::{Alpha, Material, Scene, SceneTriangle, Texture};

/// All that decides how one triangle looks: its material, and the values at its corners. A point is
/// given by the corners' weights, as from [`Barycentrics`](crate::Barycentrics).
#[derive(Clone, Copy, Debug)]
pub struct Finish<'s> {
    material: Option<&'s Material>,
    colours: Option<[Vec3; 3]>,
    opacities: Option<[f32; 3]>,
    coordinates: Option<[Vec2; 3]>,
    second_coordinates: Option<[Vec2; 3]>,
}

impl<'s> Finish<'s> {
    /// The finish of one of the scene's triangles.
    #[inline]
    pub fn of(scene: &'s Scene, triangle: SceneTriangle<'_>) -> Self {
        let (mesh, index) = (triangle.instance().mesh(), triangle.index());
        Self {
            material: triangle.material().and_then(|id| scene.material(id)),
            colours: mesh.colours_of(index),
            opacities: mesh.opacities_of(index),
            coordinates: mesh.texture_coordinates_of(index),
            second_coordinates: mesh.second_texture_coordinates_of(index),
        }
    }

    /// The triangle's material, if it has one.
    #[inline]
    pub fn material(&self) -> Option<&'s Material> {
        self.material
    }

    /// Whether the colour may differ from point to point.
    #[inline]
    pub fn colour_varies(&self) -> bool {
        self.texture().is_some_and(|it| self.coordinates_for(it).is_some())
            || self.colours.is_some_and(|[a, b, c]| a != b || b != c)
    }

    /// Whether the opacity may differ from point to point.
    #[inline]
    pub fn opacity_varies(&self) -> bool {
        let has_alpha = |material: &Material| material.textures().any(|it| !it.is_opaque());
        self.opacities.is_some() || self.material.is_some_and(has_alpha)
    }

    /// The linear colour at a point: the material's times the texture's times the corners'. `None`
    /// if there is none of the three.
    ///
    /// `footprint` holds how the weights change to the next pixel across and down. The texture is
    /// averaged over that area.
    #[inline]
    pub fn colour_at(&self, weights: Vec3, footprint: [Vec3; 2]) -> Option<Vec3> {
        let own =
            self.colours.map(|[a, b, c]| a + Mat3::from_cols(Vec3::ZERO, b - a, c - a) * weights);
        let textured = self.texture().and_then(|it| self.mean_of(it, weights, footprint));
        [self.material.and_then(Material::colour), textured, own]
            .into_iter()
            .flatten()
            .reduce(|a, b| a * b)
    }

    /// The linear colour in which a point glows, over a footprint as for [`colour_at`](Self::colour_at).
    #[inline]
    pub fn emission_at(&self, weights: Vec3, footprint: [Vec3; 2]) -> Vec3 {
        let Some(material) = self.material else { return Vec3::ZERO };
        let share = match material.emission_texture() {
            Some(texture) => self.mean_of(texture, weights, footprint).unwrap_or_default(),
            None => Vec3::ONE,
        };
        material.emission() * share
    }

    /// The opacity at a point, from 0 to 1. Under a [mask](Alpha::Mask) it is one or the other.
    #[inline]
    pub fn opacity_at(&self, weights: Vec3) -> f32 {
        let Some(material) = self.material.filter(|it| it.alpha() != Alpha::Ignore) else {
            return 1.0;
        };
        let mut opacity = material.opacity();
        if let Some([a, b, c]) = self.opacities {
            opacity *= a + (b - a) * weights.y + (c - a) * weights.z;
        }
        for texture in material.textures().filter(|it| !it.is_opaque()) {
            if let Some(corners) = self.coordinates_for(texture) {
                opacity *= texture.at(corners[0] + change(corners, weights)).w;
            }
        }
        match material.alpha() {
            Alpha::Mask(cutoff) => f32::from(opacity >= cutoff),
            _ if opacity < 1.0 => opacity.max(0.0),
            _ => 1.0,
        }
    }

    #[inline]
    fn texture(&self) -> Option<&'s Texture> {
        self.material?.texture()
    }

    #[inline]
    fn coordinates_for(&self, texture: &Texture) -> Option<[Vec2; 3]> {
        if texture.uses_second_coordinates() { self.second_coordinates } else { self.coordinates }
    }

    #[inline]
    fn mean_of(&self, texture: &Texture, weights: Vec3, footprint: [Vec3; 2]) -> Option<Vec3> {
        let corners = self.coordinates_for(texture)?;
        let sides = footprint.map(|step| change(corners, step));
        Some(texture.mean(corners[0] + change(corners, weights), sides))
    }
}

/// How far these weights lead from the first corner. Equal corners then give exactly their value.
#[inline]
fn change([a, b, c]: [Vec2; 3], weights: Vec3) -> Vec2 {
    (b - a) * weights.y + (c - a) * weights.z
}
