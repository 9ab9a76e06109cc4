package dev.sluice.tolerance.directory;

import dev.sluice.events.Typed;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import io.quarkus.hibernate.reactive.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A mailbox or an alias as it is stored. */
@Entity
@Table(name = "mailbox")
public class MailboxEntity extends PanacheEntityBase {
    @Id
    public long id;

    public long domainId;
    public @Nullable Long groupId;
    public String name;
    public String userType;
    public String mailboxType;
    public @Nullable Long parentId;
    public boolean forwards;
    public @Nullable String firstName;
    public @Nullable String lastName;
    public @Nullable String passwordHash;
    public Instant createdAt;

    public Mailbox fact() {
        return new Mailbox(
                id,
                domainId,
                groupId,
                new LocalPart(name),
                Typed.choice("user_type", UserType.values(), userType),
                Typed.choice("mailbox_type", MailboxType.values(), mailboxType),
                parentId,
                forwards,
                null);
    }
}
