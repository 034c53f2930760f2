//! Rayon with the feature `threads`, and without it the same names for work on the calling thread.
//!
//! Write code as for [rayon](https://docs.rs/rayon). It also compiles without threads if it keeps to `join`,
//! `current_num_threads`, the methods that plain iterators have too, and these: `into_par_iter`, `par_iter`,
//! `par_chunks`, their `_mut` forms, `par_bridge`, `par_sort_*`, `with_min_len`, `with_max_len`,
//! `flat_map_iter`, `for_each_init`, `reduce_with` and `try_reduce_with`.

#[cfg(feature = "threads")]
pub use rayon::{current_num_threads, join, prelude};

/// Always 1.
#[cfg(not(feature = "threads"))]
pub fn current_num_threads() -> usize {
    1
}

/// Runs one and then the other.
#[cfg(not(feature = "threads"))]
pub fn join<A, B>(first: impl FnOnce() -> A, second: impl FnOnce() -> B) -> (A, B) {
    (first(), second())
}

/// As much of rayon's prelude as Hither uses, over plain iterators.
#[cfg(not(feature = "threads"))]
#[allow(missing_docs, reason = "rayon documents the methods of these names")]
pub mod prelude {
    use std::cmp::Ordering;
    pub use std::iter::{Iterator as IndexedParallelIterator, Iterator as ParallelIterator};
    use std::slice::{Chunks, ChunksMut, Iter, IterMut};

    pub trait IntoSerial: IntoIterator + Sized {
        fn into_par_iter(self) -> Self::IntoIter {
            self.into_iter()
        }
    }

    impl<Items: IntoIterator> IntoSerial for Items {}

    pub trait Serial: Iterator + Sized {
        #[must_use]
        fn par_bridge(self) -> Self {
            self
        }

        #[must_use]
        fn with_min_len(self, _: usize) -> Self {
            self
        }

        #[must_use]
        fn with_max_len(self, _: usize) -> Self {
            self
        }

        fn flat_map_iter<Items: IntoIterator>(
            self,
            map: impl FnMut(Self::Item) -> Items,
        ) -> impl Iterator<Item = Items::Item> {
            self.flat_map(map)
        }

        fn for_each_init<State>(
            self,
            init: impl FnOnce() -> State,
            mut visit: impl FnMut(&mut State, Self::Item),
        ) {
            let mut state = init();
            self.for_each(|item| visit(&mut state, item));
        }

        fn reduce_with(
            self,
            join: impl FnMut(Self::Item, Self::Item) -> Self::Item,
        ) -> Option<Self::Item> {
            self.reduce(join)
        }

        fn try_reduce_with<T, E>(
            mut self,
            mut join: impl FnMut(T, T) -> Result<T, E>,
        ) -> Option<Result<T, E>>
        where
            Self: Iterator<Item = Result<T, E>>,
        {
            Some(self.next()?.and_then(|first| self.try_fold(first, |all, next| join(all, next?))))
        }
    }

    impl<Items: Iterator> Serial for Items {}

    pub trait SerialSlice<T>: AsRef<[T]> + AsMut<[T]> {
        fn par_iter(&self) -> Iter<'_, T> {
            self.as_ref().iter()
        }

        fn par_iter_mut(&mut self) -> IterMut<'_, T> {
            self.as_mut().iter_mut()
        }

        fn par_chunks(&self, length: usize) -> Chunks<'_, T> {
            self.as_ref().chunks(length)
        }

        fn par_chunks_mut(&mut self, length: usize) -> ChunksMut<'_, T> {
            self.as_mut().chunks_mut(length)
        }

        fn par_sort_by(&mut self, order: impl FnMut(&T, &T) -> Ordering) {
            self.as_mut().sort_by(order);
        }

        fn par_sort_by_key<Key: Ord>(&mut self, key: impl FnMut(&T) -> Key) {
            self.as_mut().sort_by_key(key);
        }

        fn par_sort_unstable(&mut self)
        where
            T: Ord,
        {
            self.as_mut().sort_unstable();
        }

        fn par_sort_unstable_by(&mut self, order: impl FnMut(&T, &T) -> Ordering) {
            self.as_mut().sort_unstable_by(order);
        }

        fn par_sort_unstable_by_key<Key: Ord>(&mut self, key: impl FnMut(&T) -> Key) {
            self.as_mut().sort_unstable_by_key(key);
        }
    }

    impl<T> SerialSlice<T> for [T] {}
}
