//! Picks a few of many items, the same on every run.

/// So many indices below `count`, or all of those if there are no more. They are spread by the golden ratio,
/// which keeps step with no pattern in the items.
pub(crate) fn spread_over(count: usize, wanted: usize) -> impl ExactSizeIterator<Item = usize> {
    /// 2⁶⁴ divided by the golden ratio.
    const STEP: u64 = 0x9e37_79b9_7f4a_7c15;
    (0..wanted.min(count)).map(move |index| {
        let share = u128::from(STEP.wrapping_mul(index as u64 + 1));
        if count <= wanted { index } else { ((share * count as u128) >> 64) as usize }
    })
}

/// Whether the work for so many items adds up to more than a budget, as judged by a sample. Those that the
/// sample is likely to miss are too few to matter, even if each of them meets all the others.
pub(crate) fn exceeds(count: usize, budget: usize, mut work: impl FnMut(usize) -> usize) -> bool {
    const LEAST: usize = 24;
    const ONE_IN: usize = 256;
    let mut sample = spread_over(count, LEAST + count / ONE_IN);
    let (share, mut total) = (budget as f64 * sample.len() as f64 / count as f64, 0);
    sample.any(|index| {
        total += work(index);
        total as f64 > share
    })
}

/// Whether the sizes of so many items add up to several times a budget, beyond reasonable doubt. Unlike
/// [`exceeds`] it does not trust a few large items in its sample, since its answer ends in an error.
pub(crate) fn far_exceeds(count: usize, budget: usize, size: impl FnMut(usize) -> usize) -> bool {
    const SAMPLE: usize = 96;
    const LEAST_WITNESSES: usize = 8;
    const TIMES: f64 = 4.0;
    /// For fewer items the sample would add too much to the work.
    const LEAST_COUNT: usize = 64 * SAMPLE;
    if count < LEAST_COUNT {
        return false;
    }
    let mut sizes: Vec<_> = spread_over(count, SAMPLE).map(size).collect();
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    let most = sizes[LEAST_WITNESSES - 1];
    let total: usize = sizes.iter().map(|&size| size.min(most)).sum();
    total as f64 / SAMPLE as f64 * count as f64 > TIMES * budget as f64
}

#[cfg(test)]
mod tests {
    use super::far_exceeds;

    #[test]
    fn many_large_items_are_refused_after_a_few_but_one_giant_is_not() {
        let mut measured = 0;
        let every_fourth = |index: usize| {
            measured += 1;
            if index.is_multiple_of(4) { 1000 } else { 1 }
        };
        assert!(far_exceeds(100_000, 1_000_000, every_fourth) && measured < 100);

        let mut giants = [900_000].into_iter();
        assert!(!far_exceeds(100_000, 1_000_000, |_| giants.next().unwrap_or(1)));
    }
}
