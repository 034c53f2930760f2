//! From JSON to a document, if its version and extensions can be understood.

use std::borrow::Cow;

use super::document::Document;
use super::extensions;
use crate::error::{Error, Location, Result};
use crate::schema::{self, Value};
use crate::text::{BYTE_ORDER_MARK, decode, quoted};

schema::objects! {
    /// What says whether the rest can be understood.
    struct Preamble {
        asset: Asset = "asset" required,
        extensions_required: Vec<String> = "extensionsRequired",
    }

    struct Asset {
        version: String = "version" required,
        min_version: Option<String> = "minVersion",
    }
}

pub(super) fn document(json: &[u8]) -> Result<Document> {
    // Some programs write names in a legacy code page, or pad the chunk with NUL.
    let json = json.strip_prefix(BYTE_ORDER_MARK).unwrap_or(json);
    let json = str::from_utf8(json).map_or_else(|_| Cow::Owned(decode(json)), Cow::Borrowed);
    let json = json.trim_end_matches(|character| character <= ' ');

    let mut preamble = Preamble::default();
    fill(&mut preamble, json)?;
    if !preamble.asset.version.starts_with('2') {
        return Err(wrong_version(&preamble.asset.version));
    }
    if let Some(version) = preamble.asset.min_version.filter(|it| it != "2.0" && it != "2") {
        return Err(wrong_version(&version));
    }
    extensions::check_required(&preamble.extensions_required)?;
    let mut document = Document::default();
    fill(&mut document, json)?;
    Ok(document)
}

pub(super) fn wrong_version(version: &str) -> Error {
    Error::unsupported(format!("version {} of glTF is not read", quoted(version)))
        .with_remedy("convert the model to glTF 2.0")
}

fn fill(value: &mut dyn Value, json: &str) -> Result<()> {
    schema::parse(json, value).map_err(|error| {
        let message = error.to_string();
        let fault = message.rsplit_once(" at line ").map_or(&*message, |(fault, _)| fault);
        let cause = format!("the JSON is not glTF at column {}: {fault}", error.column());
        let located =
            if error.is_eof() { Error::truncated(cause) } else { Error::malformed(cause) };
        located.at(Location::Line(error.line() as u64))
    })
}
