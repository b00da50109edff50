// The bar chart of hits by work or by a metadata field.
import { byId, element, languageOf, number } from "./dom.js";

const mostBars = 15;

export function offerGroups(fields) {
  byId("by").replaceChildren(new Option("work", "file"), ...fields.map(({ name }) => new Option(name, name)));
}

// showChart calls narrow with the conditions that select a clicked bar.
export function showChart({ by, groups, group_count: count }, narrow) {
  byId("by").value = by;
  const largest = groups.slice(0, mostBars);
  const items = largest.map(({ value, label, hits }) => {
    const name = label || value || `(no ${by})`;
    const bar = element("span", { className: "bar" });
    // The policy forbids a style attribute, but not the style object.
    bar.style.width = `${(100 * hits) / largest[0].hits}%`;
    const button = element(
      "button",
      // A file's name is not metadata, so no filter selects it.
      { type: "button", title: name, disabled: by === "file", onclick: () => narrow(`${by}=${value}`) },
      element("span", { className: "name", lang: languageOf(name) }, name),
      element("span", { className: "count" }, number(hits)),
      bar,
    );
    return element("li", {}, button);
  });
  byId("bars").replaceChildren(...items);
  byId("chart-note").textContent = [
    count > largest.length ? `The largest ${largest.length} of ${number(count)}.` : "",
    by === "file" ? "" : "Choose a bar to see only its lines.",
  ].join(" ");
}
