import { Refused, get, send, upload } from '../api.js';
import { capital, count, fill, h } from '../dom.js';
import { buttons, check, field, form, input, select } from '../forms.js';
import { saved } from '../live.js';
import { isOwner } from '../me.js';
import { review } from '../review.js';
import { card } from '../widgets.js';
import { overruledInWords } from './labels.js';

/** @typedef {{note?: string, expiresAt?: string, enforced?: boolean, verified?: boolean}} Terms */

/** Each is looked up on its own, for what it contradicts and what overrules it. */
const MOST_TYPED = 50;

/** @param {Scope} scope @param {() => Promise<unknown>} added */
export function addCard(scope, added) {
  const outcome = h('div.stack', { role: 'status' });
  const kind = select('kind', { block: 'Block: always spam', allow: 'Allow: never spam' });
  const terms = termFields(scope, {});
  const show = () => (terms.verified.hidden = kind.value !== 'allow');
  kind.onchange = show;
  show();
  const submit = async (/** @type {Record<string, string>} */ values, /** @type {HTMLFormElement} */ filled) => {
    fill(outcome);
    const chosen = /** @type {Kind} */ (values.kind);
    const patterns = splitPasted(values.pattern);
    if (!(await addSenders(scope.scope, chosen, patterns, termsOf(values, chosen)))) return;
    filled.reset();
    kind.value = chosen;
    await added();
    fill(outcome, (await overruled(scope.scope, chosen, patterns)).map((text) => h('p.notice.warn', {}, text)));
  };
  const senders = h('textarea', { name: 'pattern', rows: 2, required: true, placeholder: 'news@shop.example', autocapitalize: 'off', spellcheck: false });
  return card('Allow or block senders', null,
    form(submit,
      h('div.fields', {},
        field('Senders', senders,
          isOwner() ? 'One or several addresses, or a whole domain' : 'One or several: addresses, shop.example, *.shop.example, 192.0.2.0/24'),
        field('Do', kind)),
      h('details', {}, h('summary', {}, 'Note, end date and more'), h('div.stack', {}, terms.all)),
      buttons('Add')),
    outcome);
}

/** The controls for what an entry has beside its kind and pattern. @param {Scope} scope @param {Terms} now */
export function termFields(scope, now) {
  const tomorrow = new Date(Date.now() + 24 * 60 * 60 * 1000).toISOString().slice(0, 10);
  const day = now.expiresAt?.slice(0, 10);
  const verified = check('verified', `Only when the sender is proven genuine${isOwner() ? '' : ' by SPF or DMARC (verified)'}`, now.verified);
  return {
    verified,
    all: [
      h('div.fields', {},
        field('Note', input('note', { value: now.note, placeholder: 'Optional' })),
        field('Ends on', input('expiresAt', { type: 'date', value: day, min: day && day < tomorrow ? day : tomorrow }), 'Optional; at 00:00 UTC')),
      scope.level !== 'mailbox' && check('enforced', 'Enforce it: no entry further down can overrule it', now.enforced),
      verified,
    ],
  };
}

/** @param {Record<string, string>} values @param {Kind} kind @returns {Terms} */
export const termsOf = (values, kind) =>
  ({ note: values.note, expiresAt: values.expiresAt, enforced: 'enforced' in values, verified: kind === 'allow' && 'verified' in values });

/**
 * Adds entries as one change, after their preview. The same senders leave the scope's opposite list, where a block would win the tie.
 *
 * @param {string} scope @param {Kind} kind @param {string[]} patterns @param {Terms} terms
 * @returns {Promise<boolean>} whether it was saved; it is then live, or has had some seconds to be
 */
export async function addSenders(scope, kind, patterns, terms) {
  if (patterns.length > MOST_TYPED) throw new Error(`That is more than ${MOST_TYPED} senders. Put them in a file, and import that.`);
  const load = (/** @type {boolean} */ dryRun) =>
    upload('/api/v1/lists/{scope}/import', { scope, dryRun }, asFile(kind, patterns, terms)).catch((error) => {
      const problems = error instanceof Refused && error.body.problems;
      throw problems ? new Error(`Nothing was added. ${problems.map(({ message }) => capital(message.replace(/^pattern: /, ''))).join(' ')}`) : error;
    });
  const tried = (await load(true)).body;
  const [done, opposite] = kind === 'allow' ? ['allowed', 'blocked'] : ['blocked', 'allowed'];
  const named = patterns.length === 1 ? patterns[0] : count(patterns.length, 'sender');
  const contrary = await sameEntries(scope, kind === 'allow' ? 'block' : 'allow', patterns);
  if (tried.added + tried.updated + contrary.length === 0) throw new Error(`That is already ${done} here.`);
  const { expiresAt, enforced, verified } = terms;
  const change = { add: patterns.map((pattern) => ({ kind, pattern, expiresAt, enforced, verified })), remove: contrary.map(asProposed) };
  const warnings = contrary.map((entry) => `${entry.pattern} is ${opposite} here now. Saving ends that.`);
  if (!(await review(`${capital(kind)} ${named}?`, scope, change, warnings))) return false;
  /** @type {Answer} */
  let last = await load(false);
  for (const { id } of contrary) last = await send('delete', '/api/v1/lists/{scope}/entries/{id}', { scope, id });
  await saved(last);
  return true;
}

/** @param {Lists['EntryView']} entry */
export const asProposed = ({ kind, pattern, expiresAt, enforced, verified }) => ({ kind, pattern, expiresAt, enforced, verified });

/** Senders as they are pasted from a mail program or a document. @param {string} text */
function splitPasted(text) {
  const bare = text.replace(/(?:"[^"]*"|[^<>,;@\n])*<([^<>]*)>/g, ' $1 ');
  return [...new Set(bare.split(/[\s,;]+/).filter(Boolean))];
}

/** A column that is left out leaves an entry that is already there as it is. @param {Kind} kind @param {string[]} patterns @param {Terms} terms */
function asFile(kind, patterns, terms) {
  const given = Object.entries(terms).filter(([, value]) => value);
  const line = (/** @type {unknown[]} */ cells) => `${cells.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(',')}\n`;
  return new Blob(
    [line(['kind', 'pattern', ...given.map(([name]) => name)]), ...patterns.map((pattern) => line([kind, pattern, ...given.map(([, value]) => value)]))],
    { type: 'text/csv; charset=utf-8' });
}

/** The same for each usual spelling of one pattern. @param {string} pattern */
const comparable = (pattern) => pattern.toLowerCase().replaceAll('%', '*').replace(/^\*?@/, '').replace(/^\./, '*.');

/** @param {string} scope @param {Kind} kind @param {string[]} patterns */
async function sameEntries(scope, kind, patterns) {
  const found = await Promise.all(patterns.map(comparable).map(async (search) => {
    const { entries } = await get('/api/v1/lists/{scope}/entries', { scope, kind, search });
    return entries.filter((entry) => comparable(entry.pattern) === search);
  }));
  return [...new Map(found.flat().map((entry) => [entry.id, entry])).values()];
}

/** @param {string} scope @param {Kind} kind @param {string[]} patterns */
async function overruled(scope, kind, patterns) {
  const warnings = [];
  for (const search of patterns.map(comparable)) {
    const { entries } = await get('/api/v1/effective/{scope}/entries', { scope, search, limit: 10 });
    const added = entries.find((entry) => entry.scope === scope && entry.kind === kind && comparable(entry.pattern) === search);
    if (added?.overruledBy) warnings.push(`${added.spelling} is saved, but it has no effect. ${overruledInWords(added.overruledBy)}.`);
  }
  return warnings;
}
