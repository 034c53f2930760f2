//! What has to be found point by point: textures, vertex colours, glow and shadows.

use hither_stage::geometry::glam::{DVec3, Vec3};
use hither_stage::geometry::{Barycentrics, Finish, Material, SceneTriangle};

use super::Look;
use crate::shadows::Receiver;
use crate::spots::Spots;
use crate::view::Subject;

pub(super) struct Detail<'v> {
    finish: Finish<'v>,
    colour_varies: bool,
    glow: Vec3,
    glow_varies: bool,
    is_unlit: bool,
    barycentrics: Barycentrics,
    receiver: Option<Receiver>,
}

impl<'v> Detail<'v> {
    pub(super) fn is_needed(view: &Subject, finish: &Finish, look: &Look) -> bool {
        finish.colour_varies() || look.glow != Vec3::ZERO || look.is_unlit || view.shadows.is_some()
    }

    /// Returns a triangle's look, and if it needs detail, adds that at a place past the end of the list.
    /// `normals` are the corners', in view space and on the viewer's side.
    #[inline(never)]
    pub(super) fn if_needed(
        view: &Subject<'v>,
        triangle: SceneTriangle<'_>,
        normals: [Vec3; 3],
        (list, place): (&mut Vec<Option<Self>>, usize),
    ) -> Look {
        let finish = Finish::of(view.scene, triangle);
        let look = Look::of(&finish);
        if !Self::is_needed(view, &finish, &look) {
            return look;
        }
        let receiver = view.shadows.map(|_| {
            let to_world = view.projection.view_from_world().matrix3.transpose();
            Receiver::new(view.projection, triangle, normals.map(|it| to_world * it.as_dvec3()))
        });
        let barycentrics = Barycentrics::new(view.projection, triangle);
        list.resize_with(place, || None);
        list.push(Some(Self {
            finish,
            colour_varies: finish.colour_varies(),
            glow: look.glow,
            glow_varies: finish.material().and_then(Material::emission_texture).is_some(),
            is_unlit: look.is_unlit,
            barycentrics,
            receiver,
        }));
        look
    }

    pub(super) fn describe(&self, view: &Subject, spots: &mut Spots, index: usize) {
        let position = spots.position(index).as_dvec2();
        let weights = self.barycentrics.at(position);
        let footprint = || self.barycentrics.slopes(position).map(DVec3::as_vec3);
        if self.colour_varies {
            let colour = Look::colour_at(&self.finish, weights.as_vec3(), footprint());
            spots.finishes[index][..3].copy_from_slice(&colour.to_array());
        }
        if self.is_unlit {
            return spots.set_unlit(index);
        }
        if self.glow_varies {
            spots.set_glow(index, Look::glow_at(&self.finish, weights.as_vec3(), footprint()));
        } else if self.glow != Vec3::ZERO {
            spots.set_glow(index, self.glow);
        }
        if let Some((shadows, receiver)) = view.shadows.zip(self.receiver.as_ref()) {
            let depth = f64::from(spots.depths[index]);
            let point = receiver.point(weights, view.projection.pixel_size_at(depth));
            for (lamp, exposures) in spots.exposures.iter_mut().enumerate() {
                exposures[index] = shadows.exposure(view.scene, lamp, &point, depth);
            }
        }
    }
}
