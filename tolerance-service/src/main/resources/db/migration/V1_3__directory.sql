create sequence account_id;
-- Domains, groups and mailboxes share one sequence.
create sequence directory_id;

create table account (
    id         bigint primary key,
    name       text        not null,
    status     text        not null,
    created_at timestamptz not null default now()
);
create index on account (lower(name));

create table domain (
    id         bigint primary key,
    account_id bigint           not null references account on delete cascade,
    name       text collate "C" not null unique,
    parent_id  bigint references domain on delete cascade,
    created_at timestamptz      not null default now(),
    updated_at timestamptz      not null default now()
);
create index on domain (account_id);
create index on domain (parent_id) where parent_id is not null;

create table user_group (
    id        bigint primary key,
    domain_id bigint not null references domain on delete cascade,
    name      text   not null
);
create index on user_group (domain_id);

create table mailbox (
    id            bigint primary key,
    domain_id     bigint           not null references domain on delete cascade,
    group_id      bigint references user_group on delete set null,
    name          text collate "C" not null,
    user_type     text             not null,
    mailbox_type  text             not null,
    parent_id     bigint references mailbox on delete cascade,
    first_name    text,
    last_name     text,
    password_hash text,
    created_at    timestamptz      not null default now(),
    unique (domain_id, name)
);
create index on mailbox (group_id) where group_id is not null;
create index on mailbox (parent_id) where parent_id is not null;

-- A key goes with whatever it is under. The secret is encrypted under the master key.
create table api_key (
    id         text collate "C" primary key,
    name       text        not null,
    role       text        not null,
    scope_name text        not null,
    account_id bigint references account on delete cascade,
    domain_id  bigint references domain on delete cascade,
    mailbox_id bigint references mailbox on delete cascade,
    secret     text        not null,
    created_at timestamptz not null default now()
);
create index on api_key (account_id);
create index on api_key (domain_id);
create index on api_key (mailbox_id);
