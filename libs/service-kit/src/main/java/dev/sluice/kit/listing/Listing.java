package dev.sluice.kit.listing;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;

/** A page of the directory in the order of its names, and how many items all pages have. */
@RegisterForReflection
public record Listing(long total, List<Item> items) {
    /**
     * One account, domain, mailbox or alias.
     *
     * @param name of a mailbox or alias, the local part
     * @param detail a mailbox owner's name, or an alias's target address; otherwise empty
     */
    @RegisterForReflection
    public record Item(String name, long accountId, String detail) {}
}
