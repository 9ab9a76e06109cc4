import { get } from '../api.js';
import { count, h, when } from '../dom.js';
import { action, badge, card, empty, loaded, what } from '../widgets.js';

/** @type {Record<string, [string, string, (node: any) => string]>} */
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
      const { nodes } = await get('/api/v1/nodes');
      return card(count(nodes.length, 'node'), action('Refresh', reload),
        nodes.length === 0 ? empty('No edge node has been heard. Until one runs, no policy reaches mail.') : h('ul.rows', {}, nodes.map(row)));
    }),
  ];
}

/** @param {any} node */
function row(node) {
  const [label, tone, describe] = STATES[node.state];
  return h('li', {}, what(h('code', {}, node.id), `${describe(node)} Last heard ${when(node.lastHeard)}.`), badge(label, tone));
}
