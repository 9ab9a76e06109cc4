-- What a person said of a message: spam or ham.
alter table message add column feedback text;
alter table total add column missed_spam bigint not null default 0, add column false_alarms bigint not null default 0;

-- How feedback counts in the totals, if it contradicts the verdict.
create function mistake(verdict text, feedback text) returns text language sql immutable
return case when feedback = 'spam' and verdict <> 'spam' then 'missed_spam'
            when feedback = 'ham' and verdict <> 'clean' then 'false_alarm' end;
