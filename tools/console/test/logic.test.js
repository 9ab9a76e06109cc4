import assert from 'node:assert/strict';
import test from 'node:test';
import { describe } from '../src/main/web/console/history/describe.js';
import { changedFields } from '../src/main/web/console/settings/part.js';
import { inUnicode } from '../src/main/web/console/unicode.js';
import { bandsInWords, discardInWords } from '../src/main/web/console/words.js';

const entry = (kind, more) => ({ type: 'entry', scope: 'domain:3', kind, pattern: '@shop.example', spelling: 'shop.example', ...more });

test('a tolerance is shown in points', () => {
  assert.equal(bandsInWords({ min: 220, max: 280 }), 'possible spam from 4.4 points, spam above 5.6');
  assert.equal(bandsInWords({ min: 50, max: 50 }), 'spam from 1 point');
  assert.equal(bandsInWords({ min: 1000, max: 1000 }), 'all mail is clean');
  assert.equal(bandsInWords({ requiredHits: 0 }), 'spam from 0 points');
});

test('a discard rule from 0 points is not taken for none', () => {
  assert.equal(discardInWords({ fromScore: 0, blocked: true }), 'delete mail from blocked senders and spam from 0 points');
  assert.equal(discardInWords({ blocked: false }), 'delete nothing');
});

test('a change names each entry that it touched, and only what differs', () => {
  assert.deepEqual(describe({ before: [entry('block')], after: [entry('allow')] }), ['Allowed shop.example', 'Stopped blocking shop.example']);
  assert.deepEqual(
    describe({ before: [entry('block', { note: 'ads' })], after: [entry('block', { note: 'ads', enforced: true })] }),
    ['Edited shop.example: plain → enforced']);
});

test('an international domain is shown as people write it, and one that mixes scripts keeps its A-label', () => {
  for (const domain of ['bücher.example', 'straße.example', 'räksmörgås.example', '例え.テスト', 'пример.рф', 'ü.example']) {
    assert.equal(inUnicode(`to ann@${new URL(`http://${domain}`).hostname}.`), `to ann@${domain}.`);
  }
  assert.equal(inUnicode('xn--pypal-4ve.example'), 'pаypal.example (xn--pypal-4ve.example)');
  assert.equal(inUnicode('xn--99999999999999999999a.example and xn--a.example'), 'xn--99999999999999999999a.example and xn--a.example');
});

test('only the fields that differ are sent', () => {
  assert.deepEqual(changedFields({ spam: 'delete', to: undefined, filterLevel: 'on', folderCleaner: null },
    { spam: 'toFolder', filterLevel: 'on' }), { spam: 'delete' });
  assert.deepEqual(changedFields({ fromScore: 0 }, {}), { fromScore: 0 });
  assert.equal(changedFields({ quarantineOwner: '' }, {}), undefined);
});

test('rules of different kinds at one scope are told apart', () => {
  const quarantine = (spam) =>
    ({ type: 'quarantine-rules', scope: 'domain:3', rules: { spam, possibleSpam: false, days: 30, keepDiscardedDays: 7, digest: 'daily' } });
  const attachments = { type: 'attachment-rules', scope: 'domain:3', rules: { block: ['exe', 'js'] } };
  assert.deepEqual(describe({ before: [quarantine(false), attachments], after: [quarantine(true)] }),
    ['Quarantine: hold nothing → hold spam', 'Attachments: forbid exe, js → inherited']);
});
