import { call, get, path, send } from '../api.js';
import { fill, h } from '../dom.js';
import { action, buttons, form, select } from '../forms.js';
import { saved } from '../live.js';
import { isOwner, mayWrite } from '../me.js';
import { review } from '../review.js';
import { card, dotted, paged, searchBox, what } from '../widgets.js';
import { asProposed, termFields, termsOf } from './add.js';
import { kindBadge, remarks } from './labels.js';

/** @typedef {Lists['EntryView']} Entry */

/** The scope's own entries, which can be edited in place. @param {Scope} scope @param {string} wanted @param {() => Promise<unknown>} changed */
export function ownCard(scope, wanted, changed) {
  const search = searchBox('Search senders and notes', () => list.restart(), wanted);
  const kind = select('show', { '': 'Allowed and blocked', allow: 'Allowed', block: 'Blocked' });
  Object.assign(kind, { ariaLabel: 'Show', onchange: () => list.restart() });
  const page = async (/** @type {string} */ after) => {
    const found = await get('/api/v1/lists/{scope}/entries',
      { scope: scope.scope, limit: 25, search: search.value, kind: /** @type {Kind} */ (kind.value), after });
    return { rows: found.entries, next: found.next };
  };
  const list = paged(page, (entry) => row(scope, entry, changed),
    () => (search.value || kind.value ? 'Nothing added here matches that.' : 'Nothing was added here. Below is all that applies.'));
  const exporting = action('Export CSV', () => download(scope));
  return Object.assign(card(isOwner() ? 'Your senders' : 'Added here', exporting, h('div.fields', {}, search, kind), list), { reload: list.reload });
}

/** @param {Scope} scope @param {Entry} entry @param {() => Promise<unknown>} changed */
function row(scope, entry, changed) {
  const at = { scope: scope.scope, id: entry.id };
  const editor = h('div.editor');
  const finish = async (/** @type {Answer} */ write) => {
    await saved(write);
    await changed();
  };
  const save = async (/** @type {Record<string, string>} */ values) => {
    const { expiresAt, ...terms } = termsOf(values, entry.kind);
    // The page shows only the day, so an expiry that was not touched keeps its time. A mailbox has no control for enforcing.
    const sameDay = expiresAt === (entry.expiresAt?.slice(0, 10) ?? '');
    const edit = { ...terms, ...(!sameDay && { expiresAt }), ...(scope.level === 'mailbox' && { enforced: entry.enforced }) };
    if (!(await review(`Change ${entry.pattern}?`, scope.scope, { add: [asProposed({ ...entry, ...edit })] }))) return;
    await finish(await send('patch', '/api/v1/lists/{scope}/entries/{id}', at, edit));
  };
  const open = async () => {
    const terms = termFields(scope, entry);
    terms.verified.hidden = entry.kind !== 'allow';
    fill(editor, form(save, terms.all, buttons('Save changes', action('Cancel', async () => fill(editor)))));
    editor.querySelector('input')?.focus();
  };
  const remove = async () => {
    if (!(await review(`Remove ${entry.pattern}?`, scope.scope, { remove: [asProposed(entry)] }))) return;
    await finish(await send('delete', '/api/v1/lists/{scope}/entries/{id}', at));
  };
  return [
    kindBadge(entry.kind),
    what(h('code', {}, entry.pattern), dotted(entry.note, ...remarks(entry))),
    mayWrite() && h('div.row-actions', {}, action('Edit', open, `Edit ${entry.pattern}`), action('Remove', remove, `Remove ${entry.pattern}`)),
    editor,
  ];
}

/** @param {Scope} scope */
async function download(scope) {
  /** @type {Answer<string>} */
  const { body } = await call('GET', path`/api/v1/lists/${scope.scope}/export`);
  // The mark makes a spreadsheet read the file as UTF-8.
  const href = URL.createObjectURL(new Blob(['\ufeff', body], { type: 'text/csv' }));
  h('a', { href, download: 'entries.csv' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
