import { send } from '../api.js';
import { fill, h, when } from '../dom.js';
import { action, buttons, form } from '../forms.js';
import { authorOf, subjectOf } from '../messages/log.js';
import { card, dotted, empty, loaded, rows, what } from '../widgets.js';
import { safeView } from './content.js';
import { canRelease, checkbox, dangerOf, isKept, releasesInWords, selected, stateBadge } from './items.js';

/** Nobody is signed in here, so a 401 is about the link. @param {Error} error @returns {never} */
function plainly(error) {
  throw new Error(error.message);
}

/** The page behind a digest's link. Link scanners open it and press its buttons, so none releases what a person has not selected. @param {string} ticket */
export function digestPage(ticket) {
  document.title = 'Held mail · Sluice';
  const outcome = h('div.stack', { role: 'status' });
  const list = loaded(async (reload) => {
    const { items } = (await send('post', '/api/v1/quarantine/digest/items', {}, { ticket }).catch(plainly)).body;
    if (items.length === 0) return empty('These messages are no longer kept.');
    const submit = async (/** @type {unknown} */ _, /** @type {Element} */ filled) => {
      const ids = selected(filled, items).map((item) => item.id);
      const { body } = await send('post', '/api/v1/quarantine/digest/release', {}, { ticket, ids }).catch(plainly);
      await reload();
      fill(outcome, releasesInWords(body.items));
      outcome.scrollIntoView({ block: 'nearest' });
    };
    return form(submit, rows(items.map((item) => row(ticket, item))), items.some(canRelease) && buttons('Release selected'));
  });
  return h('main', {},
    h('div', {}, h('h1', {}, 'Held mail'), h('p.soft', {}, 'Select the messages that you want, and they are delivered. The others expire by themselves.')),
    card('In this digest', h('a', { href: '/' }, 'Sign in for all held mail'), outcome, list));
}

/** @param {string} ticket @param {Item} item */
function row(ticket, item) {
  const view = h('div.editor');
  const toggle = async () => fill(view, !view.hasChildNodes() &&
    safeView((await send('post', '/api/v1/quarantine/digest/content', {}, { ticket, ids: [item.id] }).catch(plainly)).body));
  return [
    canRelease(item) && checkbox(item),
    what(subjectOf(item), dotted(authorOf(item) || 'No sender', when(item.time)),
      dotted(dangerOf(item), item.failure, isKept(item) && !item.mayRelease && 'Only an admin can release it')),
    h('div.row-actions', {}, stateBadge(item), item.state !== 'deleted' && action('Read', toggle, `Read: ${subjectOf(item)}`)),
    view,
  ];
}
