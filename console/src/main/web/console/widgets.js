import { Refused, signOut } from './api.js';
import { fill, h } from './dom.js';

/** @param {string} title @param {unknown} aside @param {...unknown} content */
export const card = (title, aside, ...content) => h('section.card', {}, h('header', {}, h('h2', {}, title), aside), content);

/** @param {string} label @param {Element} control @param {unknown} [hint] */
export const field = (label, control, hint) => h('label.field', {}, h('span', {}, label), control, hint && h('small', {}, hint));

/** @param {string} name @param {Record<string, unknown>} [more] */
export const input = (name, more) => h('input', { name, autocomplete: 'off', autocapitalize: 'off', spellcheck: false, ...more });

/** @param {string} name @param {Record<string, string>} options labels by value @param {string} [value] */
export const select = (name, options, value) =>
  h('select', { name, value }, Object.entries(options).map(([key, label]) => h('option', { value: key }, label)));

/** @param {string} name @param {string} label @param {boolean} [checked] */
export const check = (name, label, checked) => h('label.check', {}, h('input', { type: 'checkbox', name, checked }), label);

/** @param {string} text @param {string} [tone] */
export const badge = (text, tone = 'plain') => h(`span.badge.${tone}`, {}, text);

/** @param {string} text */
export const empty = (text) => h('p.empty', {}, text);

/** @param {unknown} title @param {...unknown} details */
export const what = (title, ...details) => h('div.what', {}, h('div', {}, title), details.map((line) => line && h('small', {}, line)));

/** @param {any} error */
export function failure(error) {
  const expired = error instanceof Refused && error.status === 401;
  return h('p.notice.bad', { role: 'alert' }, error.message, expired && h('button.quiet', { type: 'button', onclick: signOut }, 'Sign in again'));
}

/**
 * A form that shows why it was refused, and cannot be sent twice at once.
 *
 * @param {(values: Record<string, string>) => Promise<unknown>} submit
 * @param {...unknown} content
 */
export function form(submit, ...content) {
  const element = h('form.stack', {}, content);
  const send = guarded(element, () => submit(/** @type {any} */ (Object.fromEntries(new FormData(element)))));
  element.onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    send();
  };
  return element;
}

/** A button whose failure shows in its card. @param {string} label @param {() => Promise<unknown>} act @param {string} [name] */
export function action(label, act, name) {
  const button = h('button.quiet', { type: 'button', 'aria-label': name }, label);
  button.onclick = guarded(button, act);
  return button;
}

/** @param {Element} origin @param {() => Promise<unknown>} act */
function guarded(origin, act) {
  /** @type {Element | undefined} */
  let shown;
  return async () => {
    if (origin.ariaBusy === 'true') return;
    origin.ariaBusy = 'true';
    shown?.remove();
    try {
      await act();
    } catch (error) {
      shown = failure(error);
      (origin.closest('li, .actions') ?? origin).after(/** @type {Element} */ (shown));
    } finally {
      origin.ariaBusy = 'false';
    }
  };
}

/**
 * A part of a page that loads by itself. Of several loads, only the last is shown.
 *
 * @param {(reload: () => Promise<void>) => Promise<unknown>} load
 * @returns {HTMLElement & {reload: () => Promise<void>}}
 */
export function loaded(load) {
  const box = h('div.stack', {}, empty('Loading…'));
  let latest = 0;
  box.reload = async () => {
    const turn = ++latest;
    const content = await load(box.reload).catch((error) => [failure(error), h('div', {}, action('Try again', box.reload))]);
    if (turn !== latest) return;
    // Redrawing must not throw a keyboard user back to the top of the page.
    const focused = [...box.querySelectorAll('input, select, button')].indexOf(document.activeElement);
    fill(box, content);
    const controls = box.querySelectorAll('input, select, button');
    if (focused >= 0) controls[Math.min(focused, controls.length - 1)]?.focus();
  };
  box.reload();
  return box;
}

/**
 * A list that holds one page at a time, however long it is.
 *
 * @template T
 * @param {(after: string) => Promise<{rows: T[], next: string | null}>} page
 * @param {(row: T, reload: () => Promise<void>) => unknown} draw
 * @param {() => string} whenEmpty
 */
export function paged(page, draw, whenEmpty) {
  let trail = [''];
  const list = loaded(async (reload) => {
    const { rows, next } = await page(trail[trail.length - 1]);
    const go = (/** @type {string[]} */ to) => () => ((trail = to), reload());
    return [
      rows.length === 0 ? empty(whenEmpty()) : h('ul.rows', {}, rows.map((row) => h('li', {}, draw(row, reload)))),
      (next || trail.length > 1) &&
        h('div.actions', {},
          trail.length > 1 && action('← Previous', go(trail.slice(0, -1))),
          h('small', {}, `Page ${trail.length}`),
          next && action('Next →', go([...trail, next]))),
    ];
  });
  return Object.assign(list, { restart: () => ((trail = ['']), list.reload()) });
}

/** A search box that waits for a pause in the typing. @param {string} label @param {() => unknown} changed */
export function searchBox(label, changed) {
  let timer = 0;
  const oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(changed, 200);
  };
  return input('search', { type: 'search', placeholder: label, 'aria-label': label, oninput });
}
