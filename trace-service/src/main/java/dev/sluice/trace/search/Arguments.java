package dev.sluice.trace.search;

import java.util.ArrayList;
import java.util.List;

/** The parameters of a statement that is being put together. No value is ever part of its text. */
public final class Arguments {
    private final List<Object> values = new ArrayList<>();

    /** Adds a value, and gives its placeholder. */
    public String of(Object value) {
        values.add(value);
        return "$" + values.size();
    }

    Object[] toArray() {
        return values.toArray();
    }
}
