-- The searchable text of long lists, in runs of up to 500 entries. A search reads these few rows, and then only the
-- entries of the runs that hold its text. A list's runs have no gaps; its newest entries are in none yet.
-- Triggers keep them, so that they also hold for what a replica of release 0.1.0 writes during an upgrade.
create table search_text (
    scope    text collate "C" not null references list_size on delete cascade,
    after_id bigint not null,
    last_id  bigint not null,
    text     text, -- null from a change of its entries until that commits
    primary key (scope, last_id)
);
-- Unpacking it would be most of a search's work.
alter table search_text alter column text set storage external;

create function cut_into_runs(list text, low bigint, high bigint) returns void language plpgsql as $$
begin
    insert into search_text (scope, after_id, last_id, text)
    select list, lag(last_id, 1, low) over runs, case when lead(last_id) over runs is null then high else last_id end, text
    from (select max(id) as last_id,
                 string_agg(concat_ws(' ', pattern, nullif(spelling, pattern), lower(note)), ' ') as text
          from (select id, pattern, spelling, note, (row_number() over (order by id) - 1) / 500 as run
                from list_entry where scope = list and id > low and id <= high) numbered
          group by run) joined
    window runs as (order by last_id);
    if not found then
        insert into search_text values (list, low, high, '');
    end if;
end
$$;

create function forget_search_text() returns trigger language plpgsql as $$
begin
    update search_text set text = null
    from (select scope, min(id) as first, max(id) as last from changed group by scope) touched
    where search_text.scope = touched.scope and last_id >= first and after_id < last and text is not null;
    return null;
end
$$;
create trigger search_inserted after insert on list_entry
    referencing new table as changed for each statement execute function forget_search_text();
create trigger search_deleted after delete on list_entry
    referencing old table as changed for each statement execute function forget_search_text();

create function renew_search_text() returns trigger language plpgsql as $$
declare
    low  bigint;
    high bigint;
begin
    select min(after_id), max(last_id) into low, high from search_text where scope = new.scope and text is null;
    if high is not null then
        -- Empty runs just before them go too, or a list whose entries come and go would gather those without end.
        select coalesce(max(last_id), 0) into low from search_text
        where scope = new.scope and last_id <= low and text <> '';
        delete from search_text where scope = new.scope and last_id > low and last_id <= high;
        perform cut_into_runs(new.scope, low, high);
    end if;
    select coalesce(max(last_id), 0) into low from search_text where scope = new.scope;
    perform from list_entry where scope = new.scope and id > low order by id offset 499 limit 1;
    if found then
        perform cut_into_runs(new.scope, low, (select max(id) from list_entry where scope = new.scope));
    end if;
    return null;
end
$$;
-- Every change of a list writes its row in list_size, and holds its lane's lock until it commits.
create constraint trigger renew_search_text after insert or update on list_size
    deferrable initially deferred for each row when (new.entries >= 500) execute function renew_search_text();

select cut_into_runs(scope, 0, (select max(id) from list_entry where list_entry.scope = list_size.scope))
from list_size where entries >= 500;
