// Shows a refusal, with its caret under the character at fault.
import { byId, element } from "./dom.js";

const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

// The server places the caret for a terminal, where a wide character takes two columns.
const columns = (character) => (/[\p{Mn}\p{Me}]/u.test(character) ? 0 : wide.test(character) ? 2 : 1);

function markColumn(text, column) {
  const characters = [...text];
  let at = 0;
  for (let used = 0; at < characters.length && (used < column || columns(characters[at]) === 0); at++) {
    used += columns(characters[at]);
  }
  return [characters.slice(0, at).join(""), element("mark", {}, characters[at] ?? "\u00a0"), characters.slice(at + 1).join("")];
}

export function showError({ message }) {
  const [, cause, text, indent] = message.match(/^([^]*)\n {2}([^\n]*)\n {2}( *)\^$/) ?? [];
  byId("error-message").textContent = cause ?? message;
  byId("error-place").replaceChildren(...(cause === undefined ? [] : markColumn(text, indent.length)));
  byId("error").hidden = false;
}
