package dev.sluice.trace.quarantine;

import dev.sluice.events.message.MailText;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.mail.quarantine.Errand;
import dev.sluice.trace.store.SearchKeys;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Objects;
import java.util.UUID;

/** Records what people say of messages, counts Sluice's mistakes, and has a node teach its scanner where the message is kept. */
@Singleton
class Feedback {
    private static final String RECORD = """
     with old as (select id, account_id, domain_id, group_id, mailbox_id, verdict, feedback from message
                  where id = $1 and feedback is distinct from $2 for update),
     changed as (update message set feedback = $2 where id = $1 and exists (select from old))
     insert into untallied (account_id, domain_id, group_id, mailbox_id, day, verdict, count)
     select account_id, domain_id, group_id, mailbox_id, day_of(id), kind, count
     from old, lateral (values (mistake(verdict, feedback), -1), (mistake(verdict, $2), 1)) counted (kind, count)
     where kind is not null
     """;

    /** A virus or an attachment says nothing of whether the text is spam. */
    private static final String TEACH = """
     with kept as (update held set feedback = $2 where id = $1 and feedback is distinct from $2 and state <> 'deleted'
                   returning id, node, mailbox, account_id, rule)
     insert into errand (rank, node, item, lesson)
     select 2, node, id, json_build_object('spam', $2 = 'spam', 'mailbox', mailbox, 'accountId', account_id, 'byAdmin', $3::boolean)::text
     from kept where rule not in ('virus', 'attachment')
     """;

    private static final String DELIVERED = """
     select id::text from message
     where message_key = $1 and btrim(lower(message_id), '<>') = $2 and account_id = $3 and (mailbox_id = $4 or mailbox = $5)
     order by message_key desc, id desc limit 1
     """;

    Uni<Void> record(Transaction tx, UUID id, boolean spam, boolean byAdmin) {
        return tx.run(TEACH, id, word(spam), byAdmin).chain(() -> tx.run(RECORD, id, word(spam)));
    }

    /** For a message in a mailbox, which its node teaches itself. One that the log does not have is passed over. */
    Uni<Void> record(Transaction tx, Errand.Feedback moved) {
        String messageId = Objects.toString(MailText.line(moved.messageId(), MessageFacts.LONGEST_LINE), "");
        return tx.query(
                        DELIVERED,
                        row -> UUID.fromString(row.text(0)),
                        SearchKeys.ofId(messageId),
                        SearchKeys.bareId(messageId),
                        moved.place().accountId(),
                        moved.place().mailboxId(),
                        MailText.line(moved.mailbox(), 600))
                .chain(ids -> Sql.each(ids, id -> tx.run(RECORD, id, word(moved.spam()))));
    }

    private static String word(boolean spam) {
        return spam ? "spam" : "ham";
    }
}
