package dev.sluice.trace.quarantine;

import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.error.Refusal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.BiConsumer;

/**
 * Whoever is at the quarantine: the holder of a key, or of a digest's link.
 *
 * @param reach throws unless the actor has a role at an item
 */
record Actor(String name, Scope tenant, Level level, Role role, BiConsumer<Role, Item> reach) {
    static Actor of(Grant.Key key) {
        return new Actor(
                Objects.requireNonNullElse(key.name(), key.id()),
                key.tenant(),
                key.scope().level(),
                key.role(),
                (needed, item) -> key.require(needed, item.place()));
    }

    /** With the rights of the mailbox's owner, over these items alone. */
    static Actor ofLink(long account, List<UUID> items) {
        return new Actor("the digest's link", Scope.account(account), Level.MAILBOX, Role.WRITE, (needed, item) -> {
            if (!items.contains(item.id())) {
                throw new Refusal(Refusal.Reason.OUT_OF_SCOPE, "This link is not for that message.");
            }
        });
    }

    boolean mayRelease(Item item) {
        return role.includes(Role.WRITE) && level.compareTo(item.releaseLevel()) >= 0;
    }

    /** For a download too, which gives the attachments. */
    void requireMayRelease(Item item) {
        reach.accept(Role.WRITE, item);
        if (!mayRelease(item)) {
            throw Refusal.forbidden(
                    "A virus, an attachment rule or an enforced entry stopped this message. Only %s can release it."
                            .formatted(
                                    item.releaseLevel() == Level.PROVIDER
                                            ? "the mail host"
                                            : "an admin of the "
                                                    + item.releaseLevel().spelling()));
        }
    }

    String event(String what) {
        return Json.write(new Item.Event(what, name, Instant.now().truncatedTo(ChronoUnit.MILLIS)));
    }
}
