// Makes and finds elements. Text only ever enters the page as text.

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [kind]
 * @returns {T}
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!element || (kind && !(element instanceof kind))) throw new Error(`The page has no ${id}.`);
  return /** @type {T} */ (/** @type {Element} */ (element));
}

/** @param {Child} child @returns {(Node | string)[]} */
const flat = (child) => (Array.isArray(child) ? child.flatMap(flat) : child ? [child] : []);

/** @param {Element} element @param {Child[]} children */
export function fill(element, ...children) {
  element.replaceChildren(...flat(children));
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} name
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {Child[]} children
 * @returns {NoInfer<HTMLElementTagNameMap[K]>}
 */
export function make(name, properties = {}, ...children) {
  const element = document.createElement(name);
  fill(element, children);
  return Object.assign(element, properties);
}

/** @param {string} name @param {Record<string, string | number>} attributes @param {Child[]} children */
export function draw(name, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  fill(element, children);
  return element;
}

/** The `data-` entry of the nearest element that has it.
 * @param {EventTarget | null} target @param {string} key */
export function dataOf(target, key) {
  const holder = target instanceof Element ? target.closest(`[data-${key}]`) : null;
  return holder?.getAttribute(`data-${key}`) ?? "";
}

/** Gives the focus to the element with a `data-key`, and returns that element.
 * @param {string} key */
export function focusOn(key) {
  const found = document.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (!(found instanceof HTMLElement || found instanceof SVGElement)) return null;
  found.focus({ preventScroll: true });
  return found;
}

/** Whether a text holds every word of a search. @param {string} search @param {string} text */
export function matches(search, text) {
  const folded = text.toLowerCase().replaceAll("_", " ");
  return search.toLowerCase().split(/[\s_]+/).every((word) => folded.includes(word));
}

/** Follows a pressed pointer until it is let go. A press that hardly moves is a click.
 * @param {PointerEvent} start
 * @param {(event: PointerEvent) => void} move
 * @param {(event: PointerEvent, moved: boolean) => void} end */
export function drag(start, move, end) {
  const stop = new AbortController();
  const options = { signal: stop.signal };
  let moved = false;
  window.addEventListener("pointermove", (event) => {
    moved ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > 4;
    if (moved) move(event);
  }, options);
  window.addEventListener("pointerup", (event) => { stop.abort(); end(event, moved); }, options);
  window.addEventListener("pointercancel", () => { stop.abort(); end(start, moved); }, options);
}
