// What outlasts a reload. Each tab keeps its work under a name of its own, so that no tab overwrites another's.

const PREFIX = "porowave/";
/** An open tab gives a sign of life this often, in ms. One that has been silent for ten such times has crashed. */
const PULSE = 20_000;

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
  return Date.now() - Number(localStorage.getItem(`${PREFIX}${tab}/seen`)) < 10 * PULSE;
}

/** A duplicated tab inherits the name of one that is still open, and must not use it. @returns {string} */
function ownName() {
  const last = attempt(() => sessionStorage.getItem(PREFIX));
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const isFree = last && (navigation?.type === "reload" || attempt(() => !isOpen(last)));
  const name = isFree ? last : Math.random().toString(36).slice(2);
  attempt(() => sessionStorage.setItem(PREFIX, name));
  return name;
}

const tab = ownName();
/** @type {string[]} */
let orphans = [];
/** @type {string | undefined} */
let work;

/** @param {string} key @returns {string} */
function place(key) {
  return key === "preferences" ? PREFIX + key : `${PREFIX}${tab}/${key}`;
}

/** @param {string} key @returns {string | undefined} */
export function recall(key) {
  return attempt(() => localStorage.getItem(place(key))) ?? undefined;
}

/** @param {string} key @param {string} text @returns {string | undefined} the cause, if that fails */
export function keep(key, text) {
  if (key === "work") work = text;
  const isKept = attempt(() => localStorage.setItem(place(key), text) ?? true);
  return isKept ? undefined : "the browser's storage is full or turned off";
}

/** @returns {string[]} */
export function orphanedWork() {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  const tabs = keys.flatMap((key) => /^porowave\/(\w+)\/work$/.exec(key)?.[1] ?? []);
  orphans = tabs.filter((other) => other !== tab && !isOpen(other));
  return orphans.flatMap((other) => localStorage.getItem(`${PREFIX}${other}/work`) ?? []);
}

export function forgetOrphans() {
  for (const other of orphans) {
    for (const key of ["work", "view", "seen"]) localStorage.removeItem(`${PREFIX}${other}/${key}`);
  }
}

/** A tab that has slept may have been taken for closed, and then puts its work back. */
function pulse() {
  keep("seen", String(Date.now()));
  if (work !== undefined && recall("work") === undefined) keep("work", work);
}

pulse();
setInterval(pulse, PULSE);
addEventListener("pageshow", pulse);
addEventListener("pagehide", () => keep("seen", "0"));
