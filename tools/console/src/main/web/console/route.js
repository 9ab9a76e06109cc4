import { path } from './api.js';

/** A page's address is "#/PAGE/SUBJECT?FILTERS". @param {string} page @param {string} subject @param {Record<string, string>} [filters] */
export function hrefOf(page, subject, filters = {}) {
  const query = new URLSearchParams(Object.entries(filters).filter(([, value]) => value));
  return path`#/${page}/${subject}` + (query.size > 0 ? `?${query}` : '');
}

export function here() {
  const [address, query] = location.hash.split('?');
  const [, page = '', subject = ''] = address.split('/');
  return { page, subject: decodeURIComponent(subject), filters: Object.fromEntries(new URLSearchParams(query)) };
}

/** Keeps a page's filters in its address, without drawing it anew. @param {string} href */
export const remember = (href) => history.replaceState(null, '', href);

export const redraw = () => window.dispatchEvent(new HashChangeEvent('hashchange'));
