import { send } from '../api.js';
import { h } from '../dom.js';
import { check, field, input, select } from '../forms.js';
import { card } from '../widgets.js';
import { changedFields, origin, tried } from './part.js';

const DIGESTS = { daily: 'Every day', weekly: 'Every week', off: 'Never' };

/** The quarantine rules. @param {SettingsPage} page @returns {Promise<Part>} */
export async function quarantinePart(page) {
  const at = { scope: page.scope.scope };
  const { body: own, tag } = await send('get', '/api/v1/quarantine-rules/{scope}', at);
  const now = own.own ? { ...own, from: at.scope } : { from: undefined, ...own, ...page.inForce.quarantine };
  return {
    card: card('Hold mail in the quarantine',
      origin(page, 'what is held', now.from, {
        proposal: { inherit: ['quarantine'] },
        warnings: [page.scope.level !== 'provider' && 'The rules from further up then apply, and they may keep mail for less time.'],
        write: () => send('delete', '/api/v1/quarantine-rules/{scope}', at, undefined, tag),
      }),
      check('holdSpam', 'Hold spam, in place of what else happens to it', now.spam),
      check('holdPossibleSpam', 'Hold possible spam', now.possibleSpam),
      h('div.fields', {},
        field('Keep held mail for', input('days', { type: 'number', min: 1, required: true, value: now.days }), 'days'),
        field('Keep deleted spam for', input('keepDiscardedDays', { type: 'number', min: 0, required: true, value: now.keepDiscardedDays }),
          'days; 0 keeps none'),
        field('Send a digest of held mail', select('digest', DIGESTS, now.digest)))),
    draft(values) {
      const held = { spam: 'holdSpam' in values, possibleSpam: 'holdPossibleSpam' in values };
      const digest = /** @type {Lists['DigestPeriod']} */ (values.digest);
      const rules = { ...held, days: Number(values.days), keepDiscardedDays: Number(values.keepDiscardedDays), digest };
      const changed = changedFields(rules, now);
      return changed && {
        proposal: { quarantine: held },
        warnings: [
          changed.keepDiscardedDays === 0 && 'Spam that a rule deletes is then gone for good.',
          (held.spam || held.possibleSpam) && digest === 'off' && 'With no digest, nobody is told of held mail before it expires.',
        ],
        ...tried((dryRun) => send('put', '/api/v1/quarantine-rules/{scope}', { ...at, dryRun }, rules, tag)),
      };
    },
  };
}
