package dev.sluice.engine;

import static dev.sluice.events.settings.FilterLevel.EXCLUSIVE;
import static dev.sluice.events.settings.FilterLevel.OFF;
import static dev.sluice.events.settings.FilterLevel.ON;
import static dev.sluice.events.settings.SpamHandling.DELETE;
import static dev.sluice.events.settings.SpamHandling.LABEL_SUBJECT;
import static dev.sluice.events.settings.SpamHandling.TO_ADDRESS;
import static dev.sluice.events.settings.SpamHandling.TO_FOLDER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.list.Kind;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.ExchangeMailboxBlock;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.settings.SpamHandling;
import dev.sluice.events.settings.StandardMailboxBlock;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Copies that reach their recipient through an alias, a mailing list or forwarding. */
class CopiesTest {
    private static final String SHOP = "@shop.example";
    private static final String ANN = "ann@example.com";
    private static final String TEAM = "team@example.com";
    private static final String EVE = "eve@other.example";
    private static final String OUTSIDE = "friend@else.test";
    private static final Domain OTHER = new Domain(4, 13, DomainName.parse("other.example"), null);
    private static final Scope EVES = Scope.mailbox(50);

    private final Host host = new Host();
    private final Scope team = host.mailbox("team", UserType.MAILING_LIST, MailboxType.STANDARD);

    CopiesTest() {
        host.put(Merge.domain(OTHER, List.of()));
        inOtherAccount(EVES.id(), "eve", UserType.USER);
        inOtherAccount(51, "club", UserType.MAILING_LIST);
    }

    @Test
    void aPolicySaysWhetherItsMailboxAlsoForwards() {
        Mailbox joe =
                new Mailbox(52, OTHER.id(), null, LocalPart.parse("joe"), UserType.USER, MailboxType.STANDARD, null);
        host.put(Merge.mailbox(joe.withForwards(true), OTHER.name(), List.of()));
        assertThat(List.of("joe+news@other.example", EVE, TEAM, "nobody@other.example"))
                .map(address -> host.view.policy(address).orElseThrow().forwards())
                .containsExactly(true, false, false, false);
    }

    @Test
    void aMailboxThatAlsoForwardsKeepsItsBlocksToItself() {
        host.set(settings(Host.ANN, ON, DELETE)).block(Host.ANN, SHOP);
        assertThat(end(ANN, ANN, 1)).isEqualTo("discard by ann");
        assertThat(end(ANN, "bob@example.com", 1)).isEqualTo("deliver by bob");
    }

    @Test
    void aForwarderGetsItsDomainsPolicyAndNotTheCatchAlls() {
        host.aliasOfAnn("*", Host.EXAMPLE).set(settings(Host.ANN, ON, DELETE)).block(Host.ANN, SHOP);
        assertThat(end("anyone@example.com", ANN, 1)).isEqualTo("discard by ann");
        assertThat(end("away@example.com", OUTSIDE, 1)).isEqualTo("deliver by away");
        assertThat(plan("away@example.com", OUTSIDE, 1).loggedFor().place().scope())
                .isEqualTo(Host.DOMAIN);
    }

    @Test
    void aListWithTheFilterOffGetsEverythingThatAMemberHasNotBlocked() {
        host.set(settings(team, OFF, TO_FOLDER), settings(Host.ANN, EXCLUSIVE, DELETE));
        assertThat(end(TEAM, ANN, 12)).isEqualTo("deliver by team");
        assertThat(end(TEAM, EVE, 12)).isEqualTo("to_folder by eve");
        host.block(Host.GROUP, SHOP);
        assertThat(end(TEAM, ANN, 12)).isEqualTo("discard by ann");
    }

    @Test
    void aMembersAllowEntryBeatsTheirDomainsBlockButNotTheLists() {
        host.set(settings(team, ON, DELETE)).allow(Host.ANN, SHOP).block(Host.DOMAIN, SHOP);
        assertThat(end(TEAM, ANN, 1)).isEqualTo("deliver by ann");
        assertThat(end(TEAM, EVE, 1)).isEqualTo("discard by team");
        host.block(team, SHOP);
        assertThat(end(TEAM, ANN, 1)).isEqualTo("discard by team");
        assertThat(plan(TEAM, ANN, 1).loggedFor().recipient()).isEqualTo(TEAM);
    }

    @Test
    void aListThatOnlyMarksItsSpamLeavesItToAMemberWhoAgrees() {
        host.set(settings(team, ON, LABEL_SUBJECT), settings(Host.ANN, ON, DELETE))
                .block(team, SHOP);
        assertThat(end(TEAM, ANN, 12)).isEqualTo("discard by ann");
        assertThat(end(TEAM, ANN, 1)).isEqualTo("tag_subject by team");
        assertThat(plan(TEAM, ANN, 1).loggedFor().recipient()).isEqualTo(ANN);
    }

