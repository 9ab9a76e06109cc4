import { Refused } from './api.js';
import { capital, h } from './dom.js';
import { hush } from './live.js';
import { signOut } from './me.js';

/** @param {string} label @param {Element} control @param {unknown} [hint] */
export const field = (label, control, hint) => h('label.field', {}, h('span', {}, label), control, hint && h('small', {}, hint));

/** @param {string} name @param {Record<string, unknown>} [more] */
export const input = (name, more) => h('input', { name, autocomplete: 'off', autocapitalize: 'off', spellcheck: false, ...more });

/** @param {string} name @param {Record<string, string>} options labels by value @param {string} [value] */
export const select = (name, options, value) =>
  h('select', { name, value }, Object.entries(options).map(([key, label]) => h('option', { value: key }, label)));

/** @param {string} name @param {string} label @param {boolean} [checked] */
export const check = (name, label, checked) => h('label.check', {}, h('input', { type: 'checkbox', name, checked }), h('span', {}, label));

/** The row of a form's buttons. @param {string} label of the one that sends it @param {...unknown} others */
export const buttons = (label, ...others) => h('div.actions', {}, h('button.primary', {}, label), others);

/** @param {unknown} error @param {HTMLFormElement | null} [within] a form whose labels take the place of the API's field names */
export function failure(error, within) {
  let text = error instanceof Error ? error.message : String(error);
  for (const control of within?.querySelectorAll('input, select, textarea') ?? []) {
    const name = control.getAttribute('name')?.replaceAll('.', '\\.');
    const label = control.closest('label')?.querySelector('span')?.textContent;
    // A plain word is a field's name only at the start. A name in camel case or with underscores is one anywhere.
    if (name && label) text = text.replace(new RegExp(/^[a-z]+$/.test(name) ? `^${name}\\b` : `\\b${name}\\b`, 'g'), () => `“${label}”`);
  }
  text = text.replace(' For never, give null.', ' For never, leave it empty.');
  const signedOut = error instanceof Refused && error.status === 401 && !within?.closest('.sign-in');
  if (signedOut) text = 'You are no longer signed in.';
  return h('p.notice.bad', { role: 'alert' }, capital(text), signedOut && h('button.quiet', { type: 'button', onclick: signOut }, 'Sign in again'));
}

/**
 * A form that shows why it was refused, and cannot be sent twice at once.
 *
 * @param {(values: Record<string, string>, form: HTMLFormElement) => Promise<unknown>} submit
 * @param {...unknown} content
 */
export function form(submit, ...content) {
  const element = h('form.stack', {}, content);
  const values = () => Object.fromEntries([...new FormData(element)].map(([name, value]) => [name, String(value)]));
  const sendOnce = guarded(element, () => submit(values(), element));
  element.onsubmit = (event) => {
    event.preventDefault();
    sendOnce();
  };
  return element;
}

/** A button whose failure shows beside it. @param {string} label @param {() => Promise<unknown>} act @param {string} [name] */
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
      hush();
      shown = failure(error, origin.closest('form'));
      const row = origin.matches('form') ? null : origin.closest('li');
      if (row) row.append(shown);
      else (origin.closest('.actions, header') ?? origin).after(shown);
      shown.scrollIntoView({ block: 'nearest' });
    } finally {
      origin.ariaBusy = 'false';
    }
  };
}
