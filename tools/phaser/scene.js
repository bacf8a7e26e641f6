// Runs in the browser. Loads the map as docs/engines.md says, and compares the result with the files.

/**
 * @typedef {{ holds: boolean, claim: string }} Finding
 * @typedef {{ name: string, data?: number[], objects?: { properties: { name: string }[] }[] }} Layer
 * @typedef {{ columns: number, margin: number, spacing: number }} Tileset
 * @typedef {{ width: number, layers: Layer[], tilesets: [Tileset] }} TiledMap
 * @typedef {{ origin: [number, number], sites: { x: number, y: number, biome: string }[] }} Report
 */

const LAYERS = ["ground", "water", "roads", "resources"];
const TILE = 32;
/** How far two renderers may round a blended channel apart. */
const ROUNDING = 3;

/** @returns {Promise<Finding[]>} */
export async function inspect() {
  const read = async (/** @type {string} */ name) => (await fetch(name)).json();
  const [file, report] = await Promise.all([read("tilemap/map.tmj"), read("sites.json")]);
  const scene = await start();

  const map = scene.make.tilemap({ key: "map" });
  const tiles = map.addTilesetImage("terraswarm", "tiles");
  if (!tiles) return [{ holds: false, claim: "the tileset loads" }];
  for (const name of LAYERS) map.createLayer(name, tiles)?.setCollisionByProperty({ walkable: false });
  const sites = /** @type {Phaser.GameObjects.Sprite[]} */ (map.createFromObjects("sites", { type: "site" }));

  const findings = inspectSites(map, sites, file, report);
  for (const site of sites) site.setVisible(false);
  for (const name of LAYERS) findings.push(await inspectLayer(scene, map, file, name));

  for (const { x, y } of sites) scene.add.circle(x, y, TILE * 0.75).setStrokeStyle(3, 0xffffff);
  scene.cameras.main.setBounds(0, 0, map.widthInPixels, map.heightInPixels);
  scene.cameras.main.centerOn(sites[0]?.x ?? 0, sites[0]?.y ?? 0);
  await snapshot(scene);
  scene.game.loop.stop();
  return findings;
}

/** @returns {Promise<Phaser.Scene>} */
function start() {
  return new Promise((ready) => {
    class Loader extends Phaser.Scene {
      preload() {
        this.load.tilemapTiledJSON("map", "tilemap/map.tmj");
        this.load.image("tiles", "tilemap/tileset.png");
      }
      create() {
        ready(this);
      }
    }
    const size = { width: innerWidth, height: innerHeight };
    new Phaser.Game({ ...size, pixelArt: true, audio: { noAudio: true }, scene: Loader });
  });
}

/**
 * @param {Phaser.Tilemaps.Tilemap} map
 * @param {Phaser.GameObjects.Sprite[]} sprites
 * @param {TiledMap} file
 * @param {Report} report
 * @returns {Finding[]}
 */
function inspectSites(map, sprites, file, { origin, sites }) {
  const objects = file.layers.find(({ name }) => name === "sites")?.objects ?? [];
  const each = sites.map((site, index) => {
    const [column, row] = [site.x - origin[0], site.y - origin[1]];
    const sprite = sprites[index];
    const isBlocked = LAYERS.some((name) => map.getTileAt(column, row, false, name)?.collides);
    const holds =
      sprite?.x === (column + 0.5) * TILE &&
      sprite.y === (row + 0.5) * TILE &&
      isBlocked === (site.biome === "water") &&
      objects[index]?.properties.every(({ name }) => sprite.data?.has(name)) === true;
    return { holds, claim: `site ${index + 1} stands on tile ${column}, ${row}, with its figures as data` };
  });
  return [{ holds: sprites.length === sites.length, claim: `there are ${sites.length} sites` }, ...each];
}

/**
 * @param {Phaser.Scene} scene
 * @param {Phaser.Tilemaps.Tilemap} map
 * @param {TiledMap} file
 * @param {string} name
 * @returns {Promise<Finding>}
 */
async function inspectLayer(scene, map, file, name) {
  const ids = file.layers.find((layer) => layer.name === name)?.data;
  const loaded = map.getLayer(name)?.data.flat();
  if (
    !ids ||
    loaded?.length !== ids.length ||
    loaded.some((tile, at) => Math.max(tile.index, 0) !== ids[at])
  ) {
    return { holds: false, claim: `${name} loads` };
  }
  const used = loaded.filter((tile) => tile.index > 0);
  const middle = used[used.length >> 1];
  if (!middle) return { holds: true, claim: `${name} loads, and is empty` };

  const { width, height } = scene.scale;
  const [left, top] = [middle.pixelX - (width >> 1), middle.pixelY - (height >> 1)];
  scene.cameras.main.setScroll(left, top);
  const drawn = await snapshot(scene);
  const expected = pixels(scene, (canvas) => {
    canvas.translate(-left, -top);
    drawByHand(canvas, file, /** @type {HTMLImageElement} */ (scene.textures.get("tiles").getSourceImage()));
  });
  const wrong = drawn.filter((value, at) => Math.abs(value - (expected[at] ?? 0)) > ROUNDING).length;
  const holds = wrong === 0 && used.every((tile) => typeof tile.properties.walkable === "boolean");
  return { holds, claim: `${name} has ${used.length} tiles; ${wrong} values differ in a view of its middle` };
}

/**
 * Draws the file without Phaser.
 * @param {OffscreenCanvasRenderingContext2D} canvas
 * @param {TiledMap} file
 * @param {HTMLImageElement} sheet
 */
function drawByHand(canvas, { width, layers, tilesets: [{ columns, margin, spacing }] }, sheet) {
  const onSheet = (/** @type {number} */ place) => margin + Math.floor(place) * (TILE + spacing);
  for (const { data = [] } of layers) {
    data.forEach((id, at) => {
      const [x, y] = [(at % width) * TILE, Math.floor(at / width) * TILE];
      const [left, top] = [onSheet((id - 1) % columns), onSheet((id - 1) / columns)];
      if (id > 0) canvas.drawImage(sheet, left, top, TILE, TILE, x, y, TILE, TILE);
    });
  }
}

/**
 * @param {Phaser.Scene} scene
 * @returns {Promise<Uint8ClampedArray>} The next frame.
 */
async function snapshot(scene) {
  /** @type {HTMLImageElement} */
  const frame = await new Promise((taken) => {
    scene.game.renderer.snapshot((image) => taken(/** @type {HTMLImageElement} */ (image)));
  });
  return pixels(scene, (canvas) => canvas.drawImage(frame, 0, 0));
}

/**
 * @param {Phaser.Scene} scene
 * @param {(canvas: OffscreenCanvasRenderingContext2D) => void} draw
 * @returns {Uint8ClampedArray} What `draw` leaves on a black picture of the scene's size.
 */
function pixels({ scale: { width, height } }, draw) {
  const canvas = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!canvas) throw new Error("the browser has no 2-D canvas");
  canvas.fillRect(0, 0, width, height);
  draw(canvas);
  return canvas.getImageData(0, 0, width, height).data;
}
