package dev.sluice.events.input;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Source;
import dev.sluice.events.Typed;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names one change and the service that made it, as in {@code domain-spam.1.42}. */
public record ChangeId(Source owner, Version version) {
    private static final Pattern FORM =
            Pattern.compile("(tolerance|domain-spam|spamassassin)\\.([1-9][0-9]{0,17})\\.([1-9][0-9]{0,17})");

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static ChangeId parse(String text) {
        Matcher parts = FORM.matcher(Typed.strip(text));
        if (!parts.matches()) {
            throw new InvalidValue(
                    "\"%s\" is not a change id: take it from X-Sluice-Change".formatted(Typed.shortened(text)));
        }
        return new ChangeId(
                Typed.choice("service", Source.values(), parts.group(1)),
                new Version(Long.parseLong(parts.group(2)), Long.parseLong(parts.group(3))));
    }

    @JsonValue
    @Override
    public String toString() {
        return owner.spelling() + "." + version.generation() + "." + version.counter();
    }
}
