// Small parts that many panels use.

/** @import { Session } from "../session.js" */
/** @import { Attributes, Child } from "./dom.js" */
/** @import { IconName } from "./icons.js" */

import { Refused } from "../connection.js";
import { el, region } from "./dom.js";
import { icon } from "./icons.js";

/** More than a row can show. Laying out a text of megabytes would stall the page. */
export const LONGEST = 400;

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {Attributes & { icon?: IconName }} options
 */
export function button(label, onclick, { icon: name, ...attributes } = {}) {
  return el("button", { type: "button", onclick, ...attributes }, name && icon(name), label);
}

/**
 * @param {IconName} name
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {Attributes} attributes
 */
export function iconButton(name, label, onclick, attributes = {}) {
  const named = { class: "quiet", title: label, "aria-label": label };
  return button("", onclick, { icon: name, ...named, ...attributes });
}

/**
 * A piece of a row, which is cut short where it does not fit.
 * @param {string} text
 * @param {string} classes
 */
export function cell(text, classes = "") {
  const start = text.slice(0, LONGEST);
  return el("span", { class: `cell ${classes}`, title: start || undefined }, start);
}

/**
 * A path that leads to its model.
 * @param {Session} session
 * @param {string} path
 */
export function pathLink(session, path) {
  const onclick = () => session.show(path);
  return el("button", { type: "button", class: "cell link", title: path, onclick }, path);
}

/**
 * @param {string} text
 * @param {string} tone
 */
export function badge(text, tone = "") {
  return el("span", { class: `badge ${tone}` }, text.slice(0, LONGEST));
}

/**
 * @param {string} label
 * @param {() => unknown} oninput
 */
export function searchBox(label, oninput) {
  const named = { placeholder: label, "aria-label": label };
  return el("input", { type: "search", spellcheck: "false", oninput, ...named });
}

/**
 * Makes a test of whether a text holds every word of a query, in any case.
 * @param {string} query
 * @returns {(text: string) => boolean}
 */
export function matcher(query) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return (text) => words.every((word) => text.toLowerCase().includes(word));
}

/**
 * @param {string} label
 * @param {[value: string, text: string][]} options
 * @param {(value: string) => unknown} onChange
 */
export function select(label, options, onChange) {
  const element = el(
    "select",
    { "aria-label": label, title: label },
    ...options.map(([value, text]) => el("option", { value }, text)),
  );
  element.addEventListener("change", () => onChange(element.value));
  return element;
}

/** @param {Child[]} children */
export function toolbar(...children) {
  return el("div", { class: "toolbar" }, ...children);
}

/**
 * A message that goes away by itself.
 * @param {string} text
 * @param {"good" | "warn" | "bad"} tone
 */
export function toast(text, tone = "good") {
  const toasts = region("toasts");
  const element = el("div", { class: `toast ${tone}` }, text.slice(0, LONGEST));
  toasts.append(element);
  if (toasts.childElementCount > 3) toasts.firstElementChild?.remove();
  setTimeout(() => element.remove(), tone === "good" ? 2500 : 8000);
}

/**
 * Tells the operator of a refusal. Any other error is the console's own, and is thrown on.
 * @param {unknown} error
 */
export function tell(error) {
  if (!(error instanceof Refused)) throw error;
  toast(error.message, "bad");
}
