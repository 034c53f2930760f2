//! Filters lists that run side by side.

/// Leaves the items whose places are marked.
pub(crate) fn keep<T>(items: &mut Vec<T>, marks: &[bool]) {
    let mut marks = marks.iter();
    items.retain(|_| marks.next() == Some(&true));
}
