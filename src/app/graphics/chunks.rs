//! The flat map: textured chunks, painted in the background for the current zoom, and unloaded
//! once they are off the screen.

use super::{
    options::MapTransform,
    paint_job::{PaintContext, PaintJob},
    params::{DrawAssets, visible_if},
    screen_mapping::ScreenMapping,
    textures::{opaque, texture},
};
use crate::{
    grid::{Cell, Region, cell_at, shifted, squared_gap},
    parallel,
    picture::{Painter, Zoom},
    sort,
};
use bevy::{platform::collections::HashMap, prelude::*};
use std::sync::Arc;

/// A screen pixel shows up to this many painted pixels across, which filtering still smooths well.
const OVERSAMPLING: f64 = 2.0;
/// While panning, chunks come in batches this small, nearest first.
const BATCH: usize = 6;
/// A coarser copy of the map, this many halvings down, fills the gaps while chunks are on their way.
const UNDERLAY_HALVINGS: i32 = 3;
/// This is more than an 8K screen needs. It bounds the work for a camera that is absurdly far out.
const MAX_CHUNKS: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct ChunkKey {
    zoom: Zoom,
    /// The chunk's column and row, counted from the map's north-west corner.
    index: Cell,
}

impl ChunkKey {
    fn region(self, map: Region) -> Region {
        let side = self.zoom.chunk_cells();
        Region::new(shifted(map.origin, self.index.map(|index| index * side as i64)), [side; 2])
    }

    /// The chunks that cover `view`, from its middle outwards.
    fn covering(view: Region, zoom: Zoom, map: Region) -> Vec<Self> {
        let index_of = |cell: Cell| {
            [0, 1].map(|axis| (cell[axis] - map.origin[axis]).div_euclid(zoom.chunk_cells() as i64))
        };
        let mut indices: Vec<_> =
            Region::spanning(index_of(view.origin), index_of(view.last())).cells().take(MAX_CHUNKS).collect();
        let middle = index_of(cell_at(&view.centre()));
        sort::by_key(&mut indices, |&index| squared_gap(index, middle));
        indices.into_iter().map(|index| Self { zoom, index }).collect()
    }
}

struct PaintedBatch {
    painter: Arc<Painter>,
    chunks: Vec<(ChunkKey, Image)>,
}

/// The chunks of the flat map that are loaded, or being painted.
#[derive(Resource, Default)]
pub(in crate::app) struct Chunks {
    /// What painted the loaded chunks. They stay until a whole new picture is ready.
    pub painter: Option<Arc<Painter>>,
    /// The zoom that the view wants.
    pub(super) zoom: Option<Zoom>,
    loaded: HashMap<ChunkKey, Entity>,
    job: PaintJob<PaintedBatch>,
    /// Whether the job paints a whole new picture, and not more chunks of the one on the screen.
    is_new_picture: bool,
    /// Every chunk is this one square, scaled.
    mesh: Option<Handle<Mesh>>,
}

