package dev.sluice.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.list.Kind;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.AttachmentRules;
import dev.sluice.events.settings.AttachmentRulesBlock;
import dev.sluice.events.settings.DigestPeriod;
import dev.sluice.events.settings.DiscardBlock;
import dev.sluice.events.settings.DiscardRules;
import dev.sluice.events.settings.DomainBlock;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.Quarantine;
import dev.sluice.events.settings.QuarantineRules;
import dev.sluice.events.settings.QuarantineRulesBlock;
import dev.sluice.events.settings.SpamHandling;
import dev.sluice.events.settings.StandardMailboxBlock;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holding, viruses, attachments and refusal. */
class ProtectionTest {
    private static final String ANN = "ann@example.com";
    private final Host host = new Host().block(Host.DOMAIN, "shop.example").allow(Host.ANN, "bank.example");

    @Test
    void aHeldCopyKeepsTheActionOfItsHandlingAndDiscardRulesComeFirst() {
        hold(Host.ACCOUNT, true, false);
        host.set(new DiscardBlock(Host.DOMAIN, new DiscardRules(BigDecimal.valueOf(20), false)));
        assertThat(Stream.of(1, 5, 12, 20).map(points -> describe(host.decide(mail(ANN, "else", points)))))
                .containsExactly("deliver score", "tag_subject score", "held to_folder score", "discard score");
    }

    @Test
    void theNarrowestQuarantineRulesWin() {
        hold(Host.ACCOUNT, true, false);
        hold(Host.GROUP, false, true);
        assertThat(Stream.of(mail(ANN, "else", 5), mail(ANN, "else", 12), mail("bob@example.com", "else", 12))
                        .map(mail -> host.decide(mail).hold()))
                .containsExactly(true, false, true);
    }

    @Test
    void aVirusAndThenAnAttachmentBeatAnAllowEntry() {
        forbid(Host.DOMAIN, "exe");
        Mail allowed = mail(ANN, "bank", 0);
        assertThat(describe(host.decide(allowed.containing("Eicar", List.of("a.exe")))))
                .isEqualTo("held discard virus");
        assertThat(describe(host.decide(allowed.containing(null, List.of("A.Exe. ")))))
                .isEqualTo("held to_folder attachment");
        assertThat(describe(host.decide(allowed.containing(null, List.of(AttachmentRules.UNREADABLE)))))
                .isEqualTo("held to_folder attachment");
        assertThat(describe(host.decide(allowed.containing(null, List.of("exe.txt", "annexe")))))
                .isEqualTo("deliver allow_entry");
        forbid(Host.ANN);
        assertThat(describe(host.decide(allowed.containing(null, List.of("a.exe", AttachmentRules.UNREADABLE)))))
                .isEqualTo("deliver allow_entry");
    }

    @Test
    void whatCannotBeHeldGoesToTheFolderButForAVirus() {
        hold(Host.DOMAIN, true, false);
        host.set(new StandardMailboxBlock(Host.ANN, FilterLevel.ON, new Handling(SpamHandling.DELETE, null, null)));
        Mail spam = mail(ANN, "shop", 0);
        assertThat(describe(plan(spam, Routing.Holding.FULL).decision())).isEqualTo("to_folder block_entry");
        assertThat(describe(plan(spam, Routing.Holding.NOT_SET_UP).decision())).isEqualTo("discard block_entry");
        assertThat(describe(plan(spam.containing("Eicar", null), Routing.Holding.FULL)
                        .decision()))
                .isEqualTo("discard virus");
    }

    @Test
    void aReleaseNeedsTheLevelOfTheWidestRuleThatStoppedTheCopy() {
        forbid(Host.DOMAIN, "exe");
        host.put(Host.entry(Host.ACCOUNT, Kind.BLOCK, "pills.example", true, null));
        assertThat(Stream.of(
                                mail(ANN, "shop", 0),
                                mail(ANN, "shop", 0).containing(null, List.of("a.exe")),
                                mail(ANN, "pills", 0).containing(null, List.of("a.exe")),
                                mail(ANN, "shop", 0).containing("Eicar", null))
                        .map(mail -> host.view.releaseLevel(
                                ParsedMail.of(mail), plan(mail, Routing.Holding.POSSIBLE), Host.NOW)))
                .containsExactly(Level.MAILBOX, Level.DOMAIN, Level.ACCOUNT, Level.PROVIDER);
    }

    @Test
    void aRuleRefusesOnlyForMailboxesAndTheirAliases() {
        host.mailbox("team", UserType.MAILING_LIST, MailboxType.STANDARD);
        DiscardBlock refusing = new DiscardBlock(Host.DOMAIN, new DiscardRules(null, true, true));
        host.set(refusing).aliasOfAnn("info", Host.EXAMPLE).aliasOfAnn("*", Host.EXAMPLE);
        host.put(Merge.mailbox(
                new Mailbox(52, 3, null, LocalPart.parse("joe"), UserType.USER, MailboxType.STANDARD, null)
                        .withForwards(true),
                Host.EXAMPLE.name(),
                List.of(refusing)));
        assertThat(Stream.of("ann", "ann+x", "info", "team", "anyone", "joe")
                        .filter(name -> host.view
                                .refusal(
                                        ParsedMail.of(mail(name + "@example.com", "shop", 0)
                                                .to(name + "@example.com", null)),
                                        Host.NOW)
                                .isPresent()))
                .containsExactly("ann", "ann+x", "info");
        assertThat(host.view.refusal(ParsedMail.of(mail(ANN, "else", 50)), Host.NOW))
                .isEmpty();
    }

    @Test
    void anObservedDomainKeepsItsVerdictsAndRefusesNothing() {
        host.set(new DomainBlock(Host.DOMAIN, FilterLevel.ON, Handling.DEFAULT, Quarantine.DEFAULT, true));
        Mail virus = mail(ANN, "else", 0).containing("Eicar", null);
        assertThat(plan(virus, Routing.Holding.POSSIBLE))
                .matches(DeliveryPlan::isObserved)
                .matches(plan -> plan.decision().verdict() == Verdict.SPAM);
        assertThat(host.view.refusal(ParsedMail.of(virus), Host.NOW)).isEmpty();
    }

    private void hold(Scope scope, boolean spam, boolean possibleSpam) {
        host.set(new QuarantineRulesBlock(scope, new QuarantineRules(spam, possibleSpam, 30, 7, DigestPeriod.DAILY)));
    }

    private void forbid(Scope scope, String... rules) {
        host.set(new AttachmentRulesBlock(scope, new AttachmentRules(List.of(rules))));
    }

    private DeliveryPlan plan(Mail mail, Routing.Holding holding) {
        return host.view.plan(ParsedMail.of(mail), Routing.DEFAULT.with(holding), Host.NOW);
    }

    private static Mail mail(String to, String from, int points) {
        return new Mail(to, "a@" + from + ".example", null, null, BigDecimal.valueOf(points), null, null, to, null);
    }

    private static String describe(Decision decision) {
        return (decision.hold() ? "held " : "") + decision.action().type().spelling() + " "
                + decision.reason().rule().spelling();
    }
}
