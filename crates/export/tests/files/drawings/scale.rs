use hither_export::{Error, Scale};

#[test]
fn a_scale_is_paper_to_model() {
    for (text, ratio) in [("1:2", 0.5), ("2:1", 2.0), ("1:2.5", 0.4), (" 10 :\t1 ", 10.0)] {
        assert_eq!(text.parse::<Scale>().unwrap(), Scale::new(ratio, 1.0).unwrap());
    }
}

#[test]
fn anything_else_is_quoted_with_an_example() {
    let malformed = ["", "2", "1:", ":2", "1/2", "1:2:3", "1:2,5", "1 0:1"];
    let impossible = ["0:1", "1:0", "-1:-2", "nan:1", "1:inf", "1e300:1e-300", "1e-300:1e300"];
    for text in malformed.into_iter().chain(impossible) {
        let message = text.parse::<Scale>().unwrap_err().to_string();
        assert!(message.starts_with(&format!("{text:?}")) && message.contains("like 1:2"));
    }
    assert!(matches!(Scale::new(1.0, -2.0), Err(Error::Scale { text, .. }) if text == "1.0:-2.0"));
}
