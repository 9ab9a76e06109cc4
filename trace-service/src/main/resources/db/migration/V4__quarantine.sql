-- One recipient's kept copy. It has the columns of its record in the log, so that both are searched alike.
create table held (
    like message,
    state         text not null, -- held, discarded, releasing, released, failed or deleted
    size          integer not null,
    charge        integer not null, -- the bytes that it counts towards its account's quota
    expires_at    timestamptz not null,
    body_day      date not null,
    body          uuid not null,
    fingerprint   uuid not null unique,
    release_level text not null,
    envelope      text not null,
    attachments   text, -- one on each line
    digest_at     timestamptz,
    digest_to     text,
    failure       text,
    events        text[] not null default '{}',
    primary key (id)
);

create index on held (account_id, id);
create index on held (domain_id, id);
create index on held (group_id, id) where group_id is not null;
create index on held (mailbox_id, id) where mailbox_id is not null;
create index on held (expires_at);
create index on held (body);
create index on held (digest_at, digest_to) where digest_at is not null;

-- A message in gzip, once for all its recipients, in chunks so that none is ever whole in memory.
-- The day is that on which its last copy expires.
create table body (
    day   date not null,
    id    uuid not null,
    chunk integer not null,
    bytes bytea not null,
    primary key (day, id, chunk)
) partition by range (day);
alter table body alter column bytes set storage external;

create table body_day (
    day date primary key
);

create function keep_body_day(wanted date) returns void language plpgsql as $$
declare
    name text := 'body' || to_char(wanted, '_YYYYMMDD');
begin
    insert into body_day values (wanted) on conflict do nothing;
    if found then
        execute format('create table %I (like body including storage)', name);
        execute format('alter table body attach partition %I for values from (%L) to (%L)', name, wanted, wanted + 1);
    end if;
end
$$;

create function drop_body_day(expired date) returns void language plpgsql set lock_timeout = '1s' as $$
begin
    delete from body_day where day = expired;
    if found then
        execute format('drop table %I', 'body' || to_char(expired, '_YYYYMMDD'));
    end if;
end
$$;

-- The bytes that each account uses. Those of discarded and released mail are spare, and make room first.
create table usage (
    account_id bigint primary key,
    bytes      bigint not null,
    spare      bigint not null
);

create function is_spare(state text) returns boolean language sql immutable
return state in ('discarded', 'released');

-- However a copy comes or goes, its account's usage follows, and a body goes with its last copy.
create function follow_held() returns trigger language plpgsql as $$
begin
    if tg_op <> 'INSERT' then
        update usage set bytes = bytes - old.charge, spare = spare - is_spare(old.state)::integer * old.charge
        where account_id = old.account_id;
    end if;
    if tg_op <> 'DELETE' then
        insert into usage values (new.account_id, new.charge, is_spare(new.state)::integer * new.charge)
        on conflict (account_id) do update set bytes = usage.bytes + excluded.bytes, spare = usage.spare + excluded.spare;
    end if;
    if (tg_op = 'DELETE' or new.state = 'deleted') and old.body_day >= current_date
            and not exists (select from held where body = old.body and state <> 'deleted') then
        delete from body where day = old.body_day and id = old.body;
    end if;
    return null;
end
$$;

create trigger follow_held after insert or delete or update of state on held for each row execute function follow_held();

-- What a node is to do: a release, a digest or a lesson for its scanner.
create table errand (
    id         uuid primary key default gen_random_uuid(),
    rank       integer not null, -- 0 for a release, which goes first
    created    timestamptz not null default clock_timestamp(),
    not_before timestamptz not null default now(),
    node       text not null, -- which is to do it, while that is heard
    taken_by   text,
    fetched    boolean not null default false,
    abandoned  boolean not null default false, -- kept for the result, should its node come back
    item       uuid references held on delete cascade,
    envelope   text,
    by_admin   boolean not null default false, -- who asked for a release
    lesson     text,
    message    bytea -- of a digest
);

create index on errand (rank, created) where not abandoned;
create index on errand (item) where item is not null;

create table node (
    id    text primary key,
    heard timestamptz not null
);

-- A digest's link. Only the hash of its ticket is stored.
create table digest_link (
    hash       bytea primary key,
    expires_at timestamptz not null,
    account_id bigint not null,
    items      uuid[] not null
);

create index on digest_link (expires_at);
