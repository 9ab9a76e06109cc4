import { get } from '../api.js';
import { count, fill, h } from '../dom.js';
import { action } from '../forms.js';
import { go, hrefOf } from '../route.js';
import { release, releasesInWords } from './items.js';
import { NOW_CLEAN } from './tab.js';

const WAIT_SECONDS = 30;

/** Says how much kept mail a change would let through, and offers to release it. Nothing need wait for this. @param {string} scope @param {Answer[]} writes */
export async function offerRelease(scope, ...writes) {
  const bar = h('section.offer.card', { role: 'status', hidden: true });
  const close = (/** @type {string} */ label) => action(label, async () => bar.remove());
  document.querySelector('.offer')?.remove();
  document.querySelector('main')?.append(bar);
  try {
    for (const { change } of writes) if (change) await untilProjected(change);
    const { items, complete } = await get('/api/v1/quarantine/now-clean', { scope });
    const mine = items.filter((item) => item.mayRelease);
    if (items.length === 0) return bar.remove();
    const releaseAll = async () => {
      const results = await release(mine);
      if (results.length > 0) fill(bar, releasesInWords(results), h('div', {}, close('Close')));
    };
    fill(bar, h('p', {}, `${complete ? '' : 'At least '}${count(items.length, 'kept message')} would now be delivered.`),
      h('div.actions', {},
        mine.length > 0 && Object.assign(action(`Release ${count(mine.length, 'message')}`, releaseAll), { className: 'primary' }),
        action('Show which', async () => go(hrefOf('quarantine', scope, { state: NOW_CLEAN }))),
        close('Not now')));
  } catch {
    fill(bar, h('p', {}, 'Whether kept mail would now be delivered cannot be checked right now.'), h('div', {}, close('Close')));
  }
  bar.hidden = false;
}

/** A wait ends only when the edge nodes have the change too, so it is not begun if the projection has it. @param {string} id */
async function untilProjected(id) {
  for (const wait of [0, WAIT_SECONDS]) if ((await get('/api/v1/changes/{id}', { id, wait })).published) return;
  throw new Error('The projection does not have the change yet.');
}
