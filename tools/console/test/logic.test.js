import assert from 'node:assert/strict';
import test from 'node:test';
import { describe } from '../src/main/web/console/history/describe.js';
import { readMessage } from '../src/main/web/console/pages/eml.js';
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

test('a saved message gives its first client that is not this host, and nothing from its body', async () => {
  const saved = [
    'Return-Path: <bounce@esp.example>',
    'Received: from localhost ([127.0.0.1]) by mx.example.com',
    'Received: from mail.shop.example',
    '\t([IPv6:2001:db8::7]) by mx.example.com',
    'Authentication-Results: mx.example.com; spf=Pass; dmarc=fail',
    'From: Shop <news@shop.example>',
    'To: "Lee, Ann" <ann@example.com>',
    '',
    'X-Spam-Score: 99',
  ].join('\r\n');
  assert.deepEqual(await readMessage(new Blob([saved])), {
    recipient: 'ann@example.com', sender: 'bounce@esp.example', headerFrom: 'Shop <news@shop.example>', clientIp: '2001:db8::7', score: '', spf: 'pass', dmarc: 'fail',
  });
});

test('a file that is no mail is refused', () => assert.rejects(readMessage(new Blob(['Dear Ann'])), /no mail headers/));
