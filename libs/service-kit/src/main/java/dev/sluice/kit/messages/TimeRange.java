package dev.sluice.kit.messages;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The times from {@code since} and before {@code until}. */
public record TimeRange(Instant since, Instant until) {
    public static final String SINCE =
            "An RFC 3339 time, a date, which means its start in UTC, or an age such as 30m, 1h or 7d";
    public static final String UNTIL = "An RFC 3339 time, which is left out, or a date in UTC, which is included";

    private static final Instant LATEST = Instant.parse("9999-01-01T00:00:00Z");

    /** An end that is left out is open. */
    public static TimeRange parse(@Nullable String since, @Nullable String until) {
        TimeRange range = new TimeRange(
                since == null ? Instant.EPOCH : timeOrAge("since", since, 0),
                until == null ? LATEST : timeOrAge("until", until, 1));
        if (range.until.isBefore(range.since)) {
            throw new InvalidValue("until must not be before since");
        }
        return range;
    }

    private static Instant timeOrAge(String field, String typed, int daysLater) {
        String age = Typed.strip(typed).toUpperCase(Locale.ROOT);
        return age.matches("[0-9]{1,4}[SMHD]")
                ? Instant.now().minus(Duration.parse((age.endsWith("D") ? "P" : "PT") + age))
                : time(field, typed, daysLater);
    }

    /** A date means the start, in UTC, of the day that is {@code daysLater}. */
    public static Instant time(String field, String typed, int daysLater) {
        // A plus that was not escaped in a URL arrives as a space.
        String text = Typed.strip(typed).replaceFirst("^(.{10}) ", "$1T").replace(' ', '+');
        try {
            Instant time = text.length() <= "2027-03-04".length()
                    ? LocalDate.parse(text).plusDays(daysLater).atStartOfDay().toInstant(ZoneOffset.UTC)
                    : OffsetDateTime.parse(text).toInstant();
            return time.isBefore(Instant.EPOCH) ? Instant.EPOCH : time.isAfter(LATEST) ? LATEST : time;
        } catch (DateTimeParseException e) {
            throw new InvalidValue(
                    "%s must be a date such as 2027-03-04 or a time such as 2027-03-04T12:00:00Z, not \"%s\""
                            .formatted(field, Typed.shortened(typed)));
        }
    }
}
