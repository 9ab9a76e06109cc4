import { get, send } from '../api.js';
import { fill, h, when } from '../dom.js';
import { action, buttons, field, form, input, select } from '../forms.js';
import { me } from '../me.js';
import { hrefOf } from '../route.js';
import { phrase } from '../scope.js';
import { ask, badge, card, dotted, paged, what } from '../widgets.js';

/** @typedef {Directory['Role']} Role */

const ROLES = { read: 'Only look', write: 'Change settings and lists', admin: 'Also manage mailboxes and keys' };

/** Sign-in links and keys for one scope. A session can make neither. @param {Scope} scope */
export function accessTab(scope) {
  const page = async (/** @type {string} */ after) => {
    const { keys, next } = await get('/api/v1/keys', { limit: 25, after });
    return { rows: keys, next };
  };
  const list = scope.scope === me.scope && paged(page, row, () => 'No key has been made here yet.');
  const open = paged(async (after) => {
    const { sessions, next } = await get('/api/v1/sessions', { scope: scope.scope, limit: 25, after });
    return { rows: sessions, next };
  }, sessionRow, () => 'Nobody is signed in, and no link is open.', 'sessions');
  const link = async (/** @type {string} */ name, /** @type {Role} */ role) => {
    const { body } = await send('post', '/api/v1/sessions/links', {}, { scope: scope.scope, name, role });
    open.reload();
    return [`This link signs in once, until ${when(body.expiresAt)}.`, body.url];
  };
  const key = async (/** @type {string} */ name, /** @type {Role} */ role) => {
    const { body } = await send('post', '/api/v1/keys', {}, { scope: scope.scope, name, role });
    if (list) list.restart();
    return ['Copy this key now. It is not shown again.', body.key];
  };
  return [
    !me.expiresAt && [
      maker('Give a sign-in link', `For a person. It opens ${phrase(scope.scope)} in this console, for some hours.`, 'Who it is for', 'Make link', link),
      maker('Give an API key', `For a program or a person. It works for ${phrase(scope.scope)} until it is revoked.`, 'Name', 'Make key', key),
    ],
    card('Open sign-ins and links', null, open),
    list ? card('Keys', null, list) : h('p', {}, h('a', { href: hrefOf('access', me.scope) }, 'See and revoke all keys')),
  ];
}

/**
 * @param {string} title @param {string} hint @param {string} label @param {string} button
 * @param {(name: string, role: Role) => Promise<string[]>} make gives what to say, and the secret
 */
function maker(title, hint, label, button, make) {
  const shown = h('div.stack', { role: 'status' });
  const submit = async (/** @type {Record<string, string>} */ values, /** @type {HTMLFormElement} */ filled) => {
    fill(shown);
    const [remark, secret] = await make(values.name, /** @type {Role} */ (values.role));
    filled.reset();
    // Browsers offer the clipboard only over HTTPS, or on this machine.
    const copy = navigator.clipboard && action('Copy', () => navigator.clipboard.writeText(secret));
    fill(shown, h('p.notice.good', {}, remark, h('br'), h('code', {}, secret), copy));
  };
  const role = select('role', ROLES);
  role.options[1].defaultSelected = true;
  return card(title, null, h('p.soft', {}, hint),
    form(submit, h('div.fields', {}, field(label, input('name', { required: true })), field('They may', role)), buttons(button)), shown);
}

/** @param {Directory['KeyView']} key @param {() => Promise<void>} reload */
function row(key, reload) {
  const revoke = async () => {
    if (!(await ask(`Revoke “${key.name}”?`, 'Revoke', h('p', {}, 'Whatever uses it stops working at once, and so do the links that it made.')))) return;
    await send('delete', '/api/v1/keys/{id}', { id: key.id });
    await reload();
  };
  return [
    what(key.name, dotted(`For ${phrase(key.scope)}`, key.id, key.createdAt && `made ${when(key.createdAt)}`)),
    badge(key.role),
    action('Revoke', revoke, `Revoke ${key.name}`),
  ];
}

/** @param {Directory['OpenSession']} session @param {() => Promise<void>} reload */
function sessionRow({ id, name, scope, role, link, expiresAt }, reload) {
  const end = async () => {
    await send('delete', '/api/v1/sessions/{id}', { id });
    await reload();
  };
  return [
    what(name, dotted(link ? 'A link that has not been used' : 'Signed in', `for ${phrase(scope)}`, `until ${when(expiresAt)}`)),
    badge(role),
    id !== me.id && action(link ? 'Withdraw' : 'Sign out', end, `End ${name}`),
  ];
}
