import { Refused, forgetKey, hasKey, send, useKey } from './api.js';
import { fill, h } from './dom.js';
import { failure, input } from './forms.js';
import { isOwner, learnWhoIsSignedIn, me, signOut } from './me.js';
import { messagePage } from './messages/message.js';
import { nodesPage } from './pages/nodes.js';
import { scopePage } from './pages/scope.js';
import { searchPage } from './pages/search.js';
import { signInPage } from './pages/sign-in.js';
import { digestPage } from './quarantine/digest.js';
import { go, here, hrefOf } from './route.js';

const app = /** @type {Element} */ (document.getElementById('app'));

/** Whether the address has a credential of its own. */
const isLink = () => ['ticket', 'digest'].includes(here().page);

async function start() {
  if (here().page === 'digest') {
    window.onhashchange = start;
    return fill(app, digestPage(here().subject));
  }
  window.onhashchange = () => isLink() && start();
  try {
    await redeemTicket();
    if (!hasKey()) return fill(app, await signInPage(start));
    await learnWhoIsSignedIn();
    showFrame();
  } catch (error) {
    const unknown = error instanceof Refused && error.status === 401 && hasKey();
    if (unknown) forgetKey();
    fill(app, await signInPage(start, unknown ? new Error('That key is not known, or is no longer valid.') : error));
  }
}

async function redeemTicket() {
  const { page: name, subject: ticket } = here();
  if (name !== 'ticket') return;
  // The ticket leaves the address and the browser's history, and whoever was signed in before is so no longer.
  history.replaceState(null, '', '/');
  forgetKey();
  useKey((await send('post', '/api/v1/sessions', {}, { ticket })).body.key);
}

function showFrame() {
  const main = h('main');
  let latest = 0;
  const show = async () => {
    if (isLink()) return start();
    const turn = ++latest;
    const content = await page().catch((error) => [
      h('h1', {}, 'This page cannot be shown'), failure(error), h('a', { href: '#/' }, 'Back to the start')]);
    if (turn !== latest) return;
    fill(main, content);
    const title = /** @type {HTMLElement} */ (main.querySelector('h1'));
    document.title = `${title.textContent} · Sluice`;
    title.tabIndex = -1;
    title.focus();
  };
  fill(app, header(), main);
  window.onhashchange = show;
  show();
}

async function page() {
  const { page: name, subject } = here();
  if (name === 'nodes') return nodesPage();
  if (name === 'search') return searchPage(subject);
  if (name === 'message') return messagePage(subject);
  return scopePage(subject || me.scope, name);
}

function header() {
  const label = 'Find a sender, subject or mailbox';
  const text = input('find', { type: 'search', placeholder: label, 'aria-label': label, required: true });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    go(hrefOf('search', text.value.trim()));
  };
  return h('header.top', {},
    h('a.brand', { href: '#/' }, h('img', { src: '/console/icon.svg', alt: '' }), 'Sluice'),
    !isOwner() && h('form', { role: 'search', onsubmit }, text),
    h('nav', { 'aria-label': 'Main' },
      me.scope === 'provider' && h('a', { href: '#/nodes' }, 'Nodes'),
      h('button.quiet', { onclick: signOut }, 'Sign out')));
}

start();
