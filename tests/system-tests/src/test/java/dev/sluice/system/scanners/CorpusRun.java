package dev.sluice.system.scanners;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.engine.Merge;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.effective.ViewComplete;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Topic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Sends SpamAssassin's public corpus through the filter and a real spamd. Not part of the build: docs/filter.md has the command. */
class CorpusRun {
    private static final String TAG = "[Possible spam]";
    private static final Domain EXAMPLE = new Domain(1, 1, DomainName.parse("example.com"), null);

    @Test
    void noMessageIsLostRefusedOrAltered() throws Exception {
        List<Path> files;
        try (Stream<Path> all =
                Files.walk(Path.of(requireNonNull(System.getProperty("corpus"), "set -Dcorpus=FOLDER")))) {
            files = all.filter(file -> file.getFileName().toString().matches("[0-9]+\\.[0-9a-f]{32}\\.txt"))
                    .sorted()
                    .toList();
        }
        assertThat(files).hasSize(6046);
        int port = FreePorts.one();
        try (Deployment deployment = Deployment.isolated("corpus");
                Sink sink = new Sink();
                Spamd spamd = new Spamd(deployment.edge().url(), false)) {
            deployment
                    .topic(Topics.EFFECTIVE)
                    .send(Stream.of(Merge.domain(EXAMPLE, List.of()), new ViewComplete(1, 1))
                            .map(record -> new Topic.Entry(0, record.key(), Json.write(record)))
                            .toList());
            deployment
                    .with(
                            Component.EDGE,
                            Map.of(
                                    "SLUICE_EDGE_FILTER_PORT",
                                    String.valueOf(port),
                                    "SLUICE_EDGE_FILTER_NEXT_HOP",
                                    sink.address(),
                                    "SLUICE_EDGE_SCANNER_URL",
                                    spamd.url()))
                    .start(Component.EDGE);
            Map<String, Integer> counts = new TreeMap<>();
            List<Path> altered = new ArrayList<>();
            for (Path file : files) {
                String sent = Files.readString(file, ISO_8859_1)
                        .replaceFirst("^From .*\n", "")
                        .replaceAll("\r?\n", "\r\n");
                sent += sent.endsWith("\r\n") ? "" : "\r\n";
                assertThat(Smtp.send(port, "", List.of("ann@example.com"), sent))
                        .as("%s", file)
                        .startsWith("250");
                String[] parts = sink.received.remove().message().split("X-Sluice-Result: ", 2);
                String verdict = parts[1].substring(0, parts[1].indexOf(';'));
                String passed =
                        parts[1].substring(parts[1].indexOf("source=default\r\n") + "source=default\r\n".length());
                boolean intact = verdict.equals("possible_spam")
                        ? (parts[0] + passed).contains("\r\nSubject: " + TAG)
                                && untagged(passed).equals(untagged(sent))
                        : passed.equals(sent);
                if (!intact) {
                    altered.add(file);
                }
                counts.merge(
                        file.getParent().getFileName().toString().replaceFirst("-[0-9]$", "") + " " + verdict,
                        1,
                        Integer::sum);
            }
            counts.forEach((what, count) -> System.out.println(what + " " + count));
            assertThat(altered).isEmpty();
            assertThat(sink.received).isEmpty();
        }
    }

    /** The message without the tag and the space before each Subject's text. */
    private static String untagged(String message) {
        int body = message.indexOf("\r\n\r\n");
        return message.substring(0, body)
                        .replaceAll("(?im)^Subject:(?: \\[Possible spam])?(?:[ \t]|\r\n[ \t])*", "Subject:")
                + message.substring(body);
    }
}
