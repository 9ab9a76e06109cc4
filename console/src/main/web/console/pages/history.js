import { call, get, path } from '../api.js';
import { count, h, when } from '../dom.js';
import { saved } from '../live.js';
import { phrase } from '../scope.js';
import { FILTER_LEVELS, HANDLINGS } from '../settings/handling.js';
import { action, card, paged, what } from '../widgets.js';

/** @type {Record<string, string>} */
const APIS = { tolerance: 'the tolerance and directory API', 'domain-spam': 'the settings and lists API', spamassassin: 'the SpamAssassin API' };
const DIRECTORY = ['account', 'domain', 'group', 'mailbox'];
const LINES_SHOWN = 3;

/** @param {import('../scope.js').Scope} scope */
export function historyTab(scope) {
  const page = async (/** @type {string} */ after) => {
    const { changes, next } = await get(path`/api/v1/changes?scope=${scope.scope}&limit=20&after=${after}`);
    return { rows: changes, next };
  };
  const undo = (/** @type {string} */ id) => async () => {
    await saved(await call('POST', path`/api/v1/changes/${id}/undo`));
    await list.restart();
  };
  const row = (/** @type {any} */ change) => {
    const lines = describe(change);
    const more = change.count - Math.min(lines.length, LINES_SHOWN);
    const ofPolicy = [...change.before, ...change.after].every((fact) => !DIRECTORY.includes(fact.type));
    return [
      what([lines.slice(0, LINES_SHOWN).map((line) => h('div', {}, line)), more > 0 && h('div.soft', {}, `and ${count(more, 'more change')}`)],
        `${when(change.time)} · for ${phrase(change.scope)} · by key ${change.key}, through ${APIS[change.source]}`),
      scope.mayWrite && ofPolicy && action('Undo', undo(change.id), `Undo: ${lines[0]}`),
    ];
  };
  const list = paged(page, row, () => 'Nothing has been changed here yet.');
  return card('Changes, newest first', null, list);
}

/** One sentence for each thing that a change touched. @param {any} change @returns {string[]} */
function describe(change) {
  const identity = (/** @type {any} */ fact) => (fact.scope ? [fact.scope, fact.kind, fact.pattern].join() : fact.type + fact.id);
  const before = new Map(change.before.map((/** @type {any} */ fact) => [identity(fact), fact]));
  const after = new Map(change.after.map((/** @type {any} */ fact) => [identity(fact), fact]));
  return [...new Set([...after.keys(), ...before.keys()])].map((key) => sentence(before.get(key), after.get(key)));
}

/** @param {any} before @param {any} after */
function sentence(before, after) {
  const fact = after ?? before;
  const verb = !before ? 'Added' : !after ? 'Removed' : 'Edited';
  if (DIRECTORY.includes(fact.type)) return `${verb} the ${fact.aliasOf ? 'alias' : fact.type} ${fact.name}`;
  if (fact.type === 'entry') {
    return `${verb} the ${fact.kind} entry ${fact.spelling}${before && after ? `: ${details(before)} → ${details(after)}` : ''}`;
  }
  const title = { tolerance: 'Tolerance', preferences: 'SpamAssassin preferences', discard: 'Discard rules' }[/** @type {string} */ (fact.type)] ?? 'Spam handling';
  return `${title}: ${before ? details(before) : 'inherited'} → ${after ? details(after) : 'inherited'}`;
}

/** @param {any} fact @returns {string} */
function details(fact) {
  const { tolerance, handling, quarantine } = fact;
  return [
    tolerance && `${tolerance.min} to ${tolerance.max}, “${tolerance.text}” in the ${tolerance.location}`,
    ...Object.entries(fact.values ?? {}).map(([name, value]) => `${name} ${value}`),
    fact.filterLevel && `filter ${FILTER_LEVELS[fact.filterLevel].split(':')[0].toLowerCase()}`,
    handling && `${HANDLINGS[handling.type].toLowerCase()}${handling.forwardTo ? ` (${handling.forwardTo})` : ''}`,
    handling?.cleaner && `cleaned at ${handling.cleaner.days} days or ${handling.cleaner.messages} messages`,
    quarantine && quarantine.mode !== 'off' && `domain quarantine ${quarantine.mode}`,
    fact.sendToDomainQuarantine && 'to the domain quarantine',
    ...[quarantine?.owner, quarantine?.defaultOwner, fact.quarantineOwner].map((owner) => owner && `digest to ${owner}`),
    fact.note && `“${fact.note}”`,
    fact.expiresAt && `until ${when(fact.expiresAt)}`,
    fact.enforced && 'enforced',
    fact.verified && 'verified',
    fact.rules?.blocked && 'blocked senders',
    fact.rules?.fromScore !== undefined && `spam from ${fact.rules.fromScore} points`,
  ].filter(Boolean).join(', ') || 'plain';
}
