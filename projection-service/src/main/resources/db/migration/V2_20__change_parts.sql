-- What a change of the directory, made above a domain, did in that domain. Its customer's history shows this part.
create table change_part (
    id         text collate "C" not null,
    domain_id  bigint not null,
    account_id bigint not null,
    millis     bigint not null,
    count      bigint not null,
    edits      text[] not null, -- the first few, as JSON
    primary key (id, domain_id)
);
create index on change_part (account_id);
create index on change_part (domain_id);
create index on change_part (millis);
