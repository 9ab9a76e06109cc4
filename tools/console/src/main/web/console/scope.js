import { get, names } from './api.js';
import { h } from './dom.js';
import { isOwner, levelOf, reaches } from './me.js';
import { hrefOf } from './route.js';

/** @param {string} scope */
export const findScope = (scope) => get('/api/v1/directory/scopes/{scope}', { scope });

/** @param {{scope: string, name: string}} named */
export const linkTo = (named) => h('a', { href: hrefOf('overview', named.scope) }, named.name);

/** A scope in a sentence: "the domain example.com", or to a mailbox's owner "your domain". @param {string} scope */
export function phrase(scope) {
  const level = levelOf(scope);
  if (isOwner()) return level === 'provider' ? 'your mail host' : level === 'account' ? 'your organisation' : `your ${level}`;
  if (level === 'account' || level === 'group') return names.get(scope) ? `the ${level} “${names.get(scope)}”` : `the ${level}`;
  return level === 'provider' ? 'the provider' : `the ${scope.replace(':', ' ')}`;
}

/** The same, as a link to one of its pages where the key reaches it. @param {string} scope @param {string} page @param {Record<string, string>} [filters] */
export const phraseLink = (scope, page, filters) => (reaches(scope) ? h('a', { href: hrefOf(page, scope, filters) }, phrase(scope)) : phrase(scope));

/** Spells out the scopes in one of the API's sentences. @param {string} text */
export const inWords = (text) => text.replace(/\b(?:group|account):\d+/g, phrase).replace(/\b(mailbox|domain):(?=\S)/g, 'the $1 ');

/** What is in a scope, or matches a search below it. @param {string} scope @param {string} search @param {string} after */
export async function itemsOf(scope, search, after) {
  const page = await get('/api/v1/directory/scopes/{scope}/items', { scope, limit: 25, search, after });
  return { rows: page.items, next: page.next };
}
