// Draws the boxes and the streams where the server has put them.
import { byId, dataOf, draw, fill, focusOn } from "./dom.js";
import { on, portNamed, state } from "./state.js";
import { keepInView } from "./viewport.js";

/** A curve from an outlet to an inlet, for a stream that has no route.
 * @param {Point} from @param {Point} to */
export function curve([x, y], [u, v]) {
  const reach = Math.max(40, Math.abs(u - x) / 2);
  return `M${x} ${y}C${x + reach} ${y} ${u - reach} ${v} ${u} ${v}`;
}

/** @param {Link} link */
function stream(link) {
  const [from, to] = [portNamed("outlet", link.outlet), portNamed("inlet", link.inlet)];
  if (!from || !to) return null;
  const d = link.corners.length > 0 ? `M${link.corners.join("L")}` : curve(from.at, to.at);
  const about = `Stream from ${link.outlet} to ${link.inlet}`;
  const attributes = { class: "link", tabindex: 0, role: "button", "aria-label": about, color: from.colour };
  return draw(
    "g",
    { ...attributes, "data-link": link.inlet, "data-key": `link ${link.inlet}` },
    draw("title", {}, about),
    ["reach", "halo", "line"].map((look) => draw("path", { class: look, d })),
    draw("path", { class: "head", d: `M${to.at[0] - 5} ${to.at[1]}l-9 -4.5v9z` }),
  );
}

/** @param {Port} port */
function socket(port) {
  const [x, y] = port.at;
  const isInlet = port.side === "inlet";
  const look = port.joined ? "joined" : port.optional ? "optional" : "loose";
  const key = `${port.side} ${port.name}`;
  const attributes = { class: `port ${look}`, tabindex: 0, role: "button", color: port.colour };
  return [
    draw("text", { class: look, x: x + (isInlet ? 9 : -9), y: y + 4, "text-anchor": isInlet ? "start" : "end" }, port.text),
    draw(
      "g",
      { ...attributes, "aria-label": `${port.side} ${port.about}`, "data-port": key, "data-key": key },
      draw("title", {}, port.about),
      draw("circle", { class: "reach", cx: x, cy: y, r: 10 }),
      draw("circle", { class: "dot", cx: x, cy: y, r: 4.5 }),
    ),
  ];
}

/** @param {Box} box */
function unit(box) {
  const [[x, y], [width, height]] = [box.at, box.size];
  const top = y + (box.ports.length > 0 ? 25 : 30) - 8 * (box.title.length - 1);
  const look = `box ${box.isGroup ? "group" : ""}`;
  return draw(
    "g",
    { class: look, tabindex: 0, role: "group", "aria-label": box.label, "data-box": box.name, "data-key": `box ${box.name}` },
    draw("title", {}, `${box.label} (${box.name})`),
    box.isGroup && draw("rect", { class: "behind", x: x + 4, y: y - 4, width, height, rx: 6 }),
    draw("rect", { class: "frame", x, y, width, height, rx: 6 }),
    box.title.map((line, row) => draw("text", { class: "title", x: x + width / 2, y: top + 16 * row }, line)),
    box.ports.map(socket),
    draw("g", { class: "flag" }, draw("circle", { cx: x + width, cy: y, r: 10 }), draw("text", { x: x + width, y: y + 5 }, "!")),
  );
}

function mark() {
  const { box, link } = state.selected;
  for (const element of byId("world").querySelectorAll(".box, .link")) {
    const name = dataOf(element, "box");
    element.classList.toggle("selected", name ? name === box : dataOf(element, "link") === link?.inlet);
    const own = state.outcome.messages.filter((message) => name && message.box === name);
    for (const severity of ["error", "warning"]) {
      element.classList.toggle(severity, own.some((message) => message.severity === severity));
    }
  }
}

// An edit to a number leaves the drawing as it is.
let drawn = "";

function redraw() {
  const wanted = JSON.stringify([state.sheet.boxes, state.sheet.links]);
  const isDragged = byId("world").querySelector("[transform]") !== null;
  if (wanted === drawn && !isDragged) return mark();
  drawn = wanted;
  const focused = byId("world").contains(document.activeElement) && dataOf(document.activeElement, "key");
  const [units, streams] = [state.sheet.boxes.map(unit), state.sheet.links.map(stream)];
  fill(byId("world"), streams, units, draw("path", { id: "lead" }));
  byId("empty").hidden = units.length > 0;
  if (focused && !focusOn(focused)) byId("sheet").focus();
  mark();
  keepInView();
}

on(["sheet"], redraw);
on(["selected", "outcome"], mark);
