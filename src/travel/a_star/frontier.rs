//! The cells that A* has yet to expand, in exactly the order of a heap and at a fraction of its cost.

use super::visited::Offset;
use crate::cancel::checkpoint;
use std::{
    cmp::Reverse,
    collections::{BinaryHeap, VecDeque},
};

/// How finely estimates are bucketed: this many buckets span the cost of one level step.
const BUCKETS_PER_STEP: f32 = 64.0;

/// A cell in the frontier, and what it cost to reach when it was listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    /// The estimate of the whole way's cost, and then y and x, which settle ties.
    /// An estimate is never negative, so its bits sort as it does.
    priority: u64,
    pub slot: u32,
    pub cost_bits: u32,
}

impl Entry {
    #[inline(always)]
    pub fn new(estimate: f32, [x, y]: Offset, slot: u32, cost: f32) -> Self {
        let priority = u64::from(estimate.to_bits()) << 32 | u64::from(y) << 16 | u64::from(x);
        Self { priority, slot, cost_bits: cost.to_bits() }
    }

    #[inline(always)]
    pub fn offset(&self) -> Offset {
        [self.priority as u16, (self.priority >> 16) as u16]
    }

    #[inline(always)]
    fn bucket(&self) -> usize {
        let estimate = f32::from_bits((self.priority >> 32) as u32);
        (estimate * BUCKETS_PER_STEP) as u32 as usize
    }
}

/// A priority queue. Estimates rise slowly, so entries wait unsorted in buckets, and a bucket is
/// sorted only when its turn comes.
pub(super) struct Frontier {
    /// The bucket whose turn it is, with its lowest estimate last.
    sorted: Vec<Entry>,
    /// The entries that came after their bucket had been sorted.
    late: BinaryHeap<Reverse<Entry>>,
    buckets: VecDeque<Vec<Entry>>,
    /// The number of the first of `buckets`.
    next_bucket: usize,
    /// How many entries `buckets` hold.
    waiting: usize,
}

impl Frontier {
    pub fn new(start: Entry) -> Self {
        Self {
            sorted: vec![start],
            late: BinaryHeap::new(),
            buckets: VecDeque::new(),
            next_bucket: start.bucket() + 1,
            waiting: 0,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, entry: Entry) {
        let Some(ahead) = entry.bucket().checked_sub(self.next_bucket) else {
            return self.late.push(Reverse(entry));
        };
        if ahead >= self.buckets.len() {
            self.buckets.resize_with(ahead + 1, Vec::new);
        }
        self.buckets[ahead].push(entry);
        self.waiting += 1;
    }

    /// The entry with the lowest estimate. `is_wanted` is asked of a whole bucket before it is sorted,
    /// which drops most outdated entries. The entry that is returned may still be outdated.
    #[inline(always)]
    pub fn pop(&mut self, is_wanted: impl Fn(&Entry) -> bool) -> Option<Entry> {
        while self.sorted.is_empty() && self.late.is_empty() && self.waiting > 0 {
            checkpoint();
            let mut bucket = self.buckets.pop_front()?;
            self.next_bucket += 1;
            self.waiting -= bucket.len();
            // This is `retain` without a branch, which could not be predicted.
            let mut kept = 0;
            for index in 0..bucket.len() {
                bucket[kept] = bucket[index];
                kept += usize::from(is_wanted(&bucket[index]));
            }
            bucket.truncate(kept);
            bucket.sort_unstable_by_key(|entry| Reverse(entry.priority));
            self.buckets.push_back(std::mem::replace(&mut self.sorted, bucket));
        }
        match (self.sorted.last(), self.late.peek()) {
            (Some(first), Some(Reverse(late))) if first.priority < late.priority => self.sorted.pop(),
            (_, Some(_)) => self.late.pop().map(|Reverse(late)| late),
            (_, None) => self.sorted.pop(),
        }
    }
}
