package dev.sluice.engine.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.engine.ListSize;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Programs are compiled against {@code policy-events} and {@code policy-engine}, so what was released there stays. */
class ReleasedApiTest {
    private static final Path BASELINES = Path.of("src/test/resources/released-api");

    @Test
    void everyPublicMemberOfEveryReleaseIsStillThere() throws IOException, ClassNotFoundException {
        PublicApi now = PublicApi.in(Path.of("../policy-events/target/classes"), Path.of("target/classes"));
        // A release copies this file to the baselines.
        Files.writeString(Path.of("target/public-api.txt"), now.text());

        try (Stream<Path> files = Files.list(BASELINES)) {
            List<Path> baselines = files.toList();
            assertThat(baselines).isNotEmpty();
            for (Path baseline : baselines) {
                PublicApi released = PublicApi.parse(Files.readString(baseline));
                assertThat(released.classes()).containsKeys("dev.sluice.engine.View", "dev.sluice.events.Source");
                assertThat(released.missingFrom(now))
                        .as("gone or changed since %s; keep it, and add the new form beside it", baseline)
                        .isEmpty();
            }
        }
    }

    @Test
    void aRemovalIsFoundAndAnAdditionIsNot() {
        PublicApi now = PublicApi.of(List.of(ListSize.class));
        PublicApi withMore = PublicApi.parse(now.text() + "  total(): long\n\ndev.sluice.Gone\n  is a class\n");
        assertThat(withMore.missingFrom(now))
                .containsExactly("dev.sluice.Gone: is a class", "dev.sluice.engine.ListSize: total(): long");
        assertThat(now.missingFrom(withMore)).isEmpty();
    }
}
