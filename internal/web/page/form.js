// The search form: keyword, folding and metadata filters.
import { byId, element } from "./dom.js";

const form = byId("search");
const folds = [...form.querySelectorAll("#folds input")];
let fields = [];

export function setUpForm(onSearch) {
  // The Enter that confirms a conversion must not search. Safari ends the
  // composition before that key arrives, and only its code 229 tells.
  let converting = false;
  form.addEventListener("keydown", (event) => {
    converting = event.isComposing || event.keyCode === 229;
    if (converting) setTimeout(() => (converting = false));
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!converting) onSearch(readForm());
  });
  byId("folds").addEventListener("change", searchAgain);
  byId("add-filter").addEventListener("click", () => addFilter(fields[0].name, "~", "").focus());
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target.closest("input, select, dialog")) return;
    event.preventDefault();
    byId("query").focus();
    byId("query").select();
  });
}

function searchAgain() {
  if (byId("query").value) form.requestSubmit();
}

export function offerFields(offered) {
  fields = offered;
  byId("metadata").hidden = fields.length === 0;
  form.querySelectorAll("datalist").forEach((list) => list.remove());
  fields.forEach((field, i) => {
    form.append(element("datalist", { id: `values-${i}` }, ...field.values.map(({ value }) => element("option", { value }))));
  });
}

function readForm() {
  const where = [];
  for (const row of byId("filters").children) {
    const [field, operator, value] = [...row.children].map((control) => control.value);
    // "is" with no value asks for a missing field; other empty rows are unfinished.
    if (value || operator === "=" || operator === "!=") where.push(field + operator + value);
  }
  const fold = folds.filter((box) => box.checked).map((box) => box.value).join(",");
  return { q: byId("query").value, fold, where };
}

export function fillForm({ q, fold, where }) {
  byId("query").value = q;
  const kinds = fold.split(",");
  for (const box of folds) box.checked = kinds.includes(box.value) || kinds.includes("all");
  // Rebuilding rows that are already right would take the focus from them.
  if (JSON.stringify(readForm().where) === JSON.stringify(where)) return;
  byId("filters").replaceChildren();
  for (const condition of where) {
    const parts = condition.match(/^(.*?)(!=|<=|>=|[=~<>])(.*)$/s);
    if (parts) addFilter(...parts.slice(1));
  }
}

// addFilter adds a row, and returns its value box.
function addFilter(name, comparison, text) {
  const row = byId("filter").content.firstElementChild.cloneNode(true);
  const [field, operator, value, remove] = row.children;
  const names = new Set([...fields.map((known) => known.name), name]);
  field.append(...[...names].map((one) => new Option(one, one)));
  [field.value, operator.value, value.value] = [name, comparison, text];
  const suggest = () => value.setAttribute("list", `values-${field.selectedIndex}`);
  suggest();
  field.addEventListener("change", suggest);
  remove.addEventListener("click", () => {
    row.remove();
    byId("add-filter").focus();
    searchAgain();
  });
  byId("filters").append(row);
  return value;
}
