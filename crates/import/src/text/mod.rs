//! Text as people and programs really save it: what all the text formats share.
//!
//! Keywords and numbers are ASCII, so text is handled as bytes, and a comment in a legacy code
//! page costs nothing. Only names are decoded.

mod encoding;
pub(crate) mod json;
mod lines;
pub(crate) mod number;
mod words;

pub(crate) use encoding::{BYTE_ORDER_MARK, decode, percent_decoded, quoted, without_utf16};
pub(crate) use lines::Lines;
pub(crate) use words::{Keyword, Words};
