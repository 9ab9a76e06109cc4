package dev.sluice.domainspam.entries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.list.Kind;
import dev.sluice.kit.Limits;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.request.TextDecoder;
import dev.sluice.testkit.fuzz.Fuzzer;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Imported files: their encoding, CSV as spreadsheets save it, dates and directives. */
public class TableFuzzTest {
    private static final Limits LIMITS = new SmallRyeConfigBuilder()
            .addDiscoveredConverters()
            .withMapping(Limits.class)
            .build()
            .getConfigMapping(Limits.class);

    @Test
    void aFileGivesEntriesOrProblems() throws IOException {
        Fuzzer.run(
                TableFuzzTest.class,
                "Title\nkind;Pattern;note;expiresAt;enforced\nallow;'@a.example;\"x\"\"\n\";4 Mar 2099;yes\n",
                "pattern\texpiresAt\na@b.example\t2099-03-04T10:00+01:00\n",
                "# c\nwhitelist_from *@a.example b@c.example # d\n192.0.2.1\n");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            ListFile file = new ListFile(TextDecoder.decodeFile(input, null), Optional.of(Kind.BLOCK), LIMITS);
            assertThat(file.drafts.size()).isLessThanOrEqualTo(LIMITS.entriesPerScope());
        } catch (ImportProblems.Found problems) {
            // The reply lists them by line.
        } catch (Refusal | InvalidValue refused) {
            assertThat(refused.getMessage()).isNotBlank().hasSizeLessThan(2000);
        }
    }
}
