-- An id starts with its time in milliseconds, so it is the order, the cursor and the key of the day's partition.
create table message (
    id              uuid primary key,
    account_id      bigint not null,
    domain_id       bigint not null,
    group_id        bigint,
    mailbox_id      bigint,
    -- Hashes, for the indexes. A search checks the text too.
    address_key     integer,
    address_key2    integer,
    site_key        integer,
    site_key2       integer,
    queue_key       integer,
    message_key     integer,
    observed        boolean not null,
    verdict         text not null,
    action          text not null,
    action_text     text,
    action_to       text,
    action_notify   text,
    rule            text not null,
    reason_scope    text,
    source          text not null,
    pattern         text,
    node            text not null,
    via             text not null,
    recipient       text, -- null where it is the mailbox
    mailbox         text not null,
    delivered_to    text,
    sender          text,
    header_from     text,
    raw_header_from text, -- null where it is header_from
    senders         text not null, -- each with a line feed before and after it
    client_ip       text,
    queue_id        text collate "C",
    message_id      text collate "C",
    subject         text collate "C",
    folded_subject  text collate "C", -- in lower case; null where lower() can do that, which is for ASCII
    score           text,
    spf             text,
    dmarc           text,
    symbols         text  -- one on each line
) partition by range (id);

create index on message (account_id, id);
create index on message (domain_id, id);
create index on message (group_id, id) where group_id is not null;
create index on message (mailbox_id, id) where mailbox_id is not null;
create index on message (address_key, id) where address_key is not null;
create index on message (address_key2, id) where address_key2 is not null;
create index on message (site_key, id) where site_key is not null;
create index on message (site_key2, id) where site_key2 is not null;
create index on message (queue_key, id) where queue_key is not null;
create index on message (message_key, id) where message_key is not null;

-- What was stored or purged, and is not in the totals yet. Writers only add to it, so none waits for another.
create table untallied (
    account_id  bigint not null,
    domain_id   bigint not null,
    group_id    bigint,
    mailbox_id  bigint,
    count       integer not null,
    day         date not null,
    verdict     text not null,
    spam_domain text
);

-- The account is that of the time, since a domain can move. It is 0 for the provider.
create table total (
    scope         text collate "C" not null,
    account_id    bigint not null,
    day           date not null,
    clean         bigint not null,
    possible_spam bigint not null,
    spam          bigint not null,
    primary key (scope, account_id, day)
) partition by range (day);

create table spam_total (
    scope      text collate "C" not null,
    account_id bigint not null,
    day        date not null,
    domain     text collate "C" not null,
    count      bigint not null,
    primary key (scope, account_id, day, domain)
) partition by range (day);

-- Deleted accounts, domains and mailboxes. They are remembered, since their records may still be on the way.
create table deleted (
    level      text not null,
    id         bigint not null,
    generation bigint not null,
    counter    bigint not null,
    purged_at  timestamptz,
    primary key (level, id)
);
create index on deleted (level) where purged_at is null;
create index on deleted (purged_at) where purged_at is not null;

-- The days that have partitions.
create table kept_day (
    day date primary key
);

create function day_of(id uuid) returns date language sql immutable
return date '1970-01-01' + (('x' || encode(substr(uuid_send(id), 1, 6), 'hex'))::bit(48)::bigint / 86400000)::integer;

create function first_id_of(day date) returns uuid language sql immutable
return rpad(lpad(to_hex((day - date '1970-01-01') * 86400000::bigint), 12, '0'), 32, '0')::uuid;

-- Attaching a table, unlike creating it as a partition, holds up no reader or writer.
create function keep_day(wanted date) returns void language plpgsql as $$
declare
    suffix text := to_char(wanted, '_YYYYMMDD');
    parent text;
begin
    insert into kept_day values (wanted) on conflict do nothing;
    if found then
        execute format('create table %I (like message)', 'message' || suffix);
        execute format('alter table message attach partition %I for values from (%L) to (%L)',
                       'message' || suffix, first_id_of(wanted), first_id_of(wanted + 1));
        foreach parent in array array['total', 'spam_total'] loop
            execute format('create table %I (like %I) with (fillfactor = 70)', parent || suffix, parent);
            execute format('alter table %I attach partition %I for values from (%L) to (%L)',
                           parent, parent || suffix, wanted, wanted + 1);
        end loop;
    end if;
end
$$;

-- Everyone waits behind its locks, so it gives up soon when it cannot have them, as during a backup.
create function drop_day(expired date) returns void language plpgsql set lock_timeout = '1s' as $$
declare
    suffix text := to_char(expired, '_YYYYMMDD');
begin
    delete from kept_day where day = expired;
    if found then
        execute format('drop table %I, %I, %I', 'message' || suffix, 'total' || suffix, 'spam_total' || suffix);
    end if;
end
$$;
