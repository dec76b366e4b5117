// Asking the operator something.

/** @import { Child } from "./dom.js" */

import { Refused } from "../connection.js";
import { el, setText } from "./dom.js";
import { button } from "./widgets.js";

/**
 * @typedef {object} Choice
 * @property {string} label
 * @property {() => unknown} run If it is refused, the dialog stays and says why.
 * @property {boolean} [staysOpen]
 */

/**
 * Shows a dialog. Enter makes the first choice.
 * @param {string} title
 * @param {Child[]} content
 * @param {Choice[]} choices
 */
export function ask(title, content, choices = []) {
  const dialog = el("dialog", { "aria-label": title });
  const problem = el("p", { class: "problem", role: "alert" });
  let isBusy = false;
  /** @param {Choice} choice */
  const make = async ({ run, staysOpen }) => {
    if (isBusy) return;
    isBusy = true;
    setText(problem, "");
    try {
      await run();
      if (!staysOpen) dialog.close();
    } catch (error) {
      if (!(error instanceof Refused && dialog.open)) throw error;
      setText(problem, error.message);
    } finally {
      isBusy = false;
    }
  };
  const [first, ...others] = choices;
  const submit = first && el("button", { class: "primary" }, first.label);
  const isQuestion = choices.some((it) => !it.staysOpen);
  const form = el(
    "form",
    {},
    el("h2", {}, title),
    el("div", { class: "content" }, ...content),
    problem,
    el(
      "footer",
      {},
      submit,
      ...others.map((it) => button(it.label, () => make(it))),
      button(isQuestion ? "Cancel" : "Close", () => dialog.close()),
    ),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    make(first);
  });
  dialog.append(form);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  form.querySelector("input")?.select();
}

/**
 * Asks for one line of text.
 * @param {string} title
 * @param {{ label: string, hint: string, value?: string }} field `value` is how the text starts.
 * @param {Record<string, (text: string) => unknown>} choices What each button does with it.
 */
export function askText(title, { label, hint, value = "" }, choices) {
  const input = el("input", { spellcheck: "false", autocomplete: "off", value });
  ask(
    title,
    [el("p", { class: "muted" }, hint), el("label", {}, el("span", {}, label), input)],
    Object.entries(choices).map(([label, run]) => ({ label, run: () => run(input.value.trim()) })),
  );
  input.setSelectionRange(value.length, value.length);
}
