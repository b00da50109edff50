// Ties the parts of the page to its address: every action changes the address, and render follows it.
import { address, get, request, unlock } from "./api.js";
import { offerGroups, showChart } from "./chart.js";
import { byId, copyOnClick, counted, element } from "./dom.js";
import { showError } from "./error.js";
import { fillForm, offerFields, setUpForm } from "./form.js";
import { setUpKwic, showLines } from "./kwic.js";
import { setUpReader, showPassage } from "./reader.js";
import { addressOf, pageSize, readState, searchOf } from "./state.js";

let corpus = null;
// The search that is shown or on its way.
let current = null;

function go(changes) {
  const next = addressOf({ ...readState(), file: "", ...changes });
  if (next !== addressOf(readState())) history.pushState({ reading: Boolean(changes.file) }, "", next);
  return render();
}

function closePassage() {
  // Going back leaves no second copy of the results in the history.
  if (history.state?.reading) return history.back();
  history.replaceState(null, "", addressOf({ ...readState(), file: "" }));
  render();
}

async function render() {
  if (!corpus) return;
  const state = readState();
  document.title = state.q ? `${state.q} – sigma` : "sigma concordance";
  showPassage(state);
  const key = addressOf({ ...state, file: "" });
  if (key === current?.key) return;
  forgetSearch();
  const { signal } = (current = { key, requests: new AbortController() }).requests;
  fillForm(state);
  if (!state.q) return showView("welcome", "");

  document.body.classList.add("busy");
  byId("status").textContent = "Searching…";
  try {
    await search(state, signal);
  } catch (error) {
    if (!signal.aborted) fail(error);
  }
}

// Dropping the request also stops the search on the server.
function forgetSearch() {
  current?.requests.abort();
  current = null;
}

async function search(state, signal) {
  const by = state.by || (corpus.fields.some(({ name }) => name === "author") ? "author" : "file");
  const result = await get("kwic", searchOf(state, { by, start: (state.page - 1) * pageSize, limit: pageSize }), signal);
  if (result.total === 0) return showView("no-hits", "No hits");
  if (result.lines.length === 0 && state.page > 1) {
    // A link can outlive its page when the corpus changes.
    history.replaceState(null, "", addressOf({ ...state, page: 1 }));
    return render();
  }
  showLines(result, state, corpus.limits.window);
  showChart(result, (condition) => go({ where: [...new Set([...state.where, condition])], by: "file", page: 1 }));
  byId("command").textContent = result.command;
  byId("csv").href = address("kwic.csv", searchOf(state));
  showView("results", `${counted(result.total, "hit")} in ${counted(result.files, "work")}`);
}

function showView(view, status) {
  for (const id of ["unlock", "welcome", "no-hits", "results", "error"]) byId(id).hidden = id !== view;
  byId("search").hidden = !corpus || view === "unlock";
  byId("status").textContent = status;
  document.body.classList.remove("busy");
}

function fail(error) {
  forgetSearch();
  if (error.code === "locked") {
    showView("unlock", "");
    byId("pass").focus();
  } else {
    showView("error", "");
    showError(error);
  }
}

// Following the link would save a refusal as a file, or fail without its reason.
async function download(event) {
  event.preventDefault();
  byId("error").hidden = true;
  document.body.classList.add("busy");
  try {
    const table = await (await request(byId("csv").href)).blob();
    const link = element("a", { href: URL.createObjectURL(table), download: "kwic.csv" });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  } catch (error) {
    if (error.code === "locked") fail(error);
    else showError(error);
  } finally {
    document.body.classList.remove("busy");
  }
}

async function sendPassNumber(event) {
  event.preventDefault();
  byId("pass-error").textContent = "";
  try {
    await unlock(byId("pass").value);
  } catch (error) {
    byId("pass-error").textContent = error.message;
    byId("pass").select();
    return;
  }
  byId("pass").value = "";
  start();
}

async function start() {
  try {
    corpus = await get("corpus");
  } catch (error) {
    return fail(error);
  }
  const size = corpus.bytes < 1e6 ? `${Math.ceil(corpus.bytes / 1e3)} kB` : `${(corpus.bytes / 1e6).toFixed(1)} MB`;
  byId("corpus").textContent = `${corpus.patterns.join(" ")} · ${counted(corpus.files, "work")} · ${size}`;
  offerFields(corpus.fields);
  offerGroups(corpus.fields);
  showView("", "");
  if (!readState().q) byId("query").focus();
  render();
}

setUpForm((entered) => {
  // The same search may find more by now.
  forgetSearch();
  go({ ...entered, page: 1 });
});
setUpKwic(go);
setUpReader(closePassage);
byId("by").addEventListener("change", (event) => go({ by: event.target.value }));
byId("csv").addEventListener("click", download);
byId("unlock").addEventListener("submit", sendPassNumber);
copyOnClick(byId("copy-link"), () => location.href);
copyOnClick(byId("copy-command"), () => byId("command").textContent);
addEventListener("popstate", render);
start();
