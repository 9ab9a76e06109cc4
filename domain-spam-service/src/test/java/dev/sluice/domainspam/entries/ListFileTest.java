package dev.sluice.domainspam.entries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.events.list.Kind;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.imports.ImportResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListFileTest {
    @Test
    void aPlainListHasCommentsRangesAndWeights() {
        assertThat(read("""
                # Kept by Eve <eve@office.example>
                ; and by Joe <joe@office.example>
                ads.example\t# seen by <eve@office.example>
                  198.51.100.0/25 ; ticket 12
                @.casino.example
                @.top
                203.0.113.6-9
                172.16.
                offers.example 1.5
                a#b@x.example,,
                ,,
                "Shop #1" <one@shop.example>
                Shop.example <two@mail.shop.example>
                Dr. Hold <three@shop.example>
                """))
                .containsExactly(
                        "block @ads.example",
                        "block 198.51.100.0/25",
                        "block @casino.example",
                        "block *@*.casino.example",
                        "block *@*.top",
                        "block 203.0.113.6/31",
                        "block 203.0.113.8/31",
                        "block 172.16.0.0/16",
                        "block @offers.example",
                        "block a#b@x.example",
                        "block one@shop.example",
                        "block two@mail.shop.example",
                        "block three@shop.example");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ads.example# seen by <eve@office.example>",
                "ads.example seen by <eve@office.example>",
                "// Eve <eve@office.example>",
                "Contact: Eve <eve@office.example>",
                "allow <eve@office.example>",
                "eve@office.example allow",
                "eve@office.example; joe@office.example",
                "!eve@office.example",
                "ads.example -2.0",
                "ads.example 0",
                "192.0.2",
                "192.0.2.0 255.255.255.0",
                "ads@",
                "@.",
                "@.*.ads.example"
            })
    void aLineWithAnotherPossibleMeaningIsAProblem(String line) {
        assertThat(read(line)).containsExactly("problem 1");
    }

    @Test
    void anAccessMapGivesEachLineItsOwnKind() {
        assertThat(read("""
                partner.example   ok
                ads.example
                    REJECT We do not
                    want that <eve@office.example>
                .casino.example   DISCARD
                noreply@          554 5.7.1 No
                198.51.100        REJECT
                2001:db8:1        OK # the branch office
                slow.example      450 Later
                eve@ads.example   DUNNO
                odd.example       reject_unknown_client_hostname
                <>                REJECT
                /^free money/     REJECT
                bare.example
                partner.example   REJECT
                if 10.0.0.0/8
                10.1.0.0/16       OK
                endif
                one.example       OK
                  two.example     REJECT
                """))
                .containsExactly(
                        "allow @partner.example",
                        "block @ads.example",
                        "block *@*.casino.example",
                        "block noreply@*",
                        "block 198.51.100.0/24",
                        "allow 2001:db8:1::/48",
                        "skipped 9",
                        "skipped 10",
                        "skipped 11",
                        "skipped 12",
                        "problem 13",
                        "problem 14",
                        "problem 15",
                        "problem 16",
                        "problem 17",
                        "problem 18",
                        "problem 19");
    }

    @Test
    void spamAssassinsSettingsGiveTheirListLines() {
        assertThat(read("""
                required_hits 6
                welcomelist_from a@x.example, b@x.example gone@x.example # and <c@x.example>
                def_welcomelist_auth *@bank.example a@x.example
                whitelist_from_rcvd *@news.example news.example
                whitelist_from_dkim *@news.example signer.example
                BLOCKLIST_FROM *casino*
                blacklist_to eve@office.example
                unwhitelist_from Gone@x.example
                if can(Mail::SpamAssassin::Conf::feature_welcomelist_blocklist)
                  blocklist_from new@x.example
                else
                  blacklist_from old@x.example
                endif
                if ($today eq 'Monday')
                  blacklist_from monday@x.example
                endif
                plain.example
                whitelist_from d@x.example .*@x.example
                """))
                .filteredOn(line -> !line.startsWith("skipped"))
                .containsExactly(
                        "allow a@x.example",
                        "allow b@x.example",
                        "allow @bank.example verified",
                        "block *casino*",
                        "block new@x.example",
                        "block @plain.example",
                        "problem 15",
                        "problem 18");
        assertThat(read("required_score 5\nscore BAYES_99 4\nwhitelist_from_rcvd a@x.example x.example"))
                .containsExactly("skipped 1", "skipped 2", "skipped 3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"action", "Type", "LIST", "kind"})
    void aColumnOfAllowAndBlockWordsIsTheKind(String column) {
        assertThat(read("pattern;%s\na.example;Whitelist\nb.example;deny\nc.example;\nd.example;hold"
                        .formatted(column)))
                .containsExactly("allow @a.example", "block @b.example", "block @c.example", "problem 5");
    }

    @Test
    void aColumnIsIgnoredOnlyIfItCannotChangeARowsMeaning() {
        assertThat(read("""
                id,pattern,type,action,category,enabled
                1,a.example,domain,allow,partners,yes
                2,b.example,domain,,trusted,yes
                3,c.example,regex,block,,yes
                4,d.example,blacklist,allow,,yes
                5,e.example,domain,block,,no
                """)).containsExactly("allow @a.example", "skipped 6", "problem 3", "problem 4", "problem 5");
        for (String column : List.of("valid_until", "verify")) {
            assertThatThrownBy(() -> read("pattern," + column + "\na.example,x"))
                    .hasMessageContaining("The column");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pal@x.example,exempt,an old friend\nads.example,block,\nodd.example,quarantine,",
                "\"pal@x.example\";\"Exempt\"\r\nads.example;Block;sender\r\nodd.example;Quarantine\r\n",
                "pal@x.example\texempt\t\nads.example\tblock\t\nodd.example\tquarantine\t\n# the end, at last, for now, really",
            })
    void barracudasPoliciesAllowBlockOrBlockWithAWarning(String rows) {
        assertThat(read(rows))
                .containsExactly("allow pal@x.example", "block @ads.example", "block @odd.example", "warning 3");
    }

    @Test
    void aTableWithNoHeaderMayHaveTitlesAndOtherColumnsUnlessTheyNameSomeone() {
        assertThat(
                        read(
                                "sep=;\nSender policies;;\n\n1;a pal;exempt;pal@x.example\n2;;block;ads.example;eve@office.example"))
                .containsExactly("allow pal@x.example", "problem 5");
        assertThat(read("new.example,tag\nads.example,block")).containsExactly("block @ads.example", "problem 1");
    }

    @Test
    void aPolicyColumnGivesTheKindAndAnUnknownPolicyIsAProblem() {
        assertThat(read("""
                Email Address,Policy (block, exempt, quarantine),Comment
                pal@x.example,exempt,
                odd.example,quarantine,
                new.example,tag,
                """)).containsExactly("allow pal@x.example", "block @odd.example", "problem 4", "warning 3");
    }

    @Test
    void aCidrTablePermitsAndRejects() {
        assertThat(read("203.0.113.0/29\tpermit\n203.0.113.0/24\treject\n10.0.0.0/8 permit_mynetworks"))
                .containsExactly("allow 203.0.113.0/29", "block 203.0.113.0/24", "skipped 3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Email Address", "Sender", "E-Mail", "sender_address", "Domain", "Address", "Value"})
    void thePatternsColumnMayHaveAnotherName(String column) {
        assertThat(read("Domain,x.example\nNotes;" + column + "\nallow;ads.example"))
                .containsExactly("block @ads.example");
        assertThat(read(column + "\nads.example")).containsExactly("block @ads.example");
    }

    @Test
    void aTableWithTwoReadingsIsNotGuessedAt() {
        assertThatThrownBy(() -> read("Sender,Email\na@x.example,b@y.example"))
                .hasMessageContainingAll("\"Sender\"", "\"Email\"");
        assertThat(read("a.example\ndomain\nb.example")).containsExactly("block @b.example", "problem 1");
        assertThat(read("IP Address,Netmask\n192.0.2.1,255.255.255.255\n192.0.2.0,255.255.255.0"))
                .containsExactly("block 192.0.2.1", "problem 3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Apply To", "applies_to", "Recipient Address", "User", "Domain"})
    void aRowForOnePersonIsAProblemThatNamesTheColumn(String column) {
        ImportProblems problems = new ImportProblems(true);
        String file = "Sender,%s\na.example,eve@office.example\nb.example,Everyone\nc.example,".formatted(column);
        assertThat(ListFile.read(file, Optional.of(Kind.BLOCK), TableFuzzTest.LIMITS, problems)
                        .drafts())
                .map(draft -> draft.pattern().spelling())
                .containsExactly("b.example", "c.example");
        assertThat(problems.result(0, 0, 0).problems())
                .singleElement()
                .satisfies(problem -> assertThat(problem.message()).contains('"' + column + '"', "eve@office.example"));
    }

    @Test
    void aMaskThatStartsToMatchIsLoadedWithAWarning() {
        assertThat(read("""
                whitelist_from a.example
                whitelist_from *@b.example Ann@C.example
                blacklist_from *@d.example @e.example
                """))
                .hasSize(7)
                .startsWith("allow @a.example")
                .endsWith("block @e.example", "warning 1", "warning 3");
    }

    @Test
    void goodLinesAreLoadedPastMoreProblemsThanAnAnswerShows() {
        ImportProblems problems = new ImportProblems(true);
        String file = IntStream.range(0, 1500).mapToObj(n -> "bad" + n).collect(Collectors.joining("\n"));
        assertThat(ListFile.read(file + "\nlast.example", Optional.of(Kind.BLOCK), TableFuzzTest.LIMITS, problems)
                        .drafts())
                .hasSize(1);
        assertThat(problems.result(0, 0, 0).problems()).hasSize(1000);
        assertThat(problems.result(0, 0, 0).problemCount()).isEqualTo(1500);
    }

    @Property(seed = "1")
    void aCommentChangesNothingInAnyFormat(@ForAll("lines") String line, @ForAll("comments") String comment) {
        assertThat(read(line + " " + comment + "\n" + comment)).isEqualTo(read(line));
    }

    @Provide
    Arbitrary<String> lines() {
        return Arbitraries.of(
                "a.example",
                "Ann <a@x.example>",
                "10.0.0.1-5",
                "a.example 2",
                "a.example OK",
                "whitelist_auth a@x.example");
    }

    @Provide
    Arbitrary<String> comments() {
        Arbitrary<String> words = Arbitraries.of(
                        "<b@y.example>", "REJECT", "whitelist_from", "b.example", "\"", " ", "\t", "#", "(", ")", "-1")
                .list()
                .ofMaxSize(5)
                .map(pieces -> String.join("", pieces));
        return Arbitraries.of("#", ";").flatMap(sign -> words.map(sign::concat));
    }

    /** The entries, then the skipped lines, the wrong ones, and those with a warning. */
    private static List<String> read(String file) {
        ImportProblems problems = new ImportProblems(true);
        List<String> found = new ArrayList<>();
        ListFile.read(file, Optional.of(Kind.BLOCK), TableFuzzTest.LIMITS, problems)
                .drafts()
                .forEach(draft -> found.add(draft.kind().spelling() + " "
                        + draft.pattern().pattern() + (draft.verified() ? " verified" : "")));
        ImportResult result = problems.result(0, 0, 0);
        result.skipped().forEach(line -> found.add("skipped " + line.line()));
        result.problems().forEach(line -> found.add("problem " + line.line()));
        result.warnings().forEach(line -> found.add("warning " + line.line()));
        return found;
    }
}
