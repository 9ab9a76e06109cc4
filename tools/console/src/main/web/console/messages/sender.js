import { capital, h } from '../dom.js';
import { action, field, select } from '../forms.js';
import { addSenders } from '../lists/add.js';
import { isOwner, reaches } from '../me.js';
import { phrase } from '../scope.js';
import { card } from '../widgets.js';
import { authorOf } from './log.js';

/**
 * The card that allows or blocks a message's sender, and its allow for others to use.
 *
 * @param {Message} message @param {boolean} listed whether the directory has its mailbox @param {() => Promise<void>} changed
 */
export function senderChoices(message, listed, changed) {
  const author = authorOf(message);
  const domain = author.slice(author.lastIndexOf('@'));
  const scopes = [listed && `mailbox:${message.mailbox}`, `domain:${message.mailbox.split('@').at(-1)}`].flatMap((each) => each || []).filter(reaches);
  const pattern = select('pattern', { [author]: author, [domain]: `Everyone at ${domain.slice(1)}` });
  const scope = select('scope', Object.fromEntries(scopes.map((each) => [each, capital(phrase(each))])));
  const add = (/** @type {Kind} */ kind) => async () => {
    // A sender chooses its own address, and must not be able to slip a wildcard into a list.
    if (/[*?]/.test(pattern.value) || /@.*%/.test(pattern.value)) throw new Error('This address has a wildcard in it, so it would match other senders too.');
    if (await addSenders(scope.value, kind, `<${pattern.value}>`, {})) await changed();
  };
  const button = (/** @type {string} */ label, /** @type {Kind} */ kind) => Object.assign(action(label, add(kind)), { className: kind });
  const element = card('Future mail from this sender', null,
    h('div.fields', {}, field('Sender', pattern), !isOwner() && field('For', scope)),
    h('div.actions', {}, button('Allow this sender', 'allow'), button('Block this sender', 'block')));
  return { element, allow: add('allow') };
}
