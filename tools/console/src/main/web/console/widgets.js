import { afterAPause, fill, h } from './dom.js';
import { action, failure, input } from './forms.js';
import { here, remember } from './route.js';

const CONTROLS = 'input, select, textarea, button';

/** @param {string} title @param {unknown} aside @param {...unknown} content */
export const card = (title, aside, ...content) => h('section.card', {}, h('header', {}, h('h2', {}, title), aside), content);

/** @param {string} text @param {string} [tone] */
export const badge = (text, tone = 'plain') => h(`span.badge.${tone}`, {}, text);

/** @param {string} text */
export const empty = (text) => h('p.empty', {}, text);

/** The main part of a row. @param {unknown} title @param {...unknown} details */
export const what = (title, ...details) => h('div.what', {}, h('div', {}, title), details.map((line) => line && h('small', {}, line)));

/** @param {unknown[]} items the content of each row */
export const rows = (items) => h('ul.rows', {}, items.map((item) => h('li', {}, item)));

/** @param {...unknown} parts those that are not empty, with dots between them */
export const dotted = (...parts) => parts.filter(Boolean).flatMap((part, index) => (index > 0 ? [' · ', part] : [part]));

/**
 * A part of a page that loads by itself. Of several loads, only the last is shown.
 *
 * @param {(reload: () => Promise<void>) => Promise<unknown>} load
 */
export function loaded(load) {
  const box = h('div.stack', {}, empty('Loading…'));
  let latest = 0;
  /** @returns {Promise<void>} */
  const reload = async () => {
    const turn = ++latest;
    const content = await load(reload).catch((error) => [failure(error), h('div', {}, action('Try again', reload))]);
    if (turn !== latest) return;
    // Redrawing must not throw a keyboard user back to the top of the page.
    const focused = [...box.querySelectorAll(CONTROLS)].findIndex((control) => control === document.activeElement);
    fill(box, content);
    const controls = [...box.querySelectorAll(CONTROLS)];
    const next = focused >= 0 && controls[Math.min(focused, controls.length - 1)];
    if (next instanceof HTMLElement) next.focus({ preventScroll: true });
  };
  reload();
  return Object.assign(box, { reload });
}

/**
 * A list that holds one page at a time, however long it is.
 *
 * @template Row
 * @param {(after: string) => Promise<{rows: Row[], next: string | null, remark?: string}>} page
 * @param {(row: Row, reload: () => Promise<void>) => unknown} draw
 * @param {() => string} whenEmpty
 * @param {string} [name] of its place in the page's address, where a page has several lists
 */
export function paged(page, draw, whenEmpty, name = 'page') {
  let trail = ['', ...(here().filters[name]?.split('\n') ?? [])];
  /** @type {ReturnType<typeof loaded>} */
  const list = loaded(async (reload) => {
    const found = await page(trail[trail.length - 1]);
    return [
      found.rows.length > 0 ? rows(found.rows.map((row) => draw(row, reload))) : !found.remark && empty(whenEmpty()),
      found.remark && h('p.notice.warn', {}, found.remark),
      (found.next || trail.length > 1) &&
        h('div.actions', {},
          trail.length > 1 && action('← Previous', go(trail.slice(0, -1))),
          h('small', {}, `Page ${trail.length}`),
          found.next && action('Next →', go([...trail, found.next]))),
    ];
  });
  const go = (/** @type {string[]} */ to) => () => {
    trail = to;
    remember({ [name]: trail.slice(1).join('\n') });
    return list.reload();
  };
  return Object.assign(list, { restart: go(['']) });
}

/** A search box that waits for a pause in the typing, and keeps its text in the page's address. @param {string} label @param {() => unknown} changed */
export function searchBox(label, changed, name = 'search') {
  const oninput = afterAPause(() => {
    if (!box.isConnected) return;
    remember({ [name]: box.value });
    changed();
  });
  const box = input(name, { type: 'search', value: here().filters[name], placeholder: label, 'aria-label': label, oninput });
  return box;
}

/**
 * Asks before something is done.
 *
 * @param {string} title @param {string} yes the label of the button that agrees @param {...unknown} content
 * @returns {Promise<boolean>}
 */
export function ask(title, yes, ...content) {
  const answer = (/** @type {string} */ given) => () => dialog.close(given);
  const dialog = h('dialog', { 'aria-label': title },
    h('div.stack', {},
      h('h2', {}, title),
      content,
      h('div.actions', {}, h('button.primary', { onclick: answer('yes') }, yes), h('button', { onclick: answer('no'), autofocus: true }, 'Cancel'))));
  document.body.append(dialog);
  dialog.showModal();
  window.addEventListener('hashchange', answer('no'), { once: true });
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === 'yes');
    };
  });
}
