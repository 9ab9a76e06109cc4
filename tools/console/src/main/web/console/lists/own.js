import { download, get, send } from '../api.js';
import { fill, h, localDay, offer } from '../dom.js';
import { action, buttons, form, select } from '../forms.js';
import { saved } from '../live.js';
import { isOwner, mayWrite } from '../me.js';
import { offerRelease } from '../quarantine/now-clean.js';
import { review } from '../review.js';
import { here, remember } from '../route.js';
import { card, dotted, paged, searchBox, what } from '../widgets.js';
import { termFields, termsOf } from './add.js';
import { kindBadge, remarks } from './labels.js';

/** @typedef {Lists['EntryView'] & {source: keyof ROUTES}} Entry */

/** Each API keeps its own entries. The list shows them one API after the other. */
const ROUTES = /** @type {const} */ ({
  'domain-spam': '/api/v1/lists/{scope}/entries',
  tolerance: '/api/v1/vendor-lists/tolerance/{scope}/entries',
  spamassassin: '/api/v1/vendor-lists/spamassassin/{scope}/entries',
});
const SOURCES = /** @type {(keyof ROUTES)[]} */ (Object.keys(ROUTES));
const PAGE = 25;

/** The scope's own entries, from all three APIs. @param {Scope} scope @param {() => Promise<unknown>} changed */
export function ownCard(scope, changed) {
  const search = searchBox('Search senders and notes', () => list.restart());
  const kind = select('show', { '': 'Allowed and blocked', allow: 'Allowed', block: 'Blocked' }, here().filters.kind);
  kind.ariaLabel = 'Show';
  kind.onchange = () => {
    remember({ kind: kind.value });
    list.restart();
  };
  const list = paged((cursor) => page({ scope: scope.scope, search: search.value, kind: /** @type {Kind} */ (kind.value) }, cursor),
    (entry) => row(scope, entry, changed),
    () => (search.value || kind.value ? 'Nothing added here matches that.' : 'Nothing was added here. Below is all that applies.'));
  // The mark makes a spreadsheet read the file as UTF-8.
  const exporting = action('Export CSV', async () =>
    offer(new Blob(['\ufeff', await download('/api/v1/lists/{scope}/export', { scope: scope.scope })], { type: 'text/csv' }), 'entries.csv'));
  return Object.assign(card(isOwner() ? 'Your senders' : 'Added here', exporting, h('div.fields', {}, search, kind), list), { reload: list.reload });
}

/** @param {{scope: string, search: string, kind: Kind}} wanted @param {string} cursor the API to go on with, and where in it */
async function page(wanted, cursor) {
  const [first = '0', start = ''] = cursor ? cursor.split(':') : [];
  /** @type {Entry[]} */
  const rows = [];
  for (const [index, source] of [...SOURCES.entries()].slice(Number(first))) {
    const room = PAGE - rows.length;
    const { entries, next } = await get(ROUTES[source], { ...wanted, limit: Math.max(1, room), after: index === Number(first) ? start : '' });
    if (room === 0 && entries.length > 0) return { rows, next: `${index}:` };
    rows.push(...entries.map((entry) => ({ ...entry, source })));
    if (next) return { rows, next: `${index}:${next}` };
  }
  return { rows, next: null };
}

/** @param {Scope} scope @param {Entry} entry @param {() => Promise<unknown>} changed */
function row(scope, entry, changed) {
  const at = { scope: scope.scope, id: entry.id };
  const editor = h('div.editor');
  const finish = async (/** @type {Answer} */ write) => {
    await saved(write);
    offerRelease(scope.scope, write);
    await changed();
  };
  const save = async (/** @type {Record<string, string>} */ values) => {
    // Only what the person changed is sent. The page shows only the day of an expiry, and a mailbox has no control for enforcing.
    const typed = termsOf(values, entry.kind);
    const edit = {
      ...(typed.note !== (entry.note ?? '') && { note: typed.note }),
      ...(values.expiresAt !== (entry.expiresAt ? localDay(entry.expiresAt) : '') && { expiresAt: typed.expiresAt }),
      ...(scope.level !== 'mailbox' && typed.enforced !== entry.enforced && { enforced: typed.enforced }),
      ...(typed.verified !== entry.verified && { verified: typed.verified }),
    };
    const onlyNote = Object.keys(edit).every((name) => name === 'note');
    if (!onlyNote && !(await review(`Change ${entry.pattern}?`, scope.scope, { add: [{ ...entry, ...edit }] }))) return;
    await finish(await send('patch', '/api/v1/lists/{scope}/entries/{id}', at, edit, onlyNote ? null : entry.etag));
  };
  const open = async () => {
    const terms = termFields(scope, entry);
    terms.verified.hidden = entry.kind !== 'allow';
    fill(editor, form(save, terms.all, buttons('Save changes', action('Cancel', async () => fill(editor)))));
    editor.querySelector('input')?.focus();
  };
  const remove = async () => {
    if (!(await review(`Remove ${entry.pattern}?`, scope.scope, { remove: [entry] }))) return;
    await finish(await send('delete', `${ROUTES[entry.source]}/{id}`, at, undefined, entry.etag));
  };
  return [
    kindBadge(entry.kind),
    what(h('code', {}, entry.pattern), dotted(entry.note, ...remarks(entry))),
    mayWrite() && h('div.row-actions', {},
      entry.source === 'domain-spam' && action('Edit', open, `Edit ${entry.pattern}`),
      action('Remove', remove, `Remove ${entry.pattern}`)),
    editor,
  ];
}
