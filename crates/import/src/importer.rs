//! The way in: opens a file, hands it to its format's reader and checks the result.

use std::io::Read;
use std::path::Path;

use hither_geometry::{Scene, Texture};

use crate::context::Context;
use crate::detect::detect;
use crate::error::{Error, ErrorKind};
use crate::input::Input;
use crate::picture::Encoded;
use crate::references::References;
use crate::warning::Warnings;
use crate::{Format, Limits, Model};

/// Reads the scene in a file, with the default [`Importer`] and without its warnings.
///
/// # Errors
///
/// As [`Importer::load`].
pub fn load(path: impl AsRef<Path>) -> Result<Scene, Error> {
    Importer::new().load(path).map(Model::into_scene)
}

/// Loads models. The defaults are meant for files from strangers.
#[derive(Clone, Debug, Default)]
pub struct Importer {
    limits: Limits,
    outside_references: bool,
}

impl Importer {
    /// An importer with the default [`Limits`], which keeps to each model's folder.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the largest model that is accepted.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets whether a model may refer to files outside its own folder. It can never refer to the
    /// network.
    #[must_use]
    pub fn with_outside_references(self, allowed: bool) -> Self {
        Self { outside_references: allowed, ..self }
    }

    /// Reads a file, and those that it refers to. Its content decides its format.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is damaged, has no triangles or exceeds a limit: see
    /// [`ErrorKind`].
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Model, Error> {
        let path = path.as_ref();
        Input::open(path, &self.limits)
            .and_then(|input| self.read(input, Some(path)))
            .map_err(|error| error.in_file(path))
    }

    /// Reads a model from memory. It has no folder, so it cannot refer to other files.
    ///
    /// # Errors
    ///
    /// As [`load`](Self::load).
    pub fn load_bytes(&self, bytes: &[u8]) -> Result<Model, Error> {
        self.read(Input::from_bytes(bytes)?, None)
    }

    /// Reads a model from a stream, such as standard input, as [`load_bytes`](Self::load_bytes) does from memory.
    ///
    /// # Errors
    ///
    /// As [`load`](Self::load). The stream counts as unpacked bytes.
    pub fn load_from(&self, mut stream: impl Read) -> Result<Model, Error> {
        self.read(Input::from_stream(&mut stream, &self.limits)?, None)
    }

    /// Reads a PNG, JPEG, WebP, BMP or TGA file as a texture.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is in another format, is damaged or exceeds a limit.
    pub fn load_texture(&self, path: impl AsRef<Path>) -> Result<Texture, Error> {
        let encoded = Encoded::read(path.as_ref(), &mut self.context(None, ""))?;
        encoded.decode().map_err(|error| error.in_file(path.as_ref()))?.into_texture()
    }

    /// Reads a texture from memory, as [`load_texture`](Self::load_texture) does from a file.
    ///
    /// # Errors
    ///
    /// If the picture is in another format, is damaged or exceeds a limit.
    pub fn load_texture_bytes(&self, bytes: &[u8]) -> Result<Texture, Error> {
        Encoded::copy_of(bytes, &mut self.context(None, ""))?.decode()?.into_texture()
    }

    pub(crate) fn context<'c>(
        &self,
        model: Option<&'c Path>,
        default_name: &'c str,
    ) -> Context<'c> {
        Context {
            limits: self.limits,
            references: References::new(model, self.outside_references),
            warnings: Warnings::default(),
            cameras: Vec::new(),
            unpacked_bytes: 0,
            default_name,
        }
    }

    fn read(&self, input: Input<'_>, path: Option<&Path>) -> Result<Model, Error> {
        let (format, input) = detect(input, path.and_then(Format::from_path))?;
        let stem = path.and_then(Path::file_stem).map(|stem| stem.to_string_lossy());
        let mut context = self.context(path, stem.as_deref().unwrap_or("model"));
        let scene = reader_of(format)?(input, &mut context)?;
        check_triangles(&scene, &mut context.warnings)?;
        Ok(Model {
            scene,
            format,
            cameras: context.cameras,
            warnings: context.warnings.into_vec(),
            files: context.references.into_files(),
        })
    }
}

type Reader = fn(Input<'_>, &mut Context<'_>) -> Result<Scene, Error>;

fn reader_of(format: Format) -> Result<Reader, Error> {
    const READERS: &[(Format, Reader)] = &[
        #[cfg(feature = "stl")]
        (Format::Stl, crate::stl::read),
        #[cfg(feature = "ply")]
        (Format::Ply, crate::ply::read),
        #[cfg(feature = "obj")]
        (Format::Obj, crate::obj::read),
        #[cfg(feature = "off")]
        (Format::Off, crate::off::read),
        #[cfg(feature = "gltf")]
        (Format::Gltf, crate::gltf::read),
        #[cfg(feature = "3mf")]
        (Format::ThreeMf, crate::three_mf::read),
    ];
    let row = READERS.iter().find(|(known, _)| *known == format);
    row.map(|&(_, read)| read).ok_or_else(|| Error::left_out(format.extensions()[0]))
}

fn check_triangles(scene: &Scene, warnings: &mut Warnings) -> Result<(), Error> {
    let all = scene.triangle_count();
    let not_finite: usize = scene.instances().iter().map(|it| it.mesh().non_finite_count()).sum();
    if all == 0 {
        return Err(Error::new(ErrorKind::NoTriangles, "the file has no faces"));
    }
    if not_finite == all {
        return Err(Error::malformed("every triangle has a coordinate that is not finite"));
    }
    if not_finite > 0 {
        warnings.add(format_args!(
            "triangles with a coordinate that is not finite are left out: {not_finite} of {all}"
        ));
    }
    Ok(())
}
