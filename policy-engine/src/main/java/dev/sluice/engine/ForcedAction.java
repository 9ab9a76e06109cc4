package dev.sluice.engine;

import dev.sluice.events.Named;
import java.util.Locale;

/** An action that a scanner's module forces, whatever the score. */
public enum ForcedAction implements Named {
    /** Also Rspamd's {@code discard} and {@code quarantine}: spam, whatever the lists say. */
    REJECT,
    /** Also Rspamd's {@code rewrite subject}: spam, unless the sender is allowed or the filter is off. */
    ADD_HEADER;

    @Override
    public String spelling() {
        return name().toLowerCase(Locale.ROOT);
    }
}
