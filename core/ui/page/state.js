// What the page last heard from the server, and the one way in which it asks for a change.
import { ask, tell } from "./dialogs.js";
import { get, post, Refusal } from "./server.js";

export const state = {
  /** @type {Sheet} */ sheet: await get("sheet"),
  /** @type {Outcome} */ outcome: { version: -1, messages: [], cards: null, tables: null },
  /** @type {Selected} */ selected: {},
  /** @type {UnitType[]} */ types: await get("palette"),
};

/** @typedef {"sheet" | "outcome" | "selected"} Topic */
const events = new EventTarget();
// Changes go one at a time, in the order in which they were asked for.
let queue = Promise.resolve();
let waiting = 0;
let isCosting = false;
let selections = 0;

/** @param {Topic[]} topics @param {() => void} listener */
export function on(topics, listener) {
  for (const topic of topics) events.addEventListener(topic, listener);
}

/** @param {Topic} topic @param {() => void} listener */
export const once = (topic, listener) => events.addEventListener(topic, listener, { once: true });

/** @param {Topic} topic */
export const announce = (topic) => events.dispatchEvent(new Event(topic));

/** @param {Selected} selected */
export function select(selected) {
  state.selected = selected;
  selections += 1;
  announce("selected");
}

function showWork() {
  document.body.ariaBusy = String(waiting > 0 || state.outcome.version < state.sheet.version);
}

/** Fetches the costs until they are those of the latest sheet. An older answer is dropped. */
export async function cost() {
  if (isCosting) return;
  isCosting = true;
  try {
    /** @type {Outcome} */ const outcome = await get("outcome");
    isCosting = false;
    if (outcome.version > state.sheet.version && !waiting) take(await get("sheet"));
    if (outcome.version < state.sheet.version) return void cost();
    if (outcome.version >= state.outcome.version) state.outcome = outcome;
    announce("outcome");
  } catch (error) {
    isCosting = false;
    tell(error);
  }
  showWork();
}

/** @param {Sheet} sheet */
function take(sheet) {
  const { box, link } = state.selected;
  state.sheet = sheet;
  state.selected = {
    box: sheet.subject || sheet.boxes.find((each) => each.name === box)?.name,
    link: sheet.subject ? undefined : sheet.links.find((each) => each.inlet === link?.inlet),
  };
  announce("sheet");
}

/** @param {{action: string, given: object, at?: Point, chosen: number, force?: boolean}} request
 * @returns {Promise<boolean>} */
async function send(request) {
  try {
    const sheet = await post("change", request);
    // The new box is selected, unless the user has chosen something else meanwhile.
    take({ ...sheet, subject: request.chosen === selections ? sheet.subject : "" });
    void cost();
    return true;
  } catch (error) {
    if (error instanceof Refusal && error.isConflict) {
      const verb = request.action === "save" ? "Replace" : "Discard";
      return (await ask(error.message, verb)) !== null && send({ ...request, force: true });
    }
    tell(error);
    announce("sheet");
    return false;
  }
}

/** Asks for a change, and says whether it was made.
 * @param {string} action @param {Record<string, string>} given @param {Point} [at] */
export function change(action, given = {}, at) {
  waiting += 1;
  showWork();
  const request = { action, given, at, chosen: selections };
  const done = queue.then(() => send(request));
  queue = done.then(() => {
    waiting -= 1;
    return showWork();
  });
  return done;
}

/** Waits for the changes that have been asked for. */
export const settled = () => queue;

/** @param {string} name */
export const boxNamed = (name) => state.sheet.boxes.find((box) => box.name === name);

/** @param {Port["side"]} side @param {string} name */
export function portNamed(side, name) {
  const ports = boxNamed(name.split(".")[0])?.ports;
  return ports?.find((port) => port.side === side && port.name === name);
}

/** Whether the server has said that two ports may be joined. @param {Port} a @param {Port} b */
export const fit = (a, b) => a.side !== b.side && state.sheet.fits[a.kind][b.kind];
