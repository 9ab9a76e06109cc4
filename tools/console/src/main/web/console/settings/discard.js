import { get, send } from '../api.js';
import { h } from '../dom.js';
import { action, buttons, check, field, form, input } from '../forms.js';
import { saved } from '../live.js';
import { levelOf, mayWrite } from '../me.js';
import { review } from '../review.js';
import { phrase } from '../scope.js';
import { badge, card, loaded } from '../widgets.js';

const FOR_GOOD = 'Deleted mail cannot be brought back, and its sender is not told.';

/** The discard rules. @param {Scope} scope */
export function discardCard(scope) {
  const at = { scope: scope.scope };
  return loaded(async (reload) => {
    const own = await get('/api/v1/discard/{scope}', at);
    const inherited = own.own ? undefined : await inheritedBy(scope);
    const now = own.own ? own : inherited;
    const submit = async (/** @type {Record<string, string>} */ values) => {
      const rules = { fromScore: values.fromScore ? Number(values.fromScore) : undefined, blocked: 'blocked' in values };
      const low = rules.fromScore !== undefined && rules.fromScore < 10 && 'Real mail sometimes scores this much. Most hosts delete from 15 points.';
      if (!(await review('Change what is deleted?', scope.scope, { discard: rules }, [(rules.blocked || values.fromScore) && FOR_GOOD, low]))) return;
      await saved(await send('put', '/api/v1/discard/{scope}', at, rules));
      await reload();
    };
    const drop = async () => {
      if (!(await review('Drop these rules?', scope.scope, { inherit: ['discard'] }))) return;
      await saved(await send('delete', '/api/v1/discard/{scope}', at));
      await reload();
    };
    return card('Delete spam at once', badge(own.own ? 'Set here' : inherited ? `From ${phrase(levelOf(inherited.from))}` : 'Not set here'),
      form(submit,
        h('fieldset', { disabled: !mayWrite() },
          h('div.fields', {},
            field('Delete spam from',
              input('fromScore', { type: 'number', min: 0, max: 1000, step: 'any', value: now?.fromScore, placeholder: 'Never' }), 'points')),
          check('blocked', 'Delete mail from blocked senders', now?.blocked)),
        mayWrite() && buttons('Save what is deleted', own.own && action('Drop these rules', drop))));
  });
}

/** The rules of the nearest scope above that has any, as far as the key can see. @param {Scope} scope */
async function inheritedBy(scope) {
  if (scope.level === 'mailbox') return (await get('/api/v1/policies/{recipient}', { recipient: scope.name })).discard;
  for (const { scope: from } of scope.above.toReversed()) {
    const rules = await get('/api/v1/discard/{scope}', { scope: from });
    if (rules.own) return { ...rules, from };
  }
  return undefined;
}
