import { count, when } from '../dom.js';
import { FILTER_LEVELS, HANDLINGS, attachmentsInWords, bandsInWords, discardInWords, holdInWords } from '../words.js';

const DIRECTORY = ['account', 'domain', 'group', 'mailbox'];
/** @type {Record<string, string>} */
const TITLES = {
  tolerance: 'Strictness', preferences: 'SpamAssassin preferences', discard: 'Deleting spam',
  'quarantine-rules': 'Quarantine', 'attachment-rules': 'Attachments',
};

/** @param {Fact} fact */
export const isOfDirectory = (fact) => DIRECTORY.includes(fact.type);

/** Each thing that a change touched, as it was and as it became. @param {Change} change */
export function edits(change) {
  const identity = (/** @type {Fact} */ fact) => (fact.scope ? [fact.scope, fact.rules && fact.type, fact.kind, fact.pattern].join() : fact.type + fact.id);
  const before = new Map(change.before.map((fact) => [identity(fact), fact]));
  const after = new Map(change.after.map((fact) => [identity(fact), fact]));
  return [...new Map([...after, ...before, ...after])].map(([key, fact]) => ({ fact, before: before.get(key), after: after.get(key) }));
}

/** One sentence for each of those. @param {Change} change */
export const describe = (change) => edits(change).map(sentence);

/** @param {{fact: Fact, before?: Fact, after?: Fact}} edit */
function sentence({ fact, before, after }) {
  if (isOfDirectory(fact)) {
    const subject = fact.name === '*' ? 'the catch-all' : `the ${fact.aliasOf ? 'alias' : fact.type} ${fact.name}`;
    return `${!before ? 'Added' : !after ? 'Removed' : 'Edited'} ${subject}`;
  }
  if (fact.type === 'entry') {
    if (before && after) return `Edited ${fact.spelling}: ${difference(before, after, 'plain')}`;
    const [begun, ended] = fact.kind === 'allow' ? ['Allowed', 'Stopped allowing'] : ['Blocked', 'Stopped blocking'];
    return `${after ? begun : ended} ${fact.spelling}`;
  }
  return `${TITLES[fact.type] ?? 'Spam handling'}: ${difference(before, after, 'none')}`;
}

/** What stayed the same is left out. @param {Fact | undefined} before @param {Fact | undefined} after @param {string} nothing */
function difference(before, after, nothing) {
  const [was, is] = [before, after].map((fact) => fact && details(fact));
  const only = (/** @type {string[] | undefined} */ own, /** @type {string[] | undefined} */ other) =>
    (own ? own.filter((part) => !other?.includes(part)).join(', ') || nothing : 'inherited');
  return `${only(was, is)} → ${only(is, was)}`;
}

/** @param {Fact} fact */
function rulesInWords({ type, rules }) {
  if (!rules) return [];
  if (type === 'discard') return [discardInWords(rules)];
  if (type === 'attachment-rules') return [attachmentsInWords(rules)];
  const { days = 0, keepDiscardedDays = 0, digest } = rules;
  return [holdInWords(rules), `held for ${count(days, 'day')}`, `deleted spam kept for ${count(keepDiscardedDays, 'day')}`, `digest ${digest}`];
}

/** @param {Fact} fact */
function details(fact) {
  const { tolerance, handling, quarantine } = fact;
  return [
    tolerance && bandsInWords(tolerance),
    tolerance && `marked “${tolerance.text}”${tolerance.location === 'header' ? ' in a header' : ''}`,
    ...Object.entries(fact.values ?? {}).map(([name, value]) => `${name} ${value}`),
    fact.filterLevel && `filter ${FILTER_LEVELS[fact.filterLevel].split(':')[0].toLowerCase()}`,
    handling && `${HANDLINGS[handling.type].toLowerCase()}${handling.forwardTo ? ` to ${handling.forwardTo}` : ''}`,
    handling?.cleaner && `cleaned at ${handling.cleaner.days} days or ${handling.cleaner.messages} messages`,
    quarantine && quarantine.mode !== 'off' && `domain quarantine ${quarantine.mode}`,
    fact.sendToDomainQuarantine && 'to the domain quarantine',
    ...[quarantine?.owner, quarantine?.defaultOwner, fact.quarantineOwner].map((owner) => owner && `digest to ${owner}`),
    ...rulesInWords(fact),
    fact.observe && 'only observed',
    fact.note && `“${fact.note}”`,
    fact.expiresAt && `until ${when(fact.expiresAt)}`,
    fact.enforced && 'enforced',
    fact.verified && 'verified',
  ].flatMap((part) => part || []);
}
