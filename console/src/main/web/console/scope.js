import { get, path } from './api.js';
import { h } from './dom.js';

/**
 * @typedef {{scope: string, name: string}} Named
 * @typedef {Named & {
 *   level: 'provider' | 'account' | 'domain' | 'group' | 'mailbox', id: number, listed: boolean, above: Named[],
 *   mayWrite: boolean, mayAdminister: boolean, key: {scope: string, role: string}}} Scope
 */

/** @param {string} scope @param {{scope: string, role: string}} key @returns {Promise<Scope>} */
export async function findScope(scope, key) {
  const found = await get(path`/api/v1/directory/scopes/${scope}`);
  return { ...found, key, mayWrite: key.role !== 'read', mayAdminister: key.role === 'admin' };
}

/** @param {string} scope @param {string} [tab] */
export const hrefOf = (scope, tab = 'settings') => path`#/${tab}/${scope}`;

/** @param {Named} named */
export const linkTo = (named) => h('a', { href: hrefOf(named.scope) }, named.name);

/** A scope in a sentence: "the domain example.com". @param {string} scope */
export const phrase = (scope) => (scope === 'provider' ? 'the provider' : `the ${scope.replace(':', ' ')}`);

/** Spells out the scopes in one of the API's sentences. @param {string} text */
export const inWords = (text) => text.replace(/\b(mailbox|group|domain|account):(?=\S)/g, 'the $1 ');

/** Mailprotector's path of a scope. @param {Scope} scope */
export function entityPath(scope) {
  const collections = { account: 'accounts', domain: 'domains', group: 'user_groups', mailbox: 'users' };
  return scope.level === 'provider' ? '/provider' : `/${collections[scope.level]}/${scope.id}`;
}

/** What is in a scope, or matches a search below it. @param {string} scope @param {string} search @param {string} after */
export async function itemsOf(scope, search, after) {
  const page = await get(path`/api/v1/directory/scopes/${scope}/items?limit=25&search=${search}&after=${after}`);
  return { rows: page.items, next: page.next };
}

/** An address that a scope's policy applies to, if there is one. @param {Scope} scope @returns {Promise<string | undefined>} */
export async function someRecipient(scope) {
  if (scope.level === 'mailbox') return scope.name;
  if (scope.level === 'domain') return `anyone@${scope.name}`;
  const { rows } = await itemsOf(scope.scope, '.', '');
  const found = rows.find((/** @type {any} */ item) => !item.aliasOf && ['domain', 'mailbox'].includes(item.level));
  return found && (found.level === 'domain' ? `anyone@${found.name}` : found.name);
}
