//! `--visible-exact`, which needs no pixels.

use clap::Args;
use hither::clip::{ClipToWindow, Window};
use hither::export::json;
use hither::glam::dvec2;
use hither::raster::Rect;
use hither::{Camera, Pipeline, Scene};

use super::method::Method;
use crate::engine::Engine;
use crate::failure::Failure;
use crate::messages;
use crate::output_name::{OutputName, Pattern};
use crate::run::Run;

#[derive(Clone, Debug, Args)]
pub(super) struct Exact {
    /// The faces with any visible part, however small, and the vertices that nothing hides
    ///
    /// It is the same for any --size of one shape and any --strategy, and keeps to --cull and --scissor.
    /// Glass hides nothing, and a surface with holes hides only vertices, unless --opaque is given.
    #[arg(long, value_name = "FILE.json", value_parser = OutputName::parser(&[("json", ())]))]
    #[arg(hide_short_help = true)]
    visible_exact: Option<OutputName<()>>,
}

impl Exact {
    /// With its option.
    pub(super) fn name(&self) -> Option<(&'static str, &Pattern)> {
        Some(("--visible-exact", self.visible_exact.as_ref()?.pattern()))
    }

    /// Faces can be cut exactly only by planes.
    pub(super) fn check_lens(
        &self,
        scene: &Scene,
        camera: &Camera,
        method: &Method,
    ) -> Result<(), Failure> {
        if self.visible_exact.is_none() || camera.curved_lens().is_none() {
            return Ok(());
        }
        let has_range = camera.given_range() != (None, None);
        let cause = if method.scissor().is_some() {
            "the sides of --scissor are curved under this lens"
        } else if has_range && camera.projection_through_lens(scene)?.is_wide() {
            "near and far are spheres round a lens that sees past 90°"
        } else {
            return Ok(());
        };
        Err(Failure::usage(format_args!(
            "--visible-exact: {cause}, and cannot cut a face exactly; leave them out"
        )))
    }

    pub(super) fn save(&self, run: &Run, method: &Method, engine: &Engine) -> Result<(), Failure> {
        let Some(name) = &self.visible_exact else { return Ok(()) };
        if !method.is_usual() {
            messages::warn(
                "--visible-exact lists the nearest surfaces, whatever --depth-format, --depth-test and \
                 --depth-clear say",
            );
        }
        if !run.scene.is_opaque() {
            messages::warn(
                "--visible-exact also lists the faces behind surfaces that are translucent or have holes; \
                 --opaque makes those hide them",
            );
        }
        let make = || {
            let pipeline = Pipeline::exactly_visible(&engine.options());
            let Some(area) = method.scissor() else { return Ok(pipeline) };
            Ok::<_, Failure>(pipeline.preceded_by(ClipToWindow::new(window(area)?)))
        };
        run.each_view_side_by_side(make, |view, seen| {
            Ok(name.save(view.slot, |out, ()| {
                json::write_visible_set(out, seen.faces(), seen.vertices())
            })?)
        })
    }
}

/// All that these pixels cover.
fn window(area: Rect) -> Result<Window, Failure> {
    let (columns, rows) = (area.columns(), area.rows());
    let min = dvec2(columns.start.into(), rows.start.into());
    let max = dvec2(columns.end.into(), rows.end.into());
    Window::new(min, max).map_err(|cause| Failure::usage(format_args!("--scissor: {cause}")))
}
