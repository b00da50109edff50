// The concordance lines, with their sorting and paging.
import { byId, element, languageOf, number } from "./dom.js";
import { pageSize } from "./state.js";

const rows = byId("lines");
const sortButtons = document.querySelectorAll("[data-sort]");
let shown = [];
let page = 1;
let lastPage = 1;

export function setUpKwic(go) {
  const sortBy = (sort) => go({ sort, page: 1 });
  for (const n of [1, 2, 3]) {
    byId("sort").append(new Option(`word ${n} to the left`, `L${n}`), new Option(`word ${n} to the right`, `R${n}`));
  }
  byId("sort").addEventListener("change", (event) => sortBy(event.target.value));
  for (const button of sortButtons) button.addEventListener("click", () => sortBy(button.dataset.sort));

  const turn = async (step) => {
    if (page + step < 1 || page + step > lastPage) return;
    await go({ page: page + step });
    focusRow(rows.firstElementChild);
  };
  byId("previous").addEventListener("click", () => turn(-1));
  byId("next").addEventListener("click", () => turn(1));

  const read = (row) => {
    const { file, offset, match } = shown[[...rows.children].indexOf(row)];
    focusRow(row);
    go({ file, offset, length: [...match].length });
  };
  rows.addEventListener("click", (event) => {
    const row = event.target.closest(".line");
    // A drag that selects text also ends in a click.
    if (row && !(getSelection().containsNode(row, true) && String(getSelection()))) read(row);
  });
  rows.addEventListener("keydown", (event) => {
    const row = event.target;
    const action = {
      Enter: () => read(row),
      ArrowDown: () => focusRow(row.nextElementSibling),
      ArrowUp: () => focusRow(row.previousElementSibling),
      Home: () => focusRow(rows.firstElementChild),
      End: () => focusRow(rows.lastElementChild),
      ArrowLeft: () => turn(-1),
      ArrowRight: () => turn(1),
    }[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    action();
  });
}

// Only one row is a tab stop, so Tab passes the table in one step.
function focusRow(row) {
  if (!row) return;
  for (const other of rows.children) other.tabIndex = other === row ? 0 : -1;
  row.focus();
}

// Control codes become their signs, as in KWIC's text format.
const visible = (text) => text.replace(/[\0-\x1f]/g, (code) => String.fromCharCode(0x2400 + code.charCodeAt(0)));

function lineRow(line, index) {
  const cell = (className, content, more) => element("span", { role: "cell", className, ...more }, content);
  const source = [line.title || line.file, line.author].filter(Boolean).join(" / ");
  return element(
    "div",
    { role: "row", className: "line", tabIndex: index ? -1 : 0, lang: languageOf(line.left + line.match + line.right) },
    // The inner span overflows to the left, away from the match.
    cell("left", element("span", {}, visible(line.left))),
    cell("match", visible(line.match)),
    cell("right", visible(line.right)),
    cell("source", source, { title: source, lang: languageOf(source) }),
  );
}

// showLines shows one page; reach is how many lines the server lets pages cover.
export function showLines({ lines, start, total }, state, reach) {
  shown = lines;
  rows.replaceChildren(...lines.map(lineRow));

  const menu = byId("sort");
  if (![...menu.options].some((option) => option.value === state.sort)) menu.append(new Option(state.sort, state.sort));
  menu.value = state.sort;
  for (const button of sortButtons) button.parentElement.ariaSort = button.dataset.sort === state.sort ? "ascending" : null;

  page = state.page;
  lastPage = Math.min(Math.ceil(total / pageSize), Math.floor(reach / pageSize));
  byId("previous").disabled = page <= 1;
  byId("next").disabled = page >= lastPage;
  const beyond = page >= lastPage && start + lines.length < total ? ". For the rest, add a filter or download the CSV." : "";
  byId("position").textContent = `${number(start + 1)}–${number(start + lines.length)} of ${number(total)}${beyond}`;
}
