import { get, send } from '../api.js';
import { capital, count, h, when } from '../dom.js';
import { action } from '../forms.js';
import { mayAdminister } from '../me.js';
import { badge, card, empty, loaded, rows, what } from '../widgets.js';

const TONES = { ok: 'good', degraded: 'warn', down: 'bad' };

/** @type {Record<string, [label: string, tone: string, describe: (node: Policies['Node']) => string]>} */
const STATES = {
  current: ['current', 'good', () => 'It answers with every change.'],
  behind: ['behind', 'warn', (node) => `It is ${count(node.behind, 'record')} behind.`],
  not_ready: ['starting', 'warn', () => 'It has no whole view yet, so its mail waits.'],
  silent: ['unreachable', 'bad', () => 'It is stopped, or cut off and answering from an older view.'],
};

export const nodesPage = () => [
  h('h1', {}, 'Edge nodes and health'),
  loaded(async (reload) => {
    const [{ nodes }, { checks }] = await Promise.all([get('/api/v1/nodes', {}), get('/api/v1/health', {})]);
    return [
      card(count(nodes.length, 'node'), action('Refresh', reload),
        nodes.length === 0 ? empty('No edge node has been heard.') : rows(nodes.map((node) => nodeRow(node, reload)))),
      card('Health checks', null, rows(checks.map(checkRow))),
    ];
  }),
];

/** That all is well, or else each cause with its fix. */
export const health = () => loaded(async (reload) => {
  const { checks } = await get('/api/v1/health', {});
  const failing = checks.filter((check) => check.status !== 'ok');
  if (failing.length === 0) return h('p.notice.good', {}, `All is well: ${checks.length} checks pass. `, h('a', { href: '#/nodes' }, 'See them'));
  return card('Needs attention', action('Check again', reload), rows(failing.map(checkRow)));
});

/** @param {Policies['HealthCheck']} check */
const checkRow = ({ name, status, detail }) => [what(capital(name), detail), badge(status, TONES[status])];

/** @param {Policies['Node']} node @param {() => Promise<void>} reload */
function nodeRow(node, reload) {
  const [label, tone, describe] = STATES[node.state];
  const forget = () => send('delete', '/api/v1/nodes/{id}', { id: node.id }).then(reload);
  return [
    what(h('code', {}, node.id), `${describe(node)} Last heard ${when(node.lastHeard)}.`),
    badge(label, tone),
    node.state === 'silent' && mayAdminister() && action('Remove', forget, `Remove ${node.id}`),
  ];
}
