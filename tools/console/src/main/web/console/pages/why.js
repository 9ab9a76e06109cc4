import { get, send, upload } from '../api.js';
import { capital, fill, h } from '../dom.js';
import { buttons, failure, field, form, input, select } from '../forms.js';
import { inWords, phrase } from '../scope.js';
import { badge, card, rows, what } from '../widgets.js';
import { APIS, TONES, actionOf, bandsInWords, discardInWords, fate, points } from '../words.js';

const RESULTS = { '': 'Not known', pass: 'Passed', fail: 'Failed' };

/** @param {Scope} scope */
export function whyTab(scope) {
  const answer = h('div.stack', { 'aria-live': 'polite' });
  const explain = async (/** @type {Record<string, string>} */ { recipient, score, attachments, ...rest }) => {
    fill(answer);
    const known = Object.fromEntries(Object.entries(rest).filter(([, value]) => value.trim()));
    const names = attachments.split(',').map((name) => name.trim()).filter(Boolean);
    const mail = { deliveredTo: recipient, ...known, recipient, score: score ? Number(score) : undefined, attachments: names };
    const { body } = await send('post', '/api/v1/explain', {}, mail);
    const open = body.reason.rule === 'no_score';
    fill(answer, card('The answer', null,
      known.sender && !/^[^@\s]+@[^@\s]+\.[^@\s]+$/.test(known.sender.trim().replace(/^.*<|>$/g, '')) &&
        h('p.notice.warn', {}, `“${known.sender}” is not an email address, so entries for an address or a domain may not match it.`),
      open ? await dependsOnScore(recipient) : h(`p.notice.big.${TONES[body.verdict]}`, {}, inPoints(inWords(body.summary))),
      h('ol.trace', {}, body.trace.filter(({ step: name }) => !open || !['score', 'action'].includes(name)).map(step))));
    answer.scrollIntoView({ block: 'nearest' });
  };
  const more = h('details', {}, h('summary', {}, 'More about the message'),
    h('div.fields', {},
      field('From header', input('headerFrom', { placeholder: 'Shop <news@shop.example>' })),
      field('Delivered to', input('deliveredTo', { placeholder: 'A list’s member, or an alias’s target' })),
      field('Sending server’s IP', input('clientIp', { placeholder: '192.0.2.7' })),
      field('SPF', select('spf', { ...RESULTS, softfail: 'Soft-failed', neutral: 'Neutral' })),
      field('DMARC', select('dmarc', RESULTS)),
      field('Virus found', input('virus', { placeholder: 'Its name' })),
      field('Attachments', input('attachments', { placeholder: 'invoice.exe, photo.jpg' }))));
  const question = form(explain,
    h('div.fields', {},
      field('From', input('sender', { placeholder: 'news@shop.example' })),
      field('To', input('recipient', {
        required: true, value: scope.level === 'mailbox' ? scope.name : '', placeholder: `ann@${scope.level === 'domain' ? scope.name : 'example.com'}` })),
      field('Score in points', input('score', { type: 'number', step: 'any', placeholder: 'Optional' }))),
    more,
    buttons('Explain'));

  const read = async (/** @type {File | undefined} */ file) => {
    if (!file) return;
    try {
      const recipient = scope.level === 'mailbox' ? scope.name : undefined;
      const { body } = await upload('/api/v1/explain/message', { recipient }, file);
      question.reset();
      for (const [name, value] of Object.entries(body.read)) {
        const control = /** @type {HTMLInputElement | null} */ (question.elements.namedItem(name));
        if (control && value !== 'none' && name !== 'deliveredTo') control.value = String(value);
      }
      more.open = true;
      question.requestSubmit();
    } catch (error) {
      fill(answer, failure(error));
    }
  };
  const picker = h('input', { type: 'file', accept: '.eml,message/rfc822,text/plain' });
  picker.onchange = () => read(picker.files?.[0]);
  const asking = card('Why does a message get its verdict?', null,
    h('p.soft', {}, 'The answer follows today’s settings, as the edge nodes apply them.'),
    question,
    h('label.drop', {}, 'Or drop a saved message (.eml) here. It is read once, and not stored.', picker));
  asking.ondragover = (/** @type {DragEvent} */ event) => event.preventDefault();
  asking.ondrop = (/** @type {DragEvent} */ event) => {
    event.preventDefault();
    read(event.dataTransfer?.files[0]);
  };
  return [asking, answer];
}

/** @param {string} recipient */
async function dependsOnScore(recipient) {
  const { threshold, spamAction, discard, quarantine } = await get('/api/v1/policies/{recipient}', { recipient });
  return h('p.notice.big', {},
    `It depends on the score: ${bandsInWords(threshold)}. Spam is ${fate(actionOf({ action: spamAction, hold: quarantine?.spam }))}.`,
    quarantine?.possibleSpam && ' Possible spam is held in the quarantine.',
    discard?.fromScore !== undefined && ` The discard rules ${discardInWords({ fromScore: discard.fromScore })}.`);
}

/** @param {Policies['Step']} taken */
function step(taken) {
  const entry = (/** @type {Policies['MatchedEntry']} */ matched) => [
    badge(matched.outcome, matched.outcome === 'won' ? 'good' : 'plain'),
    what([`${capital(matched.kind)} `, h('code', {}, matched.spelling), ` of ${phrase(matched.scope)}`],
      `${inWords(matched.why)} It matches ${matched.matched}, and came through ${APIS[matched.source]}.`),
  ];
  return h('li', {}, inPoints(inWords(taken.text)), taken.entries.length > 0 && rows(taken.entries.map(entry)));
}

/** The API's sentences name the tolerance on its scale of 1000 too. @param {string} text */
const inPoints = (text) =>
  text.replace(/, or [0-9.]+ of 1000,/, '').replace(/tolerance of ([0-9]+) to ([0-9]+)/, (_, min, max) => `range of ${points(min)} to ${points(max)} points`);
