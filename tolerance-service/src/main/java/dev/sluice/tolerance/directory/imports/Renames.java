package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.directory.Mailbox;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The mailboxes that a sync turns into aliases of new ones. If only one leads to a new mailbox, it was renamed. */
final class Renames {
    private final Map<Long, List<Rename>> byTarget = new LinkedHashMap<>();
    private final Map<Long, Rename> bySource = new HashMap<>();

    record Rename(int line, Mailbox from, Mailbox to) {}

    /** A person's settings must not reach a list's members, nor a list's become a person's. */
    void consider(int line, Mailbox from, Mailbox to) {
        if (from.userType() == to.userType()) {
            Rename rename = new Rename(line, from, to);
            byTarget.computeIfAbsent(to.id(), none -> new ArrayList<>(1)).add(rename);
            bySource.put(from.id(), rename);
        }
    }

    boolean isRenamed(Mailbox mailbox) {
        Rename rename = bySource.get(mailbox.id());
        return rename != null
                && byTarget.getOrDefault(rename.to().id(), List.of()).size() == 1;
    }

    List<Rename> all() {
        return byTarget.values().stream()
                .filter(sources -> sources.size() == 1)
                .flatMap(List::stream)
                .toList();
    }

    /** Those that share their new mailbox with another. */
    List<Rename> merged() {
        return byTarget.values().stream()
                .filter(sources -> sources.size() > 1)
                .flatMap(List::stream)
                .toList();
    }
}
