//! Each way to share work, against a plain loop.

#![cfg(test)]

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use hither_base::threads;

fn on_any_threads(check: impl Fn() + Sync) {
    for count in [1, 2, 7] {
        rayon_core::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(&check);
    }
}

#[test]
fn results_come_in_order() {
    on_any_threads(|| {
        for (count, least) in [(0, 0), (1, 0), (1000, 1), (1000, 333), (5, usize::MAX)] {
            let texts: Vec<_> = (0..count).map(|it: usize| it.to_string()).collect();
            assert_eq!(threads::map(0..count, |it| it.to_string()), texts);
            assert_eq!(threads::tabulate(count, least, |it| it.to_string()), texts);
            assert!(threads::shares(count, least).flatten().eq(0..count));
            let thirds =
                threads::gather(count, least, |it, all| all.extend((it % 3 == 0).then_some(it)));
            assert!(thirds.into_iter().eq((0..count).step_by(3)));
        }
        assert_eq!(threads::join(|| 1, || "two"), (1, "two"));
    });
}

#[test]
fn the_first_failure_is_reported_and_stops_the_rest() {
    on_any_threads(|| {
        let fails_from = |first| move |it| if it >= first { Err(it) } else { Ok(it) };
        assert_eq!(threads::try_tabulate(1000, 1, fails_from(700)), Err(700));
        assert_eq!(threads::try_tabulate(3, 1, fails_from(700)), Ok(vec![0, 1, 2]));

        let started = AtomicUsize::new(0);
        let outcome = threads::try_map(0..1000, |it| {
            started.fetch_add(1, Relaxed);
            fails_from(10)(it)
        });
        assert_eq!(outcome, Err(10));
        assert!(started.into_inner() <= 10 + threads::count());
    });
}

#[test]
fn the_sort_is_stable() {
    on_any_threads(|| {
        let mut sorted: Vec<_> =
            (0..30_000_u32).map(|it| (it.wrapping_mul(0x9e37_79b9) >> 26, it)).collect();
        let mut expected = sorted.clone();
        expected.sort_unstable();
        threads::sort_by(&mut sorted, |a, b| a.0.cmp(&b.0));
        assert!(sorted == expected);
    });
}
