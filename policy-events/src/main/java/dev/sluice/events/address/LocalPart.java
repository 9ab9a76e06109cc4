package dev.sluice.events.address;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;

/** What stands before the {@code @}, in lower case. */
public record LocalPart(@JsonValue String value) {
    public static final LocalPart CATCH_ALL = new LocalPart("*");

    /** RFC 5321 stops at 64, but the bounce addresses of mailing services do not. */
    private static final int MAX_LENGTH = 320;

    private static final String NEED_QUOTES = "\"(),:;<>@[\\]";

    public LocalPart {
        value = AddressText.fold(value);
        if (value.isEmpty()) {
            throw new InvalidValue("the name before the @ is missing");
        }
        if (value.length() > MAX_LENGTH) {
            throw new InvalidValue("the name before the @ is longer than " + MAX_LENGTH + " characters");
        }
        requireCharacters(value);
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static LocalPart parse(String typed) {
        return new LocalPart(Typed.strip(typed));
    }

    /** Refuses text with a character that an address can only hold inside quotes. */
    public static void requireCharacters(String text) {
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            if (NEED_QUOTES.indexOf(c) >= 0 || !AddressText.isVisible(c)) {
                throw new InvalidValue("%s cannot be part of an address: it holds %s"
                        .formatted(AddressText.shown(text), AddressText.shown(Character.toString(c))));
            }
            i += Character.charCount(c);
        }
    }

    /** {@code ann} for {@code ann+news}. A name that starts with a plus has no tag there. */
    public LocalPart withoutTag() {
        int plus = value.indexOf('+', 1);
        return plus < 0 ? this : new LocalPart(value.substring(0, plus));
    }

    public boolean isCatchAll() {
        return equals(CATCH_ALL);
    }

    @Override
    public String toString() {
        return value;
    }
}
