import { torne } from '../api.js';
import { h } from '../dom.js';
import { saved } from '../live.js';
import { action, card, loaded, paged, searchBox, what } from '../widgets.js';
import { kindBadge } from './entries.js';

const PAGE = 25;

/** The lists that TorneAPI keeps: the kind, the verb that reads each, and the verb that removes from it. */
const LISTS = {
  mailbox: [['allow', 'getUserWhiteList', 'removeAddressWhiteList']],
  provider: [['allow', 'getGlobalWhiteList', 'delGlobalWhitelistHost'], ['block', 'getGlobalBlackListSender', 'delGlobalBlackListSender']],
};

/** Entries that came through TorneAPI decide too, so they show when there are any. @param {import('../scope.js').Scope} scope */
export function masksCard(scope) {
  if (scope.level !== 'mailbox' && scope.level !== 'provider') return undefined;
  const lists = LISTS[scope.level];
  const email = scope.level === 'mailbox' ? scope.name : undefined;
  return loaded(async (reload) => {
    const masks = (await Promise.all(lists.map(async ([kind, read, remove]) =>
      (await torne(read, { email })).body.map((/** @type {string} */ mask) => ({ kind, mask, remove }))))).flat();
    const search = searchBox('Search these entries', () => list.restart());
    const page = async (/** @type {string} */ after) => {
      const found = masks.filter(({ mask }) => mask.includes(search.value.trim().toLowerCase()));
      const end = Number(after) + PAGE;
      return { rows: found.slice(end - PAGE, end), next: end < found.length ? String(end) : null };
    };
    const row = (/** @type {any} */ { kind, mask, remove }) => [
      kindBadge(kind),
      what(h('code', {}, mask)),
      scope.mayWrite && action('Remove', async () => {
        saved(await torne(remove, { email, emailmask: mask, host: mask }));
        await reload();
      }, `Remove ${mask}`),
    ];
    const list = paged(page, row, () => 'No entry matches that.');
    return masks.length > 0 && card('Entries from the SpamAssassin API', null, masks.length > PAGE && search, list);
  });
}
