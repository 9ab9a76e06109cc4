alter table list_entry add column verified boolean not null default false;

comment on column settings_block.scope is 'The scope, or for its discard rules "discard:" and the scope';
