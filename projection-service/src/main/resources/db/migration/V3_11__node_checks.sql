-- The node's own health checks, as a JSON array.
alter table node add column checks text;
