-- Whose rules chose the action in place of the recipient's handling.
alter table message add column action_scope text;
