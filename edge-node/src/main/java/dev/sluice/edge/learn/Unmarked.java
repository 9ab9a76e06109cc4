package dev.sluice.edge.learn;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sluice.engine.PolicyReport;
import dev.sluice.events.settings.Preference;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.message.Field;
import dev.sluice.mail.message.HeaderText;
import dev.sluice.mail.message.MessageReader;
import dev.sluice.mail.message.RawMessage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes Sluice's own marks off a delivered message. A scanner would learn those, and not the message. */
public final class Unmarked {
    private static final Pattern REPORT = Pattern.compile(
            "(?s)\\n--(sluice-[0-9a-f-]{36})\\r?\\nContent-Type: [a-z0-9/]++\\r?\\nContent-Disposition: attachment\\r?\\nContent-Transfer-Encoding: 8bit\\r?\\n\\r?\\n");

    private Unmarked() {}

    public static byte[] of(byte[] delivered, PolicyReport policy) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (MessageReader reader = new MessageReader(RawMessage.of(unwrapped(delivered)))) {
            for (Field field = reader.next(); field != null; field = reader.next()) {
                if (!field.name().startsWith("x-sluice-") && !field.name().equals("x-spam-flag")) {
                    Bytes.write(
                            out,
                            (field.name().equals("subject") && !field.rest() ? untagged(field, policy) : field).raw());
                }
            }
            reader.transferRest(out);
        }
        return out.toByteArray();
    }

    private static Field untagged(Field subject, PolicyReport policy) {
        String rewrite = policy.spamassassin().getOrDefault(Preference.REWRITE_HEADER.spelling(), "");
        Field plain = subject;
        for (String tag : List.of(
                Objects.toString(policy.threshold().text(), ""),
                "[SPAM]",
                rewrite.startsWith("Subject ") ? rewrite.substring("Subject ".length()) : "")) {
            plain = HeaderText.untagged(plain, tag.strip());
        }
        return plain;
    }

    /** With {@code report_safe}, the message is an attachment of Sluice's report. */
    private static byte[] unwrapped(byte[] delivered) {
        String text = new String(delivered, ISO_8859_1);
        Matcher report = REPORT.matcher(text);
        if (!report.find()) {
            return delivered;
        }
        int end = text.indexOf("\n--" + report.group(1) + "--", report.end());
        return text.substring(report.end(), end < 0 ? text.length() : end).getBytes(ISO_8859_1);
    }
}
