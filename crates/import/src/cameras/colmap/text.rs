//! `cameras.txt` and `images.txt`.

use super::models::Model;
use super::{Calibration, Image};
use crate::error::{Error, Result};
use crate::input::Input;
use crate::text::{Lines, Words, number, without_utf16};
use crate::warning::Warnings;

/// The words of an image's line before its name.
const IMAGE_NUMBERS: usize = 9;

/// What the line after an image's turns out to be.
#[derive(PartialEq, Eq)]
enum Following {
    Points,
    CutOffPoints,
    Image,
}

pub(super) fn calibrations(input: Input<'_>) -> Result<Vec<(i64, Calibration)>> {
    let (mut lines, mut entries) = (Lines::new(without_utf16(input)?), Vec::new());
    while let Some(words) = lines.next_words()? {
        entries.push(calibration(words).map_err(|error| error.at(lines.location()))?);
    }
    Ok(entries)
}

/// Each image has a second line for its points. That is often empty, and editors drop or add empty lines, so a line
/// is told by what it holds.
pub(super) fn images(input: Input<'_>, warnings: &mut Warnings) -> Result<Vec<Image>> {
    let (mut lines, mut images) = (Lines::new(without_utf16(input)?), Vec::<Image>::new());
    let (mut promised, mut may_be_points) = (None, false);
    while let Some(line) = lines.next()? {
        let words = Words::new(line);
        if words.is_empty() {
            promised = promised.or_else(|| promised_count(words.rest()));
            continue;
        }
        let following = if may_be_points { following(words.clone()) } else { Following::Image };
        may_be_points = following == Following::Image;
        match (following, images.last()) {
            (Following::Image, _) => {
                images.push(image(words).map_err(|error| error.at(lines.location()))?);
            }
            (Following::CutOffPoints, Some(last)) => {
                let error =
                    Error::truncated("the line after it is neither whole points nor an image");
                return Err(error.within(&last.label()).at(lines.location()));
            }
            _ => {}
        }
    }
    if let Some(count) = promised.filter(|&count| count > images.len() as i64) {
        warnings.add(format_args!(
            "its heading counts {count} images, and there are only {}",
            images.len()
        ));
    }
    Ok(images)
}

fn calibration(mut words: Words) -> Result<(i64, Calibration)> {
    let id = words.integer()?;
    let read = || {
        let model = Model::named(
            words.next().ok_or_else(|| Error::truncated("the line ends after the id"))?,
        )?;
        let size = [words.real()?, words.real()?];
        let parameters = words.map(number::real).collect::<Result<Vec<_>>>()?;
        model.check_count(parameters.len())?;
        Ok(Calibration { model, size, parameters })
    };
    Ok((id, read().map_err(|error: Error| error.within(&format!("camera {id}")))?))
}

fn image(mut words: Words) -> Result<Image> {
    let id = words.integer()?;
    let read = || {
        let mut pose = [0.0; 7];
        for number in &mut pose {
            *number = words.real()?;
        }
        let (calibration, name) = (words.integer()?, words.name());
        if name.is_empty() {
            return Err(Error::truncated("the line ends before the name"));
        }
        Ok(Image { id, pose, calibration, name })
    };
    read().map_err(|error| error.within(&format!("image {id}")))
}

/// Points come as x, y and an id, which is −1 or more.
fn following(words: Words) -> Following {
    let count = words.clone().count();
    let ends_of_name = words.clone().nth(IMAGE_NUMBERS).zip(words.clone().last());
    let has_name = ends_of_name
        .is_some_and(|(first, last)| number::real(first).and(number::real(last)).is_err());
    // A photograph may be named by a number too.
    if has_name || count == IMAGE_NUMBERS + 1 {
        return Following::Image;
    }
    let is_id = |word: &[u8]| number::integer(word).is_ok();
    let has_ids = words.skip(2).step_by(3).take(IMAGE_NUMBERS).all(is_id);
    if count.is_multiple_of(3) && has_ids { Following::Points } else { Following::CutOffPoints }
}

/// From a comment such as `# Number of images: 2, mean observations per image: 2`.
fn promised_count(comment: &[u8]) -> Option<i64> {
    let rest = comment.strip_prefix(b"# Number of images:")?;
    Words::new(rest.split(|&byte| byte == b',').next()?).integer().ok()
}
