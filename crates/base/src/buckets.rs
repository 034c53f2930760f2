//! Items grouped by a small integer key, in two flat lists.

/// Items grouped by a key from 0. Those of one key stay in their order.
#[derive(Debug)]
pub struct Buckets<T> {
    ends: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy + Default> Buckets<T> {
    /// A counting sort.
    ///
    /// # Panics
    ///
    /// If a key is not below `count`.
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

    /// For items that are grouped already. `ends` says where those of each key end.
    pub(crate) fn from_runs(items: Vec<T>, ends: Vec<usize>) -> Self {
        Self { ends, items }
    }

    /// How many keys there are.
    pub fn key_count(&self) -> usize {
        self.ends.len()
    }

    /// The items of one key.
    #[inline]
    pub fn of(&self, key: usize) -> &[T] {
        let start = key.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.items[start..self.ends[key]]
    }

    /// The items of each key.
    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.key_count()).map(|key| self.of(key))
    }

    /// The items of each key.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        let (starts, mut rest) = (std::iter::once(&0).chain(&self.ends), self.items.as_mut_slice());
        starts.zip(&self.ends).filter_map(move |(start, end)| rest.split_off_mut(..end - start))
    }
}
