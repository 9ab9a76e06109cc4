package dev.sluice.mailhost.dovecot;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.address.Address;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.message.Field;
import dev.sluice.mail.message.HeaderText;
import dev.sluice.mailhost.Terminal;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.List;
import java.util.UUID;

/** A notice of newly quarantined mail for one owner. It names each message and holds none. */
record Digest(Address from, Address owner, String quarantine, List<Doveadm.Held> messages) {
    private static final int MOST_LISTED = 500;
    private static final int LONGEST_FIELD = 200;

    void writeTo(OutputStream out) throws IOException {
        List<Field> header = List.of(
                Field.of("From", Bytes.ofText(from.toString())),
                Field.of("To", Bytes.ofText(owner.toString())),
                Field.of(
                        "Subject",
                        HeaderText.encode("%d new in the quarantine of %s".formatted(messages.size(), quarantine))),
                Field.of("Date", DateTimeFormatter.RFC_1123_DATE_TIME.format(ZonedDateTime.now(ZoneOffset.UTC))),
                Field.of("Message-ID", "<" + UUID.randomUUID() + "@" + from.domain() + ">"),
                Field.of("Auto-Submitted", "auto-generated"),
                Field.of("MIME-Version", "1.0"),
                Field.of("Content-Type", "text/plain; charset=utf-8"),
                Field.of("Content-Transfer-Encoding", "base64"));
        for (Field field : header) {
            Bytes.write(out, field.raw());
        }
        Bytes.write(
                out,
                "\r\n"
                        + Base64.getMimeEncoder()
                                .encodeToString(text().replace("\n", "\r\n").getBytes(UTF_8)) + "\r\n");
    }

    private String text() {
        StringBuilder text = new StringBuilder(
                "These messages were judged to be spam. They are in the quarantine of %s.\n".formatted(quarantine));
        messages.stream()
                .limit(MOST_LISTED)
                .forEach(message -> text.append("\nReceived: %s\nFor:      %s\nFrom:     %s\nSubject:  %s\n"
                        .formatted(
                                message.received(),
                                shown(message.recipient().isEmpty() ? quarantine : message.recipient()),
                                shown(message.from()),
                                shown(message.subject()))));
        if (messages.size() > MOST_LISTED) {
            text.append("\nAnd %d more.\n".formatted(messages.size() - MOST_LISTED));
        }
        return text.toString();
    }

    private static String shown(String text) {
        return Terminal.printable(text.length() > LONGEST_FIELD ? text.substring(0, LONGEST_FIELD) + "..." : text);
    }
}
