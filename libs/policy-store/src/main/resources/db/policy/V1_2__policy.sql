-- One row. A restore from backup raises it, so that versions keep growing.
create table generation (
    generation bigint  not null,
    only_row   boolean primary key default true check (only_row)
);
insert into generation values (1);

create sequence change_number;

create table change_log (
    id          text collate "C" not null,
    part        integer          not null,
    key_id      text,
    made_at     timestamptz      not null,
    place       text             not null,
    edits       text             not null,
    has_deletes boolean          not null,
    primary key (id, part)
);
create index on change_log (made_at);

-- Directory items that were deleted, with the version of that event.
create table deleted_scope (
    scope      text collate "C" primary key,
    generation bigint  not null,
    counter    bigint  not null,
    restored   boolean not null default false
);

-- A lane is a domain, or a scope above the domains.
create table settings_block (
    scope text collate "C" primary key,
    lane  text collate "C" not null,
    block text             not null
);
create index on settings_block (lane);

create sequence entry_id;

create table list_entry (
    scope      text collate "C" not null,
    id         bigint           not null,
    kind       text collate "C" not null,
    pattern    text collate "C" not null,
    ip         boolean          not null,
    spelling   text             not null,
    note       text,
    expires_at timestamptz,
    enforced   boolean          not null,
    primary key (scope, id),
    -- The pattern leads, so that a lookup by pattern has only this index to choose.
    unique (pattern, scope, kind)
);

create table list_size (
    scope   text collate "C" primary key,
    lane    text collate "C" not null,
    entries bigint           not null
);
create index on list_size (lane);
