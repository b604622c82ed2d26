// Requests to the server, each with the key of the page's address.

const key = new URLSearchParams(location.search).get("key") ?? "";

/** @param {string} path @param {Record<string, string | number>} [query] */
export function address(path, query = {}) {
  const parameters = new URLSearchParams({ key });
  for (const [name, value] of Object.entries(query)) parameters.set(name, String(value));
  return `/api/${path}?${parameters}`;
}

export const unreachable = "The workbench has stopped. All that it called saved is in the study's folder. Start taktfleet again to go on.";

/**
 * Gives the server's answer, or throws its message.
 * @template T
 * @param {string} method @param {string} url @param {object} [body] JSON, unless it is a form
 * @returns {Promise<T>}
 */
export async function request(method, url, body) {
  const response = await fetch(url, { method, body: body instanceof FormData ? body : body && JSON.stringify(body) }).catch(() => {
    throw new Error(unreachable);
  });
  if (response.ok) return response.json();
  const isJSON = response.headers.get("Content-Type")?.includes("json");
  throw new Error(isJSON ? (await response.json()).error : await response.text());
}
