//! Perlin's two noises and the original OpenSimplex, in two dimensions.
//!
//! Saved worlds depend on the order of every operation here, and on the constants' digits.
//! No library promises to keep those.

use std::f64::consts::{FRAC_1_SQRT_2 as DIAGONAL, SQRT_2};

type Point = [f64; 2];
type Vertex = [i64; 2];

const GRADIENTS: [Point; 8] = [
    [1.0, 0.0],
    [-1.0, 0.0],
    [0.0, 1.0],
    [0.0, -1.0],
    [DIAGONAL, DIAGONAL],
    [-DIAGONAL, DIAGONAL],
    [DIAGONAL, -DIAGONAL],
    [-DIAGONAL, -DIAGONAL],
];

/// The lattice vertex at the low corner of a point's cell, as whole numbers and as a point.
/// Unlike `floor`, this puts a whole coordinate of 0 or less in the cell below it.
#[inline(always)]
fn vertex_below(point: Point) -> (Vertex, Point) {
    let vertex = point.map(|at| at as i64 - i64::from(at <= 0.0));
    (vertex, vertex.map(|at| at as f64))
}

/// The vertex at a corner of the cell whose low corner is `vertex`.
#[inline(always)]
fn corner_of(vertex: Vertex, corner: Point) -> Vertex {
    [0, 1].map(|axis| vertex[axis] + corner[axis] as i64)
}

/// The dot product of an offset and the gradient that a vertex's hash picks.
#[inline(always)]
fn slope(hash: u64, [x, y]: Point) -> f64 {
    let [east, south] = GRADIENTS[hash as usize % 8];
    x * east + y * south
}

/// Perlin's noise on a square lattice. `hash` gives each vertex its random bits.
#[inline(always)]
pub(super) fn perlin(point: Point, hash: impl Fn(Vertex) -> u64) -> f64 {
    let (vertex, base) = vertex_below(point);
    let within = [point[0] - base[0], point[1] - base[1]];
    let rise = |corner: Point| {
        let signs = hash(corner_of(vertex, corner));
        let [x, y] = [0, 1]
            .map(|axis| (within[axis] - corner[axis]) * if signs >> axis & 1 == 0 { 1.0 } else { -1.0 });
        x + y
    };
    let [across, down] = within.map(|t| t.clamp(0.0, 1.0)).map(|t| t * t * t * (t * (t * 6.0 - 15.0) + 10.0));
    let mix = |from: f64, to: f64, share: f64| to * share + from * (1.0 - share);
    let [west, east] = [0.0, 1.0].map(|x| mix(rise([x, 0.0]), rise([x, 1.0]), down));
    (mix(west, east, across) * (2.0 / SQRT_2)).clamp(-1.0, 1.0)
}

/// Perlin's simplex noise, on a lattice of triangles.
#[inline(always)]
pub(super) fn simplex(point: Point, hash: impl Fn(Vertex) -> u64) -> f64 {
    let skew = (3f64.sqrt() - 1.0) / 2.0;
    let unskew = (1.0 - 1.0 / 3f64.sqrt()) / 2.0;
    let (vertex, base) = vertex_below(point.map(|at| at + (point[0] + point[1]) * skew));
    let within = [0, 1].map(|axis| point[axis] - (base[axis] - (base[0] + base[1]) * unskew));
    let weigh = |corner: Point| {
        let [x, y] = [0, 1].map(|axis| within[axis] - corner[axis] + (corner[0] + corner[1]) * unskew);
        let falloff = (1.0 - (x * x + y * y) * 2.0).max(0.0);
        let squared = falloff * falloff;
        (2.0 * squared + squared * squared) * slope(hash(corner_of(vertex, corner)), [x, y])
    };
    weigh([0.0, 0.0]) + weigh(if within[0] > within[1] { [1.0, 0.0] } else { [0.0, 1.0] }) + weigh([1.0, 1.0])
}

/// The original OpenSimplex, summed over the three nearest vertices.
#[inline(always)]
pub(super) fn open_simplex(point: Point, hash: impl Fn(Vertex) -> u64) -> f64 {
    /// (1/√3 − 1) / 2 and (√3 − 1) / 2.
    const TO_LATTICE: f64 = -0.211_324_865_405_187;
    const FROM_LATTICE: f64 = 0.366_025_403_784_439;
    let skewed = point.map(|at| at + (point[0] + point[1]) * TO_LATTICE);
    let (_, base) = vertex_below(skewed);
    let within = [0, 1].map(|axis| point[axis] - (base[axis] + (base[0] + base[1]) * FROM_LATTICE));
    // The third vertex is the cell's high corner if the point lies beyond its diagonal, and else its low one.
    let far = f64::from((skewed[0] - base[0]) + (skewed[1] - base[1]) > 1.0);
    let weigh = |corner: Point| {
        let [x, y] = [0, 1].map(|axis| within[axis] - FROM_LATTICE * (corner[0] + corner[1]) - corner[axis]);
        let falloff = (2.0 - (x * x + y * y)).max(0.0);
        (falloff * falloff)
            * (falloff * falloff)
            * slope(hash([0, 1].map(|axis| (base[axis] + corner[axis]) as i64)), [x, y])
    };
    (weigh([1.0, 0.0]) + weigh([0.0, 1.0]) + weigh([far, far])) * (1.0 / 14.0)
}
