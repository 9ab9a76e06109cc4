-- A small change's records may overtake the waiting records of other lanes. Nothing overtakes a record with no lane.
alter table outbox
    add column lane      text collate "C",
    add column overtakes boolean not null default false;
create index on outbox (id) where overtakes;
create index on outbox (lane, id) where not overtakes;
