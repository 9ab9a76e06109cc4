package dev.sluice.trace.quarantine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.settings.DigestPeriod;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DigestTest {
    private static final ZoneId OSLO = ZoneId.of("Europe/Oslo");

    @ParameterizedTest
    @CsvSource({
        "DAILY, 2027-03-26T05:59:00Z, 2027-03-26T06:00:00Z",
        "DAILY, 2027-03-27T06:00:00Z, 2027-03-28T05:00:00Z",
        "WEEKLY, 2027-03-22T05:00:00Z, 2027-03-22T06:00:00Z",
        "WEEKLY, 2027-03-22T06:00:00Z, 2027-03-29T05:00:00Z",
        "OFF, 2027-03-22T06:00:00Z,"
    })
    void aDigestIsDueAtTheNextLocalMorningOfItsPeriod(DigestPeriod period, Instant now, Instant due) {
        assertThat(Digests.nextTime(period, now, LocalTime.of(7, 0), OSLO)).isEqualTo(due);
    }

    @Test
    void theLargestDigestIsSmallAndASendersTextStaysText() throws IOException {
        DigestMail.Line line =
                new DigestMail.Line(Instant.EPOCH, "<img src=x>".repeat(50), "<b>\r\nBcc: x " + "\"😀".repeat(300));
        String message = new DigestMail(
                        "postmaster@example.com",
                        "jörg@example.com",
                        "jörg@example.com",
                        Collections.nCopies(1000, line),
                        5000,
                        "https://sluice.example/#/digest/1",
                        OSLO)
                .message();
        MessageContent shown =
                MessageContent.of(new ByteArrayInputStream(message.getBytes(StandardCharsets.ISO_8859_1)));
        assertThat(message.getBytes(UTF_8).length).isLessThan(80_000);
        assertThat(shown.headers())
                .contains(new MessageContent.HeaderField("Subject", "5000 messages held for jörg@example.com"));
        assertThat(shown.html()).contains("&lt;img src=x&gt;", "&lt;b&gt;", "[sluice.example]", "And 4960 more.");
        assertThat(shown.text()).contains("https://sluice.example/#/digest/1", "😀");
    }
}
