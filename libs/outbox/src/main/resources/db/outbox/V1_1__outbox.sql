-- Records that Kafka has not committed yet. The relay deletes a row once it has.
create table outbox (
    id        bigint generated always as identity primary key,
    topic     text        not null,
    partition integer     not null,
    key       text        not null,
    value     text,
    headers   text,
    queued_at timestamptz not null default now()
) with (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 5000);
