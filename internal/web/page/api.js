// Requests to the server. Addresses are relative, so a proxy may add a prefix.

export const address = (route, parameters = {}) => `api/v1/${route}?${new URLSearchParams(parameters)}`;

// request throws an Error with the fields of the server's refusal.
export async function request(url, options) {
  let response;
  try {
    response = await fetch(url, options);
  } catch (error) {
    throw error.name === "AbortError" ? error : new Error("The server cannot be reached.");
  }
  if (response.ok) return response;
  const body = await response.json().catch(() => null);
  throw Object.assign(new Error(`The server answered with status ${response.status}.`), body?.error);
}

export async function get(route, parameters, signal) {
  return (await request(address(route, parameters), { signal })).json();
}

export function unlock(passnumber) {
  return request("api/v1/unlock", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ passnumber }),
  });
}
