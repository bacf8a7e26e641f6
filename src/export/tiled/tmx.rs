//! Spells a Tiled map as XML, for libraries that do not read its JSON format.

use super::document::{Layer, LayerContent, Map, PointObject, TILE_SIZE, Tileset, unambiguous_name};
use std::io::{self, Write};

/// The release of Tiled whose format this is. Some readers insist on being told.
const TILED_VERSION: &str = "1.10.2";

pub(super) fn write(map: &Map<()>, out: &mut dyn Write) -> io::Result<()> {
    let Map { version, orientation, renderorder, width, height, nextlayerid, nextobjectid, .. } = map;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(out, r#"<map version="{version}" tiledversion="{TILED_VERSION}""#)?;
    write!(out, r#" orientation="{orientation}" renderorder="{renderorder}""#)?;
    write!(out, r#" width="{width}" height="{height}" tilewidth="{TILE_SIZE}" tileheight="{TILE_SIZE}""#)?;
    writeln!(out, r#" infinite="0" nextlayerid="{nextlayerid}" nextobjectid="{nextobjectid}">"#)?;
    map.tilesets.iter().try_for_each(|tileset| write_tileset(tileset, out))?;
    map.layers.iter().try_for_each(|layer| write_layer(layer, out))?;
    writeln!(out, "</map>")
}

fn write_tileset(tileset: &Tileset, out: &mut dyn Write) -> io::Result<()> {
    let Tileset { firstgid, name, image, imagewidth, imageheight, columns, tilecount, .. } = tileset;
    write!(out, r#"<tileset firstgid="{firstgid}" name="{name}" tilewidth="{TILE_SIZE}""#)?;
    writeln!(out, r#" tileheight="{TILE_SIZE}" tilecount="{tilecount}" columns="{columns}">"#)?;
    writeln!(out, r#"<image source="{image}" width="{imagewidth}" height="{imageheight}"/>"#)?;
    for tile in &tileset.tiles {
        writeln!(out, r#"<tile id="{}" type="{}"/>"#, tile.id, escaped(&tile.r#type))?;
    }
    writeln!(out, "</tileset>")
}

fn write_layer(Layer { id, content, .. }: &Layer<()>, out: &mut dyn Write) -> io::Result<()> {
    match content {
        LayerContent::Tiles { name, width, height, packed } => {
            write!(out, r#"<layer id="{id}" name="{}" width="{width}" height="{height}">"#, escaped(name))?;
            if let Some(packed) = packed {
                write!(out, r#"<data encoding="{}" compression="{}">"#, packed.encoding, packed.compression)?;
                write!(out, "{}</data>", packed.data)?;
            }
            writeln!(out, "</layer>")
        }
        LayerContent::Objects { name, objects, .. } => {
            writeln!(out, r#"<objectgroup id="{id}" name="{name}">"#)?;
            objects.iter().try_for_each(|object| write_object(object, out))?;
            writeln!(out, "</objectgroup>")
        }
    }
}

fn write_object(object: &PointObject, out: &mut dyn Write) -> io::Result<()> {
    let PointObject { id, name, r#type: kind, x, y, .. } = object;
    writeln!(out, r#"<object id="{id}" name="{name}" type="{kind}" x="{x}" y="{y}"><properties>"#)?;
    for property in &object.properties {
        let name = escaped(&unambiguous_name(&property.name));
        let value = property.value.as_str().map_or_else(|| property.value.to_string(), escaped);
        writeln!(out, r#"<property name="{name}" type="{}" value="{value}"/>"#, property.r#type)?;
    }
    writeln!(out, "</properties><point/></object>")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
