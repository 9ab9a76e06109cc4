// The key stays in this tab and travels only in a header. With no cookie, another site has nothing to ride on.
const STORED = 'sluice.key';

/** @typedef {{detail?: string, problems?: {line?: number, message: string}[]}} Refusal */

export class Refused extends Error {
  /** @param {number} status @param {Refusal} body */
  constructor(status, body) {
    super(body.detail ?? `The server answered with status ${status}.`);
    this.status = status;
    this.body = body;
  }
}

export const hasKey = () => sessionStorage.getItem(STORED) !== null;
/** @param {string} key */
export const useKey = (key) => sessionStorage.setItem(STORED, key);
export const forgetKey = () => sessionStorage.removeItem(STORED);

/** The names of the accounts and groups that answers have mentioned, by scope. @type {Map<string, string>} */
export const names = new Map();

/**
 * Calls one of Sluice's own routes. Each of the `values` goes into the path if that names it, and else into the query.
 *
 * @template {Method} M
 * @template {Route<M>} P
 * @param {M} method @param {P} route @param {ValuesOf<M, P>} values @param {BodyOf<M, P>} [body]
 * @param {string | null} [ifMatch] the tag of what the person saw, so that a later change by someone else is not overwritten
 * @returns {Promise<Answer<ResultOf<M, P>>>}
 */
export async function send(method, route, values, body, ifMatch) {
  const response = await request(method.toUpperCase(), urlOf(String(route), /** @type {object} */ (values)), body, ifMatch);
  const text = await response.text();
  if (response.ok) await learnNames(text);
  return answer(response.status, response.headers, text);
}

/**
 * @template {Route<'get'>} P
 * @param {P} route @param {ValuesOf<'get', P>} values
 * @returns {Promise<ResultOf<'get', P>>}
 */
export const get = async (route, values) => (await send('get', route, values)).body;

/**
 * Gives an answer that is a file.
 *
 * @template {Route<'get'>} P
 * @param {P} route @param {ValuesOf<'get', P>} values
 */
export async function download(route, values) {
  const response = await request('GET', urlOf(String(route), /** @type {object} */ (values)));
  if (!response.ok) answer(response.status, response.headers, await response.text());
  return response.blob();
}

/**
 * Sends a file as the body.
 *
 * @template {Route<'post'>} P
 * @param {P} route @param {ValuesOf<'post', P>} values @param {Blob} file @param {(part: number) => void} [progress]
 * @returns {Promise<Answer<ResultOf<'post', P>>>}
 */
export async function upload(route, values, file, progress) {
  const sending = new XMLHttpRequest();
  await new Promise((resolve, reject) => {
    sending.open('POST', urlOf(String(route), /** @type {object} */ (values)));
    Object.entries(authorization()).forEach(([name, value]) => sending.setRequestHeader(name, value));
    sending.upload.onprogress = (event) => progress?.(event.loaded / event.total);
    sending.onload = resolve;
    sending.onerror = () => reject(unreachable());
    sending.send(file);
  });
  const headers = new Headers();
  for (const name of ['Content-Type', 'X-Sluice-Change']) {
    const value = sending.getResponseHeader(name);
    if (value) headers.set(name, value);
  }
  await learnNames(sending.responseText);
  return answer(sending.status, headers, sending.responseText);
}

/** @param {string} method @param {string} url @param {unknown} [body] @param {string | null} [ifMatch] */
function request(method, url, body, ifMatch) {
  const headers = { ...authorization(), 'Content-Type': 'application/json', ...(ifMatch && { 'If-Match': ifMatch }) };
  // Without credentials, a 401 does not open the browser's own password dialog.
  return fetch(url, { method, headers, body: JSON.stringify(body), credentials: 'omit', cache: 'no-store' }).catch(() => {
    throw unreachable();
  });
}

/** The API spells accounts and groups by id. One beyond the key's reach stays nameless. @param {string} json */
async function learnNames(json) {
  for (const [, scope, name] of json.matchAll(/"scope":"((?:account|group):\d+)","name":("(?:[^"\\]|\\.)*")/g)) names.set(scope, JSON.parse(name));
  const unknown = new Set([...json.matchAll(/"(?:scope|from)":"((?:account|group):\d+)"/g)].map(([, scope]) => scope).filter((scope) => !names.has(scope)));
  await Promise.all([...unknown].map(async (scope) => {
    const response = await request('GET', `/api/v1/directory/scopes/${scope}`).catch(() => undefined);
    names.set(scope, response?.ok ? (await response.json()).name : '');
  }));
}

/** @param {string} route @param {object} values */
function urlOf(route, values) {
  let url = route;
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(values)) {
    if (route.includes(`{${name}}`)) url = url.replace(`{${name}}`, () => encodeURIComponent(value));
    else if (value !== undefined && value !== '') query.set(name, value);
  }
  return query.size > 0 ? `${url}?${query}` : url;
}

/** @returns {Record<string, string>} */
const authorization = () => (hasKey() ? { Authorization: `Bearer ${sessionStorage.getItem(STORED)}` } : {});

const unreachable = () => new Error('Sluice cannot be reached. Check your connection, and try again.');

/** @template Body @param {number} status @param {Headers} headers @param {string} text @returns {Answer<Body>} */
function answer(status, headers, text) {
  const body = text && headers.get('Content-Type')?.includes('json') ? JSON.parse(text) : {};
  if (status >= 400) throw new Refused(status, body);
  return { body, tag: headers.get('ETag'), change: headers.get('X-Sluice-Change') };
}
