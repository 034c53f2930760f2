//! The options that say from where to look.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use clap::Args;
use hither::geometry::{CameraError, NamedCamera};
use hither::glam::DVec3;
use hither::import::{CameraSet, Importer, StoredCamera};
use hither::{Camera, Framing, Lens, Scene, View};

use crate::failure::Failure;
use crate::files::Files;
use crate::model::Assembly;
use crate::run::label;
use crate::{messages, values};

const USUAL_SIZE: (u32, u32) = (1280, 960);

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
    /// The image's width and height, or the side of a square [default: 1280x960, or a camera's own]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    size: Option<(u32, u32)>,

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

    /// A view for each camera in a JSON list, a transforms.json or a COLMAP folder
    ///
    /// In an output's name, {} becomes the view's number from 0, {:06} the same padded with zeros, and {name} the
    /// camera's name without its extension.
    #[arg(long, value_name = "PATH")]
    #[arg(conflicts_with_all = ["view", "eye", "target", "fov", "ortho", "orbit"])]
    pub(crate) cameras: Option<PathBuf>,

    /// Look through one of the model's own cameras, by name or by number from 0; `hither info` lists them
    #[arg(long, value_name = "NAME")]
    #[arg(conflicts_with_all = ["view", "eye", "target", "up", "fov", "ortho", "orbit", "cameras"])]
    camera: Option<String>,

    /// So many views round the model; {} in an output's name becomes 0, 1, 2 …
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    orbit: Option<u32>,

    /// So many views spread evenly over a sphere round the model
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    #[arg(conflicts_with_all = ["view", "eye", "orbit", "cameras", "camera"])]
    sphere: Option<u32>,

    /// The most pixels in a rendered image, each of which takes 12 bytes or more unless its rows are streamed
    #[arg(
        long,
        value_name = "N",
        default_value = "268435456",
        help_heading = "Limits",
        hide_short_help = true
    )]
    max_pixels: u64,

    /// What `--cameras` gave, and for which up direction. A batch needs it for each model.
    #[arg(skip)]
    last_read: Mutex<Option<(DVec3, Arc<CameraSet>)>>,
}

impl Views {
    /// For the commands that keep something for each pixel. Without a size it takes that of `--size`.
    pub(crate) fn check_pixels(&self, size: Option<(u32, u32)>) -> Result<(), Failure> {
        let ((width, height), most) = (size.unwrap_or(self.size()), self.max_pixels);
        let count = u64::from(width) * u64::from(height);
        if count > most {
            let option = if size.is_some() { "" } else { "--size: " };
            return Err(Failure::usage(format_args!(
                "{option}the image has {count} pixels, and the limit is {most}; \
                 choose a smaller one, or raise the limit (--max-pixels)"
            )));
        }
        Ok(())
    }

    /// The name of each view's camera, whatever the model is. It shows the warnings about `--cameras`.
    pub(crate) fn names(&self, importer: &Importer) -> Result<Vec<Option<String>>, Failure> {
        let Some(path) = &self.cameras else {
            return Ok(vec![self.camera.clone(); self.orbit.or(self.sphere).unwrap_or(1) as usize]);
        };
        let set = self.read(path, importer, DVec3::Y)?;
        self.warn_of_doubts(path, &set);
        Ok(set.cameras().iter().map(|named| named.name().map(str::to_owned)).collect())
    }

