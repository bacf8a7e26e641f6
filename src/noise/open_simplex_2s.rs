//! OpenSimplex2S at a single point. The constants are those of its author, KdotJPG.

/// Adding this share of x + y to both coordinates turns the lattice of triangles into one of squares.
pub(super) const SKEW: f64 = 0.366_025_403_784_439;
/// Adding this share of i + j to both lattice coordinates turns them back.
pub(super) const UNSKEW: f64 = -0.211_324_865_405_187_13;
/// The squared distance at which a vertex stops counting.
pub(super) const REACH_SQUARED: f32 = 2.0 / 3.0;

/// The 24 gradients lie 15° apart, starting at 7.5°. These are the first quadrant's sines.
const SINES: [f64; 6] = [
    0.130_526_192_220_052,
    0.382_683_432_365_09,
    0.608_761_429_008_721,
    0.793_353_340_291_235,
    0.923_879_532_511_287,
    0.991_444_861_373_81,
];
/// The order in which the hash picks them, as steps clockwise from +y.
const ORDER: [usize; 24] =
    [1, 4, 7, 10, 13, 16, 19, 22, 0, 2, 3, 5, 6, 8, 9, 11, 12, 14, 15, 17, 18, 20, 21, 23];
/// Scales the noise to [−1, 1].
const NORMALISER: f64 = 0.054_818_664_956_251_18;

/// The sine of the gradient that lies so many steps from +y, scaled by the normaliser.
const fn sine(step: usize) -> f32 {
    let within_half = step % 12;
    let size = SINES[if within_half < 6 { within_half } else { 11 - within_half }] / NORMALISER;
    (if step % 24 < 12 { size } else { -size }) as f32
}

/// The gradient for each value of seven bits of a hash.
static GRADIENTS: [[f32; 2]; 128] = {
    let mut gradients = [[0.0; 2]; 128];
    let mut index = 0;
    while index < gradients.len() {
        let step = ORDER[index % ORDER.len()];
        gradients[index] = [sine(step), sine(step + 6)];
        index += 1;
    }
    gradients
};

/// The gradient at lattice vertex (`i`, `j`).
#[inline(always)]
pub(super) fn gradient(seed: u64, i: i64, j: i64) -> [f32; 2] {
    let vertex = i.wrapping_mul(0x5205_402B_9270_C86F) ^ j.wrapping_mul(0x598C_D327_0038_17B5);
    let hash = (seed as i64 ^ vertex).wrapping_mul(0x53A3_F72D_EEC5_46F5);
    GRADIENTS[((hash ^ (hash >> 58)) >> 1 & 127) as usize]
}

/// Every vertex that can reach into a lattice cell: its corners, and four more.
pub(super) const IN_REACH: [[i8; 2]; 8] = [[0, -1], [-1, 0], [0, 0], [1, 0], [0, 1], [1, 1], [2, 1], [1, 2]];

/// The noise at a point, in [−1, 1].
#[inline(always)]
pub(super) fn sample(seed: u64, x: f64, y: f64) -> f32 {
    let skew = SKEW * (x + y);
    let base_i = (x + skew).floor();
    let base_j = (y + skew).floor();
    let within_i = (x + skew - base_i) as f32;
    let within_j = (y + skew - base_j) as f32;
    let mut sum = 0.0;
    for [step_i, step_j] in IN_REACH {
        let i = within_i - f32::from(step_i);
        let j = within_j - f32::from(step_j);
        let unskew = (i + j) * UNSKEW as f32;
        let dx = i + unskew;
        let dy = j + unskew;
        let falloff = (REACH_SQUARED - dx * dx - dy * dy).max(0.0);
        let [gx, gy] = gradient(
            seed,
            (base_i as i64).wrapping_add(step_i.into()),
            (base_j as i64).wrapping_add(step_j.into()),
        );
        sum += (falloff * falloff) * (falloff * falloff) * (gx * dx + gy * dy);
    }
    sum
}
