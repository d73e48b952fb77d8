// Sets up a sweep, a tornado or a Monte Carlo study, follows its progress and shows its page.
import { tell } from "./dialogs.js";
import { byId, dataOf, fill, make } from "./dom.js";
import { address, get, post } from "./server.js";
import { settled } from "./state.js";

const kind = byId("kind", HTMLSelectElement);
const output = byId("output", HTMLSelectElement);
const plot = byId("plot", HTMLIFrameElement);
const POLL_MILLISECONDS = 150;
/** @type {Choices} */
let choices = { inputs: [], outputs: [], uncertain: [] };
let latest = 0;

function row() {
  const name = make("input", { placeholder: "Type to find an input", ariaLabel: "Input to vary", autocomplete: "off" });
  const values = make("input", { placeholder: kind.value === "sweep" ? "Its values" : "Its distribution" });
  values.ariaLabel = values.placeholder;
  name.setAttribute("list", "inputs");
  name.addEventListener("input", () => {
    const found = choices.inputs.find((input) => input.name === name.value);
    if (!found) return;
    values.value = kind.value === "sweep" ? found.span : found.distribution;
    if (byId("varied").lastElementChild?.contains(name)) byId("varied").append(row());
  });
  return make("div", {}, name, values);
}

function setUp() {
  const own = choices.uncertain.length > 0 ? ` The flowsheet itself varies ${choices.uncertain.join(", ")}.` : "";
  /** @type {Record<string, string>} */
  const hints = {
    sweep: "Values are a list like 1, 2, 5 $/MMBtu, or a range like 1..3:5 $/MMBtu (5 points). Two inputs make a grid.",
    tornado: `Clear the percentage to move each uncertain input over its distribution.${own}`,
    sample: `Distributions are uniform(LOW, HIGH), triangular(LOW, MODE, HIGH), normal(MEAN, SD) or lognormal(MEAN, SD), then a unit.${own}`,
  };
  byId("study-hint").textContent = hints[kind.value];
  for (const label of byId("study-form").querySelectorAll("label")) label.hidden = ![kind.value, ""].includes(dataOf(label, "for"));
  fill(byId("varied"), row());
}

/** Shows a study's state until it ends. @param {Promise<StudyState>} answer */
async function follow(answer) {
  const request = ++latest;
  const { state, done, total, message } = await answer;
  if (request !== latest) return;
  const bar = byId("progress", HTMLProgressElement);
  const counted = done < total ? `${done.toLocaleString("en")} of ${total.toLocaleString("en")} cases` : total ? "Drawing" : "Starting";
  bar.hidden = byId("cancel").hidden = state !== "running";
  if (total) bar.value = done / total;
  else bar.removeAttribute("value");
  const words = { none: "", running: counted, done: "Done.", failed: message, cancelled: "Cancelled." };
  Object.assign(byId("study-state"), { textContent: words[state], className: state === "failed" ? "message error" : "" });
  Object.assign(byId("study-file"), { hidden: state !== "done", href: address("study.html") });
  if (state !== "running") plot.contentWindow?.location.replace(state === "done" ? address("study.html") : "about:blank");
  else setTimeout(() => request === latest && follow(get("study")).catch(tell), POLL_MILLISECONDS);
}

async function open() {
  await settled();
  choices = await get("choices");
  const chosen = output.value;
  fill(byId("inputs"), choices.inputs.map(({ name, label }) => make("option", { value: name }, label)));
  fill(output, choices.outputs.map(({ name, label }) => make("option", { value: name, selected: name === chosen }, label)));
  if (!byId("varied").querySelector("input")?.value) setUp();
  byId("study-dialog", HTMLDialogElement).showModal();
  await follow(get("study"));
}

byId("study-form").addEventListener("submit", (event) => {
  event.preventDefault();
  const rows = [...byId("varied").children].map((each) => [...each.querySelectorAll("input")].map((input) => input.value.trim()));
  const started = post("study", {
    kind: kind.value,
    output: output.value,
    vary: Object.fromEntries(rows.filter(([name]) => name)),
    change: byId("change", HTMLInputElement).value.trim(),
    samples: Math.round(Number(byId("samples", HTMLInputElement).value)),
  });
  void follow(started.catch((error) => ({ state: "failed", message: error.message })));
});
kind.addEventListener("change", setUp);
byId("cancel").addEventListener("click", () => follow(post("study/cancel", {})).catch(tell));
byId("study").addEventListener("click", () => open().catch(tell));
plot.addEventListener("load", () => {
  const figure = plot.contentDocument?.querySelector("figure");
  if (figure) plot.contentWindow?.scrollTo(0, figure.offsetTop - 20);
});
