import { send } from '../api.js';
import { h } from '../dom.js';
import { check, field, input, select } from '../forms.js';
import { isOwner, me } from '../me.js';
import { card } from '../widgets.js';
import { FILTER_LEVELS, HANDLINGS } from '../words.js';
import { DELETES, changedFields, origin, tried } from './part.js';

/** @typedef {Lists['HandlingInForce']} Handling */

const QUARANTINES = { off: 'Each mailbox’s own', on: 'The domain’s', nonuser: 'The domain’s, for mailing lists only' };

/** The filter level and what happens to spam, for a domain or a mailbox. @param {SettingsPage} page @returns {Promise<Part>} */
export async function handlingPart(page) {
  const at = { scope: page.scope.scope };
  const { body: now, tag } = await send('get', '/api/v1/handling/{scope}', at);
  const setsObserve = page.scope.level === 'domain' && me.scope === 'provider';
  return {
    card: card('What happens to spam',
      origin(page, 'what happens to spam', now.from, {
        proposal: { inherit: ['settings'] },
        warnings: [page.scope.level === 'mailbox' && `${isOwner() ? 'Your' : 'The'} domain’s choice then applies, and it may delete mail that is kept now.`],
        write: () => send('delete', '/api/v1/handling/{scope}', at, undefined, tag),
      }),
      now.exchange ? exchangeMailbox(now) : standard(now),
      page.inForce.quarantine?.spam && h('p.soft', {}, 'Spam is held in the quarantine. This applies only to spam that cannot be held.'),
      setsObserve && check('observe', 'Only observe: judge and record mail, and deliver all of it', now.observe),
      page.inForce.observe && h('p.notice.warn', {}, 'This domain is only observed. Its mail is judged and recorded, and all of it is delivered.'),
      page.scope.level === 'domain' && exchangeDomain(now)),
    draft(values) {
      const edit = changedFields({ ...typed(values, now), observe: setsObserve ? 'observe' in values : undefined }, now);
      return edit && {
        proposal: { filterLevel: edit.filterLevel, spamHandling: edit.spam },
        warnings: [
          edit.spam === 'delete' && DELETES,
          edit.observe === true && 'All mail to this domain is then delivered, spam and viruses too.',
          edit.observe === false && 'The settings are then carried out, and mail may be held, deleted or refused.',
          edit.filterLevel === 'exclusive' && 'All mail from senders that are not allowed would count as spam.',
          Boolean(edit.folderCleaner) && 'Mail in the Spam folder beyond these limits is deleted for good, also what is there now.',
        ],
        ...tried((dryRun) => send('patch', '/api/v1/handling/{scope}', { ...at, dryRun }, edit, tag)),
      };
    },
  };
}

/** @param {Record<string, string>} values @param {Handling} now @returns {Lists['HandlingEdit']} */
function typed(values, now) {
  const { quarantineOwner, defaultQuarantineOwner } = values;
  const shared = { filterLevel: /** @type {Lists['FilterLevel']} */ (values.filterLevel), quarantineOwner };
  if (now.exchange) return { ...shared, sendToDomainQuarantine: 'sendToDomainQuarantine' in values };
  const spam = /** @type {Lists['SpamHandling']} */ (values.spam);
  const cleaner = 'cleans' in values ? { days: Number(values['folderCleaner.days']), messages: Number(values['folderCleaner.messages']) } : null;
  return {
    ...shared,
    spam,
    to: spam === 'toAddress' ? values.to : undefined,
    folderCleaner: spam === 'toFolder' ? cleaner : undefined,
    forwardToDomainQuarantine: /** @type {Lists['QuarantineMode'] | undefined} */ (values.forwardToDomainQuarantine),
    defaultQuarantineOwner,
  };
}

/** @param {Handling} now */
function standard(now) {
  const handling = select('spam', HANDLINGS, now.spam);
  const target = input('to', { value: now.to });
  const forward = field('Forward to', target);
  const cleaner = check('cleans', 'Delete old mail from the Spam folder', Boolean(now.folderCleaner));
  const limits = h('div.fields', {},
    field('After this many days', input('folderCleaner.days', { type: 'number', min: 0, value: now.folderCleaner?.days ?? 30 }), '0 is no limit'),
    field('Beyond this many messages', input('folderCleaner.messages', { type: 'number', min: 0, value: now.folderCleaner?.messages ?? 0 }), '0 is no limit'));
  const show = () => {
    target.required = !(forward.hidden = handling.value !== 'toAddress');
    cleaner.hidden = handling.value !== 'toFolder';
    limits.hidden = cleaner.hidden || !cleaner.querySelector(':checked');
  };
  handling.onchange = cleaner.onchange = show;
  show();
  return [h('div.fields', {}, filterLevel(now), field('Spam', handling), forward), cleaner, limits];
}

/** @param {Handling} now */
const filterLevel = (now) => field('Filter', select('filterLevel', FILTER_LEVELS, now.filterLevel));

/** @param {Handling} now */
const exchangeMailbox = (now) => [
  h('div.fields', {}, filterLevel(now), field('Send the quarantine’s digest to', input('quarantineOwner', { value: now.quarantineOwner }))),
  check('sendToDomainQuarantine', 'Use the domain’s quarantine in place of this mailbox’s own', now.sendToDomainQuarantine),
];

/** @param {Handling} now */
const exchangeDomain = (now) => h('details', {}, h('summary', {}, 'Exchange mailboxes'), h('div.fields', {},
  field('Quarantine folder', select('forwardToDomainQuarantine', QUARANTINES, now.forwardToDomainQuarantine)),
  field('Digest of the domain’s', input('quarantineOwner', { value: now.quarantineOwner })),
  field('Digest of each mailbox’s own', input('defaultQuarantineOwner', { value: now.defaultQuarantineOwner }))));
