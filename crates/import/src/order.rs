//! Sorting, for short lists. The standard library's is large, and is compiled anew for each type of item
//! and each comparison. Here it sorts indices, and is compiled once.

use std::cmp::Ordering;

/// Items that compare equal keep their order.
pub(crate) fn sorted_by<T: Clone>(items: &[T], compare: fn(&T, &T) -> Ordering) -> Vec<T> {
    let mut sorted = Vec::with_capacity(items.len());
    for &index in &sorted_indices(items.len(), &|a, b| compare(&items[a], &items[b])) {
        sorted.push(items[index].clone());
    }
    sorted
}

fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..count).collect();
    indices.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    indices
}
