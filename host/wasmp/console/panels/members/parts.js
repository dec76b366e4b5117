// The items and parts of fields, as members of their own.

/** @import { Member, Type } from "../../protocol.js" */

/** An array is listed in ranges, so that no row opens to more than this many. */
const RANGE = 100;
/** A field with more simple values than this is read and edited only by its parts. */
const SMALL = 32;

/** @typedef {Member & { range?: [first: number, end: number] }} Part */

/**
 * @param {Type} type
 * @returns {number}
 */
function leaves({ item, count = 0, parts }) {
  if (item) return count * leaves(item);
  return parts ? parts.reduce((sum, it) => sum + leaves(it.type), 0) : 1;
}

/** @param {Type} type */
export function isSmall(type) {
  return leaves(type) <= SMALL;
}

/**
 * Whether all of it can go in a plot.
 * @param {Type} type
 * @returns {boolean}
 */
export function isNumeric({ item, parts, primitive = "" }) {
  if (item) return isNumeric(item);
  return parts?.every((it) => isNumeric(it.type)) ?? /^(Bool|U?Int|Float|Duration)/.test(primitive);
}

/**
 * Tells a range from the array that it is in.
 * @param {Part} part
 */
export function identity({ path, range }) {
  return range ? `${path} ${range}` : path;
}

/** @param {Part} part */
export function hasParts({ kind, type }) {
  return kind === "field" && Boolean(type?.count || type?.parts?.length);
}

/**
 * The parts of a vector in metres are in metres, unless they have a unit of their own.
 * @param {Part} whole
 * @returns {Part[]}
 */
export function partsOf(whole) {
  const { kind, path, description, view, unit, type } = whole;
  const item = type?.item;
  if (!item) {
    return (type?.parts ?? []).map((it) => ({
      ...it,
      kind,
      path: `${path}.${it.name}`,
      unit: it.unit || it.type.unit || unit,
    }));
  }
  const [first, end] = whole.range ?? [0, type.count ?? 0];
  let size = 1;
  while (size * RANGE < end - first) size *= RANGE;
  return Array.from({ length: Math.ceil((end - first) / size) }, (_, n) => {
    const [from, to] = [first + n * size, Math.min(first + (n + 1) * size, end)];
    const shared = { kind, description, view, unit: item.unit || unit };
    return size === 1
      ? { ...shared, name: `[${from}]`, path: `${path}[${from}]`, type: item }
      : { ...shared, name: `[${from} … ${to - 1}]`, path, type, range: [from, to] };
  });
}
