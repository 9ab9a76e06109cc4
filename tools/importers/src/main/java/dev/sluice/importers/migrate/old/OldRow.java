package dev.sluice.importers.migrate.old;

import java.util.ArrayList;
import java.util.List;

/** One row of the old database, and what becomes of it. A row that holds several values may be carried over in part. */
public final class OldRow {
    private final String label;
    private final List<String> reasons = new ArrayList<>(0);
    private boolean carried;

    OldRow(String label) {
        this.label = label;
    }

    /** Its table and its values. */
    public String label() {
        return label;
    }

    public void carry() {
        carried = true;
    }

    /** Notes why the row, or a part of it, is not carried over. */
    public void leave(String why) {
        if (!reasons.contains(why)) {
            reasons.add(why);
        }
    }

    public boolean isCarried() {
        return carried;
    }

    public List<String> reasons() {
        return reasons;
    }
}
