//! Values that are computed on first use and kept.
//!
//! No lock is held while one is computed. A thread that waits for the parallel parts of that work may pick up a
//! task that asks for the same value, and would then wait for itself.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

type Value = Arc<dyn Any + Send + Sync>;

/// At most one value of each type. A clone starts with none.
#[derive(Default)]
pub(crate) struct ByType(Mutex<Vec<Value>>);

impl ByType {
    pub(crate) fn get_or<T: Any + Send + Sync>(&self, derive: impl FnOnce() -> T) -> Arc<T> {
        let known = find(&self.values());
        known.unwrap_or_else(|| {
            let new = Arc::new(derive());
            let mut values = self.values();
            find(&values).unwrap_or_else(|| {
                values.push(new.clone());
                new
            })
        })
    }

    fn values(&self) -> MutexGuard<'_, Vec<Value>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn find<T: Any + Send + Sync>(values: &[Value]) -> Option<Arc<T>> {
    values.iter().find_map(|value| Arc::clone(value).downcast().ok())
}

impl Clone for ByType {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl fmt::Debug for ByType {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("ByType").finish_non_exhaustive()
    }
}

pub(crate) fn cached<T>(cache: &OnceLock<T>, derive: impl FnOnce() -> T) -> &T {
    cache.get().unwrap_or_else(|| {
        let value = derive();
        cache.get_or_init(|| value)
    })
}
