package dev.sluice.tolerance.directory.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.address.Address;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.imports.ImportResult;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How other products' files are read. {@code D} stands for a domain. */
class ImportFileTest {
    @ParameterizedTest
    @ValueSource(
            strings = {"userPrincipalName,mail", "User Name,Email", "UPN,PrimarySmtpAddress", "login,E-mail address"})
    void aMailAddressBeatsALogin(String header) {
        assertThat(read(header + "\ne.fox@D,eve@D\nprinter@D,")).containsExactly("eve", "skipped 3");
        assertThat(read(header + "\n" + "printer@D,\n".repeat(200) + "e.fox@D,eve@D"))
                .startsWith("eve", "skipped 2");
    }

    @Test
    void aGuestIsNoMailbox() {
        assertThat(
                        read(
                                "userPrincipalName,mail,userType\ng@D,g@else.example,Guest\nh_else.example#EXT#@D,h@else.example,"))
                .containsExactly("skipped 2", "skipped 3");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "smtp:a+b@D+SMTP:eve@D+SIP:phone@D",
                "X400:C=US;A= ;P=Shop;S=Fox;SMTP:eve@D;smtp:a+b@D",
                "{smtp:a+b@D, x500:/o=Ex Labs/cn=e@D, SMTP:Eve@D}",
                "[\"\"SMTP:eve@D\"\",\"\"smtp:a+b@D\"\",\"\"SPO:SPO_1@SPO_2\"\"]"
            })
    void proxyAddressesAreAliasesOfThePrimaryOne(String cell) {
        assertThat(read("User principal name,Proxy addresses\nlogin@D,\"" + cell + "\"\njoe@D,"))
                .containsExactly("eve", "a+b>eve", "joe");
    }

    @Test
    void proxyAddressesThatWereNotExportedAreAProblem() {
        assertThat(read("PrimarySmtpAddress,EmailAddresses\neve@D,System.Collections.ArrayList"))
                .containsExactly("problem 2");
    }

    @Property(seed = "1", tries = 200)
    void everySmtpAddressIsFoundAmongTheOthers(@ForAll("proxies") List<String> items, @ForAll("joints") String joint) {
        assertThat(ProxyAddresses.parse("proxies", String.join(joint, items)).all())
                .map(Address::toString)
                .containsExactlyElementsOf(items.stream()
                        .filter(item -> item.regionMatches(true, 0, "smtp:", 0, 5))
                        .map(item -> item.substring(5))
                        .distinct()
                        .toList());
    }

    @Provide
    Arbitrary<List<String>> proxies() {
        return Arbitraries.of(
                        "SMTP:a@x.example",
                        "smtp:o'b+c@x.example",
                        "sip:d@x.example",
                        "X500:/o=A B/cn=e@x.example",
                        "EUM:1;x=y")
                .list()
                .ofMaxSize(6);
    }

    @Provide
    Arbitrary<String> joints() {
        return Arbitraries.of("+", ";", ", ", " ", "|", "\n");
    }

    @Test
    void aVirtualMapOfLocalNamesIsSkippedLineByLine() {
        assertThat(read("info@D\tann\nteam@D ann, bob\nmail\troot"))
                .containsExactly("skipped 1", "skipped 2", "skipped 3");
    }

    @Test
    void aMailboxThatAlsoForwardsIsMarked() {
        assertThat(read("ann@D ann@D, ann@else.example\nbob@D bob@D, bob+all@D"))
                .containsExactly("ann forwards", "bob");
        assertThat(read("address,forwards\nann@D,yes\nbob@D,\ncat@D,ann@D"))
                .containsExactly("ann forwards", "bob", "problem 4");
        assertThat(read("PrimarySmtpAddress,ForwardingSmtpAddress\nann@D,smtp:ann@else.example\nbob@D,"))
                .containsExactly("ann forwards", "bob");
    }

    private static List<String> read(String file) {
        ImportProblems problems = new ImportProblems(true);
        List<String> found = new ArrayList<>();
        new ImportFile(file.replace("@D", "@x.example"), ImportMode.ADD, 200, problems)
                .firstPass()
                .forEach(row -> found.add(row.name()
                        + (row.isAlias()
                                ? ">" + row.targetName()
                                : Boolean.TRUE.equals(row.forwards()) ? " forwards" : "")));
        ImportResult result = problems.result(0, 0, 0);
        result.skipped().forEach(line -> found.add("skipped " + line.line()));
        result.problems().forEach(line -> found.add("problem " + line.line()));
        return found;
    }
}
