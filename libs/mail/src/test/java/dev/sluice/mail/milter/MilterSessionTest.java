package dev.sluice.mail.milter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.smtp.Arrival;
import dev.sluice.testkit.fuzz.Fuzzer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** All that a mail server can send to the milter's port. */
public class MilterSessionTest {
    private static final String START =
            packets("O\0\0\0\6\0\0\0\0\0\0\0\0", "Cmail.shop.example\0004\0\031192.0.2.7\0", "Hshop\0");
    private static final String MESSAGE = packets(
            "M<a@shop.example>\0", "R<ann@example.com>\0", "LSubject\0Hi\n there\0", "N", "DEi\0Q1\0", "Bbuy\r\n", "E");

    @Test
    void theHandlerGetsEachMessageOfAConnectionAsItArrived() throws IOException {
        List<String> seen = new ArrayList<>();
        String replies = run(START + MESSAGE + packets("A") + MESSAGE.replace("buy", "see"), seen);
        assertThat(seen)
                .hasSize(2)
                .allMatch(
                        text -> text.startsWith(
                                "a@shop.example 192.0.2.7 Q1 [ann@example.com] Received: from shop (mail.shop.example [192.0.2.7])"));
        assertThat(seen.get(0)).endsWith("\r\nSubject: Hi\r\n there\r\n\r\nbuy\r\n");
        assertThat(replies).containsOnlyOnce("y550 5.7.1 100%% spam\0").endsWith(packets("a"));
    }

    @Test
    void oneRecipientWhoCannotRefuseAndASignedInSenderAreAcceptedUnseen() throws IOException {
        List<String> seen = new ArrayList<>();
        assertThat(run(START + packets("M<>\0", "R<ann@example.com>\0", "R<team@example.com>\0"), seen))
                .endsWith(packets("c", "a"));
        assertThat(run(START + packets("DM{auth_authen}\0bob\0", "M<bob@example.com>\0"), seen))
                .endsWith(packets("a"));
        assertThat(seen).isEmpty();
    }

    @Test
    void anotherProtocolIsHungUpOn() {
        assertThatIOException()
                .isThrownBy(() -> run("EHLO mail.shop.example\r\n", new ArrayList<>()))
                .withMessageContaining("milter protocol");
    }

    @Test
    @Tag("slow")
    void noInputGetsARefusalForARecipientWhoCannotRefuse() throws IOException {
        Fuzzer.run(MilterSessionTest.class, List.of((START + MESSAGE).getBytes(ISO_8859_1)));
    }

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            run(new String(input, ISO_8859_1), new ArrayList<>());
        } catch (IOException hungUp) {
            // Postfix then accepts the message.
        }
    }

    private static String run(String input, List<String> seen) throws IOException {
        ByteArrayOutputStream replies = new ByteArrayOutputStream();
        try (MilterSession session = new MilterSession(
                new ByteArrayInputStream(input.getBytes(ISO_8859_1)), replies, Path.of("."), new RefusesOffers(seen))) {
            session.run();
        }
        return replies.toString(ISO_8859_1);
    }

    private static String packets(String... all) {
        return Stream.of(all)
                .map(packet -> "\0\0\0" + (char) packet.length() + packet)
                .collect(Collectors.joining());
    }

    private record RefusesOffers(List<String> seen) implements MilterHandler {
        @Override
        public boolean mayRefuse(String recipient) {
            return recipient.startsWith("ann@");
        }

        @Override
        public Optional<String> refusal(Arrival arrival, List<String> recipients, RawMessage message) {
            assertThat(recipients)
                    .as("asked only about recipients who may refuse")
                    .isNotEmpty()
                    .allMatch(this::mayRefuse);
            try (InputStream in = message.open()) {
                String text = new String(in.readAllBytes(), ISO_8859_1);
                seen.add("%s %s %s %s %s"
                        .formatted(arrival.sender(), arrival.client(), arrival.queueId(), recipients, text));
                return Optional.of("550 5.7.1 100% spam").filter(reply -> text.contains("buy"));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
