import { Refused, upload } from '../api.js';
import { count, fill, h } from '../dom.js';
import { saved } from '../live.js';
import { badge, card, failure, field, what } from '../widgets.js';

const PROBLEMS_SHOWN = 50;

/**
 * Tries a file first, shows what it would do, and imports it only when asked.
 *
 * @param {string} url ends in "?"
 * @param {[string, string]} noun what the file holds, in the singular and the plural
 * @param {() => unknown} imported
 * @param {string} hint
 * @param {HTMLLabelElement} [option] a field whose control goes into the query
 */
export function importCard(url, noun, imported, hint, option) {
  const status = h('div.stack', { role: 'status' });
  const file = h('input', { type: 'file' });
  const send = async (/** @type {string} */ doing, /** @type {boolean} */ dryRun) => {
    const bar = h('progress', { max: 1, value: 0, 'aria-label': doing });
    fill(status, h('p.soft', {}, doing), bar);
    const control = /** @type {any} */ (option?.control);
    const query = new URLSearchParams({ dryRun: String(dryRun), ...(control && { [control.name]: control.value }) });
    controls.disabled = true;
    try {
      // Once the file is up, the bar runs free while the server works.
      return await upload(url + query, file.files[0], (part) => (part < 1 ? (bar.value = part) : bar.removeAttribute('value')));
    } catch (error) {
      fill(status, failure(error), error instanceof Refused && problems(error.body.problems));
      return undefined;
    } finally {
      controls.disabled = false;
    }
  };
  const apply = async () => {
    const done = await send('Importing…', false);
    if (!done) return;
    fill(status, h('p.notice.good', {}, `Imported: ${tally(done.body, noun)}.`));
    file.value = '';
    saved(done);
    imported();
  };
  const preview = async () => {
    const tried = file.files.length > 0 && (await send('Checking the file…', true));
    if (!tried) return;
    const changes = tried.body.added + tried.body.updated;
    fill(status, h('p.notice', {}, `Nothing has changed yet. The file has ${tally(tried.body, noun)}.`),
      changes > 0 && h('div.actions', {}, h('button.primary', { onclick: apply }, `Import ${count(changes, ...noun)}`)));
  };
  const controls = h('fieldset', { onchange: preview }, h('div.fields', {}, field('File', file), option));
  return card('Import', null, h('p.soft', {}, hint), controls, status);
}

/** @param {any} counts @param {[string, string]} noun */
const tally = (counts, [one, many]) => `${count(counts.added, `new ${one}`, `new ${many}`)}, ${counts.updated} changed and ${counts.unchanged} unchanged`;

/** @param {{line: number, message: string}[] | undefined} found */
const problems = (found) =>
  found && h('ul.rows', {}, found.slice(0, PROBLEMS_SHOWN).map((problem) => h('li', {}, badge(`Line ${problem.line}`, 'bad'), what(problem.message))));
