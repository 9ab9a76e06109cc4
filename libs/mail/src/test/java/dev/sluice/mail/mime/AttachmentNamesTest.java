package dev.sluice.mail.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.settings.AttachmentRules;
import dev.sluice.mail.message.RawMessage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AttachmentNamesTest {
    private static final AttachmentRules EXE = new AttachmentRules(List.of("exe", "application/x-msdownload"));
    private static final String PROGRAM = "Content-Type: application/octet-stream; name=a.exe\r\n\r\nMZ";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Content-Type: application/octet-stream; NAME=Setup.EXE",
                "Content-Type: Application/X-MSDownload",
                "Content-Disposition: inline; filename=\"a.exe. . \"",
                "Content-Disposition: attachment; filename*=utf-8''a%2E%65xe",
                "Content-Disposition: attachment;\r\n filename*1=\"xe\";\r\n filename*0=\"a.e\"",
                "Content-Disposition: attachment; filename=\"=?utf-8?B?YS5leGU=?=\"",
                "Content-Disposition: attachment; filename=\"=?utf-8?Q?a.e?= =?utf-8?Q?xe?=\"",
                "Content-Disposition: attachment; filename=a.txt; filename=a.exe",
                "Content-Disposition: attachment; filename=\"a.exe",
                "Content-Disposition: attachment; filename=my report.exe",
                "Content-Type: text/plain; name=a.exe\r\nContent-Disposition: attachment; filename=a.txt"
            })
    void aNameCountsAsAnyMailProgramWouldShowIt(String header) throws IOException {
        assertThat(forbidding(multipart(header + "\r\n\r\nMZ"))).isIn("exe", "application/x-msdownload");
    }

    @Test
    void textAboutAProgramIsNoProgram() throws IOException {
        assertThat(forbidding(
                        multipart("\r\nSee filename=a.exe", "Content-Type: text/plain; name=a.exe.txt\r\n\r\nHello")))
                .isNull();
    }

    @Test
    void attachedMessagesAndTheNamesInAZipCount() throws IOException {
        assertThat(forbidding(multipart("Content-Type: message/rfc822\r\n\r\n" + PROGRAM)))
                .isEqualTo("exe");
        assertThat(forbidding(multipart(zip("docs/a.exe", 10)))).isEqualTo("exe");
        assertThat(forbidding(multipart(zip("docs/a.pdf", 10)))).isNull();
    }

    @Test
    void aZipBombIsNotUnpacked() throws IOException {
        assertThat(AttachmentNames.of(
                        RawMessage.of(multipart(zip("zeros.bin", 64)).getBytes(ISO_8859_1))))
                .containsExactly("application/octet-stream", "zeros.bin");
    }

    @Test
    void aMessagePastALimitIsForbidden() throws IOException {
        assertThat(forbidding(multipart(Collections.nCopies(10_000, "\r\nx").toArray(String[]::new))))
                .isEqualTo(AttachmentRules.UNREADABLE);
        assertThat(forbidding("Content-Type: message/rfc822\r\n\r\n".repeat(5000) + "\r\nx"))
                .isEqualTo(AttachmentRules.UNREADABLE);
        assertThat(forbidding("X: " + "x".repeat(200_000) + "\r\n\r\n")).isEqualTo(AttachmentRules.UNREADABLE);
    }

    @Test
    void aProgramIsFoundWhereverItIsNested() throws IOException {
        Random random = new Random(1);
        for (int run = 0; run < 200; run++) {
            String message = PROGRAM;
            for (int depth = random.nextInt(10); depth > 0; depth--) {
                List<String> parts = new ArrayList<>(Collections.nCopies(random.nextInt(3), "\r\nHello"));
                parts.add(random.nextInt(parts.size() + 1), message);
                message = random.nextBoolean()
                        ? "Content-Type: message/rfc822\r\n\r\n" + message
                        : multipart(parts.toArray(String[]::new));
            }
            assertThat(forbidding(random.nextBoolean() ? message : message.replace("\r", "")))
                    .as(message)
                    .isEqualTo("exe");
        }
    }

    private static String forbidding(String message) throws IOException {
        return EXE.forbidding(AttachmentNames.of(RawMessage.of(message.getBytes(ISO_8859_1))))
                .orElse(null);
    }

    private static String multipart(String... parts) {
        String boundary = "b" + String.join("", parts).length() + "b";
        return "Content-Type: multipart/mixed; boundary=%1$s\r\n\r\n--%1$s\r\n%2$s\r\n--%1$s--\r\n"
                .formatted(boundary, String.join("\r\n--" + boundary + "\r\n", parts));
    }

    /** A part that does not say that it is a zip. */
    private static String zip(String name, int megabytes) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry(name));
            for (int i = 0; i < megabytes; i++) {
                zip.write(new byte[1 << 20]);
            }
        }
        return "Content-Type: application/octet-stream\r\nContent-Transfer-Encoding: base64\r\n\r\n"
                + Base64.getMimeEncoder().encodeToString(bytes.toByteArray());
    }
}
