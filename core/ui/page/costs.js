// The chief results, the tables of costs and the messages. The server has escaped their markup.
import { byId, fill, make } from "./dom.js";
import { focusForm } from "./inspector.js";
import { on, select, state } from "./state.js";

/** @param {Message} message */
function entry(message) {
  const onclick = () => {
    focusForm(message.field);
    select({ box: message.box || undefined });
  };
  return make("li", {}, make("button", { className: `message ${message.severity}`, title: message.text, onclick }, message.text));
}

function show() {
  const { cards, tables, messages } = state.outcome;
  const isEmpty = state.sheet.boxes.length === 0;
  const count = messages.length === 1 ? "one thing" : `${messages.length} things`;
  fill(byId("messages"), !isEmpty && messages.map(entry));
  byId("tables").innerHTML = tables ?? "";
  byId("cards").innerHTML = cards ?? "";
  byId("messages").classList.toggle("needs", cards === null && !isEmpty);
  if (cards !== null) return;
  const text = isEmpty ? "The costs will show here." : `No cost yet: the plant still needs ${count}, listed below.`;
  fill(byId("cards"), make("p", { className: "lead" }, text));
}

byId("fold").addEventListener("click", () => {
  const isFolded = byId("tables").classList.toggle("folded");
  Object.assign(byId("fold"), { textContent: isFolded ? "Show costs" : "Hide costs", ariaExpanded: String(!isFolded) });
  byId("fit").click();
});
on(["outcome"], show);
