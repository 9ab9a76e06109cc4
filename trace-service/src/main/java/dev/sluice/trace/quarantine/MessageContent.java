package dev.sluice.trace.quarantine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sluice.events.message.MailText;
import dev.sluice.mail.message.Charsets;
import dev.sluice.mail.message.Field;
import dev.sluice.mail.message.HeaderText;
import dev.sluice.mail.message.MessageReader;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.mime.MimeParts;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** What a person can safely be shown of a message. */
@RegisterForReflection
@Schema(requiredProperties = {"headers", "text", "html", "attachments", "complete"})
public record MessageContent(
        List<HeaderField> headers,
        String text,

        @Schema(description = "Sanitized: no script, form, image, style or link")
        String html,

        List<Attachment> attachments,

        @Schema(description = "False if the message is too large or too broken to be shown whole")
        boolean complete) {
    private static final int MOST_FIELDS = 200;
    private static final int LONGEST_FIELD = 2000;
    private static final int MOST_BYTES = 256 * 1024;

    /** One field, decoded. */
    @RegisterForReflection
    @Schema(requiredProperties = {"name", "value"})
    public record HeaderField(String name, String value) {}

    /** One attachment, with its decoded size. */
    @RegisterForReflection
    @Schema(requiredProperties = {"name", "type", "size"})
    public record Attachment(String name, String type, long size) {}

    static MessageContent of(InputStream raw) throws IOException {
        BufferedInputStream message = new BufferedInputStream(raw);
        message.mark(MOST_BYTES + 1);
        List<HeaderField> headers = headers(message.readNBytes(MOST_BYTES));
        message.reset();
        Parts parts = new Parts();
        boolean whole = MimeParts.walk(message, parts::add);
        return new MessageContent(
                headers,
                parts.text.toString(),
                SafeHtml.of(parts.html.toString()),
                parts.attachments,
                whole && parts.room >= 0);
    }

    private static List<HeaderField> headers(byte[] start) throws IOException {
        List<HeaderField> fields = new ArrayList<>();
        try (MessageReader reader = new MessageReader(RawMessage.of(start))) {
            for (Field field = reader.next(); field != null && fields.size() < MOST_FIELDS; field = reader.next()) {
                if (!field.name().isEmpty() && !field.rest()) {
                    String value = Charsets.unlabelled(
                            field.rawValue().replace("\r", "").replace("\n", "").getBytes(ISO_8859_1),
                            Optional.empty());
                    fields.add(new HeaderField(
                            line(field.raw().substring(0, field.raw().indexOf(':'))), line(HeaderText.decode(value))));
                }
            }
        }
        return fields;
    }

    private static String line(String text) {
        return Objects.toString(MailText.line(text, LONGEST_FIELD), "");
    }

    private static final class Parts {
        private final StringBuilder text = new StringBuilder();
        private final StringBuilder html = new StringBuilder();
        private final List<Attachment> attachments = new ArrayList<>();
        private int room = MOST_BYTES;

        void add(MimeParts.Part part, InputStream content) throws IOException {
            if (part.attached() || !part.names().isEmpty() || !part.type().matches("text/(plain|html)")) {
                attachments.add(new Attachment(
                        line(part.names().stream().findFirst().orElse("")),
                        line(part.type()),
                        content.transferTo(OutputStream.nullOutputStream())));
            } else if (room >= 0) {
                byte[] bytes = content.readNBytes(room + 1);
                room -= bytes.length;
                Optional<Charset> labelled = Charsets.labelled(part.charset())
                        .filter(charset -> !part.charset().equalsIgnoreCase("us-ascii"));
                (part.type().equals("text/html") ? html : text)
                        .append(labelled.map(charset -> new String(bytes, charset))
                                .orElseGet(() -> Charsets.unlabelled(bytes, Optional.empty())));
            }
        }
    }
}
