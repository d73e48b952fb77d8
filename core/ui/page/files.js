// Opens, saves and downloads.
import { ask, tell } from "./dialogs.js";
import { byId, fill, make, matches } from "./dom.js";
import { call, get } from "./server.js";
import { change, once, select, settled, state } from "./state.js";
import { fitAll } from "./viewport.js";

const dialog = byId("open-dialog", HTMLDialogElement);
const search = byId("plant-search", HTMLInputElement);
/** @type {{bundled: {name: string, title: string}[], files: string[]}} */
let plants = { bundled: [], files: [] };

/** @param {Record<string, string>} given @param {string} name @param {string} about */
function plant(given, name, about) {
  const onclick = async () => {
    dialog.close();
    if (!(await change("open", given))) return;
    select({});
    fitAll();
    once("outcome", fitAll);  // the costs take some of the room
  };
  return matches(search.value, `${name} ${about}`) && make("button", { onclick }, make("b", {}, name), make("span", {}, about));
}

function list() {
  const { bundled, files } = plants;
  fill(
    byId("plants"),
    plant({}, "Empty sheet", "Assemble a plant of your own"),
    files.length > 0 && make("h3", {}, "Your files"),
    files.map((file) => plant({ file }, file, "")),
    make("h3", {}, "Bundled plants"),
    bundled.map(({ name, title }) => plant({ bundled: name }, name, title)),
  );
}

export async function open() {
  plants = await get("plants");
  search.value = "";
  list();
  dialog.showModal();
}

/** @param {boolean} asNew */
export async function save(asNew) {
  document.activeElement?.dispatchEvent(new Event("change"));
  await settled();
  const { file, hasFile } = state.sheet;
  const name = asNew || !hasFile ? await ask("Save the flowsheet as", "Save", file) : file;
  if (!name) return;
  if (await change("save", { file: /\.\w+$/.test(name) ? name : `${name}.toml` })) tell(`Saved ${state.sheet.file}`);
}

/** @param {string} ending */
export async function download(ending) {
  await settled();
  tell("Writing the file…");
  const href = URL.createObjectURL(await (await call(`report.${ending}`)).blob());
  const stem = state.sheet.file.replace(/^.*\/|\.\w+$/g, "");
  make("a", { href, download: `${stem}.${ending}` }).click();
  tell(`Downloaded ${stem}.${ending}`);
}

search.addEventListener("input", list);
search.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  byId("plants").querySelector("button")?.click();
});
