//! What has to be found point by point: textures, vertex colours, glow and shadows.

use hither_stage::geometry::glam::{DVec3, Mat3A, Vec3};
use hither_stage::geometry::{Barycentrics, Finish, SceneTriangle};

use super::{colour_of, glow_of};
use crate::shadows::Receiver;
use crate::spots::Spots;
use crate::view::View;

pub(super) struct Detail<'v> {
    finish: Finish<'v>,
    colour_varies: bool,
    barycentrics: Barycentrics,
    receiver: Option<Receiver>,
}

impl<'v> Detail<'v> {
    /// `normals` are the corners', in view space and on the viewer's side.
    #[inline(never)]
    pub(super) fn new(
        view: &View,
        triangle: SceneTriangle<'_>,
        finish: Finish<'v>,
        normals: Mat3A,
    ) -> Self {
        let receiver = view.shadows.map(|_| {
            let to_world = view.projection.view_from_world().matrix3.transpose();
            let normals = [0, 1, 2].map(|corner| to_world * normals.col(corner).as_dvec3());
            Receiver::new(view.projection, triangle, normals)
        });
        let barycentrics = Barycentrics::new(view.projection, triangle);
        Self { finish, colour_varies: finish.colour_varies(), barycentrics, receiver }
    }

    pub(super) fn describe(&self, view: &View, spots: &mut Spots, index: usize) {
        let position = spots.position(index).as_dvec2();
        let weights = self.barycentrics.at(position);
        if self.colour_varies {
            let footprint = self.barycentrics.slopes(position).map(DVec3::as_vec3);
            let colour = colour_of(&self.finish, weights.as_vec3(), footprint);
            spots.finishes[index][..3].copy_from_slice(&colour.to_array());
        }
        let glow = glow_of(&self.finish);
        if glow != Vec3::ZERO {
            spots.set_glow(index, glow);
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