/// Takes in painted chunks, orders those that the view lacks, and drops those that it has left.
pub(super) fn stream(
    mut chunks: ResMut<Chunks>,
    mut assets: DrawAssets,
    mut context: PaintContext,
    screen: Res<ScreenMapping>,
    placement: Res<MapTransform>,
) {
    if let Some(batch) = chunks.job.poll(&mut context) {
        chunks.load(batch, &mut assets);
    }
    let view = cells_in_view(&screen);
    chunks.zoom = view.map(|(_, zoom)| zoom);
    let Some((view, zoom)) = view else {
        chunks.job = PaintJob::default();
        return chunks.unload(&mut assets, &|_| true);
    };
    let world = context.world.get();
    let map = world.region();
    let current_painter = chunks.painter.clone().filter(|painter| painter.matches(world, &context.style()));
    let wanted = ChunkKey::covering(view, zoom, map);
    let underlay = ChunkKey::covering(view.grown(view.size[0] / 2), Zoom(zoom.0 - UNDERLAY_HALVINGS), map);
    let is_missing = |key: &ChunkKey| current_painter.is_none() || !chunks.loaded.contains_key(key);
    let is_complete = !wanted.iter().any(is_missing);
    let batch: Vec<ChunkKey> = if current_painter.is_some() {
        let (middle, rest) = wanted.split_at(BATCH.min(wanted.len()));
        [middle, &underlay, rest].concat().into_iter().filter(is_missing).take(BATCH).collect()
    } else {
        // A new picture replaces the old one all at once.
        wanted
    };
    if !batch.is_empty() && chunks.job.can_start() {
        chunks.is_new_picture = current_painter.is_none();
        chunks.job.start(&mut context, move |world, style| {
            let painter = current_painter.unwrap_or_else(|| Painter::new(world, style).into());
            let paint =
                |key: ChunkKey| (key, texture(&[painter.paint_with_surroundings(key.region(map), key.zoom)]));
            PaintedBatch { chunks: parallel::map(batch, paint), painter }
        });
    }

    let Some(painted_map) = chunks.painter.as_ref().map(|painter| painter.world.region()) else { return };
    let near = view.grown(zoom.chunk_cells());
    chunks.unload(&mut assets, &|key| {
        let is_near = key.region(painted_map).overlap(&near).count() > 0;
        !(underlay.contains(key) || is_near && (key.zoom == zoom || !is_complete))
    });
    for (key, &entity) in &chunks.loaded {
        let region = key.region(painted_map);
        // The nearer a chunk's zoom is to the wanted one, the higher it lies. All lie under z = 0.
        let depth = -1.0 - (key.zoom.0 - zoom.0).abs() as f32 - if key.zoom < zoom { 0.5 } else { 0.0 };
        let transform =
            Transform::from_translation(context.world.active.to_bevy(region.centre()).extend(depth))
                .with_scale(Vec2::splat(region.size[0] as f32).extend(1.0));
        let visibility = visible_if(key.zoom == zoom || !is_complete);
        assets.commands.entity(entity).insert_if_neq(placement.0 * transform).insert_if_neq(visibility);
    }
}

/// The cells on the screen and the zoom to paint them at. It is `None` in the 3-D view.
fn cells_in_view(screen: &ScreenMapping) -> Option<(Region, Zoom)> {
    /// The world ends at about this coordinate.
    const FURTHEST: f64 = 2.1e9;
    let corner = |share: Vec2| {
        screen
            .pick(screen.size * share)
            .filter(|at| screen.is_flat() && at.iter().all(|at| at.abs() < FURTHEST))
    };
    let corners = [corner(Vec2::ZERO)?, corner(Vec2::X)?, corner(Vec2::Y)?, corner(Vec2::ONE)?];
    let bound = |pick: fn(f64, f64) -> f64| {
        cell_at(&corners.iter().fold(corners[0], |a, b| [pick(a[0], b[0]), pick(a[1], b[1])]))
    };
    let cells_across = crate::swarm::squared_distance(&corners[0], &corners[1]).sqrt();
    let zoom = Zoom::at_most(f64::from(screen.size.x * screen.scale_factor) / cells_across * OVERSAMPLING);
    Some((Region::spanning(bound(f64::min), bound(f64::max)), zoom))
}

impl Chunks {
    /// Whether a new picture is being painted, to replace the one on the screen.
    #[cfg(not(target_family = "wasm"))]
    pub fn is_repainting(&self) -> bool {
        self.is_new_picture && self.job.job.is_working()
    }

    fn load(&mut self, batch: PaintedBatch, assets: &mut DrawAssets) {
        if self.painter.as_ref().is_none_or(|shown| !Arc::ptr_eq(shown, &batch.painter)) {
            self.unload(assets, &|_| true);
        }
        self.painter = Some(batch.painter);
        let mesh = self.mesh.get_or_insert_with(|| assets.meshes.add(Rectangle::from_length(1.0)));
        for (key, image) in batch.chunks {
            let material = assets.materials.add(opaque(Some(assets.images.add(image))));
            let entity = assets.commands.spawn((Mesh2d(mesh.clone()), MeshMaterial2d(material))).id();
            self.loaded.insert(key, entity);
        }
    }

    fn unload(&mut self, assets: &mut DrawAssets, should_go: &dyn Fn(&ChunkKey) -> bool) {
        for (_, entity) in self.loaded.extract_if(|key, _| should_go(key)) {
            assets.commands.entity(entity).despawn();
        }
    }
}
