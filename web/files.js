// Files come by picker or by drop, and leave as downloads.

/** The program could not hold a larger one. */
const MOST_BYTES = 2 ** 31;

export class Files {
  /** @type {Map<string, Uint8Array>} */
  #given = new Map();

  /** @param {(name: string) => void} dropped */
  constructor(dropped) {
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => {
      event.preventDefault();
      event.stopPropagation();
      this.#take(event.dataTransfer?.files).then((name) => name && dropped(name));
    }, true);
  }

  /** @param {string} name @returns {Uint8Array | undefined} */
  given(name) {
    return this.#given.get(name);
  }

  /** @param {string} extensions @param {(name?: string) => void} reply */
  pick(extensions, reply) {
    const input = Object.assign(document.createElement("input"), { type: "file", accept: extensions });
    input.multiple = extensions === "";
    input.onchange = () => this.#take(input.files).then(reply);
    input.oncancel = () => reply();
    input.click();
  }

  /**
   * Reads files, and names the one to open: a lesson before its scenarios, and a scenario before its tables.
   * @param {FileList | null | undefined} list
   * @returns {Promise<string | undefined>}
   */
  async #take(list) {
    const files = [...(list ?? [])];
    // A result is read once, and is large.
    for (const name of this.#given.keys()) if (/\.pwr$/i.test(name)) this.#given.delete(name);
    for (const file of files) {
      try {
        if (file.size >= MOST_BYTES) throw new Error("it is larger than a browser can hold");
        this.#given.set(file.name, new Uint8Array(await file.arrayBuffer()));
      } catch (error) {
        alert(`${file.name} cannot be read: ${error instanceof Error ? error.message : error}`);
        return undefined;
      }
    }
    const texts = files.map((file) => file.name).filter((name) => /\.toml$/i.test(name));
    const lessons = texts.filter((name) => /^\s*\[\[\s*step\s*\]\]/m.test(new TextDecoder().decode(this.given(name))));
    return lessons[0] ?? texts[0] ?? files[0]?.name;
  }
}

/** @param {string} name @param {Uint8Array<ArrayBuffer>[]} parts */
export function download(name, parts) {
  const href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
