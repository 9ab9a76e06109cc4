package dev.sluice.trace.quarantine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.message.MailText;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.message.Field;
import dev.sluice.mail.message.HeaderText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jsoup.nodes.Entities;
import org.jspecify.annotations.Nullable;

/**
 * One digest, in text and HTML. It loads nothing, and stays well under the 100 KB at which mail programs cut a message.
 *
 * @param link absent where Sluice has no public URL
 */
record DigestMail(
        String from,
        String to,
        String mailbox,
        List<Line> lines,
        long total,
        @Nullable String link,
        ZoneId zone) {
    private static final int MOST_LISTED = 40;
    private static final int LONGEST_FIELD = 80;
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("d MMM, HH:mm z", Locale.ENGLISH);
    private static final String BOUNDARY = "=_sluice-digest";

    record Line(
            Instant time, @Nullable String author, @Nullable String subject) {}

    byte[] compressed() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            Bytes.write(out, message());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    String message() {
        return Stream.of(
                                Field.of("From", "Spam filter <" + Bytes.ofText(from) + ">"),
                                Field.of("To", "<" + Bytes.ofText(to) + ">"),
                                Field.of("Subject", HeaderText.encode(headline())),
                                Field.of("Date", DateTimeFormatter.RFC_1123_DATE_TIME.format(ZonedDateTime.now(zone))),
                                Field.of(
                                        "Message-ID",
                                        "<" + UUID.randomUUID() + "@" + from.substring(from.lastIndexOf('@') + 1)
                                                + ">"),
                                Field.of("Auto-Submitted", "auto-generated"),
                                Field.of("MIME-Version", "1.0"),
                                Field.of("Content-Type", "multipart/alternative; boundary=\"" + BOUNDARY + "\""))
                        .map(Field::raw)
                        .collect(Collectors.joining())
                + part("text/plain", text()) + part("text/html", html()) + "\r\n--" + BOUNDARY + "--\r\n";
    }

    private String headline() {
        return "%d %s held for %s".formatted(total, total == 1 ? "message" : "messages", mailbox);
    }

    private String advice() {
        return link == null
                ? "To get one of them, sign in to your spam filter, or ask your mail admin."
                : "If you want one of them, choose it on this page. The link works for 7 days, so do not pass it on.";
    }

    private String rest() {
        return total > MOST_LISTED ? "And %d more.".formatted(total - MOST_LISTED) : "";
    }

    private String text() {
        return "%s.\n\n%s\n%s\n%s\n%s\n"
                .formatted(
                        headline(),
                        advice(),
                        Objects.toString(link, ""),
                        lines.stream()
                                .limit(MOST_LISTED)
                                .map(line -> "\n%s\n  From %s, %s\n"
                                        .formatted(
                                                subject(line),
                                                author(line),
                                                TIME.format(line.time().atZone(zone))))
                                .collect(Collectors.joining()),
                        rest());
    }

    private String html() {
        String button = link == null
                ? ""
                : "<p><a href=\"%s\" style=\"display:inline-block;padding:10px 18px;border-radius:6px;background:#0b5cad;color:#fff;text-decoration:none\">Review held mail</a></p>"
                        .formatted(Entities.escape(link));
        String rows = lines.stream()
                .limit(MOST_LISTED)
                .map(line ->
                        "<p style=\"margin:0;padding:8px 0;border-top:1px solid #ddd\"><b>%s</b><br><small>%s · %s</small></p>\n"
                                .formatted(
                                        Entities.escape(subject(line)),
                                        Entities.escape(author(line)),
                                        TIME.format(line.time().atZone(zone))))
                .collect(Collectors.joining());
        return """
      <!doctype html><html lang="en"><body style="font-family:sans-serif;max-width:600px;overflow-wrap:anywhere">
      <h2>%s</h2><p>%s</p>%s
      %s<p>%s</p></body></html>
      """.formatted(Entities.escape(headline()), advice(), button, rows, rest());
    }

    private static String subject(Line line) {
        return shown(line.subject(), "(no subject)");
    }

    /** Its end stays, where the address is. */
    private static String author(Line line) {
        return shown(line.author() == null ? null : MailText.ends(line.author(), LONGEST_FIELD), "no sender");
    }

    /** Without the characters that turn text round. */
    private static String shown(@Nullable String text, String otherwise) {
        return Objects.toString(MailText.line(text, LONGEST_FIELD), otherwise)
                .replaceAll("[\\u202a-\\u202e\\u2066-\\u2069]", "");
    }

    private static String part(String type, String content) {
        return "\r\n--" + BOUNDARY + "\r\nContent-Type: " + type
                + "; charset=utf-8\r\nContent-Transfer-Encoding: base64\r\n\r\n"
                + Base64.getMimeEncoder()
                        .encodeToString(content.replace("\n", "\r\n").getBytes(UTF_8));
    }
}
