use super::*;

pub(crate) const PDF: Writer = |out, it, page| hither_export::pdf::write_drawing(out, it, page);

#[test]
fn a_scale_gives_millimetres_painted_from_the_bottom_up() {
    assert_has_in_order(
        &sample(PDF, &at("1:2")),
        &[
            "/MediaBox [0 0 113.385 113.385]",
            "2.834645669 0 0 -2.834645669 0 113.385 cm 1 J 1 j\n0.185 w",
            "0.035 0.471 1 rg 0.035 0.471 1 RG 10 10 m 30 10 l 10 30 l h 12 17 m 12 22 l 17 17 l h B*",
            "q 0 G 0.25 w\n[3 1] 0 d",
            "10 15 m 30 15 l S\nEMC\nQ\nq 0 G 0.5 w\n/Objects",
            "10 10 m 30 10 l 30 30 l 10 30 l h S",
        ],
    );
}

#[test]
fn a_pixel_is_three_quarters_of_a_point() {
    let parts = ["/MediaBox [0 0 72 144]", "0.750000000 0 0 -0.750000000 0 144 cm", "1.89 w"];
    assert_has_in_order(&sample(PDF, &Page::default()), &parts);
}

#[test]
fn real_dashes_replace_the_style() {
    let text = sample(PDF, &at("1:2").with_dashes_as_geometry(true));
    assert_eq!((text.matches(" S\n").count(), text.contains(" d\n")), (6 + 1, false));
}

#[test]
fn offsets_and_the_length_are_exact() {
    let text = named(PDF, AWKWARD_NAME);
    let after = |mark: &str| text.split_once(mark).unwrap().1;
    let number = |it: &str| it.split_whitespace().next().unwrap().parse::<usize>().unwrap();
    let table = text[number(after("startxref"))..].strip_prefix("xref\n0 5\n").unwrap();
    for object in 1..5 {
        assert!(text[number(&table[20 * object..])..].starts_with(&format!("{object} 0 obj")));
    }
    assert!(after("stream\n")[number(after("/Length"))..].starts_with("\nendstream"));
}

#[test]
fn a_name_stays_text_within_the_limit_for_strings() {
    let name = "<FEFF003C002600220027005C00550028005E0029000AFFFD00E9D83DDE00>";
    assert_has_in_order(&named(PDF, AWKWARD_NAME), &["/Numbers [ 3 ] /Names [", name, "BDC"]);
    assert_eq!(named(PDF, &"😀".repeat(9000)).matches("D83DDE00").count(), 8000);
}
