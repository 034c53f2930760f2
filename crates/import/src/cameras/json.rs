//! What both kinds of JSON share.

use hither_geometry::glam::{DMat4, DVec4};
use serde_json::Value;

use crate::error::{Error, Location, Result};
use crate::input::Input;
use crate::text::json::{self, NOT_A_NUMBER};
use crate::text::{BYTE_ORDER_MARK, decode, without_utf16};

pub(super) fn strict_text(input: Input<'_>) -> Result<String> {
    let bytes = without_utf16(input)?.into_bytes()?;
    json::made_strict(&decode(bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes)))
}

/// The error for a fault in the text, which may be within a camera.
pub(super) fn refusal(error: &serde_json::Error, text: &str, camera: Option<String>) -> Error {
    let message = error.to_string();
    let fault = message.rsplit_once(" at line ").map_or(&*message, |(fault, _)| fault);
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let has_inner_comma =
        line.as_bytes().windows(3).any(|it| matches!(it, [b'0'..=b'9', b',', b'0'..=b'9']));
    let camera = camera.map_or_else(String::new, |label| format!("in {label}, "));
    let refusal = if error.is_eof() {
        Error::truncated(format!("{camera}the file ends too soon"))
    } else if fault.contains(NOT_A_NUMBER) {
        Error::malformed(format!("{camera}{NOT_A_NUMBER} is not a number"))
    } else if has_inner_comma && error.is_syntax() {
        Error::malformed(format!("{camera}{fault}, as a decimal comma would cause"))
    } else {
        Error::malformed(format!("{camera}{fault}"))
    };
    refusal.at(Location::Line(error.line() as u64))
}

/// The numbers of a list, or of a list of lists that are all as long.
pub(super) fn numbers(key: &str, value: &Value) -> Result<Vec<f64>> {
    let misshapen =
        || Error::malformed(format!("`{key}` must be a list of numbers, or of rows of them"));
    let elements = value.as_array().ok_or_else(misshapen)?;
    let rows: Vec<&Vec<Value>> = elements
        .iter()
        .map(Value::as_array)
        .collect::<Option<_>>()
        .unwrap_or_else(|| vec![elements]);
    if rows.iter().any(|row| row.len() != rows[0].len()) {
        return Err(misshapen());
    }
    let number = |element: &Value| match element.as_f64() {
        Some(number) => finite(key, number),
        None if element == NOT_A_NUMBER.trim_matches('"') => finite(key, f64::NAN),
        None => Err(misshapen()),
    };
    rows.into_iter().flatten().map(number).collect()
}

pub(super) fn finite(key: &str, number: f64) -> Result<f64> {
    // An infinity has become the greatest number.
    if number.abs() < f64::MAX {
        Ok(number)
    } else {
        Err(Error::malformed(format!("`{key}` holds a number that is not finite")))
    }
}

/// A matrix of 4×4 or 3×4, by rows.
pub(super) fn pose(key: &str, value: &Value) -> Result<DMat4> {
    let mut numbers = numbers(key, value)?;
    let row_length = value.get(0).and_then(Value::as_array).map_or(4, Vec::len);
    if numbers.len() == 12 {
        numbers.extend(DVec4::W.to_array());
    }
    if numbers.len() != 16 || row_length != 4 {
        return Err(Error::malformed(format!(
            "`{key}` must have three or four rows of four numbers"
        )));
    }
    Ok(DMat4::from_cols_slice(&numbers).transpose())
}
