-- A session, or a sign-in link that becomes one. Like a key, it goes with whatever it is under.
create table session (
    id         text collate "C" primary key,
    name       text             not null,
    role       text             not null,
    scope      text collate "C" not null,
    account_id bigint references account on delete cascade,
    domain_id  bigint references domain on delete cascade,
    mailbox_id bigint references mailbox on delete cascade,
    ticket     text collate "C" unique, -- the SHA-256 of an unused link's ticket
    secret     text,                    -- encrypted as a key's is, since Rackspace's signature needs it
    maker      text collate "C" references api_key on delete cascade,
    first_key  text,                    -- the SHA-256 of SLUICE_ADMIN_KEY, if that made the link
    expires_at timestamptz      not null,
    check ((ticket is null) <> (secret is null))
);
create index on session (scope);
create index on session (account_id);
create index on session (domain_id);
create index on session (mailbox_id);
create index on session (maker);
create index on session (expires_at);

-- Sign-ins by password that failed, or that are still running.
create table password_attempt (
    id      bigint generated always as identity primary key,
    mailbox text        not null,
    made_at timestamptz not null default now()
);
create index on password_attempt (mailbox);
create index on password_attempt (made_at);
