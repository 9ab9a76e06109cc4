import { inUnicode } from './unicode.js';

/**
 * Makes an element. Children that are strings become text, so nothing that a user typed is ever read as HTML.
 *
 * @template {string} Tag
 * @param {Tag} tag a tag with optional classes, as in "p.notice.bad"
 * @param {Record<string, unknown>} properties
 * @param {...unknown} children elements, text or lists of them; null, undefined, false and "" are left out
 * @returns {Made<Tag>}
 */
export function h(tag, properties = {}, ...children) {
  const [name, ...classes] = tag.split('.');
  const element = document.createElement(name);
  element.classList.add(...classes);
  fill(element, ...children);
  for (const [key, value] of Object.entries(properties)) {
    if (value === undefined) continue;
    if (key.startsWith('aria-') || key === 'role') element.setAttribute(key, String(value));
    // Through the style object, which the content security policy allows, unlike the attribute.
    else if (key === 'style') Object.assign(element.style, value);
    else Object.assign(element, { [key]: value });
  }
  return /** @type {Made<Tag>} */ (element);
}

/** @param {Element} element @param {...unknown} children */
export function fill(element, ...children) {
  const shown = children.flat(Infinity).filter((child) => child || child === 0);
  element.replaceChildren(...shown.map((child) => (child instanceof Node ? child : inUnicode(String(child)))));
}

/** @param {number} number @param {string} one @param {string} [many] */
export const count = (number, one, many = `${one}s`) => `${number.toLocaleString('en')} ${number === 1 ? one : many}`;

/** @param {string} time */
export function when(time) {
  const date = new Date(time);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : 'numeric';
  return date.toLocaleString(undefined, { year, month: 'short', day: 'numeric', hour: 'numeric', minute: '2-digit' });
}

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Calls `act` once there is a pause in the calls. @param {() => unknown} act */
export function afterAPause(act) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(act, 250);
  };
}

/** The day of a time where the reader is, as a date control has it. @param {string | number} time */
export function localDay(time) {
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60000).toISOString().slice(0, 10);
}

/** When such a day, or one after it, starts where the reader is. Other text stays as it is. @param {string} day */
export function startOf(day, daysLater = 0) {
  if (!/^\d{4}-\d\d-\d\d$/.test(day)) return day;
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + daysLater);
  return date.toISOString();
}

/** Offers a file to save. @param {Blob} content @param {string} name */
export function offer(content, name) {
  const href = URL.createObjectURL(content);
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
