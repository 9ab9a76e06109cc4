import { get } from '../api.js';
import { count, h, when } from '../dom.js';
import { action } from '../forms.js';
import { badge, card, empty, loaded, rows, what } from '../widgets.js';

const NO_NODE = 'No edge node has been heard. Until one runs, no policy reaches mail.';

/** @type {Record<string, [label: string, tone: string, describe: (node: Policies['Node']) => string]>} */
const STATES = {
  current: ['current', 'good', () => 'It answers with every change.'],
  behind: ['behind', 'warn', (node) => `It is ${count(node.behind, 'record')} behind.`],
  not_ready: ['starting', 'warn', () => 'It has no whole view yet, so its mail waits.'],
  silent: ['silent', 'bad', () => 'It is stopped, or cut off and answering from an older view.'],
};

export function nodesPage() {
  return [
    h('h1', {}, 'Edge nodes'),
    loaded(async (reload) => {
      const { nodes } = await get('/api/v1/nodes', {});
      return card(count(nodes.length, 'node'), action('Refresh', reload), nodes.length === 0 ? empty(NO_NODE) : rows(nodes.map(row)));
    }),
  ];
}

/** Whether all is well, in a line. */
export const health = () =>
  loaded(async () => {
    let { nodes } = await get('/api/v1/nodes', {});
    if (nodes.some((node) => node.state === 'behind')) {
      // Each change leaves every node behind for a moment.
      await new Promise((resolve) => setTimeout(resolve, 1000));
      ({ nodes } = await get('/api/v1/nodes', {}));
    }
    const ailing = nodes.filter((node) => node.state !== 'current');
    if (nodes.length === 0) return h('p.notice.bad', {}, NO_NODE);
    if (ailing.length === 0) return h('p.notice.good', {}, `All is well: every change is live on ${count(nodes.length, 'edge node')}.`);
    return h('p.notice.warn', {}, `Not up to date: ${ailing.length} of ${count(nodes.length, 'edge node')}. `, h('a', { href: '#/nodes' }, 'See which'));
  });

/** @param {Policies['Node']} node */
function row(node) {
  const [label, tone, describe] = STATES[node.state];
  return [what(h('code', {}, node.id), `${describe(node)} Last heard ${when(node.lastHeard)}.`), badge(label, tone)];
}
