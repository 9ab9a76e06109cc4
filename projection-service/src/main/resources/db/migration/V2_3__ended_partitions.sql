-- The partitions in which a change's last event was seen, as TOPIC:NUMBER. It replaces "ended", whose 32 bits
-- have no room for a sixth input topic.
alter table change
    add column ended_in text[] not null default '{}',
    alter column ended set default 0::bit(32);

-- Replicas of release 0.1.0 still write "ended" during a rolling upgrade, so it stays, and is copied to "ended_in".
-- Its bits, from the right, are six partitions for each of these topics.
create function copy_ended_bits() returns trigger language plpgsql as $$
begin
    new.ended_in := array(
        select unnest(new.ended_in)
        union
        select (array['sluice.directory', 'sluice.policy.tolerance', 'sluice.policy.domain-spam',
                      'sluice.policy.spamassassin'])[n / 6 + 1] || ':' || n % 6
        from generate_series(0, 23) n
        where get_bit(new.ended, 31 - n) = 1);
    return new;
end
$$;

create trigger copy_ended_bits before insert or update of ended on change
    for each row when (new.ended <> 0::bit(32)) execute function copy_ended_bits();

update change set ended = ended;

create index on change (batch) where mark is null and cardinality(ended_in) >= parts;
