use lopdf::content::{Content, Operation};
use lopdf::xref::XrefEntry;
use lopdf::{Document, LoadOptions, decode_text_string};

use super::*;

pub(crate) const PDF: Writer = |out, it, page| hither_export::pdf::write_drawing(out, it, page);

/// The only page's box, and its content.
fn page(text: &str) -> (Vec<f32>, Vec<Operation>) {
    let strict = LoadOptions { strict: true, ..LoadOptions::default() };
    let document = Document::load_mem_with_options(text.as_bytes(), strict).unwrap();
    let [page] = document.page_iter().collect::<Vec<_>>()[..] else { panic!("not one page") };
    let bounds = document.get_dictionary(page).unwrap().get(b"MediaBox").unwrap();
    let bounds = bounds.as_array().unwrap().iter().map(|it| it.as_float().unwrap()).collect();
    (bounds, Content::decode_strict(&document.get_page_content(page)).unwrap().operations)
}

/// On one line, without the properties of marked content.
fn spelt(operations: &[Operation]) -> String {
    let mut words = Vec::new();
    for Operation { operator, operands } in operations {
        let plain = operands.iter().filter(|operand| operand.as_dict().is_err());
        words.extend(plain.map(|operand| format!("{operand:?}")));
        words.push(operator.clone());
    }
    words.join(" ")
}

/// The numbers and names of the objects that the first line lies on.
fn objects(text: &str) -> (Vec<i64>, Vec<String>) {
    let mark = page(text).1.into_iter().find(|it| it.operator == "BDC").unwrap();
    let list = |key| mark.operands[1].as_dict().unwrap().get(key).unwrap().as_array().unwrap();
    let numbers = list(b"Numbers").iter().map(|it| it.as_i64().unwrap()).collect();
    (numbers, list(b"Names").iter().map(|it| decode_text_string(it).unwrap()).collect())
}

#[test]
fn a_scale_gives_millimetres_painted_from_the_bottom_up() {
    let (bounds, operations) = page(&sample(PDF, &at("1:2")));
    assert_eq!(bounds, [0.0, 0.0, 113.385, 113.385]);
    let wanted = [
        "2.834645669 0 0 -2.834645669 0 113.385 cm 1 J 1 j 0.185 w",
        "0.035 0.471 1 rg 0.035 0.471 1 RG 10 10 m 30 10 l 10 30 l h 12 17 m 12 22 l 17 17 l h B*",
        "q 0 G 0.25 w [3 1] 0 d /Objects BDC 10 15 m 30 15 l S EMC Q",
        "q 0 G 0.5 w /Objects BDC 10 10 m 30 10 l 30 30 l 10 30 l h S EMC Q",
    ];
    assert_eq!(spelt(&operations), wanted.join(" "));
}

#[test]
fn a_pixel_is_three_quarters_of_a_point() {
    let (bounds, operations) = page(&sample(PDF, &Page::default()));
    assert_eq!(bounds, [0.0, 0.0, 72.0, 144.0]);
    assert_has_in_order(&spelt(&operations), &["0.75 0 0 -0.75 0 144 cm", "1.89 w"]);
}

#[test]
fn real_dashes_replace_the_style() {
    let text = sample(PDF, &at("1:2").with_dashes_as_geometry(true));
    assert_eq!((text.matches(" S\n").count(), text.contains(" d\n")), (6 + 1, false));
}

/// Readers forgive both, so it is not enough that one opens the file.
#[test]
fn offsets_and_the_length_are_exact() {
    let text = named(PDF, AWKWARD_NAME);
    let document = Document::load_mem(text.as_bytes()).unwrap();
    assert!(text[document.xref_start..].starts_with("xref\n0 5\n"));
    for number in 1..5 {
        let Some(&XrefEntry::Normal { offset, .. }) = document.reference_table.get(number) else {
            panic!("{number} is missing");
        };
        assert!(text[offset as usize..].starts_with(&format!("{number} 0 obj")));
    }
    let length = document.get_object((4, 0)).unwrap().as_stream().unwrap().content.len();
    assert_has_in_order(&text, &[&format!("/Length {length} ")]);
    assert!(text.split_once("stream\n").unwrap().1[length..].starts_with("\nendstream"));
}

#[test]
fn a_name_stays_text_within_the_limit_for_strings() {
    assert_eq!(objects(&named(PDF, AWKWARD_NAME)), (vec![3], vec![LEGIBLE_NAME.to_owned()]));
    assert_eq!(objects(&named(PDF, &"😀".repeat(9000))).1, ["😀".repeat(8000)]);
}
