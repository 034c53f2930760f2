//! The file that `--save-cameras` writes.

use std::path::{self, Path, PathBuf};

use hither::export::{self, cameras};
use hither::geometry::NamedCamera;

use crate::failure::Failure;
use crate::messages;
use crate::output_name::{Pattern, STANDARD_STREAM, Slot};

/// It is made before any view, so that a camera which the format cannot hold is found in time.
pub(crate) struct SavedCameras {
    path: PathBuf,
    text: Vec<u8>,
}

impl SavedCameras {
    /// A `transforms.json` names each camera by its picture, if there is one, so that the two make a data set.
    pub(crate) fn new(
        path: PathBuf,
        named: &[NamedCamera],
        pictures: Option<(&Pattern, &[Slot])>,
    ) -> Result<Self, Failure> {
        let mut text = Vec::new();
        let outcome = match (is_transforms(&path), pictures) {
            (false, _) => cameras::write_list(&mut text, named),
            (true, None) => cameras::write_transforms(&mut text, named),
            (true, Some((pattern, slots))) => {
                let by_picture = |(named, &slot): (&NamedCamera, &Slot)| {
                    NamedCamera::new(*named.camera(), way_from_beside(&path, &pattern.path(slot)))
                };
                cameras::write_transforms(
                    &mut text,
                    &named.iter().zip(slots).map(by_picture).collect::<Vec<_>>(),
                )
            }
        };
        outcome.map_err(|cause| {
            Failure::usage(format_args!(
                "--save-cameras: {cause}; give the file another name than transforms.json"
            ))
        })?;
        if is_transforms(&path) && named.iter().any(|it| it.camera().given_range() != (None, None))
        {
            messages::warn(
                "--save-cameras: a transforms.json has no place for near and far, which are left out",
            );
        }
        Ok(Self { path, text })
    }

    pub(crate) fn save(&self) -> Result<(), Failure> {
        if self.path == Path::new(STANDARD_STREAM) {
            return Ok(messages::write_out(&self.text)?);
        }
        Ok(export::save(&self.path, |out| Ok(out.write_all(&self.text)?))?)
    }
}

/// NeRF's data sets have `transforms_train.json` and the like.
fn is_transforms(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    stem == "transforms" || stem.starts_with("transforms_")
}

/// The relative path from the folder of one file to another.
fn way_from_beside(file: &Path, target: &Path) -> Option<String> {
    let (file, target) = (path::absolute(file).ok()?, path::absolute(target).ok()?);
    let folder = file.parent()?;
    let shared = folder.iter().zip(&target).take_while(|(a, b)| a == b).count();
    let up = folder.iter().skip(shared).map(|_| "..".into());
    Some(
        up.chain(target.iter().skip(shared).map(|step| step.to_string_lossy()))
            .collect::<Vec<_>>()
            .join("/"),
    )
}
