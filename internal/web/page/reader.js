// The dialog that shows a hit in its work, and reads on in both directions.
import { get } from "./api.js";
import { byId, element, languageOf } from "./dom.js";

const dialog = byId("reader");
const sheet = byId("sheet");
const passage = byId("passage");
// The open passage: its file, the bytes shown, and the means to drop its requests.
let open = null;

export function setUpReader(onClose) {
  byId("close").addEventListener("click", () => dialog.close());
  // Only the backdrop is the dialog itself. A click there could be the end of a selection.
  dialog.addEventListener("pointerdown", (event) => event.target === dialog && dialog.close());
  dialog.addEventListener("close", () => open && !dialog.open && onClose());
  byId("earlier").addEventListener("click", () => load({ to: open.start }, prepend));
  byId("later").addEventListener("click", () => load({ from: open.end }, append));
  byId("direction").addEventListener("click", () => {
    byId("direction").ariaPressed = sheet.classList.toggle("vertical");
    centreHit();
  });
  // Vertical text runs leftwards, where a plain mouse wheel cannot go.
  sheet.addEventListener("wheel", (event) => {
    if (sheet.classList.contains("vertical") && !event.ctrlKey) sheet.scrollBy(-event.deltaY, 0);
  }, { passive: true });
}

// showPassage opens the passage of a state, or closes the dialog if it has none.
export async function showPassage({ file, offset, length }) {
  open?.requests.abort();
  open = file ? { file, requests: new AbortController() } : null;
  if (!open) return dialog.close();
  for (const id of ["reader-title", "reader-author", "passage"]) byId(id).replaceChildren();
  byId("earlier").hidden = byId("later").hidden = true;
  byId("reader-status").textContent = "Loading…";
  if (!dialog.open) dialog.showModal();
  await load({ offset }, (part) => begin(part, length));
  centreHit();
}

async function load(place, insert) {
  const mine = open;
  if (mine.loading) return;
  mine.loading = true;
  try {
    const part = await get("passage", { file: mine.file, ...place }, mine.requests.signal);
    mine.start = Math.min(mine.start ?? part.start, part.start);
    mine.end = Math.max(mine.end ?? part.end, part.end);
    byId("reader-status").textContent = "";
    byId("earlier").hidden = mine.start === 0;
    byId("later").hidden = mine.end >= part.bytes;
    insert(part);
    sheet.focus();
  } catch (error) {
    if (mine === open) byId("reader-status").textContent = error.message;
  } finally {
    mine.loading = false;
  }
}

function begin({ file, meta, before, text }, length) {
  for (const [id, words] of [["reader-title", meta.title || file], ["reader-author", meta.author ?? ""]]) {
    Object.assign(byId(id), { textContent: words, lang: languageOf(words) });
  }
  const characters = [...text];
  passage.lang = languageOf(before + text);
  passage.append(before, element("mark", {}, characters.splice(0, length).join("")), characters.join(""));
}

function append({ text }) {
  passage.append(text);
}

// prepend keeps the place of the text being read, in either direction of writing.
function prepend({ text }) {
  const { scrollWidth, scrollHeight } = sheet;
  passage.prepend(text);
  sheet.scrollBy(scrollWidth - sheet.scrollWidth, sheet.scrollHeight - scrollHeight);
}

function centreHit() {
  passage.querySelector("mark")?.scrollIntoView({ block: "center", inline: "nearest" });
}
