// The key stays in this tab and travels only in a header. With no cookie, another site has nothing to ride on.
const STORED = 'sluice.key';

/** @typedef {{body: any, headers: Headers, change: string | null}} Answer */

export class Refused extends Error {
  /** @param {number} status @param {any} body any of the four APIs' error forms */
  constructor(status, body) {
    super(reason(body) ?? `The server answered with status ${status}.`);
    this.status = status;
    this.body = body;
  }
}

export const hasKey = () => sessionStorage.getItem(STORED) !== null;

/** @param {string} key */
export const useKey = (key) => sessionStorage.setItem(STORED, key);

export function signOut() {
  sessionStorage.removeItem(STORED);
  location.assign('/');
}

/** Builds a path, and escapes each value in it. @param {TemplateStringsArray} parts @param {...any} values */
export const path = (parts, ...values) => String.raw(parts, ...values.map(encodeURIComponent));

/** @param {string} method @param {string} url @param {object} [body] @returns {Promise<Answer>} */
export async function call(method, url, body) {
  const response = await request(method, url, body);
  return answer(response.status, response.headers, await response.text());
}

/** @param {string} url @returns {Promise<any>} */
export const get = async (url) => (await call('GET', url)).body;

/** Calls a TorneAPI verb, whose result may be in an envelope. @param {string} verb @param {object} parameters */
export async function torne(verb, parameters) {
  const done = await call('POST', `/3.0/spamassassin/${verb}`, parameters);
  return { ...done, body: (done.body.response ?? done.body)[`${verb}Response`] };
}

/** @param {string} url @param {Blob} file @param {(part: number) => void} progress @returns {Promise<Answer>} */
export async function upload(url, file, progress) {
  const sending = new XMLHttpRequest();
  await new Promise((resolve, reject) => {
    sending.open('POST', url);
    sending.setRequestHeader('Authorization', bearer());
    sending.upload.onprogress = (event) => progress(event.loaded / event.total);
    sending.onload = resolve;
    sending.onerror = () => reject(unreachable());
    sending.send(file);
  });
  const names = ['Content-Type', 'X-Sluice-Change'].filter((name) => sending.getResponseHeader(name));
  const headers = new Headers(names.map((name) => [name, sending.getResponseHeader(name) ?? '']));
  return answer(sending.status, headers, sending.responseText);
}

/** @param {string} method @param {string} url @param {object} [body] */
async function request(method, url, body) {
  const headers = { Authorization: bearer(), Accept: 'application/json', 'Content-Type': 'application/json' };
  try {
    // Without credentials, a 401 does not open the browser's own password dialog.
    return await fetch(url, { method, headers, body: body && JSON.stringify(body), credentials: 'omit' });
  } catch {
    throw unreachable();
  }
}

const bearer = () => `Bearer ${sessionStorage.getItem(STORED)}`;
const unreachable = () => new Error('Sluice cannot be reached. Check your connection, and try again.');

/** @param {number} status @param {Headers} headers @param {string} text @returns {Answer} */
function answer(status, headers, text) {
  const type = headers.get('Content-Type') ?? '';
  const body = type.includes('json') ? JSON.parse(text) : type.includes('xml') ? leaves(text) : text;
  if (status >= 400) throw new Refused(status, body);
  return { body, headers, change: headers.get('X-Sluice-Change') };
}

/** @param {string} xml @returns {Record<string, string | null>} the text of each of the root's children */
function leaves(xml) {
  const root = new DOMParser().parseFromString(xml, 'application/xml').documentElement;
  return Object.fromEntries([...root.children].map((child) => [child.tagName, child.textContent]));
}

/** @param {any} body @returns {string | undefined} */
function reason(body) {
  return body.detail ?? body.error ?? body.errors?.faultstring ?? Object.values(body)[0]?.details;
}
