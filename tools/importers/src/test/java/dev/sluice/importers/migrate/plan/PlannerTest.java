package dev.sluice.importers.migrate.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.address.DomainName;
import dev.sluice.importers.migrate.old.FilterconfTable;
import dev.sluice.importers.migrate.old.OldRow;
import dev.sluice.importers.migrate.old.UserprefTable;
import dev.sluice.importers.source.Tables;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans from SpamAssassin's rows, each written as {@code username|preference|value}. */
class PlannerTest {
    @Test
    void eachSpellingOfAUserFindsItsScope() {
        assertThat(writes(plan(
                        false,
                        "@GLOBAL|required_score|6",
                        "@~x.example|whitelist_auth|*@bank.example",
                        "%y.example|required_hits|4.50",
                        "ann|rewrite_header Subject|[Junk]",
                        "Ann@X.example|required_score|3",
                        "ann@x.example|required_score|7.5")))
                .containsExactly(
                        "provider tolerance 300 to 300: spam from 6 points",
                        "domain:x.example allow @bank.example, verified",
                        "domain:y.example tolerance 225 to 225: spam from 4.5 points",
                        "mailbox:ann@x.example rewrite_header Subject [Junk]",
                        "mailbox:ann@x.example required_hits 7.5");
    }

    @ParameterizedTest
    @ValueSource(strings = {"shop.example", "@shop.example", ".shop.example", "*@.shop.example", "<a@shop.example>"})
    void whatMatchesNothingTodayIsLeftOutUnlessAskedFor(String glob) {
        Plan without = plan(false, "ann|blacklist_from|" + glob);
        assertThat(without.writes()).isEmpty();
        assertThat(without.rows().get(0).reasons()).singleElement().asString().contains("--bare-domains");
        Plan with = plan(true, "ann|blacklist_from|" + glob);
        assertThat(with.writes()).hasSize(1);
        assertThat(with.differences()).hasSize(1);
    }

    @Test
    void everyoneIsAFilterLevelThatEachDomainGets() {
        assertThat(writes(plan(false, "$GLOBAL|blacklist_from|*@*", "ann|whitelist_from|*")))
                .containsExactly(
                        "domain:x.example filter level exclusive",
                        "domain:y.example filter level exclusive",
                        "mailbox:ann@x.example filter level on");
        assertThat(writes(plan(false, "ann|whitelist_from|*@*.*", "ann|whitelist_from|?")))
                .containsExactly("mailbox:ann@x.example filter level off");
    }

    @Test
    void aThresholdThatNoToleranceCanHoldErrsTowardsDelivery() {
        Plan plan = plan(
                false, "$GLOBAL|required_score|25", "%x.example|required_score|6.31", "%y.example|required_score|0");
        assertThat(writes(plan)).map(line -> line.split(" ")[2]).containsExactly("1000", "316", "1");
        assertThat(plan.differences())
                .map(Difference::mail)
                .containsExactly(
                        "mail to provider with 25 points or more",
                        "mail to domain:x.example with 6.31 points or more and less than 6.32",
                        "mail to domain:y.example with 0 points or more and less than 0.02");
    }

