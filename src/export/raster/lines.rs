//! Rivers and roads as lines, which stay unbroken at any pixel size.

use super::pixel_grid::{PixelGrid, Position};
use crate::{
    cancel::checkpoint,
    grid::{Cell, Grid, Region, STEPS, shifted},
};
use std::array::from_fn;

/// A mask in which lines, one cell wide, join each cell of a network to its neighbours in the network.
/// `outlet` gives a further cell to which a line leads, such as the sea at a river's mouth.
pub(super) fn draw(
    grid: &PixelGrid,
    is_in_network: &(dyn Fn(Cell) -> bool + Sync),
    outlet: &dyn Fn(Cell) -> Option<Cell>,
) -> Grid<u8> {
    if grid.has_a_pixel_per_cell() {
        return grid.image(&|pixel| u8::from(is_in_network(shifted(grid.map.origin, pixel))) * 255);
    }
    let mut mask = Grid::blank(grid.pixels);
    for cell in grid.map.cells().filter(|&cell| is_in_network(cell)) {
        checkpoint();
        let has_neighbour = |step| is_in_network(shifted(cell, step));
        // A diagonal needs no line of its own where the network already leads round the corner.
        let needs_line = |&[dx, dy]: &Cell| {
            let is_diagonal = dx != 0 && dy != 0;
            has_neighbour([dx, dy]) && !(is_diagonal && (has_neighbour([dx, 0]) || has_neighbour([0, dy])))
        };
        // The lines of the first four steps are drawn from their other ends.
        let neighbours = STEPS[4..].iter().copied().filter(needs_line).map(|step| shifted(cell, step));
        for end in neighbours.chain(outlet(cell)).chain([cell]).filter(|&end| grid.map.contains(end)) {
            draw_line(&mut mask, grid, cell, end);
        }
    }
    mask
}

fn draw_line(mask: &mut Grid<u8>, grid: &PixelGrid, from: Cell, to: Cell) {
    let pixels = grid.pixels;
    let [start, end] = [from, to].map(|cell| {
        let Position { before, fraction } = grid.in_image(cell);
        [0, 1].map(|axis| before[axis] as f32 + fraction[axis])
    });
    let mut set = |pixel: Cell| grid.twins_of(pixels.nearest(pixel)).for_each(|twin| mask.set(twin, 255));

    // A line of single pixels comes first, because a cell may be smaller than a pixel.
    let steps = (end[0] - start[0]).abs().max((end[1] - start[1]).abs()) as usize + 1;
    for step in 0..=steps {
        let share = step as f32 / steps as f32;
        set(from_fn(|axis| (start[axis] * (1.0 - share) + end[axis] * share).round() as i64));
    }

    // Then every pixel within half a cell of the line is set.
    let margin = [0, 1].map(|axis| (pixels.size[axis] / (grid.map.size[axis] - 1).max(1)) as i64 + 1);
    let low = from_fn(|axis| start[axis].min(end[axis]) as i64 - margin[axis]);
    let high = from_fn(|axis| start[axis].max(end[axis]) as i64 + margin[axis]);
    let [dx, dy] = [0, 1].map(|axis| (to[axis] - from[axis]) as f32);
    for pixel in Region::spanning(low, high).overlap(&pixels).cells() {
        let Position { before, fraction } = grid.on_map(pixel);
        let [x, y] = [0, 1].map(|axis| (before[axis] - from[axis]) as f32 + fraction[axis]);
        let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0);
        let gap = [x - along * dx, y - along * dy];
        if gap[0] * gap[0] + gap[1] * gap[1] <= 0.25 {
            set(pixel);
        }
    }
}
