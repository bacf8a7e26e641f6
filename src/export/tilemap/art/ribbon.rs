//! The shape of a river or road within a tile.

use super::canvas::{HALF, Point, length};
use crate::{export::tilemap::network::Arms, grid::SIDES};

/// The part of a ribbon between the tile's centre and one of its sides.
#[derive(Clone, Copy)]
struct Arm {
    direction: Point,
    /// Half of its width where it leaves the tile, in pixels.
    half_width: f32,
}

/// The band that a river or road covers within a tile.
pub(super) struct Ribbon {
    arms: Vec<Arm>,
    /// How a bend runs: straight from side to side at 0, and in a quarter circle at 1.
    roundness: f32,
}

impl Ribbon {
    /// `half_widths` is for narrow and for wide arms.
    pub fn new(arms: Arms, half_widths: [f32; 2], roundness: f32) -> Self {
        let present = SIDES.into_iter().zip(arms).filter(|&(_, arm)| arm > 0);
        let arms = present.map(|(side, arm)| Arm {
            direction: side.map(|part| part as f32),
            half_width: half_widths[usize::from(arm) - 1],
        });
        Self { arms: arms.collect(), roundness }
    }

    /// How many pixels inside the ribbon a point lies. It is negative outside.
    pub fn depth(&self, point: Point) -> f32 {
        let point = point.map(|at| at - HALF);
        match self.arms[..] {
            [first, second] if dot(first.direction, second.direction) == 0.0 => {
                // A bend is measured from the corner between its arms.
                let [a, b] = [first, second].map(|arm| HALF - dot(point, arm.direction));
                let radius = (a + b) + (length([a, b]) - (a + b)) * self.roundness;
                (first.half_width * b + second.half_width * a) / (a + b) - (radius - HALF).abs()
            }
            [only] => self.spokes(point, only.half_width * 0.8),
            _ => self.spokes(
                point,
                self.arms.iter().map(|arm| arm.half_width).sum::<f32>() / self.arms.len() as f32,
            ),
        }
    }

    /// Like [`Self::depth`], for arms that run straight to the centre and have the half width `hub` there.
    pub fn spokes(&self, from_centre: Point, hub: f32) -> f32 {
        let depths = self.arms.iter().map(|&Arm { direction, half_width }| {
            let along = dot(from_centre, direction).max(0.0);
            let gap = length([0, 1].map(|axis| from_centre[axis] - along * direction[axis]));
            hub + (half_width - hub) * along / HALF - gap
        });
        depths.fold(-HALF, f32::max)
    }

    /// How far along the ribbon a point lies, from any start that suits the planks of a bridge.
    pub fn progress(&self, [x, y]: Point) -> f32 {
        match self.arms[..] {
            [Arm { direction: [ax, ay], .. }, Arm { direction: [bx, by], .. }] => {
                x * (ax - bx).clamp(-1.0, 1.0) + y * (ay - by).clamp(-1.0, 1.0)
            }
            _ => x,
        }
    }
}

fn dot(a: Point, b: Point) -> f32 {
    a[0] * b[0] + a[1] * b[1]
}
