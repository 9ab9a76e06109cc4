-- Input records of large changes, set aside so that other tenants' records behind them in Kafka need not wait.
-- A row is a run of one partition's records, and rows are applied in the order of their ids.
create table backlog (
    id        bigint generated always as identity primary key,
    topic     text        not null,
    partition integer     not null,
    written   timestamptz not null, -- of its first record
    orders    text[]      not null, -- the lanes and changes whose later records must wait behind it
    offsets   bigint[]    not null,
    keys      text[]      not null,
    contents  bytea[]     not null
);
-- The rows live for seconds, so compressing them would only cost time.
alter table backlog alter column keys set storage external, alter column contents set storage external;
