import { Refused, get, send } from '../api.js';
import { count, h, when } from '../dom.js';
import { whoSet } from '../history/changes.js';
import { isOwner, mayWrite, reaches } from '../me.js';
import { copyCard, findItem } from '../quarantine/copy.js';
import { here, hrefOf } from '../route.js';
import { findScope, inWords, phraseLink } from '../scope.js';
import { card, loaded } from '../widgets.js';
import { TONES, actionOf, fate } from '../words.js';
import { feedback } from './feedback.js';
import { authorOf, subjectOf } from './log.js';
import { senderChoices } from './sender.js';

const VIAS = { filter: 'in the content filter', milter: 'in the milter', policy: 'at the policy port', http: 'over HTTP' };

/** What happened to one message, why, and what can be done about its sender. @param {string} id */
export async function messagePage(id) {
  // The quarantine can keep a message for longer than the log keeps its record.
  const message = await get('/api/v1/messages/{id}', { id }).catch(async (error) => (await findItem(id)) ?? Promise.reject(error));
  const listed = await findScope(`mailbox:${message.mailbox}`).then((found) => found.listed, () => false);
  const today = loaded(() => byTodaysPolicy(message));
  const sender = mayWrite() && authorOf(message).includes('@') && senderChoices(message, listed, today.reload);
  const stopped = ['hold', 'discard'].includes(message.action.type) && message.via === 'filter' && !message.observed;
  const mailbox = `mailbox:${message.mailbox}`;
  return [
    h('div', {},
      h('nav.crumbs', { 'aria-label': 'Where this is' },
        here().filters.view
          ? h('a', { href: hrefOf('quarantine', mailbox) }, isOwner() ? '← Quarantine' : `← Quarantine of ${message.mailbox}`)
          : h('a', { href: hrefOf('messages', mailbox) }, isOwner() ? '← Recent mail' : `← Mail to ${message.mailbox}`)),
      h('h1', {}, subjectOf(message)),
      h('p.soft', {}, `From ${message.headerFrom ?? message.sender ?? 'no sender'} to ${message.recipient}, ${when(message.time)}`)),
    card('What happened', null,
      h(`p.notice.big.${message.observed ? 'plain' : TONES[message.verdict]}`, {}, outcome(message)),
      loaded(() => decidedBy(message)),
      message.action.from && h('p', {}, `It was ${fate(message.action)} by the rules of `, phraseLink(message.action.from, 'settings'), '.'),
      today,
      !('state' in message) && feedback(message)),
    stopped && copyCard(id, sender && !isDangerous(message) && sender.allow),
    sender && sender.element,
    h('details.card', { open: !isOwner() }, h('summary', {}, 'Technical details'), facts(message)),
  ];
}

/** No allow entry lets such mail through. @param {Message} message */
const isDangerous = ({ reason }) => ['virus', 'attachment'].includes(reason.rule);

/** @param {Message} message */
function outcome(message) {
  const because = `${fate(message.action)}, because ${cause(message)}.`;
  if (message.observed) return `This message was delivered, since the filter is only watching. Otherwise it would have been ${because}`;
  // A scanner's plugin only advises, and its mail server may have done otherwise.
  return `This message was ${message.via === 'http' && message.action.type !== 'deliver' ? 'to be ' : ''}${because}`;
}

/** @param {Message} message */
function cause({ reason, verdict, score }) {
  const looked = { clean: 'it did not look like spam', possible_spam: 'it looked like possible spam', spam: 'it looked like spam' }[verdict];
  /** @type {Record<string, string>} */
  const causes = {
    allow_entry: 'its sender was allowed',
    block_entry: 'its sender was blocked',
    filter_off: 'the filter was off',
    exclusive: 'only allowed senders get through',
    no_score: 'it was not scanned',
    scanner: 'the scanner condemned it, as it does a virus',
    virus: `it has a virus, ${reason.pattern}`,
    attachment: reason.pattern === 'message/unreadable' ? 'its attachments could not be checked' : `it has a forbidden attachment (${reason.pattern})`,
    score: isOwner() || score === undefined ? looked : `${looked}, with ${count(score, 'point')}`,
  };
  return causes[reason.rule] ?? reason.rule;
}

