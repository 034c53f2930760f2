use std::collections::BTreeSet;

use super::*;

pub(crate) const DXF: Writer = |out, it, page| hither_export::dxf::write_drawing(out, it, page);

fn tags(text: &str) -> Vec<(u16, &str)> {
    let lines: Vec<_> = text.lines().collect();
    lines.chunks(2).map(|pair| (pair[0].trim().parse().unwrap(), pair[1])).collect()
}

fn values<'t>(text: &'t str, codes: &[u16]) -> Vec<&'t str> {
    tags(text).into_iter().filter(|tag| codes.contains(&tag.0)).map(|tag| tag.1).collect()
}

fn on_one_line(text: &str) -> String {
    tags(text).iter().map(|(code, value)| format!("{code}={value}")).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_scale_gives_millimetres_with_y_up() {
    assert_has_in_order(
        &on_one_line(&sample(DXF, &at("1:2"))),
        &[
            "$ACADVER 1=AC1015",
            "$INSUNITS 70=4",
            "$EXTMIN 10=10 20=10 30=0 9=$EXTMAX 10=30 20=30",
            "$LIMMAX 10=40 20=40",
            "2=CONTINUOUS",
            "2=HIDDEN",
            "73=2 40=4 49=3 74=0 49=-1",
            "2=VISIBLE 70=0 62=7 6=CONTINUOUS 370=50",
            "2=HIDDEN 70=0 62=7 6=HIDDEN 370=25",
            "0=HATCH",
            "8=FACES 62=150 420=620799",
            "2=SOLID 70=1 71=0 91=2 92=3 72=0 73=1 93=3 10=10 20=30 10=30 20=30 10=10 20=10",
            "8=HIDDEN 100=AcDbPolyline 90=2 70=128 10=10 20=25 10=30 20=25 1001=HITHER",
            "8=VISIBLE 100=AcDbPolyline 90=4 70=129 10=10 20=30 10=30 20=30 10=30 20=10",
            "2=OBJECTS",
            "0=ENDSEC 0=EOF",
        ],
    );
}

#[test]
fn ninety_six_pixels_are_an_inch() {
    let text = on_one_line(&text(DXF, &blank(), &Page::default()));
    assert_has_in_order(&text, &["$EXTMAX 10=25.4 20=50.8"]);
}

#[test]
fn real_dashes_are_not_dashed_again() {
    let text = on_one_line(&sample(DXF, &at("1:2").with_dashes_as_geometry(true)));
    assert_eq!((text.matches("8=HIDDEN").count(), text.contains("6=HIDDEN")), (6, false));
}

#[test]
fn handles_are_distinct_and_every_reference_leads_to_one() {
    let text = sample(DXF, &at("1:2"));
    let numbers = |codes: &[u16]| -> Vec<_> {
        values(&text, codes).iter().map(|it| u64::from_str_radix(it, 16).unwrap()).collect()
    };
    let all = numbers(&[5, 105]);
    let (seed, handles) = all.split_first().unwrap();
    let distinct: BTreeSet<_> = handles.iter().collect();
    assert_eq!(distinct.len(), handles.len());
    assert!(handles.iter().all(|handle| (1..*seed).contains(handle)));
    assert!(numbers(&[330, 340, 350, 390]).iter().all(|it| *it == 0 || distinct.contains(it)));
}

#[test]
fn pure_colours_have_their_numbers() {
    let colours = [[255, 0, 0], [255, 255, 0], [0, 0, 255], [127, 255, 255], [51; 3], [255; 3]];
    let faces = colours.map(|colour| Face::new(0, &[&SHELL], colour));
    let text = text(DXF, &blank().with_faces(&faces), &Page::default());
    assert!(values(&text, &[62]).ends_with(&["10", "50", "170", "131", "250", "255"]));
}

#[test]
fn a_name_stays_text() {
    let name = r#"<&"'\U+005CU(^ )^J\U+FFFD\U+00E9\U+D83D\U+DE00"#;
    assert_eq!(values(&named(DXF, AWKWARD_NAME), &[1071, 1000]), ["3", name]);
    assert_eq!(values(&named(DXF, ""), &[1002, 1000]), ["{", "", "}"]);
}

#[test]
fn a_long_name_is_split_between_escapes_and_ends_at_the_limit() {
    let text = named(DXF, &"é".repeat(1000));
    let parts = values(&text, &[1000]);
    assert!(parts.iter().all(|part| part.len() <= 255 && part.ends_with("00E9")));
    assert_eq!(parts.concat(), "\\U+00E9".repeat(1000));

    let text = named(DXF, &"x".repeat(50_000));
    let size: usize = values(&text, &[1000, 1002, 1071]).iter().map(|it| it.len() + 4).sum();
    assert!((15_000..16_383).contains(&size), "{size}");
}
