-- The bytes of each scope's canonical patterns. The trigger keeps them, also for what an older replica writes.
alter table list_size add column bytes bigint not null default 0;

create or replace function count_lane_usage() returns trigger language plpgsql as $$
declare
    sign integer := case tg_op when 'INSERT' then 1 else -1 end;
begin
    with list as (select scope, count(*) as entries, sum(octet_length(pattern)) as bytes from changed group by scope),
    resized as (
        update list_size set bytes = list_size.bytes + sign * list.bytes
        from list where list.scope = list_size.scope
        returning lane, list.entries, list.bytes)
    insert into lane_usage (lane, entries, bytes)
    select lane, sign * sum(entries), sign * sum(bytes) from resized group by lane
    on conflict (lane) do update
        set entries = lane_usage.entries + excluded.entries, bytes = lane_usage.bytes + excluded.bytes;
    return null;
end
$$;

update list_size set bytes = list.bytes
from (select scope, sum(octet_length(pattern)) as bytes from list_entry group by scope) list
where list.scope = list_size.scope;
