package dev.sluice.events.address;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;

/** The characters that start a tag in a recipient's name, as in Postfix's {@code recipient_delimiter}. May be none. */
public record RecipientDelimiters(String characters) {
    public static final RecipientDelimiters DEFAULT = new RecipientDelimiters("+");

    private static final String ALLOWED = "+-_.=~!#$%&'/?^`{|}";

    public RecipientDelimiters {
        if (characters.chars().anyMatch(c -> ALLOWED.indexOf(c) < 0)) {
            throw new InvalidValue(
                    "%s is not a set of recipient delimiters: write signs with nothing between them, as in +-"
                            .formatted(AddressText.shown(characters)));
        }
        StringBuilder sorted = new StringBuilder();
        characters.chars().distinct().sorted().forEach(c -> sorted.append((char) c));
        characters = sorted.toString();
    }

    public static RecipientDelimiters parse(String typed) {
        return new RecipientDelimiters(Typed.strip(typed));
    }

    /** {@code ann} for {@code ann+news}. A delimiter at the very start begins no tag. */
    public String withoutTag(String name) {
        for (int i = 1; i < name.length(); i++) {
            if (includes(name.charAt(i))) {
                return name.substring(0, i);
            }
        }
        return name;
    }

    public boolean includes(char c) {
        return characters.indexOf(c) >= 0;
    }

    @Override
    public String toString() {
        return characters;
    }
}
