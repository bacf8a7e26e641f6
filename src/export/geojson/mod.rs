//! Sites, prizes, roads, rivers and territories as GeoJSON, in the heightmap's coordinates or else in cells.

mod coordinates;
mod outlines;

use super::tables::{Column, OrderedObject, all_columns, prize_columns, team_column, widened};
use crate::{
    cancel::checkpoint,
    grid::{Cell, Grid},
    sites::{Report, RouteKind, balance::NOBODY},
    terrain::elevation::Crs,
    water::Rivers,
    world::World,
};
use coordinates::{Coordinates, Point};
use serde::Serialize;
use std::{
    collections::{BTreeMap, HashMap},
    io::{self, Write},
};

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature {
    properties: OrderedObject,
    geometry: Geometry,
}

#[derive(Serialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Point(Point),
    LineString(Vec<Point>),
    MultiLineString(Vec<Vec<Point>>),
    MultiPolygon(Vec<Polygon>),
}

/// An outer ring, and then its holes.
type Polygon = Vec<Vec<Point>>;

impl Feature {
    fn new(kind: &str, columns: impl IntoIterator<Item = Column>, geometry: Geometry) -> Self {
        let columns = [Column::new("kind", kind)].into_iter().chain(columns);
        Self { properties: OrderedObject(columns.collect()), geometry }
    }
}

pub(super) fn write(world: &World, report: &Report, out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"{{"type":"FeatureCollection","#)?;
    // The standard knows only WGS 84. GDAL and QGIS take any other system from this older member.
    if let Some(name) = system_name(world).filter(|&name| Some(name) != Crs::wgs_84().name.as_ref()) {
        let name = serde_json::to_string(name)?;
        write!(out, r#""crs":{{"type":"name","properties":{{"name":{name}}}}},"#)?;
    }
    write!(out, r#""features":["#)?;
    // A GIS draws the features in this order, so the sites come out on top.
    let features = territories(world, report)
        .chain(rivers(world))
        .chain(routes(world, report))
        .chain(prizes(world, report))
        .chain(sites(world, report));
    for (index, feature) in features.enumerate() {
        writeln!(out, "{}", if index == 0 { "" } else { "," })?;
        serde_json::to_writer(&mut *out, &feature)?;
    }
    writeln!(out, "\n]}}")
}

fn system_name(world: &World) -> Option<&String> {
    world.georeference()?.crs.as_ref()?.name.as_ref()
}

/// A warning, if the file's coordinates are lengths and it cannot say in which system.
pub(super) fn missing_system_warning(world: &World) -> Option<String> {
    let is_projected = !world.georeference()?.is_in_degrees();
    (is_projected && system_name(world).is_none()).then(|| {
        "map.geojson has the heightmap's own coordinates, but no crs, because the heightmap gives no code for its \
         coordinate system. A GIS will take them for degrees until you assign that system to the layer"
            .to_owned()
    })
}

fn line(world: &World, cells: &[Cell]) -> Geometry {
    match <[_; 1]>::try_from(Coordinates::of(world).line(cells)) {
        Ok([whole]) => Geometry::LineString(whole),
        Err(pieces) => Geometry::MultiLineString(pieces),
    }
}

fn sites(world: &World, report: &Report) -> impl Iterator<Item = Feature> {
    (1..).zip(&report.sites).map(|(rank, site)| {
        let point = Coordinates::of(world).centre(site.cell());
        Feature::new("site", all_columns(world, rank, site), Geometry::Point(point))
    })
}

fn prizes(world: &World, report: &Report) -> impl Iterator<Item = Feature> {
    report.prizes.iter().flatten().map(|prize| {
        let point = Coordinates::of(world).centre([prize.x, prize.y]);
        Feature::new("prize", prize_columns(prize), Geometry::Point(point))
    })
}

fn routes(world: &World, report: &Report) -> impl Iterator<Item = Feature> {
    report.routes.iter().filter(|route| route.cells.len() > 1).map(|route| {
        let kind = if route.kind == RouteKind::Road { "road" } else { "path" };
        let columns = [
            Column::new("from", route.from + 1),
            Column::new("to", route.to.map(|to| to + 1)),
            Column::new("cost", widened(route.cost)),
        ];
        Feature::new(kind, columns, line(world, &route.cells))
    })
}

fn rivers(world: &World) -> impl Iterator<Item = Feature> {
    world.rivers.iter().flat_map(move |rivers| {
        reaches(world, rivers).into_iter().map(move |cells| {
            // The last cell belongs to the next reach, or to the water at the mouth.
            let flow = rivers.flow[cells[cells.len() - 2]];
            Feature::new("river", [Column::new("flow", flow)], line(world, &cells))
        })
    })
}

/// The stretches of river from a source or a confluence to the next confluence or the mouth.
fn reaches(world: &World, rivers: &Rivers) -> Vec<Vec<Cell>> {
    let river_cells = world.region().cells().filter(|&cell| world.is_river(cell));
    let cells: Vec<Cell> = river_cells.inspect(|_| checkpoint()).collect();
    let downstream = |cell: Cell| rivers.downstream(cell).filter(|&next| !world.is_outside(next));
    let mut inflows = HashMap::<Cell, u8>::new();
    for next in cells.iter().filter_map(|&cell| downstream(cell)) {
        *inflows.entry(next).or_default() += 1;
    }
    let is_mid_reach = |cell: Cell| world.is_river(cell) && inflows.get(&cell) == Some(&1);
    let reach = |start: Cell| {
        checkpoint();
        let next = |&cell: &Cell| downstream(cell).filter(|_| cell == start || is_mid_reach(cell));
        std::iter::successors(Some(start), next).collect::<Vec<_>>()
    };
    cells.into_iter().filter(|&cell| !is_mid_reach(cell)).map(reach).filter(|cells| cells.len() > 1).collect()
}

fn territories(world: &World, report: &Report) -> impl Iterator<Item = Feature> {
    let shapes = world.territories(report).map(|owners| polygons(&owners, Coordinates::of(world)));
    shapes.into_iter().flatten().map(|(owner, polygons)| {
        let rank = usize::from(owner) + 1;
        let team = report.sites.get(usize::from(owner)).and_then(team_column);
        Feature::new(
            "territory",
            [Column::new("rank", rank)].into_iter().chain(team),
            Geometry::MultiPolygon(polygons),
        )
    })
}

/// Each owner's polygons. The cells on each side of the antimeridian are traced apart, which cuts them there.
fn polygons(owners: &Grid<u8>, coordinates: Coordinates) -> BTreeMap<u8, Vec<Polygon>> {
    let map = owners.region();
    let [west, north] = map.origin;
    let [east, south] = map.last();
    let mut laps =
        [[west, north], [east, north], [west, south], [east, south]].map(|cell| coordinates.lap(cell));
    laps.sort_unstable();
    let mut shapes = BTreeMap::<u8, Vec<Polygon>>::new();
    for lap in laps[0]..=laps[3] {
        let in_lap =
            Grid::from_cells(map, |cell| if coordinates.lap(cell) == lap { owners[cell] } else { NOBODY });
        let ring = |corners: &Vec<Cell>| {
            let mut points: Vec<Point> =
                corners.iter().map(|corner| coordinates.point(corner.map(|at| at as f64), lap)).collect();
            // The standard wants outer rings to run anticlockwise.
            if coordinates.is_mirrored() {
                points.reverse();
            }
            points
        };
        for (owner, traced) in outlines::trace(&in_lap) {
            shapes
                .entry(owner)
                .or_default()
                .extend(traced.iter().map(|rings| rings.iter().map(ring).collect()));
        }
    }
    shapes
}
