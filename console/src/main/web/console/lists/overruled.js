import { call } from '../api.js';
import { inWords, someRecipient } from '../scope.js';

/**
 * Tries a message that a new entry matches, and says so if another entry gives it the opposite verdict.
 *
 * @param {import('../scope.js').Scope} scope
 * @param {{kind: string, pattern: string}} entry
 * @returns {Promise<string | undefined>}
 */
export async function overruling(scope, entry) {
  try {
    const recipient = await someRecipient(scope);
    if (!recipient) return undefined;
    const { body } = await call('POST', '/api/v1/explain', { recipient, ...sample(entry.pattern) });
    const matched = body.trace.flatMap((/** @type {any} */ step) => step.entries ?? []);
    const winner = matched.find((/** @type {any} */ other) => other.outcome === 'won');
    const own = matched.find((/** @type {any} */ other) => other.scope === scope.scope && other.kind === entry.kind && other.spelling === entry.pattern);
    return own && winner && winner.kind !== entry.kind ? `${entry.pattern} is saved, but it is overruled. ${inWords(own.why)}` : undefined;
  } catch {
    return `${entry.pattern} is saved. Whether another entry overrules it cannot be checked right now.`;
  }
}

/** @param {string} pattern @returns {{sender?: string, clientIp?: string}} */
function sample(pattern) {
  if (pattern.includes(':') || /^[0-9]+\.[0-9.%*/]+$/.test(pattern)) return { clientIp: pattern.split('/')[0].replace(/[%*]/g, '1') };
  const filled = (/** @type {string} */ text, /** @type {RegExp} */ wildcards) => text.replace(wildcards, 'any').replaceAll('?', 'x');
  const [local, domain] = pattern.includes('@') ? pattern.split('@') : ['', pattern];
  if (!pattern.includes('@') && pattern.endsWith('*')) return { sender: `${filled(pattern, /\*/g)}@any.example` };
  return { sender: `${filled(local, /\*/g) || 'anyone'}@${filled(domain.replace(/^\./, '*.'), /[*%]/g)}` };
}
