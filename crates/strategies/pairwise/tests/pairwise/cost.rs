use hither_pairwise::Pairwise;

use crate::{cameras, run, shapes};

#[test]
fn ten_times_the_triangles_are_nowhere_near_a_hundred_times_the_comparisons() {
    for (name, shape) in shapes::ALL {
        // The turns of the smaller thread are too far apart to hide each other, which makes it cheap.
        let most = if name == "thread" { 30 } else { 20 };
        let scenes = [1200, 12_000].map(shape);
        for (view, camera) in cameras().iter().enumerate() {
            let [few, many] = scenes
                .each_ref()
                .map(|it| run(Pairwise::default(), it, camera).unwrap().comparisons);
            assert!(many < most * few, "{name}, view {view}: {few} and {many}");
        }
    }
}

#[test]
fn a_quadratic_answer_is_refused() {
    let error = run(Pairwise::default(), &shapes::gratings(8000), &cameras()[0]).err().unwrap();
    assert!(error.to_string().contains("budget"));
}

#[test]
fn a_view_with_one_dear_polygon_is_not_refused_before_its_budget_is_spent() {
    let scene = (shapes::ALL[6].1)(6000);
    let within = |steps| run(Pairwise::default().with_step_budget(steps), &scene, &cameras()[0]);
    let needed = within(usize::MAX).unwrap().comparisons as usize;
    assert!(within(needed).is_ok());
    assert!(within(needed - 1).is_err());
}
