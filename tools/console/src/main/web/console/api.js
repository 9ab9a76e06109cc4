// The key stays in this tab and travels only in a header. With no cookie, another site has nothing to ride on.
const STORED = 'sluice.key';

/**
 * The error forms of all four APIs.
 * @typedef {{detail?: string, error?: string, errors?: {faultstring?: string}, problems?: Lists['ImportResult']['problems']}} Refusal
 */

export class Refused extends Error {
  /** @param {number} status @param {Refusal} body */
  constructor(status, body) {
    const [fault] = /** @type {({details?: string} | null)[]} */ (Object.values(body));
    super(body.detail ?? body.error ?? body.errors?.faultstring ?? fault?.details ?? `The server answered with status ${status}.`);
    this.status = status;
    this.body = body;
  }
}

export const hasKey = () => sessionStorage.getItem(STORED) !== null;

/** @param {string} key */
export const useKey = (key) => sessionStorage.setItem(STORED, key);

export const forgetKey = () => sessionStorage.removeItem(STORED);

/** Builds a path, and escapes each value in it. @param {TemplateStringsArray} parts @param {...(string | number)} values */
export const path = (parts, ...values) => String.raw(parts, ...values.map(encodeURIComponent));

/**
 * Calls one of Sluice's own routes. Each of the `values` goes into the path if that names it, and else into the query.
 *
 * @template {Method} M
 * @template {Route<M>} P
 * @param {M} method @param {P} route @param {ValuesOf<M, P>} values @param {BodyOf<M, P>} [body]
 * @returns {Promise<Answer<ResultOf<M, P>>>}
 */
export const send = (method, route, values, body) => call(method.toUpperCase(), urlOf(String(route), /** @type {object} */ (values)), body);

/**
 * @template {Route<'get'>} P
 * @param {P} route @param {ValuesOf<'get', P>} values
 * @returns {Promise<ResultOf<'get', P>>}
 */
export const get = async (route, values) => (await send('get', route, values)).body;

/**
 * Calls a vendor's route, whose answer the caller knows. XML comes back as the text of each of the root's children.
 *
 * @template [Body=unknown]
 * @param {string} method @param {string} url @param {unknown} [body]
 * @returns {Promise<Answer<Body>>}
 */
export async function call(method, url, body) {
  const headers = { ...authorization(), Accept: 'application/json', 'Content-Type': 'application/json' };
  // Without credentials, a 401 does not open the browser's own password dialog.
  const response = await fetch(url, { method, headers, body: JSON.stringify(body), credentials: 'omit' }).catch(() => {
    throw unreachable();
  });
  return answer(response.status, response.headers, await response.text());
}

/**
 * Calls a TorneAPI verb, whose result may be in an envelope.
 *
 * @template [Body=unknown]
 * @param {string} verb @param {object} parameters
 * @returns {Promise<Answer<Body>>}
 */
export async function torne(verb, parameters) {
  /** @type {Answer<{response?: Record<string, Body>} & Record<string, Body>>} */
  const done = await call('POST', `/3.0/spamassassin/${verb}`, parameters);
  return { ...done, body: (done.body.response ?? done.body)[`${verb}Response`] };
}

/**
 * @template {'/api/v1/lists/{scope}/import' | '/api/v1/directory/import'} P
 * @param {P} route @param {ValuesOf<'post', P>} values @param {Blob} file @param {(part: number) => void} [progress]
 * @returns {Promise<Answer<Lists['ImportResult']>>}
 */
export async function upload(route, values, file, progress) {
  const sending = new XMLHttpRequest();
  await new Promise((resolve, reject) => {
    sending.open('POST', urlOf(route, /** @type {object} */ (values)));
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
  return answer(sending.status, headers, sending.responseText);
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
  const type = headers.get('Content-Type') ?? '';
  const body = text && type.includes('json') ? JSON.parse(text) : text && type.includes('xml') ? leaves(text) : text;
  if (status >= 400) throw new Refused(status, typeof body === 'object' ? body : {});
  return { body, headers, change: headers.get('X-Sluice-Change') };
}

/** @param {string} xml */
function leaves(xml) {
  const root = new DOMParser().parseFromString(xml, 'application/xml').documentElement;
  return Object.fromEntries([...root.children].map((child) => [child.tagName, child.textContent]));
}
