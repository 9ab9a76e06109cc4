package dev.sluice.system.console;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

/** On a Sluice of its own, so that the list slows no other test. */
@Tag("browser")
@ResourceLock(Lanes.LAUNCHER)
class LargeListIT {
    @Test
    void aFullListIsImportedPagedAndSearched(@TempDir Path folder) throws IOException {
        Path file = Files.write(
                folder.resolve("full.cf"),
                IntStream.range(0, 100_000)
                        .mapToObj(n -> "blacklist_from s" + n + "@x.example")
                        .toList());
        try (Launched sluice = new Launched("large-list", Map.of()).start();
                Browser browser = new Browser()) {
            Tenant tenant = Tenant.create(sluice.admin());
            browser.signIn(
                    sluice.connection().gateway(),
                    sluice.admin().newKey("domain:" + tenant.domain(), "write").key());
            browser.click("Lists");
            browser.give(file);
            browser.click("Import 100,000 entries");
            assertThat(browser.sees("s24@x.example")).doesNotContain("s25@");
            browser.click("Next →");
            browser.sees("s25@x.example", "Page 2");
            browser.type("Search senders and notes", "s99999@");
            browser.sees("s99999@x.example");
            eventually(() -> assertThat(
                            sluice.edge().outcome(Map.of("recipient", tenant.ann(), "sender", "s99999@x.example")))
                    .isEqualTo("spam block_entry"));
            browser.choose("Do", "Block");
            browser.type("Senders", "one.more@x.example");
            browser.click("Add");
            browser.sees("The limit is 100000 entries");
            assertThat(browser.errors()).isEmpty();
        }
    }
}
