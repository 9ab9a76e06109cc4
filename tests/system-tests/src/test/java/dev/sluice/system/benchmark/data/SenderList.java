package dev.sluice.system.benchmark.data;

import java.util.List;
import java.util.stream.Collectors;

/**
 * The entries of one domain or mailbox.
 *
 * @param owner the domain's name or the mailbox's address
 * @param recipient a mailbox that they apply to
 */
public record SenderList(String owner, String recipient, List<Entry> entries) {
    public boolean isMailbox() {
        return owner.contains("@");
    }

    public String scope() {
        return (isMailbox() ? "mailbox:" : "domain:") + owner;
    }

    /** The rules' order as a number, for the peers: the lowest wins. */
    public int rank(Entry entry) {
        return (isMailbox() ? 0 : 10_000) + entry.rank();
    }

    public String csv() {
        return entries.stream()
                .map(entry -> entry.kind().spelling() + "," + entry.pattern().canonical())
                .collect(Collectors.joining("\n", "kind,pattern\n", "\n"));
    }
}
