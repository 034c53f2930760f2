//! What has to be found point by point: textures, vertex colours, glow and shadows; and under a curved lens,
//! the ray and the normal.

use hither_stage::geometry::glam::{DVec2, DVec3, Mat3, Vec3};
use hither_stage::geometry::{Barycentrics, Finish, Material, Projection, SceneTriangle};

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
    /// Those of the corners, under a curved lens.
    normals: Option<Mat3>,
}

impl<'v> Detail<'v> {
    pub(super) fn is_needed(view: &Subject, finish: &Finish, look: &Look) -> bool {
        finish.colour_varies()
            || look.glow != Vec3::ZERO
            || look.is_unlit
            || view.shadows.is_some()
            || view.projection.is_curved()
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
        let is_curved = view.projection.is_curved();
        let normals =
            if is_curved { turned_to_the_eye(view.projection, triangle, normals) } else { normals };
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
            normals: is_curved.then(|| Mat3::from_cols(normals[0], normals[1], normals[2])),
        }));
        look
    }

    pub(super) fn describe(&self, view: &Subject, spots: &mut Spots, index: usize) {
        let position = spots.position(index).as_dvec2();
        let weights = match self.normals {
            Some(normals) => {
                let (_, step) = view.projection.ray_in_view(position);
                let weights =
                    self.barycentrics.at_homogeneous(view.projection.homogeneous_position(step));
                spots.set_step(index, step.as_vec3());
                spots.normals[index][..3]
                    .copy_from_slice(&(normals * weights.as_vec3()).to_array());
                weights
            }
            None => self.barycentrics.at(position),
        };
        let footprint = || self.footprint(view.projection, position).map(DVec3::as_vec3);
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

    /// How the weights change to the next pixel across, and to the next one down.
    #[inline]
    fn footprint(&self, projection: &Projection, position: DVec2) -> [DVec3; 2] {
        /// The share of a pixel over which a lens's rays are compared.
        const NUDGE: f64 = 1.0 / 64.0;
        if self.normals.is_none() {
            return self.barycentrics.slopes(position);
        }
        let ray_at =
            |position: DVec2| projection.homogeneous_position(projection.ray_in_view(position).1);
        let own = ray_at(position);
        DVec2::AXES.map(|axis| {
            let change = (ray_at(position + axis * NUDGE) - own) / NUDGE;
            // The neighbour may be past the lens's end.
            if change.is_finite() {
                self.barycentrics.slope_along(own, change)
            } else {
                DVec3::ZERO
            }
        })
    }
}

/// The corners' normals on the side that the eye sees, which under a curved lens the image's winding does not tell.
fn turned_to_the_eye(
    projection: &Projection,
    triangle: SceneTriangle,
    normals: [Vec3; 3],
) -> [Vec3; 3] {
    let in_view = triangle.in_world().transformed(projection.view_from_world());
    let flat = in_view.normal().unwrap_or(DVec3::NEG_Z);
    let flat = (flat * -flat.dot(in_view.0[0]).signum()).as_vec3();
    let agreement = flat.dot(normals[0] + normals[1] + normals[2]);
    if agreement.is_finite() {
        normals.map(|normal| normal * agreement.signum())
    } else {
        [flat; 3]
    }
}
