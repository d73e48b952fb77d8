// Starts the page, and works its bar of buttons and their keys.
import "./costs.js";
import "./explaining.js";
import "./palette.js";
import "./study.js";
import { tell } from "./dialogs.js";
import { byId } from "./dom.js";
import { download, open, save } from "./files.js";
import { announce, change, cost, on, state } from "./state.js";
import { fitAll } from "./viewport.js";

const units = byId("units", HTMLSelectElement);
/** What each button does. @type {Record<string, () => Promise<unknown>>} */
const ACTIONS = {
  open,
  save: () => save(false),
  "save-as": () => save(true),
  undo: () => change("undo"),
  redo: () => change("redo"),
  tidy: () => change("tidy").then(fitAll),
  pin: () => change(state.sheet.isPinned ? "unpin" : "pin"),
  workbook: () => download("xlsx"),
  report: () => download("html"),
  help: async () => byId("help-dialog", HTMLDialogElement).showModal(),
};
/** With Ctrl or Cmd. @type {Record<string, string | undefined>} */
const KEYS = { o: "open", s: "save", S: "save-as", z: "undo", y: "redo", Z: "redo" };

function showBar() {
  const { sheet, outcome } = state;
  document.title = `${sheet.isChanged ? "• " : ""}${sheet.title} – flowcost`;
  byId("title").textContent = sheet.title;
  byId("file").textContent = sheet.hasFile ? sheet.file + (sheet.isChanged ? " (changed)" : "") : "not saved yet";
  byId("pin").textContent = sheet.isPinned ? "Unpin" : "Pin case";
  units.value = sheet.units;
  const isCosted = outcome.cards !== null;
  const able = { undo: sheet.canUndo, redo: sheet.canRedo, pin: isCosted || sheet.isPinned, study: isCosted, workbook: isCosted, report: isCosted };
  for (const [id, isAble] of Object.entries(able)) byId(id, HTMLButtonElement).disabled = !isAble;
}

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (document.querySelector("dialog[open]")) return;
  const isField = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;
  const action = event.ctrlKey || event.metaKey ? KEYS[event.shiftKey ? key.toUpperCase() : key.toLowerCase()] : undefined;
  // While a text is being typed, undoing is the field's own.
  const isTyping = isField && target.value !== (target.dataset.sent ?? "");
  if (action && !(isTyping && action.endsWith("do"))) ACTIONS[action]().catch(tell);
  else if (key === "/" && !isField) {
    byId("search").focus();
    byId("search", HTMLInputElement).select();
  } else return;
  event.preventDefault();
});
for (const [id, action] of Object.entries(ACTIONS)) byId(id).addEventListener("click", () => action().catch(tell));
units.addEventListener("change", () => change("units", { system: units.value }));
on(["sheet", "outcome"], showBar);

announce("sheet");
fitAll();
if (state.sheet.isBlank) await open();
await cost();
fitAll();
