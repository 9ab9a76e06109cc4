import { call, get, path } from '../api.js';
import { fill, h, when } from '../dom.js';
import { phrase } from '../scope.js';
import { action, badge, card, field, form, input, paged, select, what } from '../widgets.js';

const ROLES = { read: 'Read', write: 'Change policy', admin: 'Admin: the directory and keys too' };

/** @param {import('../main.js').Key} own */
export function keysPage(own) {
  const page = async (/** @type {string} */ after) => {
    const { keys, next } = await get(path`/api/v1/keys?limit=25&after=${after}`);
    return { rows: keys, next };
  };
  const list = paged(page, row, () => 'No key has been made here yet.');
  const secret = h('div', { hidden: true, role: 'status' });
  const make = async (/** @type {Record<string, string>} */ values) => {
    const { body } = await call('POST', '/api/v1/keys', values);
    fill(secret, h('p.notice.good', {}, 'Copy this key now. It is not shown again.', h('br'), h('code', {}, body.key)));
    secret.hidden = false;
    list.restart();
  };
  return [
    h('h1', {}, 'API keys'),
    card('Make a key', null,
      form(make,
        h('div.fields', {},
          field('Name', input('name', { required: true, placeholder: 'Who or what it is for' })),
          field('Scope', input('scope', { required: true, value: own.scope }), 'Such as domain:example.com or mailbox:ann@example.com'),
          field('Role', select('role', ROLES, 'write'))),
        h('div.actions', {}, h('button.primary', {}, 'Make key'))),
      secret),
    card('Keys', null, list),
  ];
}

/** @param {any} key @param {() => Promise<void>} reload */
function row(key, reload) {
  const revoke = async () => {
    if (!confirm(`Revoke “${key.name}”? Whatever uses it stops working at once.`)) return;
    await call('DELETE', path`/api/v1/keys/${key.id}`);
    await reload();
  };
  return [
    what(key.name, `For ${phrase(key.scope)} · ${key.id} · made ${when(key.createdAt)}`),
    badge(key.role),
    action('Revoke', revoke, `Revoke ${key.name}`),
  ];
}
