use hither_geometry::{Aabb, BoxTree};
use proptest::prelude::*;

use crate::support::{point, seeded};

fn any_box() -> impl Strategy<Value = Aabb> {
    (point(9.0), point(4.0)).prop_map(|(corner, size)| Aabb::from_points([corner, corner + size]))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn it_finds_what_brute_force_finds(boxes in prop::collection::vec(any_box(), 0..90), probe in any_box()) {
        let wanted: Vec<_> = (0..boxes.len()).filter(|&it| boxes[it].meets(&probe)).collect();
        let mut found: Vec<_> = BoxTree::new(boxes.clone()).meeting(probe).collect();
        found.sort_unstable();
        prop_assert_eq!(&found, &wanted);
        prop_assert_eq!(BoxTree::in_order(boxes).meeting(probe).collect::<Vec<_>>(), wanted);
    }
}
