import { count } from './dom.js';

/** The API's tolerances count 50 to a scanner's point. The console shows points alone. */
const PER_POINT = 50;

/** @param {number} tolerance */
export const points = (tolerance) => Math.round((tolerance / PER_POINT) * 100) / 100;

/** @type {Record<string, string>} */
export const VERDICTS = { clean: 'Clean', possible_spam: 'Possible spam', spam: 'Spam' };

/** @type {Record<string, string>} */
export const TONES = { clean: 'good', possible_spam: 'warn', spam: 'bad' };

/** What became of a message, in a word or two. @type {Record<string, string>} */
export const FATES = {
  deliver: 'Delivered',
  tag_subject: 'Marked',
  add_header: 'Marked',
  to_folder: 'Spam folder',
  discard: 'Deleted',
  forward: 'Forwarded',
  quarantine: 'Quarantine folder',
  hold: 'Held',
  reject: 'Refused',
};

export const FILTER_LEVELS = { on: 'On: sort out spam', off: 'Off: only blocked senders are spam', exclusive: 'Allowed senders only: all else is spam' };

export const HANDLINGS = { toFolder: 'Move it to the Spam folder', labelSubject: 'Mark its subject', toAddress: 'Forward it', delete: 'Delete it at once' };

/** @type {Record<string, string>} */
export const APIS = { tolerance: 'Mailprotector’s API', 'domain-spam': 'Rackspace’s or Sluice’s API', spamassassin: 'TorneAPI' };

/** What happened to a message, to follow "it was" or "it would be". @param {{type: string, text?: string, to?: string}} action */
export function fate({ type, text, to }) {
  /** @type {Record<string, string>} */
  const fates = {
    deliver: 'delivered',
    tag_subject: `delivered with “${text}” in its subject`,
    add_header: 'delivered with a hidden mark as possible spam',
    to_folder: 'moved to the Spam folder',
    discard: 'deleted',
    forward: `forwarded to ${to}`,
    quarantine: `put in the quarantine of ${to}`,
    hold: 'held in the quarantine',
    reject: 'refused',
  };
  return fates[type] ?? type;
}

/** A decision to hold keeps its action for nodes that have no quarantine. @param {{action: {type: string}, hold?: boolean}} decision */
export const actionOf = ({ action, hold }) => (hold ? { type: 'hold' } : action);

/** Where clean mail ends and spam begins. @param {{min?: number, max?: number, requiredHits?: number}} threshold */
export function bandsInWords({ min = 0, max = 0, requiredHits }) {
  if (requiredHits !== undefined) return `spam from ${count(requiredHits, 'point')}`;
  if (min === 1000) return 'all mail is clean';
  if (max === 1000) return `possible spam from ${count(points(min), 'point')}, and nothing is spam by its score`;
  return min < max ? `possible spam from ${count(points(min), 'point')}, spam above ${points(max)}` : `spam from ${count(points(min), 'point')}`;
}

/** @param {{fromScore?: number, blocked?: boolean, refuse?: boolean}} rules */
export function discardInWords({ fromScore, blocked, refuse }) {
  const rules = [blocked && 'mail from blocked senders', fromScore !== undefined && `spam from ${count(fromScore, 'point')}`].filter(Boolean);
  return rules.length > 0 ? `${refuse ? 'refuse or delete' : 'delete'} ${rules.join(' and ')}` : 'delete nothing';
}

/** @param {{spam?: boolean, possibleSpam?: boolean}} rules */
export const holdInWords = ({ spam, possibleSpam }) => `hold ${[spam && 'spam', possibleSpam && 'possible spam'].filter(Boolean).join(' and ') || 'nothing'}`;

/** @param {{block?: string[]}} rules */
export const attachmentsInWords = ({ block = [] }) => `forbid ${block.join(', ') || 'no attachment'}`;

/** The same for thresholds in points. @param {{possibleFrom: number | null, spamAbove: number | null}} thresholds */
export const thresholdsInWords = ({ possibleFrom, spamAbove }) =>
  bandsInWords({ min: Math.round((possibleFrom ?? 20) * PER_POINT), max: Math.round((spamAbove ?? 20) * PER_POINT) });
