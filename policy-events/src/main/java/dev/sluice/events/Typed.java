package dev.sluice.events;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads plain values as people type them. Each refusal names the field. */
public final class Typed {
    private static final Pattern WHOLE_NUMBER = Pattern.compile("[+-]?[0-9]{1,18}");
    private static final Pattern DECIMAL = Pattern.compile("[+-]?([0-9]{1,4}([.,][0-9]{0,15})?|[.,][0-9]{1,15})");
    private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9][0-9]{0,2},[0-9]{3}");
    private static final int QUOTED_LENGTH = 400;

    private Typed() {}

    /** Drops spaces of any kind, and invisible characters, from both ends. */
    public static String strip(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isBlank(text.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /** The constant that {@code text} spells, in any case. */
    public static <T extends Named> Optional<T> find(T[] choices, String text) {
        String wanted = strip(text);
        for (T choice : choices) {
            if (choice.spelling().equalsIgnoreCase(wanted)) {
                return Optional.of(choice);
            }
        }
        return Optional.empty();
    }

    public static <T extends Named> T choice(String field, T[] choices, String text) {
        return find(choices, text)
                .orElseThrow(() -> new InvalidValue("%s must be one of %s, not \"%s\""
                        .formatted(field, spellings(choices, ", "), shortened(text))));
    }

    public static String spellings(Named[] choices, String separator) {
        return Arrays.stream(choices).map(Named::spelling).collect(Collectors.joining(separator));
    }

    public static boolean flag(String field, String text) {
        return switch (strip(text).toLowerCase(Locale.ROOT)) {
            case "true", "1", "yes", "on" -> true;
            case "false", "0", "no", "off" -> false;
            default -> throw new InvalidValue("%s must be true or false, not \"%s\"".formatted(field, shortened(text)));
        };
    }

    public static long wholeNumber(String field, String text, long least, long most) {
        String digits = strip(text);
        if (WHOLE_NUMBER.matcher(digits).matches()) {
            long value = Long.parseLong(digits);
            if (value >= least && value <= most) {
                return value;
            }
        }
        String range = most == Long.MAX_VALUE ? "of " + least + " or more" : "from " + least + " to " + most;
        throw new InvalidValue("%s must be a whole number %s, not \"%s\"".formatted(field, range, shortened(text)));
    }

    /** A number of up to four digits before a decimal point or comma. */
    public static BigDecimal decimal(String field, String text, int least, int most) {
        String digits = strip(text);
        if (THOUSANDS.matcher(digits).matches()) {
            throw new InvalidValue(
                    "%s must be written with a point or without the comma, since it has two readings, not \"%s\""
                            .formatted(field, digits));
        }
        if (DECIMAL.matcher(digits).matches()) {
            BigDecimal value = new BigDecimal(digits.replace(',', '.'));
            if (value.compareTo(BigDecimal.valueOf(least)) >= 0 && value.compareTo(BigDecimal.valueOf(most)) <= 0) {
                return new BigDecimal(value.stripTrailingZeros().toPlainString());
            }
        }
        throw new InvalidValue(
                "%s must be a number from %d to %d, not \"%s\"".formatted(field, least, most, shortened(text)));
    }

    /** One line of free text, unchanged: safe to put in a mail header, a config file or XML. */
    public static String line(String field, String text, int maxLength) {
        if (text.codePointCount(0, text.length()) > maxLength) {
            throw new InvalidValue("%s is longer than the limit of %d characters".formatted(field, maxLength));
        }
        return line(field, text);
    }

    public static String line(String field, String text) {
        text.codePoints().filter(Typed::isUnprintable).findFirst().ifPresent(found -> {
            throw new InvalidValue(
                    "%s must not hold a line break or control character, but has U+%04X".formatted(field, found));
        });
        return text;
    }

    /** A name with ordinary spaces in place of no-break ones, which look the same and would make it another name. */
    public static String plainSpaces(String name) {
        return name.replace('\u00a0', ' ').replace('\u2007', ' ').replace('\u202f', ' ');
    }

    /** Whether a character would break a line, or cannot be written in XML. */
    public static boolean isUnprintable(int codePoint) {
        int type = Character.getType(codePoint);
        return type == Character.CONTROL
                || type == Character.SURROGATE
                || type == Character.LINE_SEPARATOR
                || type == Character.PARAGRAPH_SEPARATOR
                || codePoint == 0xFFFE
                || codePoint == 0xFFFF;
    }

    /** Cuts text that an error message repeats, so that a huge value does not make a huge reply. */
    public static String shortened(String text) {
        return text.codePointCount(0, text.length()) <= QUOTED_LENGTH
                ? text
                : text.substring(0, text.offsetByCodePoints(0, QUOTED_LENGTH)) + "...";
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT;
    }
}