    @ParameterizedTest
    @CsvSource({
        "bob@example.com,    quarantine to bob@example.com by team",
        "eve@other.example,  to_folder by team",
        "team@example.com,   to_folder by team",
        "nobody@example.com, to_folder by team",
        ",                   to_folder by team"
    })
    void aListsOwnQuarantineIsThatOfItsOwnerIfThatIsAMailboxOfItsAccount(String owner, String end) {
        host.set(new ExchangeMailboxBlock(team, ON, false, owner == null ? null : Address.parse(owner)));
        assertThat(end(TEAM, ANN, 12)).isEqualTo(end);
    }

    @Test
    void spamForAnotherHostStaysHomeUnlessTheHostRelaysItOrDeliversTheTargetItself() {
        assertThat(end(TEAM, OUTSIDE, 12)).isEqualTo("add_header by team");
        host.mailbox("quarantine", UserType.USER, MailboxType.STANDARD);
        assertThat(end(TEAM, OUTSIDE, 12)).isEqualTo("quarantine to quarantine@example.com by team");
        assertThat(describe(plan(TEAM, OUTSIDE, 12).fallback())).isEqualTo("add_header by team");
        assertThat(endWith(new Routing(true, Set.of(), true), TEAM, OUTSIDE)).isEqualTo("add_header by team");
        assertThat(endWith(new Routing(false, Set.of(" Else.TEST"), true), TEAM, OUTSIDE))
                .isEqualTo("to_folder by team");
        assertThat(plan(OUTSIDE, OUTSIDE, 12).decision().reason().rule()).isEqualTo(Rule.UNKNOWN_RECIPIENT);
    }

    @Test
    void spamThatIsForwardedToAnotherAccountMeetsThatMailboxsPolicy() {
        host.set(forwarding(Host.ANN, EVE));
        assertThat(end(ANN, ANN, 1)).isEqualTo("forward to eve@other.example by ann");
        assertThat(describe(plan(ANN, ANN, 1).effective())).isEqualTo("deliver by eve");
        host.block(EVES, "news@shop.example");
        assertThat(describe(plan(ANN, ANN, 1).effective())).isEqualTo("to_folder by eve");
        assertThat(host.explain(mail(ANN, ANN, 1, null)).toString()).doesNotContain("news@shop.example");

        inOtherAccount(EVES.id(), "eve", UserType.USER, forwarding(EVES, OUTSIDE));
        assertThat(end(ANN, ANN, 1)).isEqualTo("to_folder by ann");
    }

    @ParameterizedTest
    @CsvSource({
        "club@other.example,   to_folder by ann, ",
        "nobody@other.example, to_folder by ann, ",
        "bob@example.com,      forward to bob@example.com by ann, bob@example.com",
        "junk@example.com,     forward to junk@example.com by ann, junk@example.com",
        "friend@else.test,     forward to friend@else.test by ann, "
    })
    void spamIsNotForwardedIntoAnotherAccountsAliases(String target, String end, String recordedFor) {
        host.set(forwarding(Host.ANN, target));
        assertThat(end(ANN, ANN, 1)).isEqualTo(end);
        DeliveryPlan atTarget = plan(ANN, ANN, 1).atTarget();
        assertThat(atTarget == null ? null : atTarget.loggedFor().recipient()).isEqualTo(recordedFor);
        assertThat(endWith(Routing.DEFAULT.withoutForwarding(), ANN, ANN)).isEqualTo("to_folder by ann");
        assertThat(host.decide(mail(ANN, null, 1, null)).action().type()).isEqualTo(Action.Type.FORWARD);
    }

    @ParameterizedTest
    @CsvSource({
        "REJECT,     ALLOW, ON,  DELETE,        DISCARD,   SCANNER",
        "REJECT,     ,      OFF, LABEL_SUBJECT, TO_FOLDER, SCANNER",
        "ADD_HEADER, ALLOW, ON,  DELETE,        DELIVER,   ALLOW_ENTRY",
        "ADD_HEADER, ,      OFF, DELETE,        DELIVER,   FILTER_OFF",
        "ADD_HEADER, ,      ON,  DELETE,        TO_FOLDER, SCANNER",
        "ADD_HEADER, BLOCK, ON,  DELETE,        DISCARD,   BLOCK_ENTRY"
    })
    void onlyAForcedRejectionBeatsTheLists(
            ForcedAction forced, Kind kind, FilterLevel level, SpamHandling handling, Action.Type action, Rule rule) {
        host.set(settings(Host.ANN, level, handling));
        if (kind != null) {
            host.put(Host.entry(Host.ANN, kind, SHOP, false, null));
        }
        Decision decision = host.decide(mail(ANN, ANN, 1, forced));
        assertThat(decision.action().type()).isEqualTo(action);
        assertThat(decision.reason().rule()).isEqualTo(rule);
    }

