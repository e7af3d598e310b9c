// Work lists, entries and their photos in IndexedDB. Each list and entry names its user.
//
// An entry's `state` is "waiting", "refused" or "sent". `tried` means that the server may have it, and
// `recorded` that it has the result, though perhaps not the photos. A photo is deleted once the server has it.
const otherTabs = new BroadcastChannel("steelqa-store");
const listeners = [];
let opened;

const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

function database() {
  if (opened) return opened;
  const request = indexedDB.open("steelqa", 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore("lists", { keyPath: "id" });
    // The key counts up, so the order of entries does not rest on the clock.
    request.result.createObjectStore("entries", { keyPath: "number", autoIncrement: true });
    request.result.createObjectStore("photos", { keyPath: "id" }).createIndex("entry", "entry");
  };
  opened = resultOf(request).then((connection) => {
    connection.onclose = () => (opened = null);
    return connection;
  });
  opened.catch(() => (opened = null));
  return opened;
}

const reading = async (name) => (await database()).transaction(name).objectStore(name);

/** All or nothing, and on the disk before it resolves. */
async function writing(work) {
  const names = ["lists", "entries", "photos"];
  const transaction = (await database()).transaction(names, "readwrite", { durability: "strict" });
  const ended = new Promise((resolve) => {
    transaction.oncomplete = () => resolve(null);
    transaction.onabort = () => resolve(transaction.error ?? new Error("The write was abandoned."));
  });
  let outcome;
  try {
    outcome = await work(Object.fromEntries(names.map((name) => [name, transaction.objectStore(name)])));
  } catch (error) {
    if (!transaction.error) transaction.abort();
    throw transaction.error ?? error;
  }
  const failure = await ended;
  if (failure) throw failure;
  otherTabs.postMessage(null);
  for (const listener of listeners) listener();
  return outcome;
}

export const isFull = (error) => error?.name === "QuotaExceededError";
export const isUnsent = (entry) => entry.state !== "sent";
export const isEditable = (entry) => !entry.tried && !entry.recorded;
export const answers = (entry, list, row) =>
  entry.project === list.project && entry.row.key === row.key && (isUnsent(entry) || entry.row.seen === row.seen);

export function onChange(listener) {
  listeners.push(listener);
  otherTabs.addEventListener("message", listener);
}

export const allEntries = async () => resultOf((await reading("entries")).getAll());
export const entriesOf = async (user) => (await allEntries()).filter((entry) => entry.user === user);
export const listsOf = async (user) => (await resultOf((await reading("lists")).getAll())).filter((list) => list.user === user);
export const photosOf = async (entry) => resultOf((await reading("photos")).index("entry").getAll(entry.number));

async function dropPhotos(photos, number, kept = []) {
  for (const id of await resultOf(photos.index("entry").getAllKeys(number))) {
    if (!kept.some((photo) => photo.id === id)) photos.delete(id);
  }
}

/** Adds an entry, or replaces one. False where the sender took the old one first. */
export const saveEntry = (entry, itsPhotos) =>
  writing(async ({ entries, photos }) => {
    const stored = entry.number && (await resultOf(entries.get(entry.number)));
    if (stored && !isEditable(stored)) return false;
    const number = await resultOf(entries.put({ ...entry, photoCount: itsPhotos.length }));
    await dropPhotos(photos, number, itsPhotos);
    for (const photo of itsPhotos) if (!photo.entry) photos.put({ ...photo, entry: number });
    return true;
  });

/** The entry as it is after the change; nothing if it was discarded. */
export const changeEntry = (number, changes) =>
  writing(async ({ entries }) => {
    const stored = await resultOf(entries.get(number));
    if (stored) entries.put(Object.assign(stored, changes));
    return stored;
  });

export const discardEntry = (number) =>
  writing(({ entries, photos }) => {
    entries.delete(number);
    return dropPhotos(photos, number);
  });

export const dropPhoto = (id) => writing(({ photos }) => photos.delete(id));

/** A sent entry is kept only while it hides a row of a list. */
export const changeLists = (user, { put, remove = [] }) =>
  writing(async ({ lists, entries }) => {
    if (put) lists.put(put);
    for (const id of remove) lists.delete(id);
    const kept = (await resultOf(lists.getAll())).filter((list) => list.user === user);
    for (const entry of await resultOf(entries.getAll())) {
      if (entry.user !== user || isUnsent(entry)) continue;
      if (!kept.some((list) => list.rows.some((row) => answers(entry, list, row)))) entries.delete(entry.number);
    }
  });
