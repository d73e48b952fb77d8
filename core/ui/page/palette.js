// The list of unit types, from which one is dragged onto the sheet or added with Enter.
import { byId, drag, fill, focusOn, make, matches } from "./dom.js";
import { aim } from "./gestures.js";
import { change, state } from "./state.js";
import { pointOf } from "./viewport.js";

const search = byId("search", HTMLInputElement);
// From a new box's corner to the pointer that holds it.
const GRIP = [80, 25];

/** @param {UnitType} unit @param {Link | undefined} link @param {Point} [at] */
async function add({ type }, link, at) {
  const isAdded = await (link ? change("insert", { type, outlet: link.outlet }) : change("add", { type }, at));
  if (isAdded) focusOn(`box ${state.selected.box}`);
}

/** @param {PointerEvent} start @param {UnitType} unit */
function press(start, unit) {
  if (start.button !== 0) return;
  const ghost = make("div", { className: "ghost" }, unit.label);
  drag(start, (event) => {
    Object.assign(ghost.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
    document.body.append(ghost);
    aim(event);
  }, (event, moved) => {
    const [link, [x, y]] = [aim(event), pointOf(event)];
    const isOnSheet = byId("board").contains(document.elementFromPoint(event.clientX, event.clientY));
    ghost.remove();
    aim(null);
    if (!moved) void add(unit, state.selected.link);
    else if (isOnSheet) void add(unit, link, [x - GRIP[0], y - GRIP[1]]);
  });
}

/** @param {UnitType} unit */
function entry(unit) {
  const button = make(
    "button",
    { title: `${unit.about}\n${unit.family || unit.plugin}`, tabIndex: -1, onpointerdown: (event) => press(event, unit) },
    make("span", {}, unit.label, " ", unit.kind !== "unit" && make("span", { className: "badge" }, unit.kind)),
    make("small", {}, unit.about),
    search.value.trim() && make("small", { className: "family" }, unit.family || unit.plugin),
  );
  // A click that no pointer made comes from a key.
  button.addEventListener("click", (event) => event.detail === 0 && add(unit, state.selected.link));
  button.dataset.type = unit.type;
  return button;
}

function list() {
  const words = search.value.trim();
  const found = state.types.filter((unit) => matches(words, `${unit.type} ${unit.plugin} ${unit.kind} ${unit.about}`));
  /** @param {UnitType} unit */
  const rank = (unit) => Number(!matches(words, unit.type)) + Number(!matches(unit.type, words));
  const plugins = [...new Set(found.map((unit) => unit.plugin))];
  fill(byId("types"), words
    ? found.toSorted((a, b) => rank(a) - rank(b)).map(entry)
    : plugins.map((name) => [make("h3", {}, name), found.filter((unit) => unit.plugin === name).map(entry)]));
  if (found.length === 0) fill(byId("types"), make("p", { className: "note" }, "No unit has these words."));
}

byId("palette").addEventListener("keydown", (event) => {
  const stops = [search, ...byId("types").querySelectorAll("button")];
  const index = stops.findIndex((stop) => stop === event.target);
  if (event.key === "Enter" && index === 0) stops[1]?.click();
  if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
  event.preventDefault();
  stops[index + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
});
search.addEventListener("input", list);
list();
