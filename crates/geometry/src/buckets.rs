//! Items grouped by a small integer key, in two flat lists.

/// The items of one key stay in their order.
#[derive(Debug)]
pub struct Buckets<T> {
    ends: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy + Default> Buckets<T> {
    /// A counting sort. Every key must be below `count`.
    pub fn new(count: usize, keyed: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut next = vec![0; count];
        keyed.clone().for_each(|(key, _)| next[key as usize] += 1);
        let mut total = 0;
        for entry in &mut next {
            total += std::mem::replace(entry, total);
        }
        let mut items = vec![T::default(); total];
        keyed.for_each(|(key, item)| {
            items[next[key as usize]] = item;
            next[key as usize] += 1;
        });
        Self { ends: next, items }
    }

    /// The items of each key.
    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.items[start..end])
    }

    /// The items of each key.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        let (starts, mut rest) = (std::iter::once(&0).chain(&self.ends), self.items.as_mut_slice());
        starts.zip(&self.ends).filter_map(move |(start, end)| rest.split_off_mut(..end - start))
    }
}
