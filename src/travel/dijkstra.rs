//! Dijkstra's search on numbered nodes, with a queue of buckets in place of a heap (Dial's method).

use crate::cancel::checkpoint;
use std::collections::VecDeque;

/// The state of a search: each node's lowest cost so far, and the nodes that wait to be expanded.
pub(crate) struct Dijkstra<'a> {
    costs: &'a mut [f32],
    /// Nodes with the cost at which they were listed, by ranges of cost. The cheapest range is first.
    buckets: VecDeque<Vec<(u32, f32)>>,
    /// How many ranges lie below the first of `buckets`.
    finished_buckets: usize,
    buckets_per_cost: f32,
    waiting: usize,
}

impl<'a> Dijkstra<'a> {
    /// The search only lowers `costs`, so they start at infinity, or at the limit of the search.
    ///
    /// Any `bucket_width` gives the right costs, since a node that improves is expanded again.
    /// If no step is cheaper than that width, each node is expanded just once.
    pub fn new(costs: &'a mut [f32], bucket_width: f32) -> Self {
        Self {
            costs,
            buckets: VecDeque::new(),
            finished_buckets: 0,
            buckets_per_cost: 1.0 / bucket_width,
            waiting: 0,
        }
    }

    #[inline(always)]
    pub fn costs(&self) -> &[f32] {
        self.costs
    }

    /// Takes `cost` for a node if it is the lowest so far, and says whether it was.
    #[inline(always)]
    pub fn offer(&mut self, node: usize, cost: f32) -> bool {
        let is_better = cost < self.costs[node];
        if is_better {
            self.costs[node] = cost;
            self.enqueue(node);
        }
        is_better
    }

    /// Lists a node to be expanded at the cost that it has.
    #[inline(always)]
    pub fn enqueue(&mut self, node: usize) {
        let cost = self.costs[node];
        let bucket = ((cost * self.buckets_per_cost) as u32 as usize).saturating_sub(self.finished_buckets);
        if bucket >= self.buckets.len() {
            self.buckets.resize_with(bucket + 1, Vec::new);
        }
        self.buckets[bucket].push((node as u32, cost));
        self.waiting += 1;
    }

    pub fn is_finished(&self) -> bool {
        self.waiting == 0
    }

    /// The nodes that wait to be expanded. Some may come twice.
    pub fn frontier(&self) -> impl Iterator<Item = usize> {
        self.buckets.iter().flatten().map(|&(node, _)| node as usize)
    }

    /// Every node whose lowest cost is below this already has it.
    pub fn finished_below(&self) -> f32 {
        self.finished_buckets as f32 / self.buckets_per_cost
    }

    /// Runs to the end. `expand` gets each node with its cost, and makes an offer for each step from it.
    /// Within a bucket, nodes come in the order in which they were listed. That order settles ties,
    /// so changing it would change the territories of saved scenarios.
    #[inline(always)]
    pub fn run(mut self, expand: impl FnMut(&mut Self, usize, f32)) {
        self.advance(usize::MAX, expand);
    }

    /// Like [`Self::run`], but it pauses soon after it has taken `nodes` nodes from the queue.
    #[inline(always)]
    pub fn advance(&mut self, mut nodes: usize, mut expand: impl FnMut(&mut Self, usize, f32)) {
        let mut batch = Vec::new();
        while self.waiting > 0 && nodes > 0 {
            if self.buckets[0].is_empty() {
                // The empty bucket goes to the back, so that its memory is used again.
                self.buckets.rotate_left(1);
                self.finished_buckets += 1;
                continue;
            }
            checkpoint();
            std::mem::swap(&mut batch, &mut self.buckets[0]);
            self.waiting -= batch.len();
            nodes = nodes.saturating_sub(batch.len());
            for (node, cost) in batch.drain(..) {
                let is_outdated = self.costs[node as usize] < cost;
                if !is_outdated {
                    expand(self, node as usize, cost);
                }
            }
        }
    }
}
