import { forgetKey, get, send } from './api.js';

const LEVELS = ['provider', 'account', 'domain', 'group', 'mailbox'];

/** The key or session that is signed in. @type {Directory['OwnKey']} */
export let me = { id: '', scope: '', role: 'read', addsDomains: false };

export async function learnWhoIsSignedIn() {
  me = await get('/api/v1/keys/self', {});
}

export async function signOut() {
  // A session that has already ended needs no ending.
  if (me.expiresAt) await send('delete', '/api/v1/sessions/self', {}).catch(() => undefined);
  forgetKey();
  location.assign('/');
}

/** @param {string} scope such as "domain:example.com" */
export const levelOf = (scope) => scope.split(':')[0];

/** Whether a scope on the way from the provider to one of the key's own is within its reach. @param {string} scope */
export const reaches = (scope) => LEVELS.indexOf(levelOf(scope)) >= LEVELS.indexOf(levelOf(me.scope));

/** A mailbox's owner gets fewer pages, in plainer words. */
export const isOwner = () => levelOf(me.scope) === 'mailbox';

export const mayWrite = () => me.role !== 'read';

export const mayAdminister = () => me.role === 'admin';
