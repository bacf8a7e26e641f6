//! Parallel loops on rayon's threads.
//!
//! Each use of a parallel iterator compiles rayon's machinery anew, which is slow to
//! build. These loops all share one copy, and each item is a point at which work can be cancelled.

use crate::cancel::checkpoint;
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};

/// A page has one thread, on which jobs take turns at their checkpoints. Rayon must be left out
/// there: one job would find the tasks of another in the thread's queue, and wait for them for ever.
const HAS_THREADS: bool = !cfg!(target_family = "wasm");

/// Calls `work` with each number below `count`.
fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    let item = |index| {
        checkpoint();
        work(index);
    };
    if HAS_THREADS { (0..count).into_par_iter().for_each(item) } else { (0..count).for_each(item) }
}

/// The results of two pieces of work, which may run at the same time.
pub(crate) fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if HAS_THREADS { rayon::join(first, second) } else { (first(), second()) }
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
