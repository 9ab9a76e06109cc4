import { get } from '../api.js';
import { h } from '../dom.js';
import { isOwner } from '../me.js';
import { phrase, phraseLink } from '../scope.js';
import { badge, card, dotted, paged, searchBox, what } from '../widgets.js';
import { kindBadge, overruledInWords, remarks } from './labels.js';

/** Every entry that applies to the scope, its own and those of the scopes above it. @param {Scope} scope */
export function appliedCard(scope) {
  const search = searchBox('Search all that applies', () => list.restart(), 'applied');
  const page = async (/** @type {string} */ after) => {
    const { entries, next } = await get('/api/v1/effective/{scope}/entries', { scope: scope.scope, limit: 25, search: search.value.trim(), after });
    return { rows: entries, next };
  };
  const row = (/** @type {Policies['AppliedEntry']} */ entry) => [
    kindBadge(entry.kind),
    what(h(entry.overruledBy ? 'code.overruled' : 'code', {}, entry.spelling),
      dotted(['For ', entry.scope === scope.scope ? phrase(entry.scope) : phraseLink(entry.scope, 'lists')], ...remarks(entry)),
      entry.overruledBy && overruledInWords(entry.overruledBy)),
    entry.overruledBy && badge('Overruled', 'warn'),
  ];
  const list = paged(page, row,
    () => (search.value ? 'Nothing that applies matches that.' : 'No sender is allowed or blocked, here or further up.'), 'appliedPage');
  return Object.assign(card(isOwner() ? 'All that applies to your mail' : 'All that applies here', null, search, list), { reload: list.reload });
}