/** The entry or setting that decided, and who set it. @param {Message} message */
async function decidedBy({ reason, time }) {
  const { rule, scope, pattern, source } = reason;
  if (!scope) return undefined;
  if (rule === 'attachment') return h('p', {}, 'It was stopped by the attachment rules of ', phraseLink(scope, 'settings'), '.');
  const subject = pattern
    ? [`${isOwner() ? 'the line' : 'the entry'} `, h('code', {}, pattern), ' in the lists of ',
      phraseLink(scope, 'lists', { applied: pattern, search: pattern })]
    : ['the settings of ', phraseLink(scope, 'settings')];
  if (source === 'default') return h('p', {}, 'It was sorted by ', subject, ', as they are by default.');
  const decides = (/** @type {Fact} */ fact) => {
    if (pattern) return fact.pattern === pattern && `${fact.kind}_entry` === rule;
    return rule === 'score' ? Boolean(fact.tolerance ?? fact.values?.required_hits) : Boolean(fact.filterLevel);
  };
  const change = reaches(scope) ? await whoSet(scope, source, time, decides) : undefined;
  return h('p', {}, 'It was sorted by ', subject, change ? `, set by ${change.keyName ?? `the key ${change.key}`} on ${when(change.time)}.` : '.');
}

/** @param {Message} message */
async function byTodaysPolicy(message) {
  const forwardedHere = message.verdict === 'spam' && message.action.type === 'deliver';
  if (message.reason.rule === 'scanner' || isDangerous(message) || forwardedHere) return undefined;
  const now = await explained(message);
  if (!now) return undefined;
  const unheeded = now.verdict !== 'clean' && now.trace.flatMap((step) => step.entries).find((entry) => entry.kind === 'allow' && entry.outcome !== 'expired');
  const doubt = unheeded && h('p.notice.warn', {}, whyNotAllowed(unheeded));
  const refusedAgain = message.via === 'policy' && now.reason.rule === 'block_entry';
  if (now.reason.rule === 'no_score' && message.reason.rule !== 'no_score') {
    return h('p.notice', {}, 'Today it would be different: the filter would scan it, and decide by what it finds.');
  }
  if (message.via === 'milter' && now.action.type === 'discard') return [h('p', {}, 'Today it would be stopped too.'), doubt];
  // A scanner's plugin holds nothing.
  const action = ['filter', 'milter'].includes(message.via) ? actionOf(now) : now.action;
  if (refusedAgain || (now.verdict === message.verdict && action.type === message.action.type)) return [h('p', {}, 'Today the same would happen.'), doubt];
  return [h('p.notice', {}, `Today it would be different: it would be ${fate(action)}.`), doubt];
}

/** Nothing where a mailing list or a member that the key does not reach has a say. @param {Message} message */
async function explained({ recipient, mailbox, deliveredTo, via, reason, sender, headerFrom, clientIp, score, spf, dmarc }) {
  const ask = async (/** @type {{recipient: string, deliveredTo?: string}} */ to) =>
    (await send('post', '/api/v1/explain', {}, { ...to, sender, headerFrom, clientIp, score, spf, dmarc })).body;
  if (via !== 'filter') return ask({ recipient: mailbox });
  try {
    return await ask({ recipient, deliveredTo: deliveredTo ?? mailbox });
  } catch (error) {
    if (!(error instanceof Refused && error.status === 403)) throw error;
    const byList = reason.scope?.startsWith('mailbox:') && reason.scope !== `mailbox:${mailbox}`;
    return deliveredTo || byList ? undefined : ask({ recipient: mailbox, deliveredTo: mailbox });
  }
}

/** @param {Policies['MatchedEntry']} entry */
function whyNotAllowed({ spelling, outcome: result, why }) {
  if (!isOwner()) return `${spelling} is allowed, but to no effect. ${inWords(why)}`;
  return `Its sender is allowed, but ${result === 'withheld' ? 'this message may have been forged' : 'a block overrules that'}.`;
}

/** @param {Message} message */
function facts(message) {
  const all = {
    'Envelope sender': message.sender,
    'From header': message.headerFrom,
    'Sent to': message.recipient,
    Mailbox: message.mailbox,
    'Delivered to': message.deliveredTo,
    'Sending server': message.clientIp,
    'Score in points': message.score,
    SPF: message.spf,
    DMARC: message.dmarc,
    'Scanner’s rules': message.symbols.join(', '),
    'Queue id': message.queueId,
    'Message-ID': message.messageId,
    'Seen by': `${message.node}, ${VIAS[message.via]}`,
  };
  return h('dl', {}, Object.entries(all).map(([name, value]) => (value || value === 0) && [h('dt', {}, name), h('dd', {}, value)]));
}
