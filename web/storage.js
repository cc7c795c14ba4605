// What outlasts a reload. Each tab keeps its work under a name of its own, so that no tab overwrites another's.
//
// Work can be large, so it lies in a database. The rest lies in the local storage, which holds only 5 MB in all.

const PREFIX = "porowave/";
/** An open tab gives a sign of life this often, in ms. One that has been silent for ten such times has crashed. */
const PULSE = 20_000;
const FULL = "the browser's storage is full or turned off";

/** A browser may refuse all storage. @template T @param {() => T} use @returns {T | undefined} */
function attempt(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** @param {string} tab @returns {boolean} */
function isOpen(tab) {
  return Date.now() - Number(attempt(() => localStorage.getItem(`${PREFIX}${tab}/seen`)) ?? 0) < 10 * PULSE;
}

const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
export const isReload = navigation?.type === "reload";

/** A duplicated tab inherits the name of one that is still open, and must not use it. @returns {string} */
function ownName() {
  const last = attempt(() => sessionStorage.getItem(PREFIX));
  const name = last && (isReload || !isOpen(last)) ? last : Math.random().toString(36).slice(2);
  attempt(() => sessionStorage.setItem(PREFIX, name));
  return name;
}

const tab = ownName();
/** The work of each tab, by its name, as it was when this one started. @type {Map<string, string>} */
const works = new Map();
/** @type {IDBDatabase | undefined} */
let database;
/** The closed tabs whose work this one has taken in. @type {string[]} */
let orphans = [];
/** @type {string | undefined} */
let failure;
let wake = () => {};

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
function answer(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Reads what is kept. @param {() => void} onFailure */
export async function prepare(onFailure) {
  wake = onFailure;
  try {
    const opening = indexedDB.open("porowave");
    opening.onupgradeneeded = () => opening.result.createObjectStore("work");
    database = await answer(opening);
    const store = database.transaction("work").objectStore("work");
    const [names, texts] = await Promise.all([answer(store.getAllKeys()), answer(store.getAll())]);
    names.forEach((name, index) => works.set(String(name), texts[index]));
  } catch {
    database = undefined;
  }
  // Earlier versions left their work in the local storage, and so does a browser without a database.
  for (const key of attempt(() => Object.keys(localStorage)) ?? []) {
    const name = /^porowave\/(\w+)\/work$/.exec(key)?.[1];
    if (name) works.set(name, localStorage.getItem(key) ?? "");
  }
}

/** @param {string} key @returns {string} */
function place(key) {
  return key === "preferences" ? PREFIX + key : `${PREFIX}${tab}/${key}`;
}

/** @param {string} key @returns {string | undefined} */
export function recall(key) {
  return key === "work" ? works.get(tab) : (attempt(() => localStorage.getItem(place(key))) ?? undefined);
}

function fail() {
  failure = FULL;
  wake();
}

/** The orphans' work is part of this text, so their own copies go once it is safe. @param {string} text */
function keepWork(text) {
  works.set(tab, text);
  const taken = orphans;
  const forgetOrphans = () => {
    for (const other of taken) {
      for (const key of ["work", "view", "seen"]) attempt(() => localStorage.removeItem(`${PREFIX}${other}/${key}`));
    }
    orphans = [];
  };
  const transaction = attempt(() => database?.transaction("work", "readwrite"));
  if (!transaction) return attempt(() => localStorage.setItem(place("work"), text) ?? true) ? forgetOrphans() : fail();
  taken.forEach((other) => transaction.objectStore("work").delete(other));
  transaction.objectStore("work").put(text, tab);
  transaction.onabort = fail;
  transaction.oncomplete = () => {
    attempt(() => localStorage.removeItem(place("work")));
    forgetOrphans();
  };
  transaction.commit();
}

/** @param {string} key @param {string} text */
export function keep(key, text) {
  if (key === "work") return keepWork(text);
  const isKept = attempt(() => localStorage.setItem(place(key), text) ?? true);
  // A lesson that is being written is work too, and travels with the view.
  if (!isKept && text.includes('"draft":')) fail();
}

/** Why work could not be kept, once. @returns {string | undefined} */
export function storageFailure() {
  const cause = failure;
  failure = undefined;
  return cause;
}

/** @returns {string[]} */
export function orphanedWork() {
  orphans = [...works.keys()].filter((other) => other !== tab && !isOpen(other));
  return orphans.flatMap((other) => works.get(other) ?? []);
}

/** A tab that has slept may have been taken for closed, and then puts its work back. */
function pulse() {
  const work = works.get(tab);
  if (work !== undefined && !isOpen(tab)) keepWork(work);
  keep("seen", String(Date.now()));
}

pulse();
setInterval(pulse, PULSE);
addEventListener("pageshow", pulse);
addEventListener("pagehide", () => keep("seen", "0"));
