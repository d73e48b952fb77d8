// One input of a form. The server reads what is typed, and says what is wrong with it.
import { make } from "./dom.js";
import { change, state } from "./state.js";

/** @param {Message} message @param {string} text */
export const notice = (message, text = message.text) => make("p", { className: `message ${message.severity}` }, text);

/** A control that remembers what the server last sent, and acts when the user changes that.
 * @template {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} T
 * @param {T} control @param {string} key @param {string} value @param {(typed: string) => unknown} act */
export function bound(control, key, value, act) {
  Object.assign(control.dataset, { key, sent: value });
  control.value = value;
  const commit = () => {
    if (control.value === control.dataset.sent || "isReplaced" in control.dataset) return;
    control.dataset.sent = control.value;
    act(control.value);
  };
  control.addEventListener("change", commit);
  control.addEventListener("blur", commit);
  return control;
}

/** @param {string[][]} options Each value with its text. @param {string} value */
export function menu(options, value) {
  const all = options.some(([each]) => each === value) ? options : [...options, [value, value]];
  return make("select", {}, all.map(([each, text]) => make("option", { value: each }, text)));
}

/** @param {Field} field @returns {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} */
function controlFor(field) {
  if (field.kind === "choice") {
    const usual = ["", `Default (${field.default})`];
    return menu([usual, ...field.options.map((option) => [option, option])], field.typed);
  }
  const placeholder = field.default || "NAME = VALUE, one on each line";
  const rows = Math.max(2, (field.typed || placeholder).split("\n").length);
  if (field.kind === "table" || field.name === "description") return make("textarea", { placeholder, rows, spellcheck: false });
  return make("input", { placeholder: field.default, autocomplete: "off", spellcheck: false });
}

/** @param {Field} field @param {string} typed @param {string} source */
function set({ name, unit }, typed, source = "") {
  if (!name.endsWith(".")) return change("set", { name, typed, unit, source });
  const [key, ...value] = typed.split("=");
  return key.trim() && change("set", { name: name + key.trim(), typed: value.join("=") });
}

/** @param {Field} field */
function provenance(field) {
  const facts = field.defaultSource && `Default: ${field.default} (${field.defaultSource})`;
  if (field.kind !== "number" && field.kind !== "table") return field.kind !== "text" && make("small", {}, facts);
  const source = make("input", { className: "source", placeholder: "Your source", ariaLabel: `Source of ${field.label}` });
  return field.typed
    ? [bound(source, `source ${field.name}`, field.source, (text) => set(field, field.typed, text)), make("small", {}, facts)]
    : make("small", {}, field.defaultSource);
}

/** @param {Field} field */
export function fieldRow(field) {
  const messages = state.outcome.messages.filter((message) => message.field === field.name);
  const input = bound(controlFor(field), field.name, field.typed, (typed) => set(field, typed));
  const id = `field ${field.name}`;
  Object.assign(input, { id, ariaInvalid: String(messages.some((message) => message.severity === "error")) });
  if (field.suggestions) input.setAttribute("list", `list ${field.name}`);
  const href = `#/${encodeURIComponent(field.name)}`;
  return make(
    "div",
    { className: "field" },
    make("label", { htmlFor: id, title: field.name }, field.label),
    field.value && make("a", { className: "trace", href, title: "Explain this number" }, field.value),
    make("div", { className: "entry" }, input, field.unit && make("span", { className: "unit", title: "The unit of a bare number" }, field.unit)),
    field.suggestions && make("datalist", { id: `list ${field.name}` }, field.suggestions.map((value) => make("option", { value }))),
    messages.map((message) => notice(message, message.text.replace(`${field.name}: `, ""))),
    make("small", {}, field.range),
    provenance(field),
  );
}
