import { Refused, get, send } from '../api.js';
import { capital, count, fill, h, localDay, startOf } from '../dom.js';
import { buttons, check, field, form, input, select } from '../forms.js';
import { saved } from '../live.js';
import { isOwner } from '../me.js';
import { offerRelease } from '../quarantine/now-clean.js';
import { review } from '../review.js';
import { card } from '../widgets.js';
import { overruledInWords } from './labels.js';

/** @typedef {{note?: string, expiresAt?: string, enforced?: boolean, verified?: boolean}} Terms */

/** Each is looked up on its own, for what overrules it. */
const MOST_CHECKED = 50;

/** @param {Scope} scope @param {() => Promise<unknown>} added */
export function addCard(scope, added) {
  const outcome = h('div.stack', { role: 'status' });
  const kind = select('kind', { '': 'Choose…', allow: 'Allow: never spam', block: 'Block: always spam' });
  const terms = termFields(scope, {});
  const show = () => (terms.verified.hidden = kind.value !== 'allow');
  Object.assign(kind, { required: true, onchange: show });
  show();
  const submit = async (/** @type {Record<string, string>} */ values, /** @type {HTMLFormElement} */ filled) => {
    fill(outcome);
    const chosen = /** @type {Kind} */ (values.kind);
    // A term that is not sent stays as it is in an entry that exists.
    const given = Object.fromEntries(Object.entries(termsOf(values, chosen)).filter(([, value]) => value));
    const warnings = await addSenders(scope.scope, chosen, values.text, given);
    if (!warnings) return;
    filled.reset();
    kind.value = chosen;
    await added();
    fill(outcome, warnings.map((text) => h('p.notice.warn', {}, text)));
  };
  const senders = h('textarea', { name: 'text', rows: 2, required: true, placeholder: 'news@shop.example', autocapitalize: 'off', spellcheck: false });
  return card('Allow or block senders', null, form(submit,
    h('div.fields', {},
      field('Senders', senders,
        isOwner() ? 'One or several addresses, or a whole domain' : 'One or several: addresses, shop.example, *.shop.example, 192.0.2.0/24'),
      field('Do', kind)),
    h('details', {}, h('summary', {}, 'Note, end date and more'), h('div.stack', {}, terms.all)),
    buttons('Add')), outcome);
}

/** The controls for what an entry has beside its kind and pattern. @param {Scope} scope @param {Terms} now */
export function termFields(scope, now) {
  const tomorrow = localDay(Date.now() + 24 * 60 * 60 * 1000);
  const day = now.expiresAt && localDay(now.expiresAt);
  const verified = check('verified', `Only when the sender is proven genuine${isOwner() ? '' : ' by SPF or DMARC (verified)'}`, now.verified);
  return {
    verified,
    all: [
      h('div.fields', {},
        field('Note', input('note', { value: now.note, placeholder: 'Optional' })),
        field('Ends on', input('expiresAt', { type: 'date', value: day, min: day && day < tomorrow ? day : tomorrow }), 'Optional; at the start of that day')),
      scope.level !== 'mailbox' && check('enforced', 'Enforce it: no entry further down can overrule it', now.enforced),
      verified,
    ],
  };
}

/** @param {Record<string, string>} values @param {Kind} kind @returns {Terms} */
export const termsOf = (values, kind) =>
  ({ note: values.note, expiresAt: startOf(values.expiresAt), enforced: 'enforced' in values, verified: kind === 'allow' && 'verified' in values });

/**
 * Adds pasted senders as one change, after its preview. They leave the scope's opposite list, where a block would win the tie.
 *
 * @param {string} scope @param {Kind} kind @param {string} text @param {Terms} terms
 * @returns {Promise<string[] | undefined>} once it is saved, which of them have no effect
 */
export async function addSenders(scope, kind, text, terms) {
  const edit = (/** @type {boolean} */ dryRun) =>
    send('post', '/api/v1/lists/{scope}/edit', { scope, dryRun }, { kind, text, replaceOpposite: true, ...terms }).catch((error) => {
      const problems = error instanceof Refused && error.body.problems;
      throw problems ? new Error(`Nothing was added. ${problems.map(({ message }) => capital(message)).join(' ')}`) : error;
    });
  const { added, updated, removed } = (await edit(true)).body;
  const written = [...added, ...updated];
  const [done, opposite] = kind === 'allow' ? ['allowed', 'blocked'] : ['blocked', 'allowed'];
  if (written.length + removed.length === 0) throw new Error(`That is already ${done} here.`);
  const named = written.length > 0 && written.length <= 3
    ? written.map(({ pattern }) => pattern).join(', ') : count(written.length || removed.length, 'sender');
  const warnings = removed.map(({ pattern }) => `${pattern} is ${opposite} here now. Saving ends that.`);
  if (!(await review(`${capital(kind)} ${named}?`, scope, { add: written, remove: removed }, warnings))) return undefined;
  /** @type {string[]} */
  let ineffective = [];
  const write = await edit(false);
  await saved(write, async () => (ineffective = await overruled(scope, written))[0]);
  if (kind === 'allow') offerRelease(scope, write);
  return ineffective;
}

/** @param {string} scope @param {Lists['EditedEntry'][]} written */
async function overruled(scope, written) {
  const warnings = [];
  for (const { kind, pattern } of written.slice(0, MOST_CHECKED)) {
    const { entries } = await get('/api/v1/effective/{scope}/entries', { scope, search: pattern, limit: 10 });
    const winner = entries.find((entry) => entry.scope === scope && entry.kind === kind && entry.pattern === pattern)?.overruledBy;
    if (winner) warnings.push(`${pattern} is saved, but it has no effect. ${overruledInWords(winner)}.`);
  }
  return warnings;
}
