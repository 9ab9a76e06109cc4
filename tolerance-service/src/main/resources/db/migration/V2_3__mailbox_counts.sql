-- Each domain's mailboxes and aliases, so that an account's total is a sum over its domains.
alter table domain add column mailboxes bigint not null default 0;

-- A trigger keeps the count, since foreign keys delete mailboxes too.
create function count_mailboxes() returns trigger language plpgsql as $$
begin
    update domain set mailboxes = mailboxes + case tg_op when 'INSERT' then counted.n else -counted.n end
    from (select domain_id, count(*) as n from changed group by domain_id) counted
    where id = counted.domain_id;
    return null;
end
$$;
create trigger count_inserted after insert on mailbox
    referencing new table as changed for each statement execute function count_mailboxes();
create trigger count_deleted after delete on mailbox
    referencing old table as changed for each statement execute function count_mailboxes();

update domain set mailboxes = (select count(*) from mailbox where domain_id = domain.id);
