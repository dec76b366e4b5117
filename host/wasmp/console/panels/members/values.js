// Values as the operator reads and writes them.

/** @import { Json, Reading, Type } from "../../protocol.js" */

import { el } from "../../ui/dom.js";
import { float } from "../../ui/format.js";
import { isSmall } from "./parts.js";

/**
 * A reading, short enough for a row.
 * @param {Reading | undefined} reading
 * @param {{ primitive?: string }} type
 */
export function brief(reading, { primitive }) {
  if (!reading) return "";
  if ("error" in reading) return reading.error.kind;
  if (primitive?.startsWith("Float") && typeof reading.value === "number") {
    return float(reading.value);
  }
  return primitive
    ? reading.text
    : reading.text.replace(/-?\d+\.\d{5,}(e-?\d+)?/g, (it) => float(Number(it)));
}

/**
 * A value whose numbers are text, with all its digits.
 * @param {Json | undefined} value
 * @param {Type | null | undefined} type
 * @returns {string}
 */
export function exact(value, type) {
  if (Array.isArray(value)) return `[${value.map((it) => exact(it, type?.item)).join(", ")}]`;
  if (value === null || value === undefined) return "";
  if (typeof value !== "object") {
    return type?.primitive === "Duration" ? duration(BigInt(value)) : String(value);
  }
  const parts = Object.entries(value).map(([name, part]) => {
    return `${name}: ${exact(part, type?.parts?.find((it) => it.name === name)?.type)}`;
  });
  return `{${parts.join(", ")}}`;
}

/** @param {bigint} nanoseconds */
function duration(nanoseconds) {
  const units = Object.entries({ s: 1_000_000_000n, ms: 1_000_000n, us: 1_000n });
  const [name, size] = units.find(([, size]) => nanoseconds % size === 0n) ?? ["ns", 1n];
  return `${nanoseconds / size}${name}`;
}

/** @typedef {{ fields: HTMLElement[], value(): Json }} Editor */

/**
 * A labelled box for each simple value. All go as text, which the simulation reads by its type.
 * @param {{ name: string, unit?: string, description?: string, type: Type }} subject
 * @param {any} [start] What the boxes hold at first, with its numbers as text.
 * @returns {Editor}
 */
export function editor({ name, unit, description, type }, start) {
  const { item, count = 0, parts } = type;
  const shared = unit || type.unit;
  if (item && isSmall(type)) {
    const items = Array.from({ length: count }, (_, n) =>
      editor({ name: `${name}[${n}]`, unit: shared, type: item }, start?.[n]),
    );
    return { fields: items.flatMap((it) => it.fields), value: () => items.map((it) => it.value()) };
  }
  if (parts && isSmall(type)) {
    const inner = parts.map((it) =>
      editor({ ...it, name: `${name}.${it.name}`, unit: it.unit || shared }, start?.[it.name]),
    );
    const value = () => Object.fromEntries(parts.map((it, n) => [it.name, inner[n].value()]));
    return { fields: inner.flatMap((it) => it.fields), value };
  }
  const input = box(type);
  input.ariaLabel = name;
  if (start !== undefined)
    input.value = type.primitive ? exact(start, type) : JSON.stringify(start);
  // A box drops line breaks, so text that was not touched goes back as it came.
  const shown = input.value;
  const value = () =>
    type.primitive === "String8" && input.value === shown ? (start ?? "") : input.value;
  const caption = el("span", { class: "cell", title: description || name }, name);
  return {
    fields: [el("label", {}, caption, input, el("span", { class: "cell muted unit" }, shared))],
    value,
  };
}

/** @param {Type} type */
function box({ name, primitive, literals = [] }) {
  const choices = primitive === "Bool" ? ["false", "true"] : literals.map((it) => it.name);
  if (choices.length) return el("select", {}, ...choices.map((it) => el("option", {}, it)));
  const placeholder = primitive ? name : `${name}, as JSON`;
  return el("input", { class: "mono", spellcheck: "false", autocomplete: "off", placeholder });
}
