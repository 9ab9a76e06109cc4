import { get, path } from './api.js';
import { count, fill, h } from './dom.js';

let latest = 0;

/**
 * Says that a write is saved, and then on how many edge nodes it is live.
 *
 * @param {import('./api.js').Answer} write
 * @returns {Promise<void>} resolves once the change is live, or after some seconds
 */
export async function saved(write) {
  const turn = ++latest;
  if (!write.change) return say(turn, 'good', 'Saved.');
  say(turn, 'pending', 'Saved. Waiting for the edge nodes…');
  try {
    const status = await get(path`/api/v1/changes/${write.change}?wait=8`);
    const running = status.nodes.filter((/** @type {any} */ node) => !node.silent);
    const live = running.filter((/** @type {any} */ node) => node.live).length;
    if (running.length === 0) say(turn, 'warn', 'Saved, but no edge node is running, so it is not live yet.');
    else say(turn, status.live ? 'good' : 'warn', `Saved, and live on ${live} of ${count(running.length, 'node')}.`);
  } catch {
    say(turn, 'warn', 'Saved. Whether it is live cannot be checked right now.');
  }
}

/** @param {number} turn @param {string} tone @param {string} text */
function say(turn, tone, text) {
  if (turn !== latest) return;
  const message = h(`p.notice.${tone}`, {}, text);
  fill(/** @type {Element} */ (document.getElementById('toast')), message);
  setTimeout(() => message.remove(), tone === 'good' ? 6000 : 15000);
}
