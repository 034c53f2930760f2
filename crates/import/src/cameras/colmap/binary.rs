//! `cameras.bin` and `images.bin`: a count, and then so many records, in little-endian order.

use super::models::Model;
use super::{Calibration, Image};
use crate::error::{Error, Location, Result};
use crate::input::Input;
use crate::text::decode;

/// The bytes of a record's id, and of one of an image's points.
const ID: u64 = 4;
const POINT: u64 = 3 * 8;

/// No file system allows a longer path.
const LONGEST_NAME: usize = 4096;

/// Text has no three zero bytes in a row, even in UTF-16, and a count or an id does.
pub(super) fn is_meant(input: &Input<'_>) -> bool {
    const SAMPLE: usize = 32;
    input.peek().windows(3).take(SAMPLE).any(|it| it == [0; 3])
}

pub(super) fn calibrations(mut input: Input<'_>) -> Result<Vec<(i64, Calibration)>> {
    records(&mut input, "cameras", |input| {
        let id = u32::from_le_bytes(input.take()?).into();
        let mut read = || {
            let model = Model::with_id(i32::from_le_bytes(input.take()?))?;
            let size = [
                u64::from_le_bytes(input.take()?) as f64,
                u64::from_le_bytes(input.take()?) as f64,
            ];
            let parameters =
                (0..model.parameter_count).map(|_| real(input)).collect::<Result<_>>()?;
            Ok(Calibration { model, size, parameters })
        };
        Ok((id, read().map_err(|error: Error| error.within(&format!("camera {id}")))?))
    })
}

pub(super) fn images(mut input: Input<'_>) -> Result<Vec<Image>> {
    records(&mut input, "images", |input| {
        let id = u32::from_le_bytes(input.take()?).into();
        let image = image(id, input).map_err(|error| error.within(&format!("image {id}")))?;
        skip_points(input).map_err(|error| error.within(&image.label()))?;
        Ok(image)
    })
}

fn records<T>(
    input: &mut Input<'_>,
    what: &str,
    read: impl Fn(&mut Input<'_>) -> Result<T>,
) -> Result<Vec<T>> {
    let count = u64::from_le_bytes(input.take()?);
    let mut records = Vec::new();
    for held in 0..count {
        // A record that is only cut off should get to say which it is.
        if input.remaining() < ID {
            return Err(Error::truncated(format!(
                "the file says that it has {count} {what}, but it ends after {held}"
            )));
        }
        records.push(read(input)?);
    }
    if input.remaining() > 0 {
        let cause = format!("the file says that it has {count} {what}, but more follows them");
        return Err(Error::malformed(cause).at(Location::Offset(input.offset())));
    }
    Ok(records)
}

fn image(id: i64, input: &mut Input<'_>) -> Result<Image> {
    let mut pose = [0.0; 7];
    for number in &mut pose {
        *number = real(input)?;
    }
    let calibration = u32::from_le_bytes(input.take()?).into();
    let mut name = Vec::new();
    while let [byte @ 1..=u8::MAX] = input.take()? {
        name.push(byte);
        if name.len() > LONGEST_NAME {
            return Err(Error::malformed("its name does not end"));
        }
    }
    Ok(Image { id, pose, calibration, name: decode(&name) })
}

fn skip_points(input: &mut Input<'_>) -> Result<()> {
    const AT_A_TIME: u64 = 1 << 16;
    let count = u64::from_le_bytes(input.take()?);
    let mut length = count.saturating_mul(POINT);
    if length > input.remaining() {
        return Err(Error::truncated(format!(
            "it says that it has {count} points, but the file ends before they do"
        )));
    }
    while length > 0 {
        length -= input.take_many(length.min(AT_A_TIME) as usize)?.len() as u64;
    }
    Ok(())
}

fn real(input: &mut Input<'_>) -> Result<f64> {
    Ok(f64::from_le_bytes(input.take()?))
}