    @Test
    void anAllowAndABlockThatCancelTodayAreAnnounced() {
        Plan plan = plan(
                false,
                "$GLOBAL|blacklist_from|*@shop.example *casino*",
                "ann|whitelist_from|joe@shop.example joe@club.example",
                "%y.example|whitelist_from|*@club.example");
        assertThat(plan.differences())
                .map(Difference::mail)
                .containsExactly(
                        "mail to domain:y.example from @club.example and *casino*",
                        "mail to mailbox:ann@x.example from joe@shop.example and @shop.example");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "info|required_score|3",
                "ann+news|required_score|3",
                "gone|required_score|3",
                "ann@else.example|required_score|3",
                "ann|required_score|3,5",
                "ann|score BAYES_99|4",
                "ann|whitelist_to|ann@x.example",
                "ann|whitelist_from_rcvd|a@shop.example shop.example",
                "ann|blacklist_from|.*@shop.example",
                "ann|blacklist_from|",
                "ann|bayes_auto_learn|0",
                "%x.example|use_bayes|0"
            })
    void aRowWithNoEquivalentWritesNothingAndSaysWhy(String row) {
        Plan plan = plan(false, row);
        assertThat(plan.writes()).isEmpty();
        assertThat(plan.rows().get(0).isCarried()).isFalse();
        assertThat(plan.rows().get(0).reasons()).isNotEmpty();
    }

    @Test
    void mailcowsLevelsAreScaledAsTheFilterScalesRspamdsScores() {
        Plan plan = mailcow("x.example|lowspamlevel|8", "x.example|highspamlevel|15", "ann@x.example|lowspamlevel|5");
        assertThat(writes(plan))
                .containsExactly(
                        "domain:x.example tolerance 376 to 376: spam from 7.52 points",
                        "domain:x.example discard from 14.1 points",
                        "mailbox:ann@x.example required_hits 4.7");
        assertThat(plan.differences()).isEmpty();
    }

    @Test
    void mailcows999IsNeverAndItsNegativeAlways() {
        Plan plan = mailcow(
                "x.example|lowspamlevel|999",
                "x.example|highspamlevel|999",
                "y.example|lowspamlevel|-999",
                "ann@x.example|lowspamlevel|-999");
        assertThat(writes(plan))
                .containsExactly(
                        "domain:x.example tolerance 1000 to 1000: nothing is spam by its score",
                        "domain:x.example discard nothing",
                        "domain:y.example tolerance 0 to 0: all mail is spam by its score",
                        "mailbox:ann@x.example required_hits -100");
        assertThat(plan.differences()).isEmpty();
    }

    @Test
    void aHeldKillLevelIsWhereSpamStartsAndMailBelowItIsMarked() {
        Plan plan = mailcow(
                KillLevel.HOLD,
                BigDecimal.ONE,
                "x.example|lowspamlevel|5",
                "x.example|highspamlevel|10",
                "ann@x.example|highspamlevel|4");

        assertThat(writes(plan))
                .containsExactly(
                        "domain:x.example tolerance 250 to 499: possible spam from 5 points, spam above 9.98",
                        "domain:x.example hold spam",
                        "mailbox:ann@x.example tolerance 200 to 200: spam from 4 points");
    }

    @Test
    void aKillLevelBeyondTheScaleHoldsNothingAndSaysSo() {
        Plan plan = mailcow(
                KillLevel.HOLD,
                BigDecimal.ONE,
                "x.example|lowspamlevel|5",
                "x.example|highspamlevel|10",
                "ann@x.example|highspamlevel|30");

        assertThat(writes(plan))
                .endsWith("mailbox:ann@x.example required_hits 5", "mailbox:ann@x.example hold no spam");
        assertThat(plan.rows().get(2).reasons()).singleElement().asString().contains("cannot be held");
    }

    @Test
    void aRefusedKillLevelIsADiscardRuleThatRefuses() {
        assertThat(writes(mailcow(KillLevel.REFUSE, BigDecimal.ONE, "x.example|highspamlevel|15")))
                .containsExactly("domain:x.example refuse from 15 points");
    }

    @Test
    void thePlanSaysWhosePolicyAliasesAndListsGet() {
        assertThat(String.join("\n", plan(false).notes()))
                .contains("the mailbox that it is delivered to", "that member's threshold", "for another host");
    }

    @Property(seed = "1")
    void everyRowIsCarriedOverOrHasAReason(@ForAll("tables") List<String> rows, @ForAll boolean withBareDomains) {
        List<OldRow> planned =
                plan(withBareDomains, rows.toArray(String[]::new)).rows();
        assertThat(planned)
                .hasSameSizeAs(rows)
                .allMatch(row -> row.isCarried() || !row.reasons().isEmpty());
    }

    @Provide
    Arbitrary<List<String>> tables() {
        return Combinators.combine(
                        Arbitraries.of("$GLOBAL", "%x.example", "ann", "info", "gone", "%", "@", ""),
                        Arbitraries.of(
                                "whitelist_from",
                                "def_whitelist_auth",
                                "blacklist_from",
                                "unblacklist_from",
                                "required_score",
                                "use_bayes",
                                "score",
                                "#",
                                ""),
                        Arbitraries.of(
                                "*", "a@b.example *@b.example", "b.example", "1", "-7.123456789", "a\nb", ",", ""))
                .as((user, preference, value) -> user + "|" + preference + "|" + value)
                .list()
                .ofMaxSize(8);
    }

    private static Plan plan(boolean withBareDomains, String... rows) {
        UserprefTable table = new UserprefTable(new DomainName("x.example"), withBareDomains);
        for (String row : rows) {
            String[] cells = row.split("\\|", -1);
            table.add(
                    "userpref",
                    new Tables.Row(Map.of("username", cells[0], "preference", cells[1], "value", cells[2])));
        }
        return Planner.plan(table.finish(), hosted(), KillLevel.SPAM);
    }

    /** From rows written as {@code object|option|value}. */
    private static Plan mailcow(String... rows) {
        return mailcow(KillLevel.DISCARD, new BigDecimal("0.94"), rows);
    }

    private static Plan mailcow(KillLevel killLevel, BigDecimal scale, String... rows) {
        FilterconfTable table = new FilterconfTable(false, scale);
        for (String row : rows) {
            String[] cells = row.split("\\|", -1);
            table.add(new Tables.Row(Map.of("object", cells[0], "option", cells[1], "value", cells[2])));
        }
        return Planner.plan(table.settings(), hosted(), killLevel);
    }

    private static Hosted hosted() {
        Hosted hosted = new Hosted("provider", false);
        hosted.addDomain("x.example");
        hosted.addDomain("y.example");
        hosted.addMailbox("ann@x.example");
        hosted.addAlias("info@x.example", "ann@x.example");
        return hosted;
    }

    private static List<String> writes(Plan plan) {
        return plan.writes().stream()
                .flatMap(write ->
                        write.lines().stream().map(line -> write.target().scope() + " " + line))
                .toList();
    }
}
