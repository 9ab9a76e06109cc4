package dev.sluice.mail.smtp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.net.TimedConnection;
import dev.sluice.testkit.fuzz.Fuzzer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** All that a client can send to the content filter's port. */
@Tag("slow")
public class SmtpFuzzTest {
    private static final Pattern REPLY = Pattern.compile("[234]\\d\\d[ -].*");

    @Test
    void noConversationBouncesMailOrPutsALineBreakInAnAddress() throws IOException {
        Fuzzer.run(
                SmtpFuzzTest.class,
                "LHLO a ADDR=::1\r\nMAIL FROM:<\"a>\\\"\"@b> SIZE=1\r\nRCPT TO:<c> ORCPT=utf-8;+2B\\x{E5}\r\nDATA\r\n..a\n.\r\n\r\n.\r\nQUIT\r\n",
                "EHLO a\r\nXFORWARD ADDR=IPV6:::1 HELO=+41\r\nMAIL FROM:<>\r\nRCPT TO:c\r\nRSET\r\nXSTATUS\r\nNOOP\r\n");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        AtomicInteger handled = new AtomicInteger();
        ByteArrayOutputStream replies = new ByteArrayOutputStream();
        try (TimedConnection connection = TimedConnection.accepted(socket(input, replies), Duration.ofMinutes(1))) {
            new Conversation(connection, Path.of("."), new ReentrantLock(), new Checker(input.length, handled)).run();
        } catch (IOException hungUp) {
            // The input may end anywhere. What was answered until then is checked below.
        }
        assertThat(replies.toString(ISO_8859_1).lines().filter(reply -> reply.startsWith("354")))
                .as("no message reaches the filter before DATA is accepted")
                .hasSizeGreaterThanOrEqualTo(handled.get());
        assertThat(replies.toString(ISO_8859_1)
                        .lines()
                        .filter(reply -> !REPLY.matcher(reply).matches()))
                .isEmpty();
    }

    private record Checker(int sent, AtomicInteger handled) implements MailHandler {
        @Override
        public List<String> handle(Envelope envelope, RawMessage message) {
            handled.incrementAndGet();
            assertThat(message.size()).isLessThanOrEqualTo(2L * sent);
            assertThat(envelope.sender().toString()).doesNotContain("\r", "\n");
            return envelope.recipients().stream()
                    .map(recipient -> {
                        assertThat(recipient.toString()).doesNotContain("\r", "\n");
                        assertThat(recipient
                                        .original()
                                        .orElseGet(recipient::text)
                                        .length())
                                .isLessThanOrEqualTo(recipient.toString().length());
                        return "250 Ok";
                    })
                    .toList();
        }

        @Override
        public String status() {
            return "well";
        }
    }

    private static Socket socket(byte[] input, OutputStream output) {
        return new Socket() {
            @Override
            public InputStream getInputStream() {
                return new ByteArrayInputStream(input);
            }

            @Override
            public OutputStream getOutputStream() {
                return output;
            }
        };
    }
}
