//! The cells that A* has yet to visit, in exactly the order of a heap and at a fraction of its cost.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, VecDeque},
};

const BUCKETS_PER_STEP: f32 = 64.0;

/// A cell, and what it cost to reach when it was listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Visit {
    /// The bits of its estimate, which is not negative and so sorts as they do. Its place settles ties.
    rank: u64,
    pub slot: u32,
    pub cost_bits: u32,
}

impl Visit {
    #[inline(always)]
    pub fn new(estimate: f32, [x, y]: [u16; 2], slot: u32, cost: f32) -> Self {
        let rank = u64::from(estimate.to_bits()) << 32 | u64::from(y) << 16 | u64::from(x);
        Self { rank, slot, cost_bits: cost.to_bits() }
    }

    #[inline(always)]
    pub fn place(&self) -> [u16; 2] {
        [self.rank as u16, (self.rank >> 16) as u16]
    }

    #[inline(always)]
    fn bucket(&self) -> usize {
        (f32::from_bits((self.rank >> 32) as u32) * BUCKETS_PER_STEP) as u32 as usize
    }
}

/// Estimates rise slowly, so visits wait unsorted in buckets, and a bucket is sorted when its turn comes.
pub(super) struct Frontier {
    /// The bucket at hand, with its first visit last.
    sorted: Vec<Visit>,
    /// Those that came once their bucket was sorted.
    late: BinaryHeap<Reverse<Visit>>,
    buckets: VecDeque<Vec<Visit>>,
    /// The number of the first of `buckets`.
    next: usize,
    waiting: usize,
}

impl Frontier {
    pub fn new(start: Visit) -> Self {
        Self {
            sorted: vec![start],
            late: BinaryHeap::new(),
            buckets: VecDeque::new(),
            next: start.bucket() + 1,
            waiting: 0,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, visit: Visit) {
        let Some(ahead) = visit.bucket().checked_sub(self.next) else {
            return self.late.push(Reverse(visit));
        };
        if ahead >= self.buckets.len() {
            self.buckets.resize_with(ahead + 1, Vec::new);
        }
        self.buckets[ahead].push(visit);
        self.waiting += 1;
    }

    /// The first visit. Asking `is_wanted` of a whole bucket drops most outdated ones, and fetches its cells together.
    #[inline(always)]
    pub fn pop(&mut self, is_wanted: impl Fn(&Visit) -> bool) -> Option<Visit> {
        while self.sorted.is_empty() && self.late.is_empty() && self.waiting > 0 {
            let mut bucket = self.buckets.pop_front()?;
            (self.next, self.waiting) = (self.next + 1, self.waiting - bucket.len());
            let mut kept = 0;
            for index in 0..bucket.len() {
                bucket[kept] = bucket[index];
                kept += usize::from(is_wanted(&bucket[index]));
            }
            bucket.truncate(kept);
            bucket.sort_unstable_by_key(|visit| Reverse(visit.rank));
            self.buckets.push_back(std::mem::replace(&mut self.sorted, bucket));
        }
        match (self.sorted.last(), self.late.peek()) {
            (Some(first), Some(Reverse(late))) if first.rank < late.rank => self.sorted.pop(),
            (_, Some(_)) => self.late.pop().map(|Reverse(late)| late),
            (_, None) => self.sorted.pop(),
        }
    }
}
