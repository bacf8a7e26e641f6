//! Bernstein's ChaCha8, sixteen blocks at a time. `rand_chacha` gives the same words, but makes
//! four blocks at a time, and took a fifth of a large swarm's iteration.

use crate::simd;
use fearless_simd::{dispatch, prelude::*, u32x16};

/// Sixteen blocks of sixteen words.
pub(super) type Batch = [[u32; 16]; 16];

/// "expand 32-byte k"
const CONSTANTS: [u32; 4] = [0x6170_7865, 0x3320_646E, 0x7962_2D32, 0x6B20_6574];

/// Fills `batches` from the start of a stream. The key's other 24 bytes are zero.
pub(super) fn fill(key: u64, stream: u64, batches: &mut [Batch]) {
    let mut input = [0; 16];
    input[..4].copy_from_slice(&CONSTANTS);
    (input[4], input[5]) = (key as u32, (key >> 32) as u32);
    (input[14], input[15]) = (stream as u32, (stream >> 32) as u32);
    dispatch!(simd::level(), simd => {
        for (first, batch) in (0..).step_by(16).zip(batches) {
            fill_batch(simd, &input, first, batch);
        }
    });
}

/// Each lane works on one block, and the blocks are numbered from `first`.
#[inline(always)]
fn fill_batch<S: Simd>(simd: S, input: &[u32; 16], first: u32, batch: &mut Batch) {
    let mut start = [u32x16::splat(simd, 0); 16];
    for (lanes, &word) in start.iter_mut().zip(input) {
        *lanes = u32x16::splat(simd, word);
    }
    start[12] = u32x16::from_fn(simd, |lane| lane as u32) + first;
    let mut words = start;
    for _ in 0..4 {
        quarter_round(&mut words, [0, 4, 8, 12]);
        quarter_round(&mut words, [1, 5, 9, 13]);
        quarter_round(&mut words, [2, 6, 10, 14]);
        quarter_round(&mut words, [3, 7, 11, 15]);
        quarter_round(&mut words, [0, 5, 10, 15]);
        quarter_round(&mut words, [1, 6, 11, 12]);
        quarter_round(&mut words, [2, 7, 8, 13]);
        quarter_round(&mut words, [3, 4, 9, 14]);
    }
    for (word, start) in words.iter_mut().zip(start) {
        *word += start;
    }
    // Four perfect shuffles turn lanes into blocks.
    for (block, words) in batch.iter_mut().zip(shuffled(shuffled(shuffled(shuffled(words))))) {
        words.store_slice(block);
    }
}

#[inline(always)]
fn quarter_round<S: Simd>(words: &mut [u32x16<S>; 16], [a, b, c, d]: [usize; 4]) {
    for (sum, term, mixed, turn) in [(a, b, d, 16), (c, d, b, 12), (a, b, d, 8), (c, d, b, 7)] {
        words[sum] += words[term];
        let bits = words[mixed] ^ words[sum];
        words[mixed] = bits << turn | bits >> (32 - turn);
    }
}

#[inline(always)]
fn shuffled<S: Simd>(rows: [u32x16<S>; 16]) -> [u32x16<S>; 16] {
    let mut mixed = rows;
    for row in 0..8 {
        (mixed[2 * row], mixed[2 * row + 1]) = rows[row].interleave(rows[row + 8]);
    }
    mixed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seed::combine;
    use rand_chacha::{
        ChaCha8Rng,
        rand_core::{Rng, SeedableRng},
    };

    #[test]
    fn every_path_gives_the_words_of_the_library() {
        for (trial, level) in (0..).zip(simd::forced::levels()) {
            let (key, stream, mut seed) = (combine(trial, 1), combine(trial, 2), [0; 32]);
            seed[..8].copy_from_slice(&key.to_le_bytes());
            let (mut library, mut batches) = (ChaCha8Rng::from_seed(seed), [Batch::default(); 3]);
            library.set_stream(stream);
            simd::forced::run(level, 1, || fill(key, stream, &mut batches));
            assert!(batches.iter().flatten().flatten().all(|&word| word == library.next_u32()), "{level:?}");
        }
    }
}
