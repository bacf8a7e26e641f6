//! Strokes as a translucent shape that is draped over the map, flat or in 3-D.
//! It is a mesh, because a new texture would reach the screen a frame late.

use super::relief_sketch::ReliefSketch;
use crate::{
    World,
    app::graphics::ScreenMapping,
    grid::{Grid, Region, SIDES, shifted},
    swarm::Point,
    terrain::strokes::Strokes,
};
use bevy_egui::egui::{Color32, Mesh, Painter, pos2};

/// The strokes are measured on a grid of about this many squares a side at most.
const MAX_SQUARES: f64 = 512.0;
/// A sketch of the land has many more strips than a tint, so its grid is coarser.
const MAX_SKETCH_SQUARES: f64 = 200.0;
/// Strips are this short, so that they follow the ground in 3-D.
const STRIP_SQUARES: usize = 12;

/// The ground that some strokes cover, as strips that run from west to east.
pub(super) struct StrokeMesh(Vec<Strip>);

struct Strip {
    /// The north-west and south-east corners, in world coordinates.
    corners: [Point; 2],
    colour: Color32,
}

impl StrokeMesh {
    /// `detail` is the finest detail worth showing, in cells. Given the land as it was before the
    /// strokes, the shape is filled with a sketch of the new land, and not with `colour`.
    pub fn new(strokes: &Strokes, map: Region, detail: f64, colour: Color32, land: Option<&World>) -> Self {
        let Some(cells) =
            strokes.reach().map(|reach| reach.grown(1).overlap(&map)).filter(|cells| cells.count() > 0)
        else {
            return Self(Vec::new());
        };
        let max_squares = if land.is_some() { MAX_SKETCH_SQUARES } else { MAX_SQUARES };
        let side = (cells.size[0].max(cells.size[1]) as f64 / max_squares).max(detail);
        let square = |at: i64| (at as f64 / side).round() as i64;
        let squares =
            Region::spanning(cells.origin.map(square), [0, 1].map(|axis| square(cells.end(axis)) - 1));
        let mut marks = Grid::blank(squares);
        let strokes = strokes.coarsened(side);
        strokes.mark(&mut marks);
        let sketch = land.map(|land| ReliefSketch::new(land, &strokes, squares, side));

        let [tint, rim] = [0.33, 0.95].map(|opacity| colour.gamma_multiply(opacity));
        let fill = |square| sketch.as_ref().map_or(tint, |sketch| sketch.colour(square));
        let shade = |square| {
            let is_inside = |step| marks.get(shifted(square, step)) == Some(true);
            marks[square].then(|| if SIDES.into_iter().all(is_inside) { fill(square) } else { rim })
        };
        let mut strips = Vec::new();
        for [mut x, y] in squares.row_starts() {
            let shades: Vec<_> = (x..squares.end(0)).map(|x| shade([x, y])).collect();
            for strip in shades.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(STRIP_SQUARES)) {
                let end = x + strip.len() as i64;
                let corners = [[x, y], [end, y + 1]].map(|corner| corner.map(|at| at as f64 * side));
                strips.extend(strip[0].map(|colour| Strip { corners, colour }));
                x = end;
            }
        }
        Self(strips)
    }

    pub fn draw(&self, painter: &Painter, screen: &ScreenMapping) {
        let mut mesh = Mesh::default();
        for &Strip { corners: [[west, north], [east, south]], colour } in &self.0 {
            let corners = [[west, north], [east, north], [west, south], [east, south]];
            if let [Some(a), Some(b), Some(c), Some(d)] = corners.map(|corner| screen.project(corner)) {
                let first = mesh.vertices.len() as u32;
                [a, b, c, d].into_iter().for_each(|at| mesh.colored_vertex(pos2(at.x, at.y), colour));
                mesh.indices.extend([0, 1, 2, 2, 1, 3].map(|index| first + index));
            }
        }
        painter.add(mesh);
    }
}
