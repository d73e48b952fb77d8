// Talks to the server. The token is in this module's own address.

export class Refusal extends Error {
  /** @param {string} message @param {number} status */
  constructor(message, status) {
    super(message.charAt(0).toUpperCase() + message.slice(1));
    this.isConflict = status === 409;
  }
}

/** @param {string} route */
export const address = (route) => new URL(`../${route}`, import.meta.url).href;

/** @param {string} route @param {RequestInit} [options] */
export async function call(route, options) {
  const response = await fetch(address(route), options).catch(() => {
    throw new Refusal("The server does not answer. Start flowcost ui again.", 0);
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({ error: response.statusText }));
  throw new Refusal(body.error, response.status);
}

/** @param {string} route @returns {Promise<any>} */
export const get = async (route) => (await call(route)).json();

/** @param {string} route @param {object} body @returns {Promise<any>} */
export async function post(route, body) {
  const headers = { "Content-Type": "application/json" };
  // With keepalive, an edit that is sent as the page closes still arrives.
  const options = { method: "POST", headers, body: JSON.stringify(body), keepalive: true };
  return (await call(route, options)).json();
}
