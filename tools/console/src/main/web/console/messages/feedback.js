import { send } from '../api.js';
import { fill, h } from '../dom.js';
import { action } from '../forms.js';
import { mayWrite } from '../me.js';

const SAID = { spam: 'Reported as spam.', ham: 'Reported as not spam.' };

/** What people have said of a message, and the buttons to say it. @param {Message} message */
export function feedback({ id, feedback: given }) {
  const said = h('span.soft', { role: 'status' }, given && SAID[given]);
  const report = (/** @type {'spam' | 'ham'} */ is) => async () => {
    await send('post', '/api/v1/messages/{id}/feedback', { id }, { is });
    fill(said, SAID[is]);
  };
  return h('div.actions', {}, mayWrite() && [action('This is spam', report('spam')), action('Not spam', report('ham'))], said);
}
