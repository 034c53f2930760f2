//! Orders strokes so that the pen travels little: it goes to the nearest end of any that is left.

use hither_stage::geometry::glam::DVec2;

/// A k-d tree in a slice: the middle item parts those before it from those after it.
struct Node {
    position: DVec2,
    /// Twice the stroke's index, plus one for its last end.
    end: usize,
    axis: usize,
    /// Whether the strokes of this and all its descendants are known to be drawn.
    is_spent: bool,
}

struct Search<'d> {
    pen: DVec2,
    is_drawn: &'d [bool],
    /// Its squared distance, and the end.
    nearest: Option<(f64, usize)>,
}

/// The index of each stroke in its turn, and whether to draw it backwards. It moves the pen.
pub(super) fn nearest_first(
    strokes: impl Iterator<Item = [DVec2; 2]>,
    pen: &mut DVec2,
) -> Vec<(usize, bool)> {
    let ends: Vec<_> = strokes.flatten().collect();
    let node = |(end, &position)| Node { position, end, axis: 0, is_spent: false };
    let mut tree: Vec<_> = ends.iter().enumerate().map(node).collect();
    build(&mut tree);

    let mut is_drawn = vec![false; ends.len() / 2];
    let next = || {
        let mut search = Search { pen: *pen, is_drawn: &is_drawn, nearest: None };
        search.visit(&mut tree);
        let (_, end) = search.nearest?;
        (is_drawn[end / 2], *pen) = (true, ends[end ^ 1]);
        Some((end / 2, end % 2 == 1))
    };
    std::iter::from_fn(next).collect()
}

fn build(nodes: &mut [Node]) {
    if nodes.len() < 2 {
        return;
    }
    let widen =
        |(min, max): (DVec2, DVec2), it: &Node| (min.min(it.position), max.max(it.position));
    let (min, max) = nodes.iter().fold((DVec2::MAX, DVec2::MIN), widen);
    let axis = (max - min).max_position();
    let (before, middle, after) = nodes.select_nth_unstable_by(nodes.len() / 2, |a, b| {
        a.position[axis].total_cmp(&b.position[axis]).then(a.end.cmp(&b.end))
    });
    middle.axis = axis;
    build(before);
    build(after);
}

impl Search<'_> {
    fn visit(&mut self, nodes: &mut [Node]) {
        let (before, rest) = nodes.split_at_mut(nodes.len() / 2);
        let Some((node, after)) = rest.split_first_mut().filter(|it| !it.0.is_spent) else {
            return;
        };
        let is_drawn = self.is_drawn[node.end / 2];
        let own = (node.position.distance_squared(self.pen), node.end);
        if !is_drawn && self.nearest.is_none_or(|nearest| own < nearest) {
            self.nearest = Some(own);
        }
        let beyond = self.pen[node.axis] - node.position[node.axis];
        let (near, far) = if beyond < 0.0 { (before, after) } else { (after, before) };
        self.visit(near);
        if self.nearest.is_none_or(|(distance, _)| beyond * beyond < distance) {
            self.visit(far);
        }
        let is_spent = |half: &[Node]| half.get(half.len() / 2).is_none_or(|it| it.is_spent);
        node.is_spent = is_drawn && is_spent(near) && is_spent(far);
    }
}
