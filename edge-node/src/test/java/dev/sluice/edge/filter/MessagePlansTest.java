package dev.sluice.edge.filter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.edge.scanner.MailFacts;
import dev.sluice.edge.scanner.Scan;
import dev.sluice.engine.Mail;
import dev.sluice.engine.Merge;
import dev.sluice.engine.Routing;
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
import dev.sluice.mail.message.Checks;
import dev.sluice.mail.smtp.Arrival;
import dev.sluice.mail.smtp.EnvelopeAddress;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessagePlansTest {
    private static final Domain EXAMPLE = new Domain(3, 12, DomainName.parse("example.com"), null);
    private static final MailFacts FACTS = new MailFacts(
            new Arrival("news@shop.example", "192.0.2.7", "", "", ""), "news@shop.example", Checks.UNKNOWN);

    private final View view = new View();
    private int mailboxes;

    MessagePlansTest() {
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
        Copy ann = copy("ann", "ann");
        assertThat(needsScan(ann, false)).isEqualTo(spamd);
        assertThat(needsScan(ann, true)).isEqualTo(rspamd);
    }

    @Property(seed = "1", tries = 500)
    void whatIsDecidedWithoutAScanIsWhatAnyScanWouldGive(
            @ForAll FilterLevel level,
            @ForAll Kind own,
            @ForAll Kind ofList,
            @ForAll Checks.Result spf,
            @ForAll Checks.Result dmarc,
            @ForAll @IntRange(min = -5, max = 25) int score) {
        MessagePlansTest host = withList(level, own, ofList);
        Copy ann = copy("list", "ann");
        Assume.that(!host.needsScan(ann, false));
        Scan scan = Scan.scored(BigDecimal.valueOf(score), List.of(), new Checks(spf, dmarc));
        assertThat(host.plans().plan(ann, scan).decision().action())
                .isEqualTo(host.plans().plan(ann, Scan.NONE).decision().action());
    }

    @Property(seed = "1", tries = 200)
    void aCopyEndsTheSameInEverySubsetAndOrderOfTheRecipients(
            @ForAll FilterLevel level, @ForAll Kind own, @ForAll Kind ofList, @ForAll long seed) {
        MessagePlansTest host = withList(level, own, ofList);
        List<Copy> envelope = new ArrayList<>();
        for (String written : List.of("ann", "bob", "list")) {
            List.of("ann", "bob", "list").forEach(real -> envelope.add(copy(written, real)));
        }
        Random random = new Random(seed);
        Collections.shuffle(envelope, random);
        Scan scan = Scan.of(BigDecimal.valueOf(random.nextInt(12)));
        MessagePlans together = host.plans();
        for (Copy copy : envelope.subList(random.nextInt(envelope.size()), envelope.size())) {
            copy.decide(together, scan);
            Mail alone = FACTS.mail(copy.sentTo, scan).to(copy.sentTo, copy.deliveredTo);
            assertThat(copy.plan().decision()).isEqualTo(host.view.decide(alone, Instant.EPOCH));
        }
    }

    private static MessagePlansTest withList(FilterLevel level, Kind own, Kind ofList) {
        MessagePlansTest host = new MessagePlansTest();
        host.entry(host.mailbox("ann", level, SpamHandling.DELETE), own, "@shop.example");
        host.mailbox("bob", FilterLevel.ON, SpamHandling.TO_FOLDER);
        host.entry(host.mailbox("list", FilterLevel.ON, SpamHandling.TO_FOLDER), ofList, "news@shop.example");
        host.entry(EXAMPLE.scope(), Kind.BLOCK, "192.0.2.0/24");
        return host;
    }

    private boolean needsScan(Copy copy, boolean scannerCanForce) {
        return plans().needsScan(copy, plans().plan(copy, Scan.NONE), scannerCanForce);
    }

    private MessagePlans plans() {
        return new MessagePlans(view, FACTS, Routing.DEFAULT, Instant.EPOCH);
    }

    private static Copy copy(String written, String real) {
        return new Copy(
                new EnvelopeAddress(real + "@example.com", List.of("ORCPT=rfc822;" + written + "@example.com")), true);
    }

    private Scope mailbox(String name, FilterLevel level, SpamHandling handling) {
        Mailbox mailbox = new Mailbox(
                ++mailboxes,
                EXAMPLE.id(),
                null,
                LocalPart.parse(name),
                name.equals("list") ? UserType.MAILING_LIST : UserType.USER,
                MailboxType.STANDARD,
                null);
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
