import { call, get, torne } from '../api.js';
import { fill, h } from '../dom.js';
import { saved } from '../live.js';
import { entityPath } from '../scope.js';
import { action, badge, card, field, form, input, loaded, select } from '../widgets.js';
import { bar, points } from './bar.js';

/** @type {Record<string, string>} */
const OWNERS = { User: 'mailbox', UserGroup: 'group', Domain: 'domain', Account: 'account', Provider: 'provider' };

/** @param {import('../scope.js').Scope} scope */
export function toleranceCard(scope) {
  const entity = entityPath(scope);
  return loaded(async (reload) => {
    const [now, options] = await Promise.all([
      get(`${entity}/spam_tolerance.xml`),
      scope.level === 'mailbox' ? torne('getSpamAssassinOptions', { email: scope.name }) : undefined,
    ]);
    const owner = OWNERS[now.entity_type];
    const own = owner === scope.level;
    const requiredHits = own ? undefined : options?.body.own.required_hits;
    const write = async (/** @type {Promise<import('../api.js').Answer>} */ writing) => {
      saved(await writing);
      await reload();
    };
    const dropRequiredHits = () => write(torne('updateSpamAssassinOption', { email: scope.name, preference: 'required_hits', value: 'default' }));
    return card('Spam tolerance', badge(own ? 'Set here' : `From the ${owner}`),
      requiredHits && h('p.notice.warn', {},
        `This is not in force: the mailbox’s SpamAssassin preference makes mail spam from ${requiredHits} points. Saving a tolerance here overrules that.`,
        scope.mayWrite && action('Drop the preference', dropRequiredHits)),
      form((values) => write(call('PUT', `${entity}/spam_tolerance.xml`, values)),
        h('fieldset', { disabled: !scope.mayWrite }, controls(now)),
        scope.mayWrite && h('div.actions', {},
          h('button.primary', {}, 'Save tolerance'),
          own && scope.level !== 'provider' && action('Inherit again', () => write(call('POST', `${entity}/reset_spam_tolerance.xml`))))));
  });
}

/** The picture follows the numbers as they are typed. @param {Record<string, string>} now */
function controls(now) {
  const picture = h('div');
  const scores = ['possible_spam_min_score', 'possible_spam_max_score'].map((name) =>
    input(name, { type: 'number', min: 0, max: 1000, required: true, value: now[name], oninput: () => draw() }));
  const hints = scores.map(() => h('span'));
  const draw = () => {
    const values = scores.map((score) => Math.min(1000, Math.max(0, Number(score.value))));
    values.forEach((value, index) => fill(hints[index], `${points(value)} points`));
    fill(picture, bar(values[0], values[1]));
  };
  draw();
  return [picture, h('div.fields', {},
    field('Possible spam from', scores[0], hints[0]),
    field('Spam above', scores[1], hints[1]),
    field('Mark possible spam with', input('possible_spam_text', { value: now.possible_spam_text })),
    field('Put the mark in', select('possible_spam_text_location', { subject: 'The subject', header: 'A hidden header' }, now.possible_spam_text_location)))];
}
