//! Objects' numbers and names as an entity's extended data.

use crate::layout::Object;
use crate::notation::legible;

pub(super) const APPLICATION: &str = "HITHER";

const LONGEST_STRING: usize = 255;

/// An entity may have 16,383 bytes. The rest is for the strings' codes and lengths.
const ROOM: usize = 16_000;

/// More than the bytes of two braces, a number and the start of a string.
const LIST_SIZE: usize = 16;

/// The codes and values. What does not fit is left out.
pub(super) fn extended_data(objects: &[Object<'_>]) -> Vec<(u16, String)> {
    let mut tags = vec![(1001, APPLICATION.to_owned())];
    let mut used = 0;
    for &(number, name) in objects {
        used += LIST_SIZE;
        if used > ROOM {
            break;
        }
        tags.push((1002, "{".to_owned()));
        tags.push((1071, i32::try_from(number).unwrap_or(-1).to_string()));
        let mut part = String::new();
        for escape in escapes(name) {
            used += escape.len();
            if used > ROOM {
                break;
            }
            if part.len() + escape.len() > LONGEST_STRING {
                tags.push((1000, std::mem::take(&mut part)));
            }
            part.push_str(&escape);
        }
        tags.extend([(1000, part), (1002, "}".to_owned())]);
    }
    tags
}

/// Each character in printable ASCII.
fn escapes(name: &str) -> impl Iterator<Item = String> {
    let unicode = |character: char| {
        let escape = |code: &u16| format!("\\U+{code:04X}");
        character.encode_utf16(&mut [0; 2]).iter().map(escape).collect::<Vec<_>>().concat()
    };
    let followers = name.chars().skip(1).chain([' ']);
    legible(name).zip(followers).map(move |pair| match pair {
        ('^', _) => "^ ".to_owned(),
        (control @ '\0'..' ', _) => format!("^{}", char::from(control as u8 + b'@')),
        // Only before these letters can a backslash pass for the start of an escape.
        ('\\', 'U' | 'u' | 'M' | 'm') => unicode('\\'),
        (printable @ ' '..='~', _) => printable.to_string(),
        (other, _) => unicode(other),
    })
}
