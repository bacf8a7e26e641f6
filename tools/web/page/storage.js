// Keeps each tab's work in IndexedDB, which unlike the simpler stores has room for heightmaps.

/** The work of older tabs than these is deleted. */
const MAX_TABS = 20;

/**
 * @typedef {object} Work
 * @property {string} json As src/app/tab/kept_work.rs writes it.
 * @property {string[]} fileNames The heightmaps that it needs.
 */

/**
 * @typedef {object} TabRecord
 * @property {string} tab
 * @property {number} time
 * @property {Work} [latest]
 * @property {Work} [confirmed] The latest work that gave a map.
 */

/**
 * @template Result
 * @param {IDBRequest<Result>} request
 * @returns {Promise<Result>}
 */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** @type {IDBDatabase | undefined} */
let database;
/** @type {TabRecord} */
export const record = { tab: `${Date.now()}-${Math.random()}`, time: 0 };
/** @type {File[] | undefined} The files that are stored for this tab. They are large, so they are written seldom. */
let storedFiles;

/**
 * Fills `record` with what this tab had before a reload. A new tab takes up the newest unsaved work instead.
 * @param {boolean} hasLink A tab that is opened on a link is meant for that, and takes up nothing.
 * @returns {Promise<File[]>} The files that the work needs.
 */
export async function recall(hasLink) {
  // Copies of the page under other paths may be other releases, so each has its own store.
  const name = `terraswarm ${new URL(".", location.href).pathname}`;
  record.tab = sessionStorage.getItem(name) ?? record.tab;
  sessionStorage.setItem(name, record.tab);
  const opening = indexedDB.open(name);
  opening.onupgradeneeded = () => {
    opening.result.createObjectStore("work");
    opening.result.createObjectStore("files");
  };
  database = await resultOf(opening);

  const transaction = database.transaction(["work", "files"], "readwrite");
  /** @type {TabRecord[]} */
  const records = await resultOf(transaction.objectStore("work").getAll());
  records.sort((a, b) => b.time - a.time);
  const newest = records[0];
  const isUnsaved = newest?.latest && !JSON.parse(newest.latest.json).is_saved;
  const found = records.find(({ tab }) => tab === record.tab) ?? (isUnsaved && !hasLink ? newest : undefined);
  for (const { tab } of records.slice(MAX_TABS).filter((old) => old !== found)) {
    transaction.objectStore("work").delete(tab);
    transaction.objectStore("files").delete(tab);
  }
  if (!found) return [];
  Object.assign(record, found, { tab: record.tab });
  return (await resultOf(transaction.objectStore("files").get(found.tab))) ?? [];
}

/**
 * Writes `record`, with those of the opened files that its work needs.
 * @param {File[]} openedFiles
 * @returns {Promise<void>}
 */
export async function store(openedFiles) {
  if (!database) throw new Error("the browser lets this page store nothing");
  // A sidecar has its heightmap's name, with another ending.
  const stem = (/** @type {string} */ name) => name.toLowerCase().split(".")[0];
  const stems = [record.latest, record.confirmed].flatMap((work) => work?.fileNames ?? []).map(stem);
  const files = openedFiles.filter((file) => stems.includes(stem(file.name)));

  const transaction = database.transaction(["work", "files"], "readwrite");
  record.time = Date.now();
  transaction.objectStore("work").put(record, record.tab);
  // If the files find no room, the next edit is still kept without them.
  if (files.length !== storedFiles?.length || files.some((file) => !storedFiles?.includes(file))) {
    transaction.objectStore("files").put(files, record.tab);
    storedFiles = files;
  }
  transaction.commit();
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
}
