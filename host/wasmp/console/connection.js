// The WebSocket to the simulation.

/** @import { Methods, Refusal, Update } from "./protocol.js" */

import { Signal } from "./signal.js";

/** The simulation said no, or cannot be reached. */
export class Refused extends Error {}

const GONE = "the simulation cannot be reached";

/**
 * Keeps each number as the text that was sent, since JavaScript rounds 64-bit integers.
 * @param {string} _key
 * @param {unknown} value
 * @param {{ source?: string }} [context]
 */
function keepDigits(_key, value, context) {
  return typeof value === "number" ? (context?.source ?? String(value)) : value;
}

/**
 * Whether the server is there, and takes the token.
 * @param {string} token
 * @returns {Promise<"open" | "refused" | "gone">}
 */
export async function probe(token) {
  const response = await fetch(`api?token=${encodeURIComponent(token)}`).catch(() => null);
  if (response?.ok) return "open";
  return response?.status === 401 ? "refused" : "gone";
}

export class Connection {
  isOpen = new Signal(true);
  /** @type {(update: Update) => void} */
  onUpdate = () => {};

  #socket;
  #lastId = 0;
  /** @type {Map<number, { resolve(result: any): void, reject(error: Refused): void, isExact: boolean }>} */
  #pending = new Map();

  /**
   * @param {string} token
   * @returns {Promise<Connection | null>}
   */
  static open(token) {
    const socket = new WebSocket(
      `ws://${location.host}/api/socket?token=${encodeURIComponent(token)}`,
    );
    return new Promise((resolve) => {
      socket.addEventListener("open", () => resolve(new Connection(socket)));
      socket.addEventListener("close", () => resolve(null));
    });
  }

  /** @param {WebSocket} socket */
  constructor(socket) {
    this.#socket = socket;
    socket.addEventListener("message", ({ data }) => this.#receive(data));
    socket.addEventListener("close", () => {
      this.isOpen.value = false;
      for (const { reject } of this.#pending.values()) reject(new Refused(GONE));
      this.#pending.clear();
    });
  }

  /**
   * With `isExact`, every number in the answer is text.
   * @template {keyof Methods} M
   * @param {M} method
   * @param {Methods[M][0]} params
   * @returns {Promise<Methods[M][1]>}
   */
  call(method, params, isExact = false) {
    return new Promise((resolve, reject) => {
      if (this.#socket.readyState !== WebSocket.OPEN) throw new Refused(GONE);
      const id = ++this.#lastId;
      this.#pending.set(id, { resolve, reject, isExact });
      this.#socket.send(JSON.stringify({ id, method, params }));
    });
  }

  /** @param {string} text */
  #receive(text) {
    /** @type {{ id: number, result?: unknown, error?: Refusal, update?: Update }} */
    const { id, result, error, update } = JSON.parse(text);
    if (update) this.onUpdate(update);
    const call = this.#pending.get(id);
    this.#pending.delete(id);
    if (error) call?.reject(new Refused(error.message));
    else call?.resolve(call.isExact ? JSON.parse(text, keepDigits).result : result);
  }
}
