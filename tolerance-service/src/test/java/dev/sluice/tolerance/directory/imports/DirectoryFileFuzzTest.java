package dev.sluice.tolerance.directory.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.directory.UserType;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.request.TextDecoder;
import dev.sluice.testkit.fuzz.Fuzzer;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Directory files: CSV in several products' columns, and Postfix virtual maps. */
@Tag("slow")
public class DirectoryFileFuzzTest {
    @Test
    void aFileGivesRowsOrProblems() throws IOException {
        Fuzzer.run(
                DirectoryFileFuzzTest.class,
                "account;address;group;aliasOf;type\n1;a.example;;;\n;b@a.example;G;\"c@a.example, d\";list\n",
                "User Name,Address,goto,active\na@b.example,1 Street,@c.example,0\n",
                "UPN,mail,Proxy addresses,forwards\na@b.example,c@b.example,SMTP:c@b.example+x500:/o=A b+smtp:d@b.example,1\n",
                "# c\n@a.example @b.example\na@a.example b@a.example,\n\tc@a.example\nroot a@a.example\n");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            new ImportFile(TextDecoder.decodeFile(input, null), ImportMode.SYNC, 200, new ImportProblems(true))
                    .firstPass()
                    .filter(ImportRow::isMailbox)
                    .forEach(row -> assertThat(row.type() == UserType.ALIAS).isEqualTo(row.targetName() != null));
        } catch (Refusal | InvalidValue refused) {
            assertThat(refused.getMessage()).isNotBlank().hasSizeLessThan(2000);
        }
    }
}
