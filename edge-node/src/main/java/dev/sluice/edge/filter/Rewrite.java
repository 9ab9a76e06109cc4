package dev.sluice.edge.filter;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.engine.Action;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.message.Field;
import dev.sluice.mail.message.Header;
import dev.sluice.mail.message.HeaderText;
import dev.sluice.mail.message.MessageReader;
import dev.sluice.mail.message.RawMessage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a message as it leaves the filter: Sluice's fields on top, any that came with it gone, the rest as decided. */
final class Rewrite {
    static final String LOOP_MARK = "sluice-spam-forward";
    private static final String OWN_PREFIX = "x-sluice-";
    private static final List<String> SHOWN_IN_REPORT = List.of("from", "to", "cc", "subject", "date", "message-id");

    private final RawMessage message;
    private final Header header;
    private final AddedHeaders added;

    Rewrite(RawMessage message, Header header, AddedHeaders added) {
        this.message = message;
        this.header = header;
        this.added = added;
    }

    void writeTo(OutputStream out) throws IOException {
        for (Field field : ownFields()) {
            Bytes.write(out, field.raw());
        }
        String reportSafe = added.reportSafe();
        if (reportSafe.equals("1") || reportSafe.equals("2")) {
            writeReport(out, reportSafe.equals("1") ? "message/rfc822" : "text/plain");
        } else {
            copy(message, out, this::marked);
        }
    }

    private List<Field> ownFields() {
        List<Field> fields = new ArrayList<>();
        List<String> result = new ArrayList<>(added.summary().parts());
        if (added.observe()) {
            result.add("mode=observe");
        } else {
            Action action = added.action();
            fields.add(Field.of("X-Sluice-Action", action.type().spelling()));
            if (action.type() == Action.Type.ADD_HEADER) {
                fields.add(
                        Field.of("X-Sluice-Possible-Spam", HeaderText.encode(requireNonNullElse(action.text(), ""))));
            }
            if (added.spamFlag()) {
                fields.add(Field.of("X-Spam-Flag", "YES"));
            }
            if (added.mailbox() != null) {
                fields.add(Field.of("X-Sluice-Recipient", HeaderText.encode(added.mailbox())));
            }
            if (added.forwarded()) {
                fields.add(Field.of("X-Loop", LOOP_MARK));
            }
            if (header.fields("subject").isEmpty() && !subjectTag().isEmpty()) {
                fields.add(Field.of("Subject", HeaderText.encode(subjectTag())));
            }
        }
        // Last, so that a first line that starts with a space cannot extend a field that delivery acts on.
        fields.add(Field.of("X-Sluice-Result", resultValue(result)));
        return fields;
    }

    private String resultValue(List<String> parts) {
        StringBuilder value = new StringBuilder(parts.get(0));
        int column = "X-Sluice-Result: ".length() + value.length();
        for (String part : parts.subList(1, parts.size())) {
            boolean newLine = added.fold() && column + part.length() + 2 > 77;
            value.append(newLine ? ";\r\n " : "; ").append(part);
            column = (newLine ? 1 : column + 2) + part.length();
        }
        return value.toString();
    }

    private Field marked(Field field) {
        if (added.observe() || field.rest()) {
            return field;
        }
        if (field.name().equals("subject")) {
            return HeaderText.tagged(field, subjectTag());
        }
        String comment = field.name().equals("from") || field.name().equals("to") ? rewriteText(field.name()) : "";
        return comment.isEmpty() ? field : HeaderText.commented(field, comment);
    }

    private String subjectTag() {
        Action action = added.action();
        String own = action.type() == Action.Type.TAG_SUBJECT ? requireNonNullElse(action.text(), "") : "";
        return Stream.of(own, rewriteText("subject"))
                .map(String::strip)
                .filter(tag -> !tag.isEmpty())
                .distinct()
                .collect(Collectors.joining(" "));
    }

    /** What {@code rewrite_header} puts in this field. */
    private String rewriteText(String name) {
        String[] parts = added.rewriteHeader().split(" ", 2);
        return parts.length == 2 && parts[0].equalsIgnoreCase(name) ? parts[1] : "";
    }

    /** The message as it came, but for fields that only Sluice may write. */
    static void withoutOwnFields(RawMessage message, OutputStream out) throws IOException {
        copy(message, out, UnaryOperator.identity());
    }

    private static void copy(RawMessage message, OutputStream out, UnaryOperator<Field> change) throws IOException {
        try (MessageReader reader = new MessageReader(message)) {
            for (Field field = reader.next(); field != null; field = reader.next()) {
                if (!field.name().startsWith(OWN_PREFIX)) {
                    Bytes.write(out, change.apply(field).raw());
                }
            }
            reader.transferRest(out);
        }
    }

    private void writeReport(OutputStream out, String originalType) throws IOException {
        for (String name : SHOWN_IN_REPORT) {
            Optional<Field> field = header.fields(name).stream()
                    .findFirst()
                    .filter(first -> first.raw().endsWith("\n"));
            if (field.isPresent()) {
                Bytes.write(out, marked(field.get()).raw());
            }
        }
        String boundary = "sluice-" + UUID.randomUUID();
        String why = Stream.concat(
                        added.summary().parts().stream(),
                        added.summary().scan().symbols().stream().map(symbol -> Bytes.escaped(symbol, 100)))
                .collect(Collectors.joining("\n  "));
        Bytes.write(out, """
            MIME-Version: 1.0
            Content-Type: multipart/mixed; boundary="%1$s"
            Content-Transfer-Encoding: 8bit

            --%1$s
            Content-Type: text/plain; charset=us-ascii

            The attached message was judged to be spam. Open it with care.

              %2$s

            --%1$s
            Content-Type: %3$s
            Content-Disposition: attachment
            Content-Transfer-Encoding: 8bit

            """.formatted(boundary, why, originalType).replace("\n", "\r\n"));
        withoutOwnFields(message, out);
        Bytes.write(out, "\r\n--" + boundary + "--\r\n");
    }
}
