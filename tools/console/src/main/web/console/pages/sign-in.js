import { get, send, useKey } from '../api.js';
import { h } from '../dom.js';
import { failure, field, form, input } from '../forms.js';

/** @param {() => Promise<unknown>} enter @param {unknown} [error] why the last try failed */
export async function signInPage(enter, error) {
  const { passwords } = await get('/api/v1/sessions/options', {}).catch(() => ({ passwords: false }));
  const byPassword = async (/** @type {Record<string, string>} */ { email, password }) => {
    useKey((await send('post', '/api/v1/sessions', {}, { email, password })).body.key);
    await enter();
  };
  const byKey = async (/** @type {Record<string, string>} */ { key }) => {
    if (!/^[A-Za-z0-9]+\.[A-Za-z0-9]+$/.test(key.trim())) throw new Error('A key is two runs of letters and digits, with a dot between them.');
    useKey(key.trim());
    await enter();
  };
  const keyForm = form(byKey,
    field('API key', input('key', { type: 'password', required: true, autofocus: !passwords, autocomplete: 'current-password' }),
      'Your mail host or domain admin gives you one. It is kept only in this tab.'),
    h(passwords ? 'button' : 'button.primary', {}, 'Sign in with the key'));
  return h('main.narrow.sign-in', {},
    h('div.brand', {}, h('img', { src: '/console/icon.svg', alt: '' }), 'Sluice'),
    h('section.card', {},
      h('h1', {}, 'Sign in'),
      h('p.soft', {}, 'See where your mail went, and choose what counts as spam.'),
      error instanceof Error && failure(new Error(error.message)),
      passwords && form(byPassword,
        field('Email address', input('email', { inputMode: 'email', required: true, autofocus: true, autocomplete: 'username' })),
        field('Password', input('password', { type: 'password', required: true, autocomplete: 'current-password' })),
        h('button.primary', {}, 'Sign in')),
      passwords ? h('details', {}, h('summary', {}, 'I have a key'), keyForm) : keyForm));
}
