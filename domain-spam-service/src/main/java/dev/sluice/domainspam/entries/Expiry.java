package dev.sluice.domainspam.entries;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads when an entry expires. A day means its start, and a time with no offset is in UTC. */
final class Expiry {
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59.999999Z");
    private static final Pattern SLASHED = Pattern.compile("([0-9]{1,2})[/-]([0-9]{1,2})[/-]([0-9]{4})(.*)");
    private static final List<DateTimeFormatter> FORMATS = Stream.of(
                    "uuuu-M-d",
                    "uuuu/M/d",
                    "uuuu.M.d",
                    "d.M.uuuu",
                    "d. M. uuuu",
                    "d MMM uuuu",
                    "d MMMM uuuu",
                    "d-MMM-uuuu",
                    "MMM d[,] uuuu",
                    "MMMM d[,] uuuu")
            .map(Expiry::withOptionalTime)
            .toList();

    private Expiry() {}

    static Instant parse(String typed) {
        String text = dayFirst(Typed.strip(typed).replace('\u00a0', ' '));
        return FORMATS.stream()
                .flatMap(format -> read(format, text).stream())
                .findFirst()
                .filter(time -> time.isAfter(Instant.EPOCH) && time.isBefore(LATEST))
                .orElseThrow(
                        () -> new InvalidValue("\"%s\" is not a date. Write it as 2027-03-04 or 2027-03-04T12:00:00Z."
                                .formatted(Typed.shortened(typed))));
    }

    private static String dayFirst(String text) {
        Matcher parts = SLASHED.matcher(text);
        if (!parts.matches()) {
            return text;
        }
        int first = Integer.parseInt(parts.group(1));
        int second = Integer.parseInt(parts.group(2));
        if (first != second && first <= 12 && second <= 12) {
            throw new InvalidValue("%s has two readings, day first or month first. Write it as year-month-day."
                    .formatted(Typed.shortened(text)));
        }
        return Math.max(first, second) + "." + Math.min(first, second) + "." + parts.group(3) + parts.group(4);
    }

    private static Optional<Instant> read(DateTimeFormatter format, String text) {
        try {
            TemporalAccessor read = format.parse(text);
            LocalTime time = requireNonNullElse(read.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT);
            ZoneOffset offset = requireNonNullElse(read.query(TemporalQueries.offset()), ZoneOffset.UTC);
            return Optional.of(
                    LocalDate.from(read).atTime(time).toInstant(offset).truncatedTo(ChronoUnit.MILLIS));
        } catch (DateTimeException notThisFormat) {
            return Optional.empty();
        }
    }

    private static DateTimeFormatter withOptionalTime(String date) {
        return new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .appendPattern(date)
                .optionalStart()
                .appendPattern("['T'][ ]H:mm[:ss")
                .optionalStart()
                .appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, true)
                .optionalEnd()
                .optionalEnd()
                .appendPattern("[XXX][XX]")
                .optionalEnd()
                .toFormatter(Locale.ENGLISH)
                .withResolverStyle(ResolverStyle.STRICT);
    }
}
