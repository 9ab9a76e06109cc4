-- Checks of a password that failed, or that are still running.
create table password_attempt (
    id      bigint generated always as identity primary key,
    mailbox text        not null,
    made_at timestamptz not null default now()
);
create index on password_attempt (mailbox);
create index on password_attempt (made_at);
