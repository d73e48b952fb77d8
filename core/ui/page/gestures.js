// What the pointer and the keys do on the sheet.
import { byId, dataOf, drag } from "./dom.js";
import { curve } from "./drawing.js";
import { focusForm } from "./inspector.js";
import { begin, enterPort, isJoining, portAt, pressPort, stepPorts } from "./joining.js";
import { boxNamed, change, portNamed, select, settled, state } from "./state.js";
import { fitAll, pan, pointOf, reveal, zoom } from "./viewport.js";

const svg = byId("sheet", SVGSVGElement);
const STEP = 20;
/** @type {Record<string, Point | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {EventTarget | null} target */
const linkAt = (target) => state.sheet.links.find((link) => link.inlet === dataOf(target, "link"));

/** Lights the stream under a unit that is being dragged, and returns it.
 * @param {PointerEvent | null} event */
export function aim(event) {
  const under = event ? document.elementsFromPoint(event.clientX, event.clientY) : [];
  const target = under.map((element) => element.closest(".link")).find(Boolean) ?? null;
  for (const link of svg.querySelectorAll(".link")) link.classList.toggle("aimed", link === target);
  return linkAt(target);
}

/** @param {Box} box @param {Point} shift */
function follow(box, [dx, dy]) {
  svg.querySelector(`[data-box="${CSS.escape(box.name)}"]`)?.setAttribute("transform", `translate(${dx} ${dy})`);
  for (const element of svg.querySelectorAll(".link")) {
    const link = linkAt(element);
    const [from, to] = link ? [portNamed("outlet", link.outlet), portNamed("inlet", link.inlet)] : [];
    if (!from || !to || !(box.ports.includes(from) || box.ports.includes(to))) continue;
    /** @param {Port} port @returns {Point} */
    const now = (port) => (box.ports.includes(port) ? [port.at[0] + dx, port.at[1] + dy] : port.at);
    element.querySelector(".head")?.remove();
    for (const path of element.querySelectorAll("path")) path.setAttribute("d", curve(now(from), now(to)));
  }
}

/** @param {PointerEvent} start @param {Box} box */
function pressBox(start, box) {
  const [x, y] = pointOf(start);
  const isFree = !box.ports.some((port) => port.joined);
  /** @param {PointerEvent} event @returns {Point} */
  const shift = (event) => [pointOf(event)[0] - x, pointOf(event)[1] - y];
  select({ box: box.name });
  drag(start, (event) => {
    follow(box, shift(event));
    if (isFree) aim(event);
  }, (event, moved) => {
    if (!moved) return;
    const link = isFree ? aim(event) : undefined;
    /** @type {Point} */ const at = [box.at[0] + shift(event)[0], box.at[1] + shift(event)[1]];
    if (link) void change("splice", { name: box.name, outlet: link.outlet });
    else void change("move", { name: box.name }, at);
  });
}

svg.addEventListener("pointerdown", (start) => {
  if (start.button !== 0) return;
  // What is being typed goes first, since the press may select something else.
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  const [port, box] = [portAt(start.target), boxNamed(dataOf(start.target, "box"))];
  if (port) return pressPort(start, port);
  begin();
  if (box) return pressBox(start, box);
  let last = start;
  drag(start, (event) => {
    pan(event.clientX - last.clientX, event.clientY - last.clientY);
    last = event;
  }, (_, moved) => moved || select({ link: linkAt(start.target) }));
});

/** @param {string} name @param {Point} way */
async function nudge(name, [dx, dy]) {
  await settled();
  const at = boxNamed(name)?.at;
  if (at) await change("move", { name }, [at[0] + dx * STEP, at[1] + dy * STEP]);
}

/** Acts on a key, and says whether it meant anything. @param {KeyboardEvent} event */
function press({ key, target, shiftKey }) {
  const [box, link, way] = [dataOf(target, "box"), linkAt(target), ARROWS[key]];
  const isEnter = key === "Enter" || key === " ";
  if (isJoining() && (key === "Tab" || way)) stepPorts(way ? way[0] + way[1] : shiftKey ? -1 : 1);
  else if (key === "Escape") {
    if (isJoining()) begin();
    else select({});
  } else if (isEnter && portAt(target) && target instanceof Element) enterPort(target);
  else if (isEnter || (key === "F2" && box)) {
    select({ box: box || undefined, link });
    focusForm(key === "F2" ? "name" : "");
  } else if (key === "Delete" || key === "Backspace") {
    if (link) void change("disconnect", { inlet: link.inlet });
    else if (box && !portAt(target)) void change("delete", { name: box });
  } else if (way && box) void nudge(box, way);
  else if (way) pan(-3 * STEP * way[0], -3 * STEP * way[1]);
  else if ("+=-".includes(key)) zoom(key === "-" ? 0.8 : 1.25);
  else if (key === "0") fitAll();
  else return false;
  return true;
}

svg.addEventListener("keydown", (event) => {
  if (!event.ctrlKey && !event.metaKey && !event.altKey && press(event)) event.preventDefault();
});
byId("board").addEventListener("focusin", ({ target }) => target instanceof SVGGElement && reveal(target));
