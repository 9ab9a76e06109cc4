const SCRIPTS = ['Latin', 'Cyrillic', 'Greek', 'Armenian', 'Cherokee', 'Hebrew', 'Arabic'].map((script) => new RegExp(`\\p{Script=${script}}`, 'u'));

/**
 * Shows the international domains in a text as people write them. One that mixes scripts may imitate another, so it keeps its
 * A-label beside it.
 *
 * @param {string} text
 */
export function inUnicode(text) {
  if (!text.includes('xn--')) return text;
  return text.replace(/\b[a-z0-9-]+(?:\.[a-z0-9-]+)+/g, (domain) => {
    const shown = domain.split('.').map((label) => (label.startsWith('xn--') ? decoded(label.slice(4)) : label)).join('.');
    // The browser only encodes. What it does not give back the same is no valid name, and stays as it was written.
    if (shown === domain || !URL.canParse(`http://${shown}`) || new URL(`http://${shown}`).hostname !== domain) return domain;
    return SCRIPTS.filter((script) => script.test(shown)).length > 1 ? `${shown} (${domain})` : shown;
  });
}

/** Punycode, by RFC 3492. @param {string} label */
function decoded(label) {
  const cut = label.lastIndexOf('-');
  const letters = [...label.slice(0, Math.max(0, cut))];
  let [code, at, bias, before, weight, k] = [128, 0, 72, 0, 1, 36];
  for (const character of label.slice(cut + 1)) {
    const digit = 'abcdefghijklmnopqrstuvwxyz0123456789'.indexOf(character);
    const threshold = Math.min(26, Math.max(1, k - bias));
    at += digit * weight;
    [weight, k] = [weight * (36 - threshold), k + 36];
    if (digit >= threshold) continue;
    bias = adapted(Math.floor((at - before) / (before === 0 ? 700 : 2)), letters.length + 1);
    code += Math.floor(at / (letters.length + 1));
    at %= letters.length + 1;
    if (!(code <= 0x10ffff)) return '';
    letters.splice(at++, 0, String.fromCodePoint(code));
    [before, weight, k] = [at, 1, 36];
  }
  return letters.join('');
}

/** @param {number} damped @param {number} length */
function adapted(damped, length) {
  let [delta, k] = [damped + Math.floor(damped / length), 0];
  for (; delta > 455 && k < 3600; k += 36) delta = Math.floor(delta / 35);
  return k + Math.floor((36 * delta) / (delta + 38));
}
