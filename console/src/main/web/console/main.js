import { Refused, get, hasKey, signOut } from './api.js';
import { fill, h } from './dom.js';
import { keysPage } from './pages/keys.js';
import { nodesPage } from './pages/nodes.js';
import { scopePage } from './pages/scope.js';
import { searchPage } from './pages/search.js';
import { signInPage } from './pages/sign-in.js';
import { failure, input } from './widgets.js';

/** @typedef {{id: string, scope: string, role: string}} Key */

const app = /** @type {Element} */ (document.getElementById('app'));

async function start() {
  if (!hasKey()) return fill(app, signInPage(start));
  try {
    showFrame(await get('/api/v1/keys/self'));
  } catch (error) {
    const unknown = error instanceof Refused && error.status === 401;
    fill(app, signInPage(start, unknown ? new Error('That key is not known, or has been revoked.') : error));
  }
}

/** @param {Key} key */
function showFrame(key) {
  const main = h('main');
  let latest = 0;
  const show = async () => {
    const turn = ++latest;
    const content = await page(key).catch((error) => [
      h('h1', {}, 'This page cannot be shown'), failure(error), h('a', { href: '#/' }, 'Back to the start')]);
    if (turn !== latest) return;
    fill(main, content);
    const title = main.querySelector('h1');
    document.title = `${title.textContent} · Sluice`;
    title.tabIndex = -1;
    title.focus();
  };
  fill(app, header(key), main);
  window.onhashchange = show;
  show();
}

/** @param {Key} key */
async function page(key) {
  const [, name, value = ''] = location.hash.split('/');
  const argument = decodeURIComponent(value);
  if (name === 'keys') return keysPage(key);
  if (name === 'nodes') return nodesPage();
  if (name === 'search') return searchPage(key, argument);
  return scopePage(key, argument || key.scope, name || 'settings');
}

/** @param {Key} key */
function header(key) {
  const label = 'Find an account, domain or mailbox';
  const text = input('find', { type: 'search', placeholder: label, 'aria-label': label, required: true });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    location.hash = `/search/${encodeURIComponent(text.value.trim())}`;
  };
  return h('header.top', {},
    h('a.brand', { href: '#/' }, h('img', { src: '/console/icon.svg', alt: '' }), 'Sluice'),
    !key.scope.startsWith('mailbox:') && h('form', { role: 'search', onsubmit }, text),
    h('nav', { 'aria-label': 'Main' },
      key.scope === 'provider' && h('a', { href: '#/nodes' }, 'Nodes'),
      key.role === 'admin' && h('a', { href: '#/keys' }, 'Keys'),
      h('button.quiet', { onclick: signOut }, 'Sign out')));
}

start();
