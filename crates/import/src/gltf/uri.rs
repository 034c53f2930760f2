//! Fetches what a URI stands for: the data within it, or a file beside the model.

use std::fs::File;
use std::io::Read;

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::text::percent_decoded;

/// The bytes. A file is read no further than `length`.
pub(super) fn fetch(uri: &str, length: u64, context: &mut Context<'_>) -> Result<Vec<u8>> {
    if let Some((kind, data)) = uri.strip_prefix("data:").and_then(|rest| rest.split_once(',')) {
        return if kind.ends_with(";base64") {
            from_base64(data)
        } else {
            Ok(percent_decoded(data))
        };
    }
    // Some programs do not escape names, so a per cent sign may also be meant as it stands.
    let path = match context.references.resolve(&String::from_utf8_lossy(&percent_decoded(uri))) {
        Err(error) if error.kind() == ErrorKind::Io => {
            context.references.resolve(uri).or(Err(error))
        }
        resolved => resolved,
    }?;
    let in_file = |error| Error::from(error).in_file(&path);
    let file = File::open(&path).map_err(in_file)?;
    // Many buffers can name one file.
    let length = length.min(file.metadata().map_err(in_file)?.len());
    context.will_unpack(length)?;
    let mut bytes = Vec::with_capacity(length as usize);
    file.take(length).read_to_end(&mut bytes).map_err(in_file)?;
    Ok(bytes)
}

/// Records the file that a URI names, whether or not it will be fetched.
pub(super) fn mention(uri: &str, context: &Context<'_>) {
    if !uri.starts_with("data:") {
        context.references.mention(None, &String::from_utf8_lossy(&percent_decoded(uri)));
    }
}

fn from_base64(data: &str) -> Result<Vec<u8>> {
    let lenient =
        GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
    GeneralPurpose::new(&STANDARD, lenient)
        .decode(data)
        .map_err(|error| Error::malformed(format!("the embedded data are not base64: {error}")))
}
