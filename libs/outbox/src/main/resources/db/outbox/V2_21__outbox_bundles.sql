-- A row can be a bundle: a run of a large change's records, which share the row's other columns.
-- Its partition is stored as -1 - partition. A relay of release 0.1.0 fails on that before it sends anything, and so
-- leaves the outbox to a newer replica.
alter table outbox
    add column bundle  bytea,
    add column records integer not null default 1;
-- The rows live for seconds, so compressing them would only cost time.
alter table outbox alter column bundle set storage external;
