import { call } from '../api.js';
import { fill, h } from '../dom.js';
import { inWords, phrase } from '../scope.js';
import { badge, card, failure, field, form, input, select, what } from '../widgets.js';
import { readMessage } from './eml.js';

const RESULTS = { '': 'Not known', pass: 'Passed', fail: 'Failed' };
/** @type {Record<string, string>} */
const TONES = { clean: 'good', possible_spam: 'warn', spam: 'bad' };

/** @param {import('../scope.js').Scope} scope */
export function whyTab(scope) {
  const answer = h('div.stack', { 'aria-live': 'polite' });
  const explain = async (/** @type {Record<string, string>} */ values) => {
    fill(answer);
    const mail = Object.fromEntries(Object.entries(values).filter(([, value]) => value.trim()));
    const { body } = await call('POST', '/api/v1/explain', { ...mail, score: mail.score ? Number(mail.score) : undefined });
    fill(answer, card('The answer', null, h(`p.notice.big.${TONES[body.verdict]}`, {}, inWords(body.summary)), h('ol.trace', {}, body.trace.map(step))));
    answer.scrollIntoView({ block: 'nearest' });
  };
  const more = h('details', {}, h('summary', {}, 'More about the message'),
    h('div.fields', {},
      field('From header', input('headerFrom', { placeholder: 'Shop <news@shop.example>' })),
      field('Sending server’s IP', input('clientIp', { placeholder: '192.0.2.7' })),
      field('SPF', select('spf', RESULTS)),
      field('DMARC', select('dmarc', RESULTS))));
  const question = form(explain,
    h('div.fields', {},
      field('From', input('sender', { placeholder: 'news@shop.example' })),
      field('To', input('recipient', { required: true, value: scope.level === 'mailbox' ? scope.name : '', placeholder: `ann@${scope.level === 'domain' ? scope.name : 'example.com'}` })),
      field('Score in points', input('score', { type: 'number', step: 'any', placeholder: 'Optional' }))),
    more,
    h('div.actions', {}, h('button.primary', {}, 'Explain')));

  const read = async (/** @type {File | undefined} */ file) => {
    if (!file) return;
    try {
      for (const [name, value] of Object.entries(await readMessage(file))) {
        if (name !== 'recipient' || (value && scope.level !== 'mailbox')) question.elements[name].value = value;
      }
      more.open = true;
      question.requestSubmit();
    } catch (error) {
      fill(answer, failure(error));
    }
  };
  const file = h('input', { type: 'file', accept: '.eml,message/rfc822,text/plain', onchange: () => read(file.files[0]) });
  const asking = card('Why does a message get its verdict?', null,
    h('p.soft', {}, 'The answer follows today’s settings, as the edge nodes apply them.'),
    question,
    h('label.drop', {}, 'Or drop a saved message (.eml) here. It stays on your computer.', file));
  asking.ondragover = (/** @type {DragEvent} */ event) => event.preventDefault();
  asking.ondrop = (/** @type {DragEvent} */ event) => {
    event.preventDefault();
    read(event.dataTransfer?.files[0]);
  };
  return [asking, answer];
}

/** @param {any} taken */
function step(taken) {
  const entry = (/** @type {any} */ matched) =>
    h('li', {},
      badge(matched.outcome, matched.outcome === 'won' ? 'good' : 'plain'),
      what([`${matched.kind === 'allow' ? 'Allow' : 'Block'} `, h('code', {}, matched.spelling), ` of ${phrase(matched.scope)}`],
        `${inWords(matched.why)} It matches ${matched.matched}, and came through the ${matched.source} API.`));
  return h('li', {}, inWords(taken.text), taken.entries?.length > 0 && h('ul.rows', {}, taken.entries.map(entry)));
}
