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
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Imported files: their encoding, CSV as spreadsheets save it, dates, maps and directives. */
@Tag("slow")
public class TableFuzzTest {
    static final Limits LIMITS = new SmallRyeConfigBuilder()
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
                "# c\nwhitelist_from *@a.example b@c.example # d\n192.0.2.1\n",
                "if !can(A::b)\nwhitelist_auth a@b.example\nelse\nunblacklist_from *@c.example\nendif\nscore A 1\n",
                "a.example OK\nads@\n\t550 No\n192.0.2 HOLD\n/a b/ REJECT\nif 10.0.0.0/8\nendif\n",
                "@.a.example 2.0\n192.0.2.10-20 ; c\n2001:db8::1 - 2001:db8::9\n10.\nAnn <a@b.example>,\n",
                "# c\na.example,quarantine,\"x\"\nb@a.example,exempt\n",
                "Sender,Policy (a, b),Apply To,Netmask\na.example,block,all,32\n",
                "pattern,action,type,active,other\na.example,reject,domain,1,blocked\n");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            ListFile file = ListFile.read(
                    TextDecoder.decodeFile(input, null), Optional.of(Kind.BLOCK), LIMITS, new ImportProblems(true));
            assertThat(file.drafts().size()).isLessThanOrEqualTo(LIMITS.entriesPerScope());
        } catch (Refusal | InvalidValue refused) {
            assertThat(refused.getMessage()).isNotBlank().hasSizeLessThan(2000);
        }
    }
}
