// Names for the types that "npm run types" generates from the OpenAPI documents.
import type * as DomainSpam from '../../target/types/domain-spam';
import type * as Projection from '../../target/types/projection';
import type * as SpamAssassin from '../../target/types/spamassassin';
import type * as Tolerance from '../../target/types/tolerance';
import type * as Trace from '../../target/types/trace';

type Paths = Tolerance.paths & DomainSpam.paths & SpamAssassin.paths & Projection.paths & Trace.paths;
type Operation<M, P> = P extends keyof Paths ? (M extends keyof Paths[P] ? Paths[P][M] : never) : never;
type Json<T> = T extends { content: { 'application/json': infer Body } } ? Body : undefined;
type Some<T> = [NonNullable<T>] extends [never] ? unknown : NonNullable<T>;

declare global {
  type Method = 'get' | 'post' | 'put' | 'patch' | 'delete';
  type Route<M extends Method> = keyof { [P in keyof Paths as Paths[P] extends Record<M, object> ? P : never]: P };
  /** The values of a route's path and of its query, together. */
  type ValuesOf<M, P> = Operation<M, P> extends { parameters: { path?: infer Path; query?: infer Query } } ? Some<Path> & Some<Query> : never;
  type BodyOf<M, P> = Operation<M, P> extends { requestBody?: infer Body } ? Json<NonNullable<Body>> : never;
  type ResultOf<M, P> = Operation<M, P> extends { responses: infer All } ? Json<All[keyof All & (200 | 201 | 204)]> : never;

  type Directory = Tolerance.components['schemas'];
  type Lists = DomainSpam.components['schemas'];
  type Scanner = SpamAssassin.components['schemas'];
  type Policies = Projection.components['schemas'];
  type Log = Trace.components['schemas'];

  interface Answer<Body = unknown> {
    body: Body;
    tag: string | null;
    change: string | null;
  }

  type Scope = Directory['ScopeView'];
  type Message = Log['Message'];
  type Item = Log['QuarantineItem'];
  type Proposal = Policies['PreviewRequest'];
  type Kind = Lists['Kind'];
  type Change = Omit<Policies['ChangeView'], 'before' | 'after'> & { before: Fact[]; after: Fact[] };

  /** What the cards of the settings page share. */
  interface SettingsPage {
    scope: Scope;
    inForce: Policies['PolicyReport'];
    save(drafts: Draft[]): Promise<void>;
  }

  /** One card of that page. Its draft is undefined while nothing in it is changed. */
  interface Part {
    card: Element;
    draft(values: Record<string, string>): Draft | undefined;
  }

  /** One write, with what its preview tries and what the person must confirm. */
  interface Draft {
    proposal: Proposal;
    warnings?: (string | false)[];
    trial?(): Promise<Answer>;
    write(): Promise<Answer>;
  }

  /** What a change touched. The topics' JSON Schema describes it, and OpenAPI does not. */
  interface Fact {
    type: string;
    id?: number;
    name?: string;
    aliasOf?: number;
    scope?: string;
    kind?: Kind;
    pattern?: string;
    spelling?: string;
    note?: string;
    expiresAt?: string;
    enforced?: boolean;
    verified?: boolean;
    tolerance?: { min: number; max: number; location: 'subject' | 'header'; text: string };
    values?: Record<string, string>;
    filterLevel?: Lists['FilterLevel'];
    handling?: { type: Lists['SpamHandling']; forwardTo?: string; cleaner?: { days: number; messages: number } };
    quarantine?: { mode: string; owner?: string; defaultOwner?: string };
    sendToDomainQuarantine?: boolean;
    quarantineOwner?: string;
    observe?: boolean;
    rules?: Lists['OwnDiscardRules'] & Lists['OwnQuarantineRules'] & Lists['OwnAttachmentRules'];
  }

  /** The element that h() makes of a tag with classes, such as "p.notice". */
  type Made<Tag extends string> = Tag extends `${infer Name}.${string}`
    ? Made<Name>
    : Tag extends keyof HTMLElementTagNameMap
      ? HTMLElementTagNameMap[Tag]
      : never;
}
