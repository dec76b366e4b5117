// Values that tell the panels when they change.

/** @template T */
export class Signal {
  /** @type {((value: T) => void)[]} */
  #listeners = [];
  #value;

  /** @param {T} value */
  constructor(value) {
    this.#value = value;
  }

  get value() {
    return this.#value;
  }

  set value(value) {
    if (value === this.#value) return;
    this.#value = value;
    for (const listener of this.#listeners) listener(value);
  }

  /**
   * Calls `listener` after each change.
   * @param {(value: T) => void} listener
   */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /**
   * Calls `listener` now, and after each change.
   * @param {(value: T) => void} listener
   */
  watch(listener) {
    this.onChange(listener);
    listener(this.#value);
  }

  /**
   * A part of the value, which changes only when its content does.
   * @template Part
   * @param {(value: T) => Part} pick
   * @returns {Signal<Part>}
   */
  map(pick) {
    const part = new Signal(pick(this.#value));
    this.onChange((value) => {
      const next = pick(value);
      if (JSON.stringify(next) !== JSON.stringify(part.value)) part.value = next;
    });
    return part;
  }
}

/**
 * A signal that outlasts a reload of the page.
 * @template T
 * @param {string} key
 * @param {T} initial
 * @param {Storage} storage
 * @returns {Signal<T>}
 */
export function remembered(key, initial, storage = sessionStorage) {
  const stored = storage.getItem(key);
  const signal = new Signal(stored === null ? initial : JSON.parse(stored));
  signal.onChange((value) => storage.setItem(key, JSON.stringify(value)));
  return signal;
}
