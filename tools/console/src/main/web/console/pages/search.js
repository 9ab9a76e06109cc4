import { Refused, get } from '../api.js';
import { h } from '../dom.js';
import { failure } from '../forms.js';
import { me } from '../me.js';
import { messageRow } from '../messages/log.js';
import { hrefOf } from '../route.js';
import { itemsOf } from '../scope.js';
import { card, empty, paged, rows } from '../widgets.js';
import { itemRow } from './directory.js';

const SHOWN = 10;

/** Looks for the text as a sender, as a subject or an id, and in the directory. @param {string} text */
export async function searchPage(text) {
  const isName = /^\S+\.\S+$|<.*@.*>/.test(text);
  const isAddress = /^[^@\s]+@[^@\s]+\.[^@\s]+$/.test(text);
  // Both come before anything is shown, so that no card moves under the pointer.
  const mail = await Promise.all([
    messages(`Mail from ${text}`, { sender: text }, isName && 'No recorded message is from that sender.'),
    messages('Mail with that subject or id', { search: text }, !isName && 'No recorded message has that sender, subject, queue id or Message-ID.'),
  ]);
  return [
    h('h1', {}, `Results for “${text}”`),
    mail,
    card('Accounts, domains and mailboxes', null,
      paged((after) => itemsOf(me.scope, text, after), itemRow, () => 'No account, domain, group or mailbox matches that.'),
      isAddress && h('a', { href: hrefOf('messages', `mailbox:${text}`) }, `Show mail to ${text}`)),
  ];
}

/** @param {string} title @param {Record<string, string>} filters @param {string | false} whenEmpty false leaves an empty card out */
async function messages(title, filters, whenEmpty) {
  try {
    const found = await get('/api/v1/messages', { ...filters, limit: SHOWN });
    if (found.messages.length === 0 && found.complete) return whenEmpty && card(title, null, empty(whenEmpty));
    return card(title, found.next && h('a', { href: hrefOf('messages', me.scope, filters) }, 'Show more'),
      found.messages.length > 0 ? rows(found.messages.map((message) => messageRow(message, true))) : empty('None so far.'));
  } catch (error) {
    // Not every text can be a sender.
    return !(error instanceof Refused && error.status === 400) && card(title, null, failure(error));
  }
}
