//! Guesses the size of a file that has no header.

/// No heightmap has a shorter side than this.
const NARROWEST: usize = 8;
/// No heightmap is more than this many times as long as it is wide.
const MOST_OBLONG: usize = 32;
/// Roughness is measured on about this many samples.
const SAMPLE: usize = 50_000;

pub(super) fn square(count: u64) -> Option<[usize; 2]> {
    (count.isqrt().pow(2) == count).then_some([count.isqrt() as usize; 2])
}

/// The mean difference between samples that are `lag` apart.
pub(super) fn roughness(samples: &[f32], lag: usize) -> f64 {
    let pairs = samples.iter().zip(samples.iter().skip(lag)).step_by((samples.len() / SAMPLE) | 1);
    let steps = pairs.map(|(a, b)| f64::from((a - b).abs())).filter(|step| step.is_finite());
    let (sum, count) = steps.fold((0.0, 0.0), |(sum, count), step| (sum + step, count + 1.0));
    if count > 0.0 { sum / count } else { f64::INFINITY }
}

/// The size at which each row is most like the next, if that is clearly better than the `width` in use.
/// `samples` are an unbroken excerpt from a file that has `count` of them.
pub(super) fn better_size(samples: &[f32], count: usize, width: Option<usize>) -> Option<[usize; 2]> {
    // The product would not fit in the 32 bits that a `usize` has in a browser.
    let widest = (count as u64 * MOST_OBLONG as u64).isqrt() as usize;
    let widths = (count / MOST_OBLONG).isqrt().max(NARROWEST)..=widest.min(count / NARROWEST);
    let rough = |lag: usize| roughness(samples, lag);
    // At the true width, samples a row apart are much more alike than those a little nearer or further.
    let lines_up =
        |&width: &usize| 2.0 * rough(width) < rough(width - width / 4).min(rough(width + width / 4));
    let best = widths
        .filter(|&width| count.is_multiple_of(width))
        .filter(lines_up)
        .min_by(|&a, &b| rough(a).total_cmp(&rough(b)))?;
    let is_better = width.is_none_or(|width| best != width && 1.4 * rough(best) <= rough(width));
    is_better.then_some([best, count / best])
}
