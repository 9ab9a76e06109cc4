import { call, get, path } from '../api.js';
import { h } from '../dom.js';
import { saved } from '../live.js';
import { action, badge, card, check, field, form, input, loaded, select } from '../widgets.js';

/** @type {Record<string, string>} */
export const FILTER_LEVELS = { on: 'On: sort mail by its score', off: 'Off: only blocked senders are spam', exclusive: 'Exclusive: only allowed senders are clean' };
/** @type {Record<string, string>} */
export const HANDLINGS = { toFolder: 'Move to the Spam folder', labelSubject: 'Mark the subject', toAddress: 'Forward', delete: 'Delete at once' };
const QUARANTINES = { off: 'Each mailbox’s own', on: 'The domain’s', nonuser: 'The domain’s, for mailing lists only' };

/** The filter level and what happens to spam, for a domain or a mailbox. @param {import('../scope.js').Scope} scope */
export function handlingCard(scope) {
  return loaded(async (reload) => {
    const url = await settingsUrl(scope);
    const { body: now, headers } = await call('GET', url);
    const from = headers.get('X-Sluice-From');
    const write = async (/** @type {string} */ method, /** @type {object | undefined} */ body) => {
      saved(await call(method, url, body));
      await reload();
    };
    return card('What happens to spam', badge(from === scope.level ? 'Set here' : from === 'domain' ? 'From the domain' : 'The default'),
      form((values) => write('PUT', asEdit(values)),
        h('fieldset', { disabled: !scope.mayWrite },
          now.rsEmailSettings ? standard(now) : exchangeMailbox(now),
          now.exchangeSettings && exchangeDomain(now.exchangeSettings)),
        scope.mayWrite && h('div.actions', {},
          h('button.primary', {}, 'Save handling'),
          from === scope.level && action(scope.level === 'domain' ? 'Back to the default' : 'Inherit again', () => write('DELETE', undefined)))));
  });
}

/** Writing through the wrong route would change the mailbox's kind. @param {import('../scope.js').Scope} scope */
async function settingsUrl(scope) {
  if (scope.level === 'domain') return path`/v1/domains/${scope.name}/spam/settings`;
  const [name, domain] = scope.name.split('@');
  const route = (await get(path`/api/v1/policies/${scope.name}`)).spamAction.type === 'quarantine' ? 'ex' : 'rs';
  return path`/v1/domains/${domain}/${route}/mailboxes/${name}/spam/settings`;
}

/** A box that is not ticked sends nothing, and an empty owner changes nothing. @param {Record<string, string>} values */
function asEdit(values) {
  return {
    ...values,
    'rsEmail.hasFolderCleaner': 'rsEmail.hasFolderCleaner' in values,
    sendToDomainQuarantine: 'sendToDomainQuarantine' in values,
    removeQuarantineOwner: values.quarantineOwner === '',
    'exchange.removeQuarantineOwner': values['exchange.quarantineOwner'] === '',
    'exchange.removeDefaultQuarantineOwner': values['exchange.defaultQuarantineOwner'] === '',
  };
}

/** @param {any} now */
function standard(now) {
  const settings = now.rsEmailSettings;
  const handling = select('rsEmail.spamHandling', HANDLINGS, settings.spamHandling);
  const forward = field('Forward to', input('rsEmail.spamForwardingAddress', { value: settings.spamForwardingAddress }));
  const cleaner = check('rsEmail.hasFolderCleaner', 'Delete old mail from the Spam folder', settings.hasFolderCleaner);
  const limits = h('div.fields', {},
    field('After this many days', input('rsEmail.spamFolderAgeLimit', { type: 'number', min: 0, value: settings.spamFolderAgeLimit }), '0 is no limit'),
    field('Beyond this many messages', input('rsEmail.spamFolderNumLimit', { type: 'number', min: 0, value: settings.spamFolderNumLimit }), '0 is no limit'));
  const warning = h('p.notice.warn', {}, 'Deleted mail cannot be brought back, even when it was not spam.');
  const show = () => {
    forward.hidden = handling.value !== 'toAddress';
    warning.hidden = handling.value !== 'delete';
    cleaner.hidden = handling.value !== 'toFolder';
    limits.hidden = cleaner.hidden || !cleaner.control.checked;
  };
  handling.onchange = cleaner.onchange = show;
  show();
  return [h('div.fields', {}, filterLevel(now), field('Spam', handling), forward), warning, cleaner, limits];
}

/** @param {any} now */
const filterLevel = (now) => field('Filter', select('filterLevel', FILTER_LEVELS, now.filterLevel));

/** @param {any} now */
const exchangeMailbox = (now) => [
  h('div.fields', {}, filterLevel(now), field('Send the quarantine’s digest to', input('quarantineOwner', { value: now.quarantineOwner }))),
  check('sendToDomainQuarantine', 'Use the domain’s quarantine in place of this mailbox’s own', now.sendToDomainQuarantine),
];

/** @param {any} now */
const exchangeDomain = (now) =>
  h('details', {}, h('summary', {}, 'Exchange mailboxes'),
    h('div.fields', {},
      field('Quarantine', select('exchange.forwardToDomainQuarantine', QUARANTINES, now.forwardToDomainQuarantine)),
      field('Digest of the domain’s', input('exchange.quarantineOwner', { value: now.quarantineOwner })),
      field('Digest of each mailbox’s own', input('exchange.defaultQuarantineOwner', { value: now.defaultQuarantineOwner ?? '' }))));
