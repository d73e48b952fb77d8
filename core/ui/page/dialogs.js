// Questions and notices.
import { byId } from "./dom.js";

const NOTICE_SECONDS = 3;
const ERROR_SECONDS = 12;
let timer = 0;

/** @param {unknown} notice A text, or an error. */
export function tell(notice) {
  const toast = byId("toast");
  const isError = notice instanceof Error;
  toast.textContent = isError ? notice.message : String(notice);
  toast.className = isError ? "error" : "";
  toast.hidden = false;
  clearTimeout(timer);
  timer = setTimeout(() => { toast.hidden = true; }, 1000 * (isError ? ERROR_SECONDS : NOTICE_SECONDS));
}

/** Asks a question, for a text if `suggested` is given. Cancelling gives null.
 * @param {string} question @param {string} verb @param {string} [suggested]
 * @returns {Promise<string | null>} */
export function ask(question, verb, suggested) {
  const dialog = byId("question", HTMLDialogElement);
  const answer = byId("answer", HTMLInputElement);
  byId("question-text").textContent = question;
  byId("yes").textContent = verb;
  Object.assign(answer, { hidden: suggested === undefined, value: suggested ?? "" });
  dialog.returnValue = "";
  dialog.showModal();
  if (answer.hidden) byId("no").focus();
  else answer.select();
  return new Promise((resolve) => {
    const close = () => resolve(dialog.returnValue ? answer.value.trim() : null);
    dialog.addEventListener("close", close, { once: true });
  });
}

byId("toast").addEventListener("click", () => { byId("toast").hidden = true; });
