package dev.sluice.engine;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sluice.events.Named;
import dev.sluice.events.address.Address;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What to do with a message.
 *
 * @param text the subject tag or the header's value
 * @param to the forwarding address, or the mailbox whose Quarantine folder takes the message
 * @param owner gets a digest of that quarantine, and never the message
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Action(
        Type type,
        @Nullable String text,
        @Nullable Address to,
        @JsonProperty("notify") @Nullable Address owner) {
    static final Action DELIVER = of(Type.DELIVER);
    static final Action TO_FOLDER = of(Type.TO_FOLDER);

    /** The kinds of action. */
    public enum Type implements Named {
        DELIVER,
        TAG_SUBJECT,
        ADD_HEADER,
        TO_FOLDER,
        DISCARD,
        FORWARD,
        QUARANTINE;

        private final String spelling = name().toLowerCase(Locale.ROOT);

        @Override
        public String spelling() {
            return spelling;
        }
    }

    /** Whether the copy goes where it was addressed, marked or not. */
    boolean reachesRecipient() {
        return type != Type.DISCARD && to == null;
    }

    static Action of(Type type) {
        return new Action(type, null, null, null);
    }
}
