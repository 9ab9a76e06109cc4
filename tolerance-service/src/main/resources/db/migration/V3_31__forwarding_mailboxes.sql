-- Whether the mailbox's mail also goes to another address.
alter table mailbox add column forwards boolean not null default false;