    /// The cameras, all checked, so that no output is written before a bad one is found. What they are read from
    /// joins the inputs. A batch warns of them once, and not for each model.
    pub(crate) fn cameras(
        &self,
        model: &Assembly,
        (importer, files): (&Importer, &mut Files),
        (lens, warns): (DefaultLens, bool),
    ) -> Result<Vec<NamedCamera>, Failure> {
        let scene = &model.scene;
        let up = self.up.unwrap_or(scene.up().vector());
        let cameras = match (&self.cameras, &self.camera) {
            (Some(path), _) => {
                let set = self.read(path, importer, up)?;
                if warns {
                    self.warn_of_doubts(path, &set);
                }
                set.files()
                    .iter()
                    .try_for_each(|it| files.add_input("a file of the cameras", it))?;
                set.cameras().to_vec()
            }
            (_, Some(name)) => vec![NamedCamera::new(
                stored(&model.cameras, name)?.camera(self.size()),
                Some(name.clone()),
            )],
            _ => self
                .aimed(scene, up, lens)
                .into_iter()
                .map(|it| NamedCamera::new(it, None))
                .collect(),
        };
        let checked = cameras.into_iter().enumerate().map(|(index, named)| {
            let camera = self.near.map_or(*named.camera(), |near| named.camera().with_near(near));
            let camera = self.far.map_or(camera, |far| camera.with_far(far));
            camera
                .projection_through_lens(scene)
                .map_err(|error| self.blame(&label("camera", index, named.name()), error))?;
            Ok(NamedCamera::new(camera, named.name().map(str::to_owned)))
        });
        checked.collect()
    }

    fn size(&self) -> (u32, u32) {
        self.size.unwrap_or(USUAL_SIZE)
    }

    fn read(&self, path: &Path, importer: &Importer, up: DVec3) -> Result<Arc<CameraSet>, Failure> {
        let mut last_read = self.last_read.lock().unwrap_or_else(PoisonError::into_inner);
        let set = match last_read.take() {
            Some((last_up, set)) if last_up == up => set,
            _ => Arc::new(importer.load_camera_set(path, self.size(), up)?),
        };
        *last_read = Some((up, Arc::clone(&set)));
        Ok(set)
    }

    fn warn_of_doubts(&self, path: &Path, set: &CameraSet) {
        let (path, cameras) = (path.display(), set.cameras());
        for warning in set.warnings() {
            messages::warn(format_args!("{path}: {warning}"));
        }
        if self.size.is_some_and(|size| cameras.iter().any(|it| it.camera().size() != size)) {
            messages::warn(format_args!(
                "--size does not apply to the cameras of {path} that have their own"
            ));
        }
        let doubt = |(index, named): (usize, &NamedCamera)| {
            Some((label("camera", index, named.name()), named.camera().doubt_about_intrinsics()?))
        };
        let mut doubts = cameras.iter().enumerate().filter_map(doubt);
        if let Some((camera, doubt)) = doubts.next() {
            messages::warn(format_args!(
                "{path}, {camera}{}: {doubt}",
                messages::and_more(1 + doubts.count())
            ));
        }
    }

    fn aimed(&self, scene: &Scene, up: DVec3, default: DefaultLens) -> Vec<Camera> {
        let given = self.ortho.map(Lens::Parallel).or(self.fov.map(Lens::Perspective));
        let lens = given.or((default == DefaultLens::Perspective).then(Lens::default));
        let orbit = self.orbit.map(|count| count as usize);
        if let Some(eye) = self.eye {
            let target = self.target.unwrap_or_else(|| scene.bounds().centre());
            let lens = lens.unwrap_or_else(|| self.parallel_round(scene, target));
            let camera = Camera::look_at(eye, target, up, lens, self.size());
            return camera.orbit(up, orbit.unwrap_or(1)).collect();
        }
        let framing = Framing::new(self.view.unwrap_or_default()).with_up(up);
        let framing = lens.map_or(framing.parallel(), |lens| framing.with_lens(lens));
        let framing = self.target.map_or(framing, |target| framing.with_target(target));
        match (orbit, self.sphere) {
            (Some(count), _) => framing.orbit(scene, self.size(), count).collect(),
            (_, Some(count)) => framing.sphere(scene, self.size(), count as usize).collect(),
            _ => vec![framing.camera(scene, self.size())],
        }
    }

    /// A parallel view of `target` that holds the scene from any direction.
    fn parallel_round(&self, scene: &Scene, target: DVec3) -> Lens {
        let reach =
            scene.bounds().corners().map(|it| it.distance(target)).into_iter().fold(0.0, f64::max);
        Lens::Parallel(2.0 * reach * (f64::from(self.size().1) / f64::from(self.size().0)).max(1.0))
    }

    fn blame(&self, camera: &str, error: CameraError) -> Failure {
        if let Some(path) = &self.cameras {
            return Failure::new(format_args!("{}, {camera}: {error}", path.display()));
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
