import { useKey } from '../api.js';
import { h } from '../dom.js';
import { failure, field, form, input } from '../widgets.js';

/** @param {() => Promise<void>} enter @param {unknown} [error] why the last try failed */
export function signInPage(enter, error) {
  const submit = async (/** @type {Record<string, string>} */ { key }) => {
    if (!/^[A-Za-z0-9]+\.[A-Za-z0-9]+$/.test(key.trim())) throw new Error('A key is two runs of letters and digits, with a dot between them.');
    useKey(key.trim());
    await enter();
  };
  return h('main.narrow', {},
    h('div.brand', {}, h('img', { src: '/console/icon.svg', alt: '' }), 'Sluice'),
    h('section.card', {},
      h('h1', {}, 'Sign in'),
      h('p.soft', {}, 'Manage spam settings and lists, and find out why a message went where it did.'),
      form(submit,
        field('API key', input('key', { type: 'password', required: true, autofocus: true, autocomplete: 'current-password' }),
          'Your mail host or domain admin gives you one. It is kept only in this tab.'),
        h('button.primary', {}, 'Sign in')),
      error && failure(error)));
}
