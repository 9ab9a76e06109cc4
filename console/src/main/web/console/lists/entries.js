import { call, get, path } from '../api.js';
import { fill, h, when } from '../dom.js';
import { saved } from '../live.js';
import { action, badge, card, check, field, form, input, paged, searchBox, select, what } from '../widgets.js';
import { importCard } from './import.js';
import { masksCard } from './masks.js';
import { overruling } from './overruled.js';

/** @typedef {import('../scope.js').Scope} Scope */

/** @param {Scope} scope */
export function listsTab(scope) {
  const base = path`/api/v1/lists/${scope.scope}`;
  const search = searchBox('Search entries and notes', () => list.restart());
  const kind = Object.assign(select('show', { '': 'Allowed and blocked', allow: 'Allowed', block: 'Blocked' }), { ariaLabel: 'Show', onchange: () => list.restart() });
  const page = async (/** @type {string} */ after) => {
    const { entries, next } = await get(base + path`/entries?limit=25&search=${search.value}&kind=${kind.value}&after=${after}`);
    return { rows: entries, next };
  };
  const row = (/** @type {any} */ entry, /** @type {() => Promise<void>} */ reload) => [
    kindBadge(entry.kind),
    what(h('code', {}, entry.pattern), remarks(entry)),
    scope.mayWrite && action('Remove', async () => {
      saved(await call('DELETE', base + path`/entries/${entry.id}`));
      await reload();
    }, `Remove ${entry.pattern}`),
  ];
  const list = paged(page, row, () => (search.value || kind.value ? 'No entry matches that.' : 'No sender is allowed or blocked here yet.'));
  const fileKind = select('kind', { '': 'Report them as problems', allow: 'Allow them', block: 'Block them' });
  return [
    scope.mayWrite && addCard(scope, base, list.reload),
    card('Entries', action('Export CSV', () => download(`${base}/export`)), h('div.fields', {}, search, kind), list),
    masksCard(scope),
    scope.mayWrite && importCard(`${base}/import?`, ['entry', 'entries'], list.restart,
      'A CSV file, one entry a line, or SpamAssassin’s whitelist_from and blacklist_from lines.', field('Lines that say neither allow nor block', fileKind)),
  ];
}

/** @param {string} kind */
export const kindBadge = (kind) => badge(kind, kind === 'allow' ? 'good' : 'bad');

/** @param {any} entry */
function remarks(entry) {
  const expiry = entry.expiresAt && `${new Date(entry.expiresAt) <= new Date() ? 'expired' : 'expires'} ${when(entry.expiresAt)}`;
  return [entry.note, entry.enforced && 'enforced', expiry].filter(Boolean).join(' · ');
}

/** @param {Scope} scope @param {string} base @param {() => unknown} added */
function addCard(scope, base, added) {
  const outcome = h('div', { hidden: true, role: 'status' });
  const submit = async (/** @type {Record<string, string>} */ values) => {
    outcome.hidden = true;
    const write = await call('POST', `${base}/entries`, values);
    ['pattern', 'note'].forEach((name) => (adding.elements[name].value = ''));
    added();
    // The check reads the effective view, which has the entry once it is live.
    saved(write).then(() => overruling(scope, write.body)).then((text) => {
      fill(outcome, text && h('p.notice.warn', {}, text));
      outcome.hidden = !text;
    });
  };
  const adding = form(submit,
    h('div.fields', {},
      field('Sender or IP', input('pattern', { required: true, placeholder: 'news@shop.example' }), 'Or shop.example, *.shop.example, 192.0.2.0/24'),
      field('Do', select('kind', { block: 'Block: always spam', allow: 'Allow: never spam' })),
      field('Note', input('note', { placeholder: 'Optional' })),
      field('Expires', input('expiresAt', { type: 'date' }), 'Optional; at 00:00 UTC')),
    scope.level !== 'mailbox' && check('enforced', 'Enforce it: no entry further down can overrule it'),
    h('div.actions', {}, h('button.primary', {}, 'Add entry')));
  return card('Allow or block a sender', null, adding, outcome);
}

/** @param {string} url */
async function download(url) {
  // The mark makes a spreadsheet read the file as UTF-8.
  const href = URL.createObjectURL(new Blob(['\ufeff', await get(url)], { type: 'text/csv' }));
  h('a', { href, download: 'entries.csv' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
