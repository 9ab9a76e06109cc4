import { get } from '../api.js';
import { h, when } from '../dom.js';
import { select } from '../forms.js';
import { isOwner } from '../me.js';
import { here, hrefOf } from '../route.js';
import { badge, card, dotted, paged, what } from '../widgets.js';
import { FATES, TONES, VERDICTS } from '../words.js';
import { filterForm, isFiltered, mailFilters } from './filters.js';

/** The message log. @param {Scope} scope */
export function messagesTab(scope) {
  const page = async (/** @type {string} */ after) => {
    const verdict = /** @type {Log['Verdict'] | undefined} */ (here().filters.verdict);
    const found = await get('/api/v1/messages', { ...mailFilters(scope), verdict, after, limit: 25 });
    return { rows: found.messages, next: found.next, remark: found.complete ? undefined : 'The search took long and stopped here. Next goes on with it.' };
  };
  const list = paged(page, (message) => messageRow(message, scope.level !== 'mailbox'),
    () => (isFiltered() ? 'No message matches that.' : 'No mail has been recorded yet.'));
  return card(isOwner() ? 'Recent mail' : 'Messages, newest first', null,
    filterForm(scope, select('verdict', { '': 'All mail', ...VERDICTS }, here().filters.verdict), list.restart), list);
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