    @Property(seed = "1", tries = 300)
    void explainAgreesAndOnlyAListHasASayInAHostedRecipientsCopy(@ForAll long seed) {
        Random random = new Random(seed);
        CopiesTest world = new CopiesTest();
        List<String> addresses =
                List.of(ANN, TEAM, EVE, OUTSIDE, "club@other.example", "away@example.com", "quarantine@example.com");
        world.arrange(random, addresses);
        for (String written : addresses) {
            for (String real : addresses) {
                Mail mail = mail(written, real, random.nextInt(14), pick(random, null, null, ForcedAction.ADD_HEADER));
                DeliveryPlan plan = world.host.view.plan(ParsedMail.of(mail), Routing.DEFAULT, Host.NOW);
                Explanation explanation = world.host.explain(mail);
                assertThat(explanation.decision()).isEqualTo(plan.decision());
                assertThat(explanation.mailbox()).isEqualTo(plan.mailbox());
                boolean throughList = written.equals(TEAM) || written.startsWith("club@");
                if (!throughList && !real.equals(OUTSIDE)) {
                    assertThat(plan.decision()).isEqualTo(world.host.decide(mail.to(real, real)));
                }
                if (real.equals(EVE)
                        && !written.startsWith("club@")
                        && plan.decision().verdict() == Verdict.CLEAN) {
                    assertThat(plan.mailbox()).isEqualTo(EVE);
                }
            }
        }
    }

    private void arrange(Random random, List<String> addresses) {
        if (random.nextBoolean()) {
            host.mailbox("quarantine", UserType.USER, MailboxType.STANDARD);
            host.aliasOfAnn("*", Host.EXAMPLE);
        }
        host.set(anySettings(random, Host.ANN, addresses), anySettings(random, team, addresses));
        inOtherAccount(EVES.id(), "eve", UserType.USER, anySettings(random, EVES, addresses));
        inOtherAccount(51, "club", UserType.MAILING_LIST, anySettings(random, Scope.mailbox(51), addresses));
        for (Scope scope : List.of(Host.ANN, team, EVES, Scope.mailbox(51), Host.DOMAIN, Scope.PROVIDER)) {
            if (random.nextInt(3) == 0) {
                host.put(Host.entry(scope, pick(random, Kind.values()), SHOP, random.nextInt(5) == 0, null));
            }
        }
    }

    private static SettingsBlock anySettings(Random random, Scope scope, List<String> addresses) {
        Address address = Address.parse(addresses.get(random.nextInt(addresses.size())));
        FilterLevel level = pick(random, FilterLevel.values());
        SpamHandling handling = pick(random, SpamHandling.values());
        return random.nextInt(4) == 0
                ? new ExchangeMailboxBlock(scope, level, random.nextBoolean(), address)
                : new StandardMailboxBlock(
                        scope, level, new Handling(handling, null, handling == TO_ADDRESS ? address : null));
    }

    @SafeVarargs
    private static <T> T pick(Random random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private void inOtherAccount(long id, String name, UserType type, SettingsBlock... settings) {
        Mailbox mailbox = new Mailbox(id, OTHER.id(), null, LocalPart.parse(name), type, MailboxType.STANDARD, null);
        host.put(Merge.mailbox(mailbox, OTHER.name(), List.of(settings)));
    }

    private static SettingsBlock settings(Scope scope, FilterLevel level, SpamHandling handling) {
        return new StandardMailboxBlock(scope, level, new Handling(handling, null, null));
    }

    private static SettingsBlock forwarding(Scope scope, String to) {
        return new StandardMailboxBlock(
                scope, scope.equals(EVES) ? ON : EXCLUSIVE, new Handling(TO_ADDRESS, null, Address.parse(to)));
    }

    private static Mail mail(String written, String real, int points, ForcedAction forced) {
        return new Mail(written, "news@shop.example", null, null, BigDecimal.valueOf(points), null, null, real, forced);
    }

    private DeliveryPlan plan(String written, String real, int points) {
        Mail mail = mail(written, real, points, null);
        DeliveryPlan plan = host.view.plan(ParsedMail.of(mail), Routing.DEFAULT, Host.NOW);
        assertThat(plan.decision()).isEqualTo(host.decide(mail));
        return plan;
    }

    private String end(String written, String real, int points) {
        return describe(plan(written, real, points));
    }

    private String endWith(Routing routing, String written, String real) {
        return describe(host.view.plan(ParsedMail.of(mail(written, real, 12, null)), routing, Host.NOW));
    }

    private static String describe(DeliveryPlan plan) {
        Action action = plan.decision().action();
        return action.type().spelling() + (action.to() == null ? "" : " to " + action.to()) + " by "
                + plan.mailbox().replaceFirst("@.*", "");
    }
}
