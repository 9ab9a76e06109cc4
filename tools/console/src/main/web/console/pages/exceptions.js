import { get } from '../api.js';
import { capital, count, h } from '../dom.js';
import { levelOf } from '../me.js';
import { hrefOf } from '../route.js';
import { card, paged, what } from '../widgets.js';
import { FILTER_LEVELS, attachmentsInWords, bandsInWords, discardInWords, fate, holdInWords } from '../words.js';

/** Which mailboxes differ from their domain, and how. @param {Scope} scope */
export function exceptionsTab(scope) {
  const page = async (/** @type {string} */ after) => {
    const { mailboxes, next } = await get('/api/v1/effective/{scope}/exceptions', { scope: scope.scope, limit: 25, after });
    return { rows: mailboxes, next };
  };
  return card('Mailboxes that differ from the domain', null, paged(page, row, () => 'Every mailbox follows the domain.'));
}

/** @param {Policies['PolicyReport']} policy */
function row(policy) {
  const mailbox = `mailbox:${policy.recipient}`;
  const { threshold, filter, spamAction, discard, quarantine, attachments } = policy;
  const settings = [
    own(threshold.from, bandsInWords(threshold)),
    own(filter.from, `filter: ${FILTER_LEVELS[filter.level].split(':')[0].toLowerCase()}`),
    own(spamAction.type === 'quarantine' ? mailbox : spamAction.from, `spam is ${fate(spamAction)}`),
    discard && own(discard.from, discardInWords(discard)),
    quarantine && own(quarantine.from, holdInWords(quarantine)),
    attachments && own(attachments.from, attachmentsInWords(attachments)),
  ];
  const lists = policy.lists.map((list) =>
    own(list.scope, [list.allow && `${count(list.allow, 'sender')} allowed`, list.block && `${count(list.block, 'sender')} blocked`]
      .filter(Boolean).join(', ')));
  const lines = [...settings, ...lists].filter(Boolean);
  return [
    what(h('a', { href: hrefOf('settings', mailbox) }, policy.recipient), ...(lines.length > 0 ? lines : ['Its own SpamAssassin preferences'])),
    lists.some(Boolean) && h('a', { href: hrefOf('lists', mailbox), 'aria-label': `Lists of ${policy.recipient}` }, 'Lists'),
  ];
}

/** The text, if it comes from below the domain. @param {string} from @param {string} text */
function own(from, text) {
  const level = levelOf(from);
  return level === 'mailbox' ? capital(text) : level === 'group' && `${capital(text)}, from its group`;
}
