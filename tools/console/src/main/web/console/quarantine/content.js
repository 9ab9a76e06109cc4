import { count, h } from '../dom.js';

// The server has sanitized the HTML. The empty sandbox and this policy would stop what it had missed.
const FRAME = `<!doctype html><title>Message</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'"><font face="sans-serif">`;

/** As it was written: a host's name in punycode must not turn into the one that it imitates. @param {string} text */
const verbatim = (text) => document.createTextNode(text);

/** @param {number} bytes */
export const sizeOf = (bytes) => (bytes < 1024 ? count(bytes, 'byte') : `${Math.round(bytes / 1024).toLocaleString('en')} KiB`);

/** A sender's message, in a form that loads and runs nothing. @param {Log['MessageContent']} content */
export function safeView({ headers, text, html, attachments, complete }) {
  const plain = h('pre.letter', {}, verbatim(text));
  return h('div.stack', {},
    !complete && h('p.notice.warn', {}, 'Only a part of this message can be shown.'),
    html ? h('iframe.letter', { sandbox: '', title: 'The message', srcdoc: FRAME + html }) : text ? plain : h('p.soft', {}, 'It has no text.'),
    html && h('small', {}, 'Pictures are not loaded, and links do not work. Where a link really leads is shown in brackets.'),
    attachments.map(({ name, type, size }) =>
      h('p', {}, 'Attachment: ', h('bdi', {}, h('code', {}, verbatim(name || 'no name'))), ` (${type}, ${sizeOf(size)})`)),
    html && text && h('details', {}, h('summary', {}, 'Plain text'), plain),
    h('details', {}, h('summary', {}, 'All headers'), h('pre.letter', {}, verbatim(headers.map(({ name, value }) => `${name}: ${value}`).join('\n')))));
}
