-- The name of the key that made the change, or who was signed in. It outlasts both.
alter table change add column key_name text;
