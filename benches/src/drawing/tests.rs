//! Measuring must notice wrong lines, and Line Art must be given the same view.

use std::io::{self, Write};

use hither::lines::{FindEdges, HideBackEdges, Join, LineStyle};
use hither::roberts::Roberts;
use hither::{Framing, Strategy, View, VisibilityStage};
use hither_fixtures::piercing;

use crate::Error;
use crate::drawing::{Drafter, Measurement};

#[test]
fn lines_that_show_through_are_extra_and_those_left_out_are_missing() {
    let through = Strategy::new("through", "", |_| {
        FindEdges::default().then(HideBackEdges::default()).then(Join::default())
    });
    let sparse = Strategy::new("sparse", "", |_| {
        let style = LineStyle::default().with_intersections(false);
        FindEdges::new(style).then(Roberts::default()).then(Join::default())
    });
    let fixture = piercing();
    let [through, sparse] = [through, sparse].map(|it| {
        Measurement::take(&Drafter::Strategy(it), fixture.scene(), &fixture.camera((200, 150)))
            .unwrap()
    });
    assert!(through.missing == 0.0 && through.extra > 0.1, "{through:?}");
    assert!(sparse.missing > 0.05 && sparse.extra == 0.0, "{sparse:?}");
}

#[test]
fn line_art_draws_the_same_lines() {
    let fixture = piercing();
    let parallel = Framing::new(View::Iso).parallel().camera(fixture.scene(), (150, 200));
    for camera in [fixture.camera((200, 150)), parallel] {
        match Measurement::take(&Drafter::LineArt, fixture.scene(), &camera) {
            Err(absent @ Error::NotInstalled { .. }) => {
                _ = writeln!(io::stderr(), "not tested: {absent}");
            }
            measured => assert!(
                measured.as_ref().is_ok_and(|it| it.missing + it.extra < 0.05),
                "{measured:?}"
            ),
        }
    }
}
