//! What the files beside a heightmap add: world files, .prj and GDAL's .aux.xml.

use super::{
    header::{between, real},
    raster::{Raster, Scale},
    source::Source,
};
use crate::terrain::elevation::{Crs, Georeference, HeightmapSettings};

/// Adds what the sidecars say. `is_tiff` says whether the heightmap is a TIFF.
pub(super) fn apply(source: &Source, raster: &mut Raster, is_tiff: bool, settings: &HeightmapSettings) {
    let aux = source.sidecar_text("aux.xml").unwrap_or_default();
    if raster.georeference.is_none() {
        raster.georeference = georeference_in_aux(&aux).or_else(|| world_file(source));
    }
    if let Some(Georeference { crs, .. }) = &mut raster.georeference
        && crs.as_ref().is_none_or(|crs| crs.name.is_none())
    {
        let in_aux = || Some(between(&aux, "<SRS", "</SRS>")?.split_once('>')?.1.replace("&quot;", "\""));
        let named = source.sidecar_text("prj").or_else(in_aux).and_then(|text| crs_of_wkt(&text));
        *crs = named.or(crs.take());
    }
    // A plain TIFF is a picture, and one with a place on Earth holds elevations.
    raster.has_unit |= is_tiff && raster.georeference.is_some() && !raster.is_colour;
    if raster.has_unit {
        let first_band = aux.split("</PAMRasterBand>").next().unwrap_or_default();
        let number = |tag: &str| real(between(first_band, &format!("<{tag}"), "</")?.split_once('>')?.1);
        raster.scale = Scale::new(number("Scale"), number("Offset")).or(raster.scale);
        if let Some(nodata) =
            number("NoDataValue").filter(|&nodata| !nodata.is_nan() && Some(nodata) != raster.nodata)
        {
            raster.depends_on_metadata = true;
            raster.nodata = if settings.metadata { Some(nodata) } else { raster.nodata };
        }
    }
}

fn georeference_in_aux(aux: &str) -> Option<Georeference> {
    let numbers: Vec<f64> = between(aux, "<GeoTransform>", "<")?.split(',').map_while(real).collect();
    let &[east, across_east, down_east, north, across_north, down_north] = numbers.first_chunk()?;
    Some(Georeference::new([east, north], [across_east, across_north], [down_east, down_north]))
}

/// A world file has the steps to the next column and row, and the centre of the first cell.
/// Beside a .tif it ends in .tfw, .tifw or .wld, and likewise for other formats.
fn world_file(source: &Source) -> Option<Georeference> {
    let extension = source.extension();
    let short = format!("{}{}w", extension.chars().next()?, extension.chars().last()?);
    let endings = [&short, &format!("{extension}w"), "wld"];
    let text = endings.into_iter().find_map(|ending| source.sidecar_text(ending))?;
    let numbers: Vec<f64> = text.split_whitespace().map_while(real).collect();
    let &[column_step, row_step, centre] = numbers.as_chunks().0.first_chunk()?;
    Some(Georeference::new(centre, column_step, row_step).starting_at([-0.5; 2]))
}

/// Reads a coordinate system in well-known text. WGS 84 and its UTM zones get their EPSG codes.
pub(super) fn crs_of_wkt(text: &str) -> Option<Crs> {
    let text = text.trim();
    let (keyword, _) = text.split_once('[')?;
    let name = between(text, "\"", "\"")?;
    let in_degrees = keyword.starts_with("GEO")
        || !keyword.starts_with("PROJ") && !text.contains("PROJ") && text.contains("GEOG");
    let name = name.to_uppercase().replace([' ', '_', '/'], "").replace("1984", "84");
    let code = match name.trim_start_matches("GCS").strip_prefix("WGS84") {
        Some("") => Some(Crs::WGS_84_CODE),
        Some(rest) => rest.strip_prefix("UTMZONE").and_then(utm_code),
        None => None,
    };
    Some(
        code.map_or_else(
            || Crs { name: Some(text.to_owned()), in_degrees },
            |code| Crs::epsg(code, in_degrees),
        ),
    )
}

/// The EPSG code of a zone such as 32N, on WGS 84.
fn utm_code(zone: &str) -> Option<u32> {
    let code =
        |(half, first): (char, u32)| Some(first + u32::from(zone.strip_suffix(half)?.parse::<u8>().ok()?));
    [('N', 32_600), ('S', 32_700)].into_iter().find_map(code)
}
