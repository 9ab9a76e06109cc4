import { call, get, path } from '../api.js';
import { h } from '../dom.js';
import { action, buttons, check, field, form, input, select } from '../forms.js';
import { saved } from '../live.js';
import { isOwner, mayWrite } from '../me.js';
import { review } from '../review.js';
import { phrase } from '../scope.js';
import { badge, card, loaded } from '../widgets.js';
import { FILTER_LEVELS, HANDLINGS } from '../words.js';

const QUARANTINES = { off: 'Each mailbox’s own', on: 'The domain’s', nonuser: 'The domain’s, for mailing lists only' };

/** The filter level and what happens to spam, for a domain or a mailbox. @param {Scope} scope */
export function handlingCard(scope) {
  return loaded(async (reload) => {
    const url = await settingsUrl(scope);
    /** @type {Answer<Lists['DomainSettings'] | Lists['MailboxSettings']>} */
    const { body: now, headers } = await call('GET', url);
    const from = headers.get('X-Sluice-From');
    const submit = async (/** @type {Record<string, string>} */ values) => {
      const level = /** @type {Lists['FilterLevel']} */ (values.filterLevel);
      const spamHandling = /** @type {Lists['SpamHandling'] | undefined} */ (values['rsEmail.spamHandling']);
      const warnings = [
        spamHandling === 'delete' && 'Deleted mail cannot be brought back, even when it was not spam.',
        level === 'exclusive' && 'All mail from senders that are not allowed would count as spam.',
      ];
      if (!(await review('Change what happens to spam?', scope.scope, { filterLevel: level, spamHandling }, warnings))) return;
      await saved(await call('PUT', url, asEdit(values)));
      await reload();
    };
    const inherit = async () => {
      if (!(await review('Drop what is set here?', scope.scope, { inherit: ['settings'] }))) return;
      await saved(await call('DELETE', url));
      await reload();
    };
    return card('What happens to spam', badge(from === scope.level ? 'Set here' : from === 'domain' ? `From ${phrase(from)}` : 'The default'),
      form(submit,
        h('fieldset', { disabled: !mayWrite() },
          'rsEmailSettings' in now ? standard(now) : exchangeMailbox(now),
          'exchangeSettings' in now && exchangeDomain(now.exchangeSettings)),
        mayWrite() && buttons('Save handling',
          from === scope.level && action(scope.level === 'domain' || isOwner() ? 'Back to the default' : 'Inherit again', inherit))));
  });
}

/** Writing through the wrong route would change the mailbox's kind. @param {Scope} scope */
async function settingsUrl(scope) {
  if (scope.level === 'domain') return path`/v1/domains/${scope.name}/spam/settings`;
  const [name, domain] = scope.name.split('@');
  const route = (await get('/api/v1/policies/{recipient}', { recipient: scope.name })).spamAction.type === 'quarantine' ? 'ex' : 'rs';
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

/** @param {Lists['RsMailboxSettings']} now */
function standard(now) {
  const settings = now.rsEmailSettings;
  const handling = select('rsEmail.spamHandling', HANDLINGS, settings.spamHandling);
  const forward = field('Forward to', input('rsEmail.spamForwardingAddress', { value: settings.spamForwardingAddress }));
  const cleaner = check('rsEmail.hasFolderCleaner', 'Delete old mail from the Spam folder', settings.hasFolderCleaner);
  const limits = h('div.fields', {},
    field('After this many days', input('rsEmail.spamFolderAgeLimit', { type: 'number', min: 0, value: settings.spamFolderAgeLimit }), '0 is no limit'),
    field('Beyond this many messages', input('rsEmail.spamFolderNumLimit', { type: 'number', min: 0, value: settings.spamFolderNumLimit }), '0 is no limit'));
  const show = () => {
    forward.hidden = handling.value !== 'toAddress';
    cleaner.hidden = handling.value !== 'toFolder';
    limits.hidden = cleaner.hidden || !cleaner.querySelector(':checked');
  };
  handling.onchange = cleaner.onchange = show;
  show();
  return [h('div.fields', {}, filterLevel(now), field('Spam', handling), forward), cleaner, limits];
}

/** @param {{filterLevel: string}} now */
const filterLevel = (now) => field('Filter', select('filterLevel', FILTER_LEVELS, now.filterLevel));

/** @param {Lists['ExMailboxSettings']} now */
const exchangeMailbox = (now) => [
  h('div.fields', {}, filterLevel(now), field('Send the quarantine’s digest to', input('quarantineOwner', { value: now.quarantineOwner }))),
  check('sendToDomainQuarantine', 'Use the domain’s quarantine in place of this mailbox’s own', now.sendToDomainQuarantine),
];

/** @param {Lists['ExchangeSettings']} now */
const exchangeDomain = (now) =>
  h('details', {}, h('summary', {}, 'Exchange mailboxes'),
    h('div.fields', {},
      field('Quarantine', select('exchange.forwardToDomainQuarantine', QUARANTINES, now.forwardToDomainQuarantine)),
      field('Digest of the domain’s', input('exchange.quarantineOwner', { value: now.quarantineOwner })),
      field('Digest of each mailbox’s own', input('exchange.defaultQuarantineOwner', { value: now.defaultQuarantineOwner ?? '' }))));
