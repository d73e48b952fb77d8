// Pans and zooms the sheet.
import { byId } from "./dom.js";
import { state } from "./state.js";

const svg = byId("sheet", SVGSVGElement);
const [LEAST, MOST, MOST_TO_FIT] = [0.05, 3, 1.15];
const MARGIN = 36;
const view = { x: MARGIN, y: MARGIN, scale: 1 };
// Until the user pans or zooms, the whole plant stays in view.
let isFitted = true;

function show() {
  byId("world").setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.scale})`);
}

/** The point of the sheet under the pointer.
 * @param {{clientX: number, clientY: number}} event @returns {Point} */
export function pointOf(event) {
  const { left, top } = svg.getBoundingClientRect();
  return [(event.clientX - left - view.x) / view.scale, (event.clientY - top - view.y) / view.scale];
}

/** @param {number} x @param {number} y */
export function pan(x, y) {
  Object.assign(view, { x: view.x + x, y: view.y + y });
  isFitted = false;
  show();
}

/** @param {number} factor @param {{clientX: number, clientY: number}} [about] */
export function zoom(factor, about) {
  const { left, top, width, height } = svg.getBoundingClientRect();
  const [x, y] = pointOf(about ?? { clientX: left + width / 2, clientY: top + height / 2 });
  const before = view.scale;
  view.scale = Math.min(MOST, Math.max(LEAST, before * factor));
  pan(x * (before - view.scale), y * (before - view.scale));
}

function extent() {
  const points = state.sheet.boxes.flatMap(({ at, size }) => [at, [at[0] + size[0], at[1] + size[1]]]);
  points.push(...state.sheet.links.flatMap((link) => link.corners));
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
}

export function fitAll() {
  const { width, height } = svg.getBoundingClientRect();
  const { left, top, right, bottom } = extent();
  isFitted = true;
  if (state.sheet.boxes.length === 0) Object.assign(view, { x: MARGIN, y: MARGIN, scale: 1 });
  else {
    const room = [(width - MARGIN) / (right - left), (height - 1.6 * MARGIN) / (bottom - top)];
    view.scale = Math.max(LEAST, Math.min(MOST_TO_FIT, ...room));
    view.x = (width - (left + right) * view.scale) / 2;
    view.y = (height - 0.7 * MARGIN - (top + bottom) * view.scale) / 2;
  }
  show();
}

/** Fits the plant again if it has outgrown the window, and the user has not chosen a view. */
export function keepInView() {
  const { width, height } = svg.getBoundingClientRect();
  const { left, top, right, bottom } = extent();
  const isOut = Math.min(view.x + left * view.scale, view.y + top * view.scale) < 0
    || view.x + right * view.scale > width || view.y + bottom * view.scale > height;
  if (isFitted && isOut) fitAll();
}

/** Pans to an element that the keyboard has reached. @param {Element} element */
export function reveal(element) {
  const [own, all] = [element, svg].map((each) => each.getBoundingClientRect());
  if (own.right < all.left || own.left > all.right || own.bottom < all.top || own.top > all.bottom) {
    pan((all.left + all.right - own.left - own.right) / 2, (all.top + all.bottom - own.top - own.bottom) / 2);
  }
}

svg.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), event);
}, { passive: false });
window.addEventListener("resize", () => isFitted && fitAll());
new ResizeObserver(keepInView).observe(byId("board"));
byId("zoom-in").addEventListener("click", () => zoom(1.25));
byId("zoom-out").addEventListener("click", () => zoom(0.8));
byId("fit").addEventListener("click", fitAll);
