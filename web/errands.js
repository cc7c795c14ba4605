// The workers that solve, sketch and paint. Each runs its own copy of the program.

/** @typedef {"solve" | "solveCase" | "sketch" | "paint"} Role */
/** Gets an errand's reports, and then the cause of its failure or else null. @typedef {(news: News) => void} Listener */
/** @typedef {Uint8Array | string | null} News */
/** @typedef {{ worker: Worker, errands: { number: number, listener: Listener }[] }} Hand */

export class Errands {
  #module;
  #count = 0;
  /** @type {Set<Hand>} */
  #hands = new Set();
  /** One takes all orders for pictures in turn, and one those for sketches. @type {Map<Role, Hand>} */
  #lasting = new Map();
  /** Started before it is needed, so that a run begins at once. @type {Hand | undefined} */
  #spare;

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.#module = module;
    this.#spare = this.#hire();
  }

  /** @param {Role} role @param {Uint8Array<ArrayBuffer>} order @param {Listener} listener @returns {number} */
  start(role, order, listener) {
    const hand = this.#lasting.get(role) ?? this.#takeSpare();
    if (role === "sketch" || role === "paint") this.#lasting.set(role, hand);
    hand.errands.push({ number: ++this.#count, listener });
    hand.worker.postMessage({ role, order }, [order.buffer]);
    return this.#count;
  }

  /** A busy worker reads no messages, so it is ended. @param {number} number */
  end(number) {
    for (const hand of this.#hands) {
      if (hand.errands.some((errand) => errand.number === number)) this.#dismiss(hand, null);
    }
  }

  /** @returns {Hand} */
  #takeSpare() {
    const hand = this.#spare ?? this.#hire();
    this.#spare = this.#hire();
    return hand;
  }

  /** @returns {Hand} */
  #hire() {
    /** @type {Hand} */
    const hand = { worker: new Worker(new URL("worker.js", import.meta.url), { type: "module" }), errands: [] };
    hand.worker.postMessage(this.#module);
    hand.worker.onerror = () => this.#dismiss(hand, "a worker could not be started; reload the page");
    hand.worker.onmessage = (/** @type {MessageEvent<News>} */ { data }) => {
      const isLasting = [...this.#lasting.values()].includes(hand);
      if (data instanceof Uint8Array) {
        // A lasting worker's errand has one report. It is over with that, so that ending it spares the worker.
        const errand = isLasting ? hand.errands.shift() : hand.errands[0];
        errand?.listener(data);
        if (isLasting) errand?.listener(null);
      } else if (data !== null || !isLasting) {
        // Only ending a worker gives its memory back.
        this.#dismiss(hand, data);
      }
    };
    this.#hands.add(hand);
    return hand;
  }

  /** @param {Hand} hand @param {string | null} cause */
  #dismiss(hand, cause) {
    hand.worker.terminate();
    this.#hands.delete(hand);
    for (const [role, own] of this.#lasting) if (own === hand) this.#lasting.delete(role);
    if (hand === this.#spare) this.#spare = undefined;
    for (const { listener } of hand.errands.splice(0)) listener(cause);
  }
}
