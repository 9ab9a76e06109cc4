-- One row. Whoever updates it is the projection's only writer until its transaction ends.
create table view_state (
    id            boolean primary key default true check (id),
    batch         bigint  not null default 0, -- counts the writers' transactions
    generation    bigint  not null default 0, -- 0 until the first build begins
    complete      boolean not null default false,
    mark          bigint  not null default 0, -- the outbox id of the newest effective record
    builder       text,                       -- the process that is building the view
    builder_heard timestamptz,
    topic_id      text                        -- Kafka's id of the topic that got the whole view
);
insert into view_state default values;

-- The three tables of inputs. A deleted input keeps its key and version, so that an older event cannot bring it back.

create table item (
    key        text collate "C" primary key, -- domain:12
    generation bigint not null,
    counter    bigint not null,
    content    text,
    name       text collate "C",             -- example.com, or ann@domain:12
    parent     text collate "C",             -- a domain's account, or a mailbox's domain
    member_of  text collate "C",
    alias_of   text collate "C"
);
create index on item (name) where name is not null;
create index on item (parent) where parent is not null;
create index on item (member_of) where member_of is not null;
create index on item (alias_of) where alias_of is not null;

create table block (
    key        text collate "C" primary key,
    generation bigint not null,
    counter    bigint not null,
    content    text,
    scope      text collate "C" not null
);
create index on block (scope);

-- An entry depends on nothing else, so its key and content are those of its effective record.
create table entry (
    key        text collate "C" primary key,
    generation bigint not null,
    counter    bigint not null,
    content    text,
    scope      text collate "C" not null,
    literal    text -- for a wildcard or an IP range: text that whatever it matches must contain
);
create index on entry (scope) where literal is not null;

create table list_size (
    scope   text collate "C" primary key,
    allowed bigint not null,
    blocked bigint not null
);

-- The published records of domains and mailboxes.
create table effective (
    key     text collate "C" primary key,
    content text not null
);

-- Domains that a change above them has yet to reach.
create table fanout (
    name  text collate "C" primary key,
    batch bigint not null
);
create index on fanout (batch);

create table change (
    id         text collate "C" primary key,
    number     bigint generated always as identity,
    millis     bigint  not null,
    api_key    text,
    account_id bigint,
    domain_id  bigint,
    group_id   bigint,
    mailbox_id bigint,
    count      bigint  not null,
    edits      text[]  not null, -- the first few, as JSON
    parts      integer,          -- how many partitions it wrote to
    ended      bit(32) not null, -- those in which its last event was seen
    batch      bigint  not null,
    mark       bigint            -- once all that follows from it is queued: the view's mark at that time
);
create index on change (millis, number);
create index on change (account_id, millis, number) where account_id is not null;
create index on change (domain_id, millis, number) where domain_id is not null;
create index on change (group_id, millis, number) where group_id is not null;
create index on change (mailbox_id, millis, number) where mailbox_id is not null;
create index on change (batch) where mark is null and bit_count(ended) >= parts;

-- Where in the effective topic each of the relay's batches ended.
create table published (
    mark         bigint primary key,
    topic_offset bigint not null,
    sent_at      timestamptz not null default now()
);

create table node (
    id         text primary key,
    heard      timestamptz not null,
    generation bigint,
    position   bigint not null
);
