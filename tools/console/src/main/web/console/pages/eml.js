const HEAD_BYTES = 256 * 1024;

/**
 * What a saved message's headers say about it. Only they are read, and the file never leaves the browser.
 *
 * @param {Blob} file
 * @returns {Promise<Record<string, string>>} the fields of a decision, empty where the headers are silent
 */
export async function readMessage(file) {
  const head = (await file.slice(0, HEAD_BYTES).text()).split(/\r?\n\r?\n/)[0];
  const lines = head.replace(/\r?\n[ \t]+/g, ' ').split(/\r?\n/);
  const all = (/** @type {string} */ name) =>
    lines.filter((line) => line.toLowerCase().startsWith(`${name}:`)).map((line) => line.slice(name.length + 1).trim());
  const first = (/** @type {string[]} */ ...names) => names.flatMap(all)[0] ?? '';
  if (!first('from', 'received', 'return-path')) throw new Error('That file has no mail headers. Save the message as .eml, and try again.');
  const results = first('authentication-results');
  const hops = all('received').map((hop) => found(hop, /^from .*?\[(?:IPv6:)?([0-9a-f.:]+)\]/i));
  return {
    recipient: found(first('x-original-to', 'delivered-to', 'to'), /([^\s<>,"]+@[^\s<>,"]+)/),
    sender: first('return-path').replace(/^<|>$/g, ''),
    headerFrom: all('from').join(', '),
    clientIp: hops.find((ip) => ip && !/^(127\.|::1$)/.test(ip)) ?? '',
    score: found(first('x-spam-status'), /\b(?:score|hits)=(-?[0-9.]+)/) || found(first('x-spam-score', 'x-rspamd-score'), /(-?[0-9]+(?:\.[0-9]+)?)/),
    spf: found(results, /\bspf=(pass|fail|softfail|neutral)\b/i).toLowerCase(),
    dmarc: found(results, /\bdmarc=(pass|fail)\b/i).toLowerCase(),
  };
}

/** @param {string} text @param {RegExp} pattern */
const found = (text, pattern) => pattern.exec(text)?.[1] ?? '';
