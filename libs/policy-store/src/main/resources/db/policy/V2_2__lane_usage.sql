-- What each lane's lists hold, so that an account's total is a sum over its domains and not over its entries.
create table lane_usage (
    lane       text collate "C" primary key,
    account_id bigint, -- unknown until the lane is next written, if the change log does not show it
    entries    bigint not null,
    bytes      bigint not null -- of the canonical patterns
);
create index on lane_usage (account_id);

-- A trigger keeps the counts, so that they also hold for what a replica of release 0.1.0 writes during an upgrade.
create function count_lane_usage() returns trigger language plpgsql as $$
declare
    sign integer := case tg_op when 'INSERT' then 1 else -1 end;
begin
    insert into lane_usage (lane, entries, bytes)
    select lane, sign * sum(list.entries), sign * sum(list.bytes)
    from (select scope, count(*) as entries, sum(octet_length(pattern)) as bytes from changed group by scope) list
        join list_size using (scope)
    group by lane
    on conflict (lane) do update
        set entries = lane_usage.entries + excluded.entries, bytes = lane_usage.bytes + excluded.bytes;
    return null;
end
$$;
create trigger count_inserted after insert on list_entry
    referencing new table as changed for each statement execute function count_lane_usage();
create trigger count_deleted after delete on list_entry
    referencing old table as changed for each statement execute function count_lane_usage();

insert into lane_usage (lane, account_id, entries, bytes)
select lane, substring(lane from '^account:(.*)')::bigint, count(*), sum(octet_length(pattern))
from list_entry join list_size using (scope)
group by lane;

update lane_usage set account_id = last.account_id
from (select distinct on (lane) 'domain:' || (place::json ->> 'domainId') as lane,
             (place::json ->> 'accountId')::bigint as account_id
      from change_log where part = 0 order by lane, made_at desc) last
where last.lane = lane_usage.lane;
