//! Stable sorts: items that compare as equal keep their order.
//!
//! Each use of the standard library's `sort_by` compiles the whole algorithm anew, which is slow to
//! build. These functions sort the items' indices with shared code, and then move the items.

use std::cmp::Ordering;

/// Puts the item with the lowest value first. Values compare as in [`f64::total_cmp`].
pub(crate) fn ascending<T, V: Into<f64>>(items: &mut [T], value: impl Fn(&T) -> V) {
    let order = order_by_value(items.len(), &|index| value(&items[index]).into());
    rearrange(order, &mut |one, other| items.swap(one, other));
}

/// Puts the item with the highest value first.
pub(crate) fn descending<T, V: Into<f64>>(items: &mut [T], value: impl Fn(&T) -> V) {
    ascending(items, |item| -value(item).into());
}

/// Puts the item with the lowest key first. This is for keys that are not floats.
pub(crate) fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |one, other| key(one).cmp(&key(other)));
}

/// Sorts with a comparison, which must be a total order.
pub(crate) fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let order = order_by_comparison(items.len(), &|one, other| compare(&items[one], &items[other]));
    rearrange(order, &mut |one, other| items.swap(one, other));
}

/// The indices below `count`, from the lowest value up. Each value is worked out only once.
fn order_by_value(count: usize, value: &dyn Fn(usize) -> f64) -> Vec<usize> {
    let mut pairs: Vec<(f64, usize)> = (0..count).map(|index| (value(index), index)).collect();
    pairs.sort_by(|(one, _), (other, _)| one.total_cmp(other));
    pairs.into_iter().map(|(_, index)| index).collect()
}

/// The indices below `count`, in the order that `compare` gives them.
fn order_by_comparison(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&one, &other| compare(one, other));
    order
}

/// Swaps items until each place holds the one that was at `order[place]`.
fn rearrange(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..order.len() {
        // Filling a place frees another, and so on round a cycle that ends where the first item belongs.
        // A place that has been filled points at itself, so no cycle is followed twice.
        let mut place = first;
        while order[place] != first && order[place] != place {
            let source = std::mem::replace(&mut order[place], place);
            swap(place, source);
            place = source;
        }
        order[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seed::hash_cell;

    #[test]
    fn every_sort_agrees_with_the_standard_library() {
        // There are few values, so that most items tie and an unstable sort would show.
        let values = [f64::NEG_INFINITY, -2.5, -0.0, 0.0, 1.0, 1.5, f64::INFINITY, f64::NAN];
        for length in 0..200 {
            let draw = |&item: &i64| hash_cell(7, &[length, item]) % values.len() as u64;
            let value = |item: &i64| values[draw(item) as usize];
            let sorted = |sort: &dyn Fn(&mut [i64])| {
                let mut items: Vec<i64> = (0..length).collect();
                sort(&mut items);
                items
            };

            let rising = sorted(&|items| items.sort_by(|a, b| value(a).total_cmp(&value(b))));
            assert_eq!(sorted(&|items| ascending(items, value)), rising);
            assert_eq!(sorted(&|items| by_key(items, draw)), rising);

            let falling = sorted(&|items| items.sort_by(|a, b| value(b).total_cmp(&value(a))));
            assert_eq!(sorted(&|items| descending(items, value)), falling);
            assert_eq!(sorted(&|items| by(items, |a, b| draw(b).cmp(&draw(a)))), falling);
        }
    }
}
