//! Parallel loops on rayon's threads.
//!
//! Each use of a parallel iterator compiles rayon's machinery anew, which is slow to
//! build. These loops all share one copy, and each item is a point at which work can be cancelled.

use crate::cancel::checkpoint;
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};

/// Calls `work` with each number below `count`.
fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(|index| {
        checkpoint();
        work(index);
    });
}

/// The results of `work` for all items, in their order. An item should be worth a microsecond or more.
pub(crate) fn map<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    // Only one thread ever takes a slot's lock. It is there to let that thread move values in and out.
    let slots: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
    for_each_index(slots.len(), &|index| {
        let (item, result) = &mut *slots[index].lock().unwrap_or_else(PoisonError::into_inner);
        *result = item.take().map(&work);
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().ok()?.1).collect()
}

/// Calls `work` with each item, in no particular order.
pub(crate) fn for_each<T: Send>(items: impl IntoIterator<Item = T>, work: impl Fn(T) + Sync) {
    map(items, work);
}
