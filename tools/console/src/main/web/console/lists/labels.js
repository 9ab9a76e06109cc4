import { when } from '../dom.js';
import { isOwner } from '../me.js';
import { phrase } from '../scope.js';
import { badge } from '../widgets.js';
import { APIS } from '../words.js';

/** @param {Kind} kind */
export const kindBadge = (kind) => (kind === 'allow' ? badge('Allowed', 'good') : badge('Blocked', 'bad'));

/** @param {{expiresAt?: string, enforced: boolean, verified?: boolean, source: string}} entry */
export const remarks = ({ expiresAt, enforced, verified, source }) => [
  !isOwner() && source !== 'domain-spam' && `through ${APIS[source]}`,
  enforced && 'enforced',
  verified && (isOwner() ? 'only when proven genuine' : 'verified'),
  expiresAt && `${Date.parse(expiresAt) <= Date.now() ? 'ended' : 'ends'} ${when(expiresAt)}`,
];

/** @param {Policies['OverrulingEntry']} winner */
export const overruledInWords = ({ kind, pattern, scope, enforced }) =>
  `${pattern} is ${kind === 'allow' ? 'allowed' : 'blocked'} for ${phrase(scope)}, and that ${enforced ? 'is enforced' : 'wins'}`;
