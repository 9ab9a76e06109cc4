package dev.sluice.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.settings.DiscardBlock;
import dev.sluice.events.settings.DiscardRules;
import dev.sluice.events.topic.Json;
import java.math.BigDecimal;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Today's records, read by the classes of release 0.1.0 as its edge node and its subscribers read them. */
class ReleasedReaderTest {
    @AutoClose
    private final URLClassLoader released = new URLClassLoader(
            new URL[] {
                Path.of("src/test/resources/released-code/0.1.0.jar").toUri().toURL()
            },
            new ClassLoader(ReleasedReaderTest.class.getClassLoader()) {
                @Override
                protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                    if (name.startsWith("dev.sluice.")) {
                        throw new ClassNotFoundException(name);
                    }
                    return super.loadClass(name, resolve);
                }
            });

    ReleasedReaderTest() throws MalformedURLException {}

    @ParameterizedTest
    @CsvSource({
        "ann@example.com, a@bank.example,   DELIVER, TO_FOLDER",
        "ann@example.com, a@later.example,  DELIVER, TO_FOLDER",
        "ann@example.com, a@shop.example,   DISCARD, TO_FOLDER",
        "bob@example.com, a@else.example,   DISCARD, TO_FOLDER",
        "ann@example.com, a@friend.example, DELIVER, DELIVER"
    })
    void theyReadEveryRecordAndNeitherAllowNorDiscardByARuleThatTheyDoNotKnow(
            String recipient, String sender, Action.Type today, String then) throws ReflectiveOperationException {
        DiscardRules rules = new DiscardRules(BigDecimal.TEN, true);
        Host host = new Host()
                .set(new DiscardBlock(Host.DOMAIN, rules), new DiscardBlock(Host.ANN, rules))
                .put(Host.entry(Host.ANN, Kind.ALLOW, "bank.example", true, null, true))
                .put(Host.entry(Host.ANN, Kind.ALLOW, "later.example", false, Host.NOW.plusSeconds(60), true))
                .allow(Host.ANN, "friend.example")
                .block(Host.DOMAIN, "shop.example");
        Mail mail = new Mail(recipient, sender, null, null, BigDecimal.TEN, "pass", null);

        assertThat(host.decide(mail).action().type()).isEqualTo(today);
        assertThat(releasedDecision(host.view.records().toList(), mail)).contains("Action[type=" + then);
    }

    private String releasedDecision(List<EffectiveRecord> records, Mail mail) throws ReflectiveOperationException {
        Class<?> recordType = asReleased(EffectiveRecord.class);
        Class<?> mailType = asReleased(Mail.class);
        Object view = asReleased(View.class).getConstructor().newInstance();
        for (EffectiveRecord record : records) {
            Object read = recordType
                    .getMethod("read", String.class, byte[].class)
                    .invoke(null, record.key(), Json.write(record).getBytes(UTF_8));
            view.getClass().getMethod("put", recordType).invoke(view, read);
        }
        Object theirs = asReleased(Json.class)
                .getMethod("read", String.class, Class.class)
                .invoke(null, Json.write(mail), mailType);
        return view.getClass()
                .getMethod("decide", mailType, Instant.class)
                .invoke(view, theirs, Host.NOW)
                .toString();
    }

    private Class<?> asReleased(Class<?> type) throws ClassNotFoundException {
        return released.loadClass(type.getName());
    }
}
