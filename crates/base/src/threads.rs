//! Work on all threads of the current [rayon](https://docs.rs/rayon) pool, or without the feature `threads` on the
//! calling one. Results come in the order of their items, however the work was shared.
//!
//! | The work is | Call |
//! |---|---|
//! | Two different things | [`join`] |
//! | A few large jobs, such as bands of rows | [`for_each`], [`map`], [`try_map`] |
//! | Many small ones, known by their indices | [`tabulate`], [`try_tabulate`], [`gather`], [`shares`] |
//!
//! Each thread takes the next job from one queue. Rayon's parallel iterators would do as well, but each use of
//! one compiles thousands of lines, which came to a third of all of Hither's code.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Many small jobs are dealt into about so many shares for each thread, so that all finish together.
const SHARES_FOR_A_THREAD: usize = 32;

/// A thread's part of a sort has at least so many items.
const LEAST_SORTED: usize = 4096;

/// How many threads there are.
pub fn count() -> usize {
    #[cfg(feature = "threads")]
    return rayon_core::current_num_threads();
    #[cfg(not(feature = "threads"))]
    1
}

/// Does two things, side by side if a thread is free.
pub fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut first, mut second) = (Some(first), Some(second));
    let (mut of_first, mut of_second) = (None, None);
    join_erased(&mut || of_first = first.take().map(|it| it()), &mut || {
        of_second = second.take().map(|it| it());
    });
    of_first.zip(of_second).unwrap_or_else(|| unreachable!("each is called once"))
}

/// Does the work for each item.
pub fn for_each<Item>(
    items: impl IntoIterator<Item = Item, IntoIter: Send>,
    work: impl Fn(Item) + Sync,
) {
    map(items, work);
}

/// What `work` makes of each item.
pub fn map<Item, T: Send>(
    items: impl IntoIterator<Item = Item, IntoIter: Send>,
    work: impl Fn(Item) -> T + Sync,
) -> Vec<T> {
    work_off(&mut items.into_iter(), &work, |_| false)
}

/// As [`map`], but no further item is started once one has failed.
///
/// # Errors
///
/// That of the first item that fails.
pub fn try_map<Item, T: Send, E: Send>(
    items: impl IntoIterator<Item = Item, IntoIter: Send>,
    work: impl Fn(Item) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    work_off(&mut items.into_iter(), &work, Result::is_err).into_iter().collect()
}

/// The indices below `count` as jobs. All but the last have at least `least`, which should take some
/// microseconds. They depend on the number of threads, so let no result depend on them.
pub fn shares(count: usize, least: usize) -> impl ExactSizeIterator<Item = Range<usize>> {
    let length = share_length(count, least);
    (0..count).step_by(length).map(move |start| start..count.min(start + length))
}

/// What `work` makes of each index below `count`, in [shares] of at least `least`.
#[expect(
    unsafe_code,
    reason = "two million points take 2.4 times as long if each share has a list"
)]
pub fn tabulate<T: Send>(count: usize, least: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let length = share_length(count, least);
    let mut results = Vec::with_capacity(count);
    for_each(
        results.spare_capacity_mut()[..count].chunks_mut(length).enumerate(),
        |(share, slots)| {
            for (slot, index) in slots.iter_mut().zip(share * length..count) {
                slot.write(work(index));
            }
        },
    );
    // SAFETY: `for_each` has returned, so it has written every slot below `count`.
    unsafe { results.set_len(count) };
    results
}

/// As [`tabulate`], but it stops at a failure.
///
/// # Errors
///
/// That of the first index that fails.
pub fn try_tabulate<T: Send, E: Send>(
    count: usize,
    least: usize,
    work: impl Fn(usize) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    let of_share = |share: Range<usize>| {
        let mut results = Vec::with_capacity(share.len());
        for index in share {
            results.push(work(index)?);
        }
        Ok(results)
    };
    try_map(shares(count, least), of_share).map(joined)
}

/// All that `work` adds to a list for each index below `count`, in [shares] of at least `least`.
pub fn gather<T: Send>(
    count: usize,
    least: usize,
    work: impl Fn(usize, &mut Vec<T>) + Sync,
) -> Vec<T> {
    joined(map(shares(count, least), |share| {
        let mut results = Vec::new();
        for index in share {
            work(index, &mut results);
        }
        results
    }))
}

/// A stable sort.
pub fn sort_by<T: Send>(items: &mut [T], order: impl Fn(&T, &T) -> Ordering + Sync) {
    let sort = |part: &mut [T]| part.sort_by(&order);
    let length = items.len().div_ceil(count()).max(LEAST_SORTED);
    if length < items.len() {
        for_each(items.chunks_mut(length), sort);
    }
    // It finds the sorted parts, and only merges them.
    sort(items);
}

fn share_length(count: usize, least: usize) -> usize {
    count.div_ceil(SHARES_FOR_A_THREAD * self::count()).max(least).clamp(1, count.max(1))
}

fn joined<T>(mut lists: Vec<Vec<T>>) -> Vec<T> {
    if lists.len() <= 1 {
        return lists.pop().unwrap_or_default();
    }
    let mut all = Vec::with_capacity(lists.iter().map(Vec::len).sum());
    for mut list in lists {
        all.append(&mut list);
    }
    all
}

struct Queue<'q, Item, T> {
    /// `None` once a result has stopped the work.
    waiting: Option<&'q mut (dyn Iterator<Item = Item> + Send)>,
    /// For each item that has been started.
    results: Vec<Option<T>>,
}

/// It is compiled once for each type of item and result, and not for each use.
fn work_off<Item, T: Send>(
    items: &mut (dyn Iterator<Item = Item> + Send),
    work: &(dyn Fn(Item) -> T + Sync),
    stops: fn(&T) -> bool,
) -> Vec<T> {
    let workers = items.size_hint().1.map_or_else(count, |most| most.min(count()));
    let queue = Mutex::new(Queue { waiting: Some(items), results: Vec::new() });
    on_threads(workers, &|| {
        let mut state = locked(&queue);
        while let Some(item) = state.waiting.as_mut().and_then(Iterator::next) {
            let place = state.results.len();
            state.results.push(None);
            drop(state);
            let result = work(item);
            state = locked(&queue);
            if stops(&result) {
                state.waiting = None;
            }
            state.results[place] = Some(result);
        }
    });
    let mut results = Vec::new();
    for result in std::mem::take(&mut locked(&queue).results) {
        results.extend(result);
    }
    results
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Calls `work` so many times, but at least once.
fn on_threads(count: usize, work: &(dyn Fn() + Sync)) {
    if count <= 1 {
        work();
    } else {
        join_erased(&mut || on_threads(count / 2, work), &mut || {
            on_threads(count - count / 2, work);
        });
    }
}

fn join_erased(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    #[cfg(feature = "threads")]
    rayon_core::join(first, second);
    #[cfg(not(feature = "threads"))]
    {
        first();
        second();
    }
}
