import { get, send } from '../api.js';
import { count, h, when } from '../dom.js';
import { action } from '../forms.js';
import { saved } from '../live.js';
import { isOwner, mayWrite } from '../me.js';
import { offerRelease } from '../quarantine/now-clean.js';
import { review } from '../review.js';
import { phrase } from '../scope.js';
import { ask, card, dotted, empty, loaded, paged, rows, what } from '../widgets.js';
import { describe, edits, isOfDirectory } from './describe.js';

const LINES_SHOWN = 3;
const PAGES_SEARCHED = 5;
const NONE = 'Nothing has been changed here yet.';

/** @param {string} scope @param {number} limit @param {string} after */
async function changesOf(scope, limit, after) {
  const { changes, next } = await get('/api/v1/changes', { scope, limit, after });
  return { rows: /** @type {Change[]} */ (/** @type {unknown} */ (changes)), next };
}

/** @param {Scope} scope */
export function historyTab(scope) {
  const undo = (/** @type {Change} */ change) => async () => {
    if (!(await reviewUndo(change))) return;
    const write = await send('post', '/api/v1/changes/{id}/undo', { id: change.id });
    await saved(write);
    offerRelease(change.scope, write);
    await list.restart();
  };
  const row = (/** @type {Change} */ change) => [
    summary(change, LINES_SHOWN),
    mayWrite() && ![...change.before, ...change.after].some(isOfDirectory) && action('Undo', undo(change), `Undo: ${describe(change)[0]}`),
  ];
  const list = paged((after) => changesOf(scope.scope, 20, after), row, () => NONE);
  return card('Changes, newest first', null, list);
}

/** @param {Scope} scope */
export const recentChanges = (scope) =>
  loaded(async () => {
    const found = await changesOf(scope.scope, 4, '');
    return found.rows.length > 0 ? rows(found.rows.map((change) => summary(change, 1))) : empty(NONE);
  });

/**
 * The last change before a time that stored a certain fact at a scope. The history keeps only the first facts of an import.
 *
 * @param {string} scope @param {string} source @param {string} time @param {(fact: Fact) => boolean} wanted
 */
export async function whoSet(scope, source, time, wanted) {
  /** @type {string | null} */
  let after = '';
  for (let page = 0; page < PAGES_SEARCHED && after !== null; page++) {
    const found = await changesOf(scope, 200, after);
    const change = found.rows.find((each) =>
      each.scope === scope && each.source === source && Date.parse(each.time) <= Date.parse(time) && each.after.some(wanted));
    if (change) return change;
    after = found.next;
  }
  return undefined;
}

/** @param {Change} change @param {number} shown how many lines stand before the rest is folded away */
function summary(change, shown) {
  const lines = describe(change).map((line) => h('div', {}, line));
  const more = change.count - Math.min(lines.length, shown);
  const notKept = change.count - lines.length;
  return what(
    [
      lines.slice(0, shown),
      more > 0 && h('details', {}, h('summary', {}, `and ${count(more, 'more change')}`),
        lines.slice(shown), notKept > 0 && h('div.soft', {}, `The other ${notKept.toLocaleString('en')} are not listed.`)),
    ],
    dotted(when(change.time), !isOwner() && `for ${phrase(change.scope)}`, `by ${change.keyName ?? `the key ${change.key}`}`));
}

/** A preview takes a whole change at one scope. Of any other it can only be said that it has none. @param {Change} change */
function reviewUndo(change) {
  const all = edits(change);
  if (all.length < change.count || new Set(all.map(({ fact }) => fact.scope)).size > 1) {
    return ask(`Undo ${count(change.count, 'change')}?`, 'Undo', h('p', {}, 'This is too much to try on recent mail first.'));
  }
  const entry = (/** @type {Fact} */ { kind = 'block', spelling = '', expiresAt, enforced, verified }) =>
    ({ kind, pattern: spelling, expiresAt, enforced, verified, source: change.source });
  const entries = all.filter(({ fact }) => fact.type === 'entry');
  const settings = all.filter(({ fact }) => fact.type !== 'entry').map(({ fact, before }) => restoring(fact.type, before));
  return review('Undo this change?', change.scope, {
    add: entries.flatMap(({ before }) => (before ? [entry(before)] : [])),
    remove: entries.flatMap(({ fact, before }) => (before ? [] : [entry(fact)])),
    ...settings[0],
  }, [all.some(mayStartDeleting) && 'What then applies may delete mail that is kept now.',
    all.some(({ fact }) => fact.type === 'attachment-rules') && 'Other attachments are then forbidden. This cannot be tried on recent mail first.',
    all.some(({ before, after }) => Boolean(before?.observe) !== Boolean(after?.observe)) && 'This changes whether the domain is only observed.']);
}

/** @param {{fact: Fact, before?: Fact}} edit */
const mayStartDeleting = ({ fact, before }) =>
  fact.type === 'discard' || (before ? before.handling?.type === 'delete' || Boolean(before.handling?.cleaner) : fact.type.endsWith('mailbox-settings'));

/** @param {string} type @param {Fact | undefined} before @returns {Proposal} */
function restoring(type, before) {
  const { spam, possibleSpam, fromScore, blocked } = before?.rules ?? {};
  if (type === 'preferences') return { requiredHits: before?.values?.required_hits ?? 'default' };
  if (type === 'attachment-rules') return {};
  if (type === 'quarantine-rules') return before ? { quarantine: { spam, possibleSpam } } : { inherit: ['quarantine'] };
  if (!before) return { inherit: [type === 'tolerance' || type === 'discard' ? type : 'settings'] };
  if (type === 'discard') return { discard: { fromScore, blocked } };
  return { tolerance: before.tolerance, filterLevel: before.filterLevel, spamHandling: before.handling?.type };
}
