// Opens the report's own explorer for any number that is clicked.
import { byId } from "./dom.js";
import { address } from "./server.js";
import { on, state } from "./state.js";

const frame = byId("explorer", HTMLIFrameElement);
let version = -1;
/** @type {HTMLElement | null} */
let opener = null;

/** @param {string} hash */
function open(hash) {
  version = state.outcome.version;
  frame.hidden = false;
  frame.contentWindow?.location.replace(address(`explorer?version=${version}${hash}`));
  frame.focus();
}

function close() {
  frame.hidden = true;
}

frame.addEventListener("load", () => {
  const panel = frame.contentDocument?.getElementById("panel");
  if (!panel || panel.hidden) return close();
  frame.contentDocument?.querySelector("main")?.remove();
  new MutationObserver(() => {
    if (!panel.hidden) return;
    close();
    opener?.focus();
  }).observe(panel, { attributeFilter: ["hidden"] });
});
document.addEventListener("click", (event) => {
  const link = event.target instanceof Element && event.target.closest('a[href^="#/"]');
  if (!(link instanceof HTMLAnchorElement)) return;
  event.preventDefault();
  opener = link;
  open(link.hash);
});
on(["selected"], close);
on(["outcome"], () => {
  if (frame.hidden || version === state.outcome.version) return;
  if (state.outcome.cards === null) close();
  else open(frame.contentWindow?.location.hash ?? "");
});
