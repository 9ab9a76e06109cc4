package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.directory.Mailbox;
import java.util.HashMap;
import java.util.Map;

/** Which line of the file is about which mailbox. Ids come in runs, so pages of them hold a million in a few MB. */
final class Claims {
    private static final int PAGE = 16;

    private final Map<Long, int[]> pages = new HashMap<>();

    void put(Mailbox mailbox, int line) {
        pages.computeIfAbsent(mailbox.id() / PAGE, page -> new int[PAGE])[(int) (mailbox.id() % PAGE)] = line;
    }

    /** 0 if no line is about it. */
    int lineOf(Mailbox mailbox) {
        int[] page = pages.get(mailbox.id() / PAGE);
        return page == null ? 0 : page[(int) (mailbox.id() % PAGE)];
    }
}
