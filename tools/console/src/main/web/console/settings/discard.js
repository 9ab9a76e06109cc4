import { send } from '../api.js';
import { h } from '../dom.js';
import { check, field, input } from '../forms.js';
import { card } from '../widgets.js';
import { DELETES, changedFields, numberOf, origin, tried } from './part.js';

/** The discard rules. @param {SettingsPage} page @returns {Promise<Part>} */
export async function discardPart(page) {
  const at = { scope: page.scope.scope };
  const { body: own, tag } = await send('get', '/api/v1/discard/{scope}', at);
  const now = own.own ? { ...own, from: at.scope } : page.inForce.discard;
  return {
    card: card('Delete spam at once',
      origin(page, 'what is deleted', now?.from, {
        proposal: { inherit: ['discard'] },
        warnings: [page.scope.level !== 'provider' && 'The rules from further up then apply, and they may delete mail that these keep.'],
        write: () => send('delete', '/api/v1/discard/{scope}', at, undefined, tag),
      }),
      h('div.fields', {}, field('Delete spam from',
        input('fromScore', { type: 'number', min: 0, max: 1000, step: 'any', value: now?.fromScore, placeholder: 'Never' }), 'points')),
      check('blocked', 'Delete mail from blocked senders', now?.blocked),
      check('refuse', 'Refuse such mail where that is possible, so that its sender is told', now?.refuse)),
    draft(values) {
      const fromScore = numberOf(values.fromScore);
      const rules = { fromScore: fromScore ?? undefined, blocked: 'blocked' in values };
      const refuse = 'refuse' in values;
      return changedFields({ ...rules, fromScore, refuse }, { blocked: false, refuse: false, ...now }) && {
        proposal: { discard: rules },
        warnings: [
          (rules.blocked || fromScore !== null) && DELETES,
          refuse && 'Mail that the milter refuses is not kept, and cannot be released.',
          fromScore !== null && fromScore < 10 && 'Real mail sometimes scores this much. Most hosts delete from 15 points.',
        ],
        ...tried((dryRun) => send('put', '/api/v1/discard/{scope}', { ...at, dryRun, addMailbox: false }, { ...rules, refuse }, tag)),
      };
    },
  };
}
