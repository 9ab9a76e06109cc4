import { call, get, torne } from '../api.js';
import { h } from '../dom.js';
import { action } from '../forms.js';
import { saved } from '../live.js';
import { isOwner, mayWrite } from '../me.js';
import { review } from '../review.js';
import { entityPath, phrase, phraseLink } from '../scope.js';
import { badge, card, dotted, paged, searchBox, what } from '../widgets.js';
import { APIS } from '../words.js';
import { kindBadge, overruledInWords, remarks } from './labels.js';

/** @typedef {Policies['AppliedEntry']} Entry */

/** Every entry that applies to the scope, from every scope and API. @param {Scope} scope @param {string} wanted @param {() => Promise<unknown>} changed */
export function appliedCard(scope, wanted, changed) {
  const search = searchBox('Search all that applies', () => list.restart(), wanted);
  const page = async (/** @type {string} */ after) => {
    const { entries, next } = await get('/api/v1/effective/{scope}/entries', { scope: scope.scope, limit: 25, search: search.value.trim(), after });
    return { rows: entries, next };
  };
  const remove = (/** @type {Entry} */ entry) => async () => {
    const { kind, source } = entry;
    // TorneAPI allows a host and its subdomains as a pair, and removes both.
    const paired = source === 'spamassassin' && scope.level === 'provider' && kind === 'allow';
    const host = entry.pattern.replace(/^(\*?@)?(\*\.)?/, '');
    const patterns = paired ? [`*@${host}`, `*@*.${host}`] : [entry.spelling];
    const warning = paired && `This removes both ${patterns.join(' and ')}.`;
    if (!(await review(`Remove ${entry.spelling}?`, scope.scope, { remove: patterns.map((pattern) => ({ kind, pattern, source })) }, [warning]))) return;
    await saved(await removeThroughItsApi(scope, entry));
    await changed();
  };
  const row = (/** @type {Entry} */ entry) => [
    kindBadge(entry.kind),
    what(h(entry.overruledBy ? 'code.overruled' : 'code', {}, entry.spelling),
      dotted(['For ', entry.scope === scope.scope ? phrase(entry.scope) : phraseLink(entry.scope, 'lists')],
        !isOwner() && entry.source !== 'domain-spam' && `through ${APIS[entry.source]}`, ...remarks(entry)),
      entry.overruledBy && overruledInWords(entry.overruledBy)),
    entry.overruledBy && badge('Overruled', 'warn'),
    mayWrite() && entry.scope === scope.scope && entry.source !== 'domain-spam' &&
      h('div.row-actions', {}, action('Remove', remove(entry), `Remove ${entry.spelling}`)),
  ];
  const list = paged(page, row, () => (search.value ? 'Nothing that applies matches that.' : 'No sender is allowed or blocked, here or further up.'));
  return Object.assign(card(isOwner() ? 'All that applies to your mail' : 'All that applies here', null, search, list), { reload: list.reload });
}

/** @param {Scope} scope @param {Entry} entry */
function removeThroughItsApi(scope, { source, kind, spelling }) {
  if (source === 'tolerance') return call('POST', `${entityPath(scope)}/allow_block_rules/destroy_rules.xml`, { address: spelling, type: kind });
  if (scope.level === 'mailbox') return torne('removeAddressWhiteList', { email: scope.name, emailmask: spelling });
  return kind === 'allow' ? torne('delGlobalWhitelistHost', { host: spelling }) : torne('delGlobalBlackListSender', { emailmask: spelling });
}
