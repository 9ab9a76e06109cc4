-- Finds the mailing lists whose effective records are still those of an earlier release.
create index on item (parent) where content like '%"userType":"mailing_list"%';
