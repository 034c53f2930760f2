//! Every text format, saved in the ways that people and programs save text.

use hither_import::ErrorKind::Malformed;

use crate::check::*;
use crate::{gltf, obj, off, ply, stl};

const SAMPLES: [&str; 4] = [stl::TEXT, obj::TEXT, ply::TEXT, off::TEXT];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn encodings_do_not_matter() {
    let json = gltf::triangle().to_string();
    for text in SAMPLES.into_iter().chain([json.as_str()]) {
        let marked = format!("\u{feff}{text}");
        assert_eq!(corners(&read(&marked)), [TRIANGLE]);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(corners(&read(utf16(&marked, order))), [TRIANGLE]);
            assert_eq!(corners(&read(utf16(text, order))), [TRIANGLE]);
        }
    }
}

#[test]
fn layout_and_spelling_do_not_matter() {
    let changes = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", " \n\n\t"),
        (" ", "\t "),
        ("1.5", "+.15E+001"),
        ("1.5", "15.D-1"),
        ("2 0 0", "2. \u{2212}0 00"),
    ];
    for text in SAMPLES {
        let changed = changes.iter().map(|(from, to)| text.replace(from, to));
        for text in changed.chain([text.to_uppercase(), text.trim().into(), format!("{text}\x1a")])
        {
            assert_eq!(corners(&read(&text)), [TRIANGLE], "{text}");
        }
    }
}

#[test]
fn a_decimal_comma_is_named() {
    for text in SAMPLES {
        assert_refused(text.replace("1.5", "1,5"), Malformed, "\"1,5\" has a comma");
    }
}

#[test]
fn a_name_may_be_in_a_legacy_code_page() {
    assert_eq!(names(&read([b"o caf\xe9\n", obj::TEXT.as_bytes()].concat())), ["café"]);
}

#[test]
fn lines_are_counted_right_wherever_the_window_ends() {
    // With lines of three bytes, some window ends between a CR and its LF.
    let text = format!("o a\r\n{}#{}\r\nv x", "#\r\n".repeat(100_000), "long".repeat(100_000));
    assert_refused(text, Malformed, "line 100003:");
}

#[test]
fn a_legacy_name_is_read_as_windows_writes_it() {
    let obj = b"o \x93caf\xe9\x94 \x80\x9f\nv 0 0 0\nv 2 0 0\nv 0 1.5 0\nf 1 2 3\n".to_vec();
    let gltf = crate::gltf::triangle().to_string();
    let (before, after) = gltf.split_once("sail").unwrap();
    for file in [obj, [before.as_bytes(), b"\x93caf\xe9\x94 \x80\x9f", after.as_bytes()].concat()] {
        assert_eq!(names(&read(file)), ["“café” €Ÿ"]);
    }
}
