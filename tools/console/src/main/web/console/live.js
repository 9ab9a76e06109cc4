import { get } from './api.js';
import { count, fill, h } from './dom.js';
import { isOwner } from './me.js';

const toast = () => /** @type {Element} */ (document.getElementById('toast'));
let latest = 0;

/** Takes away what was said of an earlier save, so that it never stands beside a later error. */
export function hush() {
  latest++;
  fill(toast());
}

/**
 * Says that a write is saved, and then on how many edge nodes it is live.
 *
 * @param {Answer} write
 * @param {() => Promise<string | undefined>} [doubt] asked once the change is live: why it has no effect
 * @returns {Promise<void>} resolves once the change is live, or after some seconds
 */
export async function saved(write, doubt) {
  const turn = ++latest;
  if (!write.change) return say(turn, 'good', 'Saved.');
  say(turn, 'pending', isOwner() ? 'Saved…' : 'Saved. Waiting for the edge nodes…');
  try {
    const status = await get('/api/v1/changes/{id}', { id: write.change, wait: 8 });
    const running = status.nodes.filter((node) => !node.silent);
    const live = running.filter((node) => node.live).length;
    const tone = status.live ? 'good' : 'warn';
    const caveat = await doubt?.();
    if (caveat) say(turn, 'warn', caveat);
    else if (isOwner()) say(turn, tone, status.live ? 'Saved. It now applies to your mail.' : 'Saved. It may take a while to apply to your mail.');
    else if (running.length === 0) say(turn, tone, 'Saved, but no edge node is running, so it is not live yet.');
    else say(turn, tone, `Saved, and live on ${live} of ${count(running.length, 'node')}.`);
  } catch {
    say(turn, 'warn', 'Saved. Whether it applies yet cannot be checked right now.');
  }
}

/** @param {number} turn @param {string} tone @param {string} text */
function say(turn, tone, text) {
  if (turn !== latest) return;
  const message = h(`p.notice.${tone}`, {}, text);
  fill(toast(), message);
  setTimeout(() => message.remove(), tone === 'good' ? 8000 : 15000);
}
