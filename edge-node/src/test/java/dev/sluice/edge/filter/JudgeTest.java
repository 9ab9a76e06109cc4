package dev.sluice.edge.filter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.edge.scanner.Arrival;
import dev.sluice.edge.scanner.Checks;
import dev.sluice.edge.scanner.MailFacts;
import dev.sluice.edge.scanner.Scan;
import dev.sluice.edge.smtp.Envelope;
import dev.sluice.edge.smtp.EnvelopeAddress;
import dev.sluice.engine.Action;
import dev.sluice.engine.Merge;
import dev.sluice.engine.View;
import dev.sluice.events.Source;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.SpamHandling;
import dev.sluice.events.settings.StandardMailboxBlock;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JudgeTest {
    private static final Domain EXAMPLE = new Domain(3, 12, DomainName.parse("example.com"), null);
    private static final MailFacts FACTS = new MailFacts(
            new Arrival("news@shop.example", "192.0.2.7", "", "", ""), "news@shop.example", Checks.UNKNOWN);
    private static final Scan SPAMMY = Scan.of(BigDecimal.TEN);

    private final View view = new View();
    private int mailboxes;

    JudgeTest() {
        view.put(Merge.domain(EXAMPLE, List.of()));
    }

    @ParameterizedTest
    @CsvSource({
        "ON, BLOCK, @shop.example, TO_FOLDER, false, false",
        "ON, BLOCK, @shop.example, LABEL_SUBJECT, false, true",
        "ON, ALLOW, @shop.example, TO_FOLDER, true, true",
        "ON, ALLOW, 192.0.2.7, TO_FOLDER, false, true",
        "ON, ALLOW, @else.example, TO_FOLDER, true, true",
        "OFF, ALLOW, @shop.example, TO_FOLDER, false, true",
        "EXCLUSIVE, ALLOW, @else.example, DELETE, false, false"
    })
    void aScanIsLeftOutOnlyWhereItCouldChangeNothing(
            FilterLevel level, Kind kind, String pattern, SpamHandling handling, boolean spamd, boolean rspamd) {
        entry(mailbox("ann", level, handling), kind, pattern);
        Recipient ann = recipient("ann@example.com", "ann@example.com");
        assertThat(judge(false).withoutScan(ann, false).isEmpty()).isEqualTo(spamd);
        assertThat(judge(false).withoutScan(ann, true).isEmpty()).isEqualTo(rspamd);
    }

    @Property(seed = "1", tries = 500)
    void whatIsDecidedWithoutAScanIsWhatAnyScanWouldGive(
            @ForAll FilterLevel level,
            @ForAll Kind own,
            @ForAll Kind ofList,
            @ForAll Checks.Result spf,
            @ForAll Checks.Result dmarc,
            @ForAll @IntRange(min = -5, max = 25) int score) {
        JudgeTest host = new JudgeTest();
        host.entry(host.mailbox("ann", level, SpamHandling.DELETE), own, "@shop.example");
        host.entry(host.mailbox("list", FilterLevel.ON, SpamHandling.TO_FOLDER), ofList, "news@shop.example");
        host.entry(EXAMPLE.scope(), Kind.BLOCK, "192.0.2.0/24");
        Recipient ann = host.recipient("ann@example.com", "list@example.com");
        Scan scan = new Scan(Scan.Status.SCORED, BigDecimal.valueOf(score), List.of(), new Checks(spf, dmarc));
        Treatment scanned = host.judge(false).treat(ann, scan);
        assertThat(host.judge(false).withoutScan(ann, false).orElse(scanned).endsLike(scanned))
                .isTrue();
    }

    @Test
    void aMembersAllowEntryBeatsTheirDomainsBlockButNotTheLists() {
        entry(mailbox("ann", FilterLevel.ON, SpamHandling.TO_FOLDER), Kind.ALLOW, "@shop.example");
        Scope list = mailbox("list", FilterLevel.ON, SpamHandling.DELETE);
        entry(EXAMPLE.scope(), Kind.BLOCK, "@shop.example");
        assertThat(action(false, "ann@example.com", "list@example.com")).isEqualTo(Action.Type.DELIVER);
        entry(list, Kind.BLOCK, "@shop.example");
        assertThat(action(false, "ann@example.com", "list@example.com")).isEqualTo(Action.Type.DISCARD);
    }

    @Test
    void spamStaysHomeUnlessTheHostRelaysItOrDeliversTheTargetItself() {
        mailbox("away", FilterLevel.ON, SpamHandling.LABEL_SUBJECT);
        mailbox("quarantine", FilterLevel.ON, SpamHandling.TO_FOLDER);
        assertThat(action(false, "friend@else.test", "away@example.com")).isEqualTo(Action.Type.QUARANTINE);
        assertThat(action(true, "friend@else.test", "away@example.com")).isEqualTo(Action.Type.ADD_HEADER);
        assertThat(action(false, "root@MX.host.test", "away@example.com")).isEqualTo(Action.Type.TAG_SUBJECT);
        assertThat(action(false, "friend@else.test", "friend@else.test")).isEqualTo(Action.Type.DELIVER);
    }

    private Action.Type action(boolean relaySpam, String address, String sentTo) {
        return judge(relaySpam)
                .treat(recipient(address, sentTo), SPAMMY)
                .outcome()
                .action()
                .type();
    }

    private Judge judge(boolean relaySpam) {
        return new Judge(view, FACTS, false, new OutsideTargets(relaySpam, Set.of("mx.host.test")), Instant.EPOCH);
    }

    private Recipient recipient(String address, String sentTo) {
        EnvelopeAddress to = new EnvelopeAddress(address, List.of("ORCPT=rfc822;" + sentTo));
        return Recipient.all(new Envelope(to, List.of(to), Map.of(), true), view)
                .get(0);
    }

    private Scope mailbox(String name, FilterLevel level, SpamHandling handling) {
        Mailbox mailbox = new Mailbox(
                ++mailboxes, EXAMPLE.id(), null, LocalPart.parse(name), UserType.USER, MailboxType.STANDARD, null);
        view.put(Merge.mailbox(
                mailbox,
                EXAMPLE.name(),
                List.of(new StandardMailboxBlock(mailbox.scope(), level, new Handling(handling, null, null)))));
        return mailbox.scope();
    }

    private void entry(Scope scope, Kind kind, String pattern) {
        view.put(new EntryRecord(
                1, Source.DOMAIN_SPAM, scope, kind, Pattern.ofCanonical(pattern), pattern, null, false));
    }
}
