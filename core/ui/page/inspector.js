// The form of whatever is selected: a box, a stream, or the whole plant.
import { tell } from "./dialogs.js";
import { byId, dataOf, fill, focusOn, make } from "./dom.js";
import { bound, fieldRow, menu, notice } from "./fields.js";
import { get } from "./server.js";
import { boxNamed, change, on, select, state } from "./state.js";

const panel = byId("inspector");
// In milliseconds.
const [QUICK_RUN, A_PAINT] = [200, 30];
/** Whether the user has opened or closed a section. @type {Map<string, boolean>} */
const opened = new Map();
let latest = 0;
let shown = "";
/** The field that is to have the focus once the form is there. @type {string | null} */
let wanted = null;
// A form that is rebuilt between a press and its release would lose the click.
let isPressed = false;
/** @type {(() => void) | null} */
let postponed = null;

/** @param {string} key A field, or "" for the form itself. */
export function focusForm(key) {
  wanted = key;
}

/** @param {string} name @param {string} type */
function typeMenu(name, type) {
  const options = state.types.toSorted((a, b) => a.label.localeCompare(b.label));
  const control = menu(options.map((unit) => [unit.type, unit.label]), type);
  control.title = "Another type keeps the streams, and starts from its own defaults";
  return make("label", { className: "pair" }, "Type", bound(control, `type ${name}`, type, (to) => change("swap", { name, type: to })));
}

/** @param {Message} message @param {Section} part */
const belongs = ({ field }, part) => field.split(".")[0] === part.member || part.fields.some(({ name }) => name === field);

/** The messages about a box, or the whole plant, that no section shows.
 * @param {string} box @param {Form} form */
function notices(box, form) {
  const own = state.outcome.messages.filter((message) => message.box === box);
  return own.filter((message) => !form.sections.some((part) => belongs(message, part))).map((message) => notice(message));
}

/** @param {Section} part */
function section(part) {
  const key = `section ${shown} ${part.title}`;
  const own = state.outcome.messages.filter((message) => belongs(message, part));
  const loose = own.filter((message) => !part.fields.some((field) => field.name === message.field));
  const content = [loose.map((message) => notice(message)), part.member && typeMenu(part.member, part.type ?? ""), part.fields.map(fieldRow)];
  if (!part.title) return content;
  const open = own.length > 0 || part.fields.some((field) => field.name === wanted) || (opened.get(key) ?? part.isOpen);
  const summary = make("summary", {}, part.title);
  summary.dataset.key = key;
  const details = make("details", { open }, summary, content);
  details.addEventListener("toggle", () => opened.set(key, details.open));
  return details;
}

/** @param {string} title @param {(() => unknown)} remove */
function heading(title, remove) {
  const back = make("button", { className: "plain", onclick: () => select({}) }, "‹ Finance, money and product");
  return [back, make("div", { className: "heading" }, make("h2", {}, title), make("button", { onclick: remove }, "Delete"))];
}

/** @param {Box} box @param {Form} form */
function boxHeading({ name, label }, form) {
  const input = make("input", { spellcheck: false, autocomplete: "off" });
  return [
    heading(label, () => change("delete", { name })),
    make("p", { className: "note" }, form.about),
    notices(name, form),
    make("label", { className: "pair" }, "Name", bound(input, "name", name, (to) => change("rename", { name, to: to.trim() }))),
    typeMenu(name, form.type),
  ];
}

/** @param {Link} link @param {Form} form */
function streamView({ outlet, inlet }, form) {
  return [
    heading("Stream", () => change("disconnect", { inlet })),
    make("p", { className: "note" }, `From ${outlet} to ${inlet}. A unit that you add now goes into it.`),
    form.stream ? make("div", { innerHTML: form.stream }) : make("p", {}, "It has values once the plant has a result."),
  ];
}

/** Rebuilds the form, and keeps the focus and any text that is still being typed.
 * @param {Form} form @param {string} subject */
function render(form, subject) {
  const active = document.activeElement;
  const key = panel.contains(active) && subject === shown ? dataOf(active, "key") : "";
  const typing = key && (active instanceof HTMLInputElement || active instanceof HTMLTextAreaElement) ? active : null;
  const [scroll, caret] = [subject === shown ? panel.scrollTop : 0, typing?.selectionStart ?? 0];
  const end = typing?.selectionEnd ?? 0;
  if (typing) typing.dataset.isReplaced = "";
  shown = subject;
  const [box, link] = [boxNamed(state.selected.box ?? ""), state.selected.link];
  const top = link ? streamView(link, form) : box ? boxHeading(box, form) : [make("h2", {}, "The whole plant"), state.sheet.boxes.length > 0 && notices("", form)];
  fill(panel, top, form.sections.map(section));
  panel.scrollTop = scroll;
  const again = key ? focusOn(key) : null;
  if (typing && (again instanceof HTMLInputElement || again instanceof HTMLTextAreaElement)) {
    if (typing.value !== typing.dataset.sent) again.value = typing.value;
    if (again.value === typing.value) again.setSelectionRange(caret, end);
    else again.select();
  }
  again?.closest(".field")?.querySelector(".message")?.scrollIntoView({ block: "nearest" });
  if (wanted === null) return;
  const target = focusOn(wanted);
  if (target instanceof HTMLInputElement) target.select();
  if (target) target.scrollIntoView({ block: "center" });
  else {
    panel.focus();
    const about = [...panel.querySelectorAll(".message")].find((each) => wanted && each.textContent?.startsWith(wanted));
    about?.scrollIntoView({ block: "center" });
  }
  wanted = null;
}

/** @param {number} delay In milliseconds, if the same form is on show already. */
async function refresh(delay) {
  const request = ++latest;
  const { box = "", link } = state.selected;
  const subject = String(new URLSearchParams({ box, outlet: link?.outlet ?? "" }));
  panel.ariaBusy = "true";
  if (delay && subject === shown) await new Promise((resolve) => { setTimeout(resolve, delay); });
  if (request !== latest) return;
  /** @type {Form} */ const form = await get(`form?${subject}`);
  postponed = () => {
    postponed = null;
    if (request !== latest) return;
    render(form, subject);
    panel.ariaBusy = "false";
  };
  if (!isPressed) postponed();
}

panel.addEventListener("pointerdown", (event) => { isPressed = !(event.target instanceof HTMLSelectElement); });
window.addEventListener("pointerup", () => setTimeout(() => { isPressed = false; postponed?.(); }));
panel.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  const { box, link } = state.selected;
  const { target } = event;
  if (target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) target.value = target.dataset.sent ?? "";
  if (!focusOn(box ? `box ${box}` : `link ${link?.inlet}`)) byId("sheet").focus();
});
// What is still being typed goes to the server before a reload.
window.addEventListener("beforeunload", () => document.activeElement?.dispatchEvent(new Event("change")));
// A quick run needs the form built only once, and its costs are painted first.
on(["sheet"], () => void refresh(QUICK_RUN).catch(tell));
on(["outcome"], () => void refresh(A_PAINT).catch(tell));
on(["selected"], () => void refresh(0).catch(tell));
