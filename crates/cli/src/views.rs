//! The options that say from where to look.

use std::path::PathBuf;

use clap::Args;
use hither::geometry::CameraError;
use hither::glam::DVec3;
use hither::import::{Model, StoredCamera};
use hither::{Camera, Framing, Lens, Scene, View};

use crate::failure::Failure;
use crate::values;

const VIEWS: &[(&str, View)] = &[
    ("iso", View::Iso),
    ("front", View::Front),
    ("back", View::Back),
    ("left", View::Left),
    ("right", View::Right),
    ("top", View::Top),
    ("bottom", View::Bottom),
];

/// The lens if neither `--fov` nor `--ortho` is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DefaultLens {
    Perspective,
    /// Just high enough for the model.
    Parallel,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "View")]
pub(crate) struct Views {
    /// The image's width and height
    #[arg(long, value_name = "WxH", default_value = "1280x960", value_parser = values::size)]
    size: (u32, u32),

    /// Frame the model from a standard direction [default: iso]
    #[arg(long, value_name = "NAME", value_parser = values::one_of(VIEWS), ignore_case = true)]
    view: Option<View>,

    /// Look from this point
    #[arg(long, value_name = "X,Y,Z", value_parser = values::vector, allow_hyphen_values = true)]
    #[arg(conflicts_with = "view")]
    eye: Option<DVec3>,

    /// Look at this point [default: the model's middle]
    #[arg(long, value_name = "X,Y,Z", value_parser = values::vector, allow_hyphen_values = true)]
    target: Option<DVec3>,

    /// The direction that is up [default: z for STL and 3MF, otherwise y]
    #[arg(long, value_name = "X,Y,Z", value_parser = values::vector, allow_hyphen_values = true)]
    up: Option<DVec3>,

    /// The vertical field of view [default: 30, except for draw]
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true)]
    fov: Option<f64>,

    /// A parallel view, this many model units high
    #[arg(long, value_name = "HEIGHT", allow_hyphen_values = true, conflicts_with = "fov")]
    ortho: Option<f64>,

    /// Hide what is nearer than this [default: fitted to the model]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    near: Option<f64>,

    /// Hide what is farther than this [default: fitted to the model]
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    far: Option<f64>,

    /// A view for each camera in a list; {} in an output's name becomes 0, 1, 2 …
    #[arg(long, value_name = "FILE.json")]
    #[arg(conflicts_with_all = ["view", "eye", "target", "fov", "ortho", "orbit"])]
    pub(crate) cameras: Option<PathBuf>,

    /// Look through one of the model's own cameras, by name or by number from 0; `hither info` lists them
    #[arg(long, value_name = "NAME")]
    #[arg(conflicts_with_all = ["view", "eye", "target", "up", "fov", "ortho", "orbit", "cameras"])]
    camera: Option<String>,

    /// So many views round the model, named as for --cameras
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    orbit: Option<u32>,

    /// The most pixels in a rendered image, each of which takes 12 bytes or more unless its rows are streamed
    #[arg(long, value_name = "N", default_value = "268435456", help_heading = "Limits")]
    max_pixels: u64,
}

impl Views {
    /// For the commands that keep something for each pixel.
    pub(crate) fn check_pixels(&self) -> Result<(), Failure> {
        let (count, most) = (u64::from(self.size.0) * u64::from(self.size.1), self.max_pixels);
        if count > most {
            return Err(Failure::usage(format_args!(
                "--size: the image has {count} pixels, and the limit is {most}; \
                 choose a smaller one, or raise the limit (--max-pixels)"
            )));
        }
        Ok(())
    }

    /// The cameras, all checked, so that no output is written before a bad one is found.
    pub(crate) fn cameras(&self, model: &Model, lens: DefaultLens) -> Result<Vec<Camera>, Failure> {
        let scene = model.scene();
        let up = self.up.unwrap_or(scene.up().vector());
        let cameras = match (&self.cameras, &self.camera) {
            (Some(path), _) => hither::import::load_cameras(path, self.size, up)?,
            (_, Some(name)) => vec![stored(model.cameras(), name)?.camera(self.size)],
            _ => self.aimed(scene, up, lens),
        };
        let checked = cameras.into_iter().enumerate().map(|(index, camera)| {
            let camera = self.near.map_or(camera, |near| camera.with_near(near));
            let camera = self.far.map_or(camera, |far| camera.with_far(far));
            camera.projection(scene).map(|_| camera).map_err(|error| self.blame(index, error))
        });
        checked.collect()
    }

    fn aimed(&self, scene: &Scene, up: DVec3, default: DefaultLens) -> Vec<Camera> {
        let given = self.ortho.map(Lens::Parallel).or(self.fov.map(Lens::Perspective));
        let lens = given.or((default == DefaultLens::Perspective).then(Lens::default));
        let orbit = self.orbit.map(|count| count as usize);
        if let Some(eye) = self.eye {
            let target = self.target.unwrap_or_else(|| scene.bounds().centre());
            let lens = lens.unwrap_or_else(|| self.parallel_round(scene, target));
            let camera = Camera::look_at(eye, target, up, lens, self.size);
            return camera.orbit(up, orbit.unwrap_or(1)).collect();
        }
        let framing = Framing::new(self.view.unwrap_or_default()).with_up(up);
        let framing = lens.map_or(framing.parallel(), |lens| framing.with_lens(lens));
        let framing = self.target.map_or(framing, |target| framing.with_target(target));
        match orbit {
            Some(count) => framing.orbit(scene, self.size, count).collect(),
            None => vec![framing.camera(scene, self.size)],
        }
    }

    /// A parallel view of `target` that holds the scene from any direction.
    fn parallel_round(&self, scene: &Scene, target: DVec3) -> Lens {
        let reach =
            scene.bounds().corners().map(|it| it.distance(target)).into_iter().fold(0.0, f64::max);
        Lens::Parallel(2.0 * reach * (f64::from(self.size.1) / f64::from(self.size.0)).max(1.0))
    }

    fn blame(&self, index: usize, error: CameraError) -> Failure {
        if let Some(path) = &self.cameras {
            return Failure::new(format_args!("{}, camera {index}: {error}", path.display()));
        }
        if let Some(name) = &self.camera {
            return Failure::new(format_args!("--camera {name}: {error}"));
        }
        let option = match error {
            CameraError::EyeAtTarget => "--eye, --target",
            CameraError::UpAlongView => "--up",
            CameraError::FieldOfView(_) => "--fov",
            CameraError::ViewHeight(_) => "--ortho",
            CameraError::Near(_) => "--near",
            CameraError::Far(..) => "--far",
            _ => return error.into(),
        };
        Failure::usage(format_args!("{option}: {error}"))
    }
}

fn stored<'m>(cameras: &'m [StoredCamera], name: &str) -> Result<&'m StoredCamera, Failure> {
    let by_number = || cameras.get(name.parse::<usize>().ok()?);
    cameras.iter().find(|it| it.name() == name).or_else(by_number).ok_or_else(|| {
        let known: Vec<_> = cameras.iter().map(StoredCamera::name).collect();
        Failure::new(format_args!(
            "--camera: the model has no camera {name:?}; it has {}: {known:?}",
            known.len()
        ))
    })
}
