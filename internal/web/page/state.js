// The address holds all that the page shows, so links and Back need nothing else.

export const pageSize = 50;

const natural = (text) => (/^\d{1,15}$/.test(text) ? Number(text) : 0);

export function readState() {
  const given = new URLSearchParams(location.search);
  const text = (name) => given.get(name) ?? "";
  return {
    q: text("q"),
    fold: text("fold"),
    where: given.getAll("where").filter(Boolean),
    sort: text("sort"),
    by: text("by"),
    page: natural(text("page")) || 1,
    // The passage that is open: its file, and the place and characters of the hit.
    file: text("file"),
    offset: natural(text("offset")),
    length: natural(text("length")),
  };
}

function encode(values) {
  const parameters = new URLSearchParams();
  for (const [name, value] of Object.entries(values)) {
    for (const one of [value].flat()) if (one) parameters.append(name, one);
  }
  return parameters;
}

export function addressOf(state) {
  const passage = state.file ? {} : { offset: 0, length: 0 };
  const query = String(encode({ ...state, ...passage, page: state.page > 1 && state.page }));
  return location.pathname + (query && `?${query}`);
}

// searchOf gives the API's parameters for all the lines of a state.
export const searchOf = ({ q, fold, where, sort }, more) => encode({ q, fold, where, sort, width: 40, ...more });
