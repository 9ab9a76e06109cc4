import { get } from '../api.js';
import { h, when } from '../dom.js';
import { field, form, input, select } from '../forms.js';
import { isOwner } from '../me.js';
import { hrefOf, remember } from '../route.js';
import { badge, card, dotted, paged, what } from '../widgets.js';
import { FATES, TONES, VERDICTS } from '../words.js';

/** The message log, with its filters in the page's address. @param {Scope} scope @param {Record<string, string>} given */
export function messagesTab(scope, given) {
  let filters = given;
  const page = async (/** @type {string} */ after) => {
    const { sender, search, since, until } = filters;
    const verdict = /** @type {Log['Verdict'] | undefined} */ (filters.verdict);
    const found = await get('/api/v1/messages', { scope: scope.scope, sender, search, verdict, since, until, after, limit: 25 });
    return { rows: found.messages, next: found.next, remark: found.complete ? undefined : 'The search took long and stopped here. Next goes on with it.' };
  };
  const filtered = () => Object.values(filters).some(Boolean);
  const list = paged(page, (message) => messageRow(message, scope.level !== 'mailbox'),
    () => (filtered() ? 'No message matches that.' : 'No mail has been recorded yet.'));
  const apply = async (/** @type {Record<string, string>} */ values) => {
    filters = values;
    remember(hrefOf('messages', scope.scope, filters));
    await list.restart();
  };
  const searching = form(apply,
    h('div.fields.filters', {},
      field('From', input('sender', { value: given.sender, placeholder: 'Address or domain' })),
      field(isOwner() ? 'Subject' : 'Subject or queue id', input('search', { value: given.search })),
      field('Show', select('verdict', { '': 'All mail', ...VERDICTS }, given.verdict)),
      field('First day', input('since', { type: 'date', value: given.since })),
      field('Last day', input('until', { type: 'date', value: given.until })),
      h('button.primary', {}, 'Search')));
  return card(isOwner() ? 'Recent mail' : 'Messages, newest first', null,
    isOwner() ? h('details', { open: filtered() }, h('summary', {}, 'Look for a message'), searching) : searching,
    list);
}

/** The address that a reader knows the sender by. @param {Message} message */
export function authorOf({ headerFrom = '', sender = '' }) {
  // A name before the brackets can look like an address, so the last one counts.
  return (/<([^<>\s]+@[^<>\s]+)>\s*$/.exec(headerFrom) ?? /^\s*([^<>\s",]+@[^<>\s",]+)\s*$/.exec(headerFrom))?.[1] ?? sender;
}

/** @param {Message} message */
export const subjectOf = (message) => message.subject ?? (message.via === 'policy' ? '(refused before it was sent)' : '(no subject)');

/** @param {Message} message @param {boolean} withRecipient */
export const messageRow = (message, withRecipient) => [
  what(h('a.whole-row', { href: hrefOf('message', message.id) }, subjectOf(message)),
    dotted([authorOf(message) || 'No sender', withRecipient && ` to ${message.recipient}`], when(message.time))),
  badge(message.observed ? FATES.deliver : FATES[message.action.type], TONES[message.verdict]),
];
