-- For a mailbox that was renamed: the one that got its policy, as JSON.
alter table deleted_scope add column renamed_to text;
