//! The little pictures that tell one terrain from another. The sun is in the west.

use super::brush::{Brush, Point, shaded};
use crate::{board::rules::Look, schema::Colour};
use tiny_skia::{LineCap, PathBuilder};

const SNOW: Colour = Colour::hex(0xf4f6f8);
const PLASTER: Colour = Colour::hex(0xf6eedb);
const TRUNK: Colour = Colour::hex(0x5a4632);

impl Brush<'_> {
    /// Draws a look in shades of `colour`. `variety` runs from 0 to 1, and moves it a little.
    pub fn scenery(&mut self, look: Look, colour: Colour, variety: f32) {
        // Half of the tiles are drawn the other way round, so that rows of them do not look stamped.
        let side = if ((variety * 64.0) as u32).is_multiple_of(2) { 1.0 } else { -1.0 };
        let at = |x: f32, y: f32| [side * x + 0.08 * (variety - 0.5), y];
        match look {
            Look::Plain => {}
            Look::Waves => self.arcs(&[at(-0.14, -0.12), at(0.14, 0.16)], 0.1, 0.07, shaded(colour, 0.22)),
            Look::Dunes => self.arcs(&[at(-0.12, -0.08), at(0.12, 0.2)], 0.17, -0.14, shaded(colour, -0.14)),
            Look::Grass => self.tufts(&[at(-0.18, -0.1), at(0.16, 0.22)], 0.09, shaded(colour, -0.16)),
            Look::Reeds => {
                self.arcs(&[at(-0.16, 0.0), at(0.16, 0.27)], 0.15, 0.0, Colour::hex(0x8cc6d8));
                self.tufts(&[at(-0.16, -0.04), at(0.16, 0.23)], 0.2, shaded(colour, -0.4));
            }
            Look::Trees => [at(-0.17, 0.0), at(0.19, 0.07), at(-0.03, 0.33)]
                .into_iter()
                .for_each(|foot| self.tree(foot, colour)),
            Look::Conifers => [at(-0.18, 0.05), at(0.19, 0.1), at(-0.02, 0.36)]
                .into_iter()
                .for_each(|foot| self.conifer(foot, colour)),
            Look::Hills => {
                [at(0.1, 0.02), at(-0.08, 0.27)].into_iter().for_each(|foot| self.hill(foot, colour))
            }
            Look::Peaks => {
                self.peak(at(0.18, 0.16), 0.42, colour);
                self.peak(at(-0.06, 0.33), 0.66, colour);
            }
            Look::House => self.house(colour),
            Look::Wall => self.battlements(0.3, 0.26, colour),
            Look::Tower => self.battlements(0.2, 0.56, colour),
        }
    }

    /// Short lines that sag, or bulge if `sag` is negative.
    fn arcs(&mut self, middles: &[Point], half_width: f32, sag: f32, colour: Colour) {
        let mut path = PathBuilder::new();
        for &[x, y] in middles {
            path.move_to(x - half_width, y);
            path.quad_to(x, y + sag, x + half_width, y);
        }
        self.stroke(path.finish(), 0.04, colour.faded(1.0), LineCap::Round);
    }

    fn tufts(&mut self, feet: &[Point], height: f32, colour: Colour) {
        let mut path = PathBuilder::new();
        for &[x, y] in feet {
            for lean in [-1.0, 0.0, 1.0] {
                path.move_to(x + 0.03 * lean, y);
                path.line_to(x + 0.07 * lean, y - height);
            }
        }
        self.stroke(path.finish(), 0.028, colour.faded(1.0), LineCap::Round);
    }

    fn tree(&mut self, [x, y]: Point, colour: Colour) {
        self.line(&[[x, y], [x, y - 0.12]], 0.05, TRUNK.faded(1.0));
        self.disc([x, y - 0.21], 0.165, shaded(colour, -0.42));
        self.disc([x - 0.03, y - 0.24], 0.115, shaded(colour, -0.18));
    }

    fn conifer(&mut self, [x, y]: Point, colour: Colour) {
        self.line(&[[x, y], [x, y - 0.08]], 0.045, TRUNK.faded(1.0));
        let tip = [x, y - 0.43];
        self.polygon(&[tip, [x + 0.15, y - 0.06], [x - 0.15, y - 0.06]], shaded(colour, -0.48));
        self.polygon(&[tip, [x, y - 0.06], [x - 0.15, y - 0.06]], shaded(colour, -0.28));
    }

    fn hill(&mut self, [x, y]: Point, colour: Colour) {
        for (east_foot, light) in [(0.29, -0.26), (0.13, 0.2)] {
            let mut path = PathBuilder::new();
            path.move_to(x - 0.29, y);
            path.cubic_to(x - 0.16, y - 0.33, x + east_foot - 0.13, y - 0.33, x + east_foot, y);
            self.fill(path.finish(), shaded(colour, light));
        }
    }

    fn peak(&mut self, [x, y]: Point, height: f32, colour: Colour) {
        let tip = [x, y - height];
        let west = [x - 0.54 * height, y];
        let east = [x + 0.54 * height, y];
        let ridge = [x + 0.1 * height, y];
        let down_to =
            |foot: Point, share: f32| [0, 1].map(|axis| tip[axis] + share * (foot[axis] - tip[axis]));
        self.polygon(&[tip, east, west], shaded(colour, -0.36));
        self.polygon(&[tip, ridge, west], shaded(colour, 0.25));
        self.polygon(&[tip, down_to(east, 0.28), down_to(ridge, 0.38), down_to(west, 0.28)], SNOW);
    }

    fn house(&mut self, roof: Colour) {
        let walls = [[-0.2, -0.02], [0.2, -0.02], [0.2, 0.25], [-0.2, 0.25], [-0.2, -0.02]];
        let gable = [[-0.29, 0.0], [0.0, -0.29], [0.29, 0.0], [-0.29, 0.0]];
        for (shape, colour) in [(&walls[..], PLASTER), (&gable[..], roof)] {
            self.polygon(shape, colour);
            self.line(shape, 0.03, TRUNK.faded(1.0));
        }
        self.line(&[[0.0, 0.13], [0.0, 0.21]], 0.09, TRUNK.faded(1.0));
    }

    /// A wall with three merlons.
    fn battlements(&mut self, half_width: f32, height: f32, colour: Colour) {
        let foot = 0.08 + height / 2.0 - 0.04;
        let top = foot - height;
        let mut shape = vec![[half_width, foot], [-half_width, foot]];
        for part in 0..5u8 {
            let y = if part % 2 == 0 { top - 0.08 } else { top };
            shape.extend([part, part + 1].map(|edge| [half_width * (0.4 * f32::from(edge) - 1.0), y]));
        }
        shape.push([half_width, foot]);
        self.polygon(&shape, shaded(colour, -0.22));
        self.line(&shape, 0.03, shaded(colour, -0.6).faded(1.0));
    }
}
