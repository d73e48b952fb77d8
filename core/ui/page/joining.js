// Joins two ports. Between the first and the second, only those that fit are lit.
import { byId, dataOf, drag } from "./dom.js";
import { curve } from "./drawing.js";
import { change, fit, on, portNamed } from "./state.js";
import { pointOf } from "./viewport.js";

/** @type {Port | undefined} */
let first;

/** @param {EventTarget | null} target */
export function portAt(target) {
  const [side, name] = dataOf(target, "port").split(" ");
  return name ? portNamed(side === "inlet" ? "inlet" : "outlet", name) : undefined;
}

const lit = () => [...byId("world").querySelectorAll(".port.fits")].filter((each) => each instanceof SVGElement);

export const isJoining = () => first !== undefined;

/** Starts from a port or, with none, gives up. @param {Port} [port] */
export function begin(port) {
  first = port;
  byId("sheet").classList.toggle("joining", isJoining());
  document.getElementById("lead")?.removeAttribute("d");
  for (const element of byId("world").querySelectorAll(".port")) {
    const other = portAt(element);
    const isOwn = dataOf(element, "box") === port?.name.split(".")[0];
    element.classList.toggle("fits", Boolean(port && other && !isOwn && fit(port, other)));
    element.classList.toggle("first", other === port);
  }
}

/** @param {Element | null} target */
function end(target) {
  const second = target?.closest(".fits") && portAt(target);
  if (first && second) void change("connect", { [first.side]: first.name, [second.side]: second.name });
  begin();
}

/** @param {PointerEvent} start @param {Port} port */
export function pressPort(start, port) {
  if (first) return end(start.target instanceof Element ? start.target : null);
  begin(port);
  drag(start, (event) => {
    const d = port.side === "outlet" ? curve(port.at, pointOf(event)) : curve(pointOf(event), port.at);
    byId("lead").setAttribute("d", d);
  }, (event, moved) => moved && end(document.elementFromPoint(event.clientX, event.clientY)));
}

/** Enter on a port. @param {Element} target */
export function enterPort(target) {
  if (first) return end(target);
  begin(portAt(target));
  (lit().find((element) => !element.classList.contains("joined")) ?? lit()[0])?.focus();
}

/** Moves the focus among the ports that are lit. @param {number} step */
export function stepPorts(step) {
  const ports = lit();
  const index = ports.findIndex((port) => port === document.activeElement);
  ports.at((index + step) % ports.length)?.focus();
}

on(["sheet"], () => begin());
