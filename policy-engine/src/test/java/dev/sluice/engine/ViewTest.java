package dev.sluice.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.engine.saved.SavedView;
import dev.sluice.events.Source;
import dev.sluice.events.address.Address;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Filter;
import dev.sluice.events.effective.MailboxAliasRecord;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a view holds, apart from what it decides. */
class ViewTest {
    private static final Address ANN = Address.parse("ann@example.com");
    private static final MailboxRecord PLAIN = MailboxRecord.plain(ANN, 5, 3, null);

    private final View view = new View();

    @Test
    void anAddressHasOnlyItsLastRecord() {
        for (EffectiveRecord record : List.of(
                PLAIN,
                new MailboxRecord(1, ANN, 5, 3, null, null, Filter.DEFAULT, null, null, null),
                MailboxRecord.plain(ANN, 5, 3, 0L),
                MailboxRecord.plain(ANN, Long.MAX_VALUE, 4, 7L),
                new MailboxAliasRecord(1, ANN, 3, Address.parse("bob@example.com"), 6),
                PLAIN)) {
            view.put(record);

            assertThat(view.records()).containsExactly(record);
            assertThat(view.size()).isOne();
        }
        view.remove(PLAIN.key());

        assertThat(view.records()).isEmpty();
    }

    @Test
    void everySourceKindAndShapeIsHeldApart() {
        List<EntryRecord> entries = new ArrayList<>();
        for (String pattern : List.of("a@b.example", "@b.example", "a*@b.example", "192.0.2.1", "2001:db8::/32")) {
            for (Source source : Source.values()) {
                for (Kind kind : Kind.values()) {
                    entries.add(new EntryRecord(
                            1, source, Host.ANN, kind, Pattern.ofCanonical(pattern), pattern, null, false));
                }
            }
        }
        entries.forEach(view::put);

        assertThat(view.records()).containsExactlyInAnyOrderElementsOf(entries);
    }

    /** Snapshots hold these bytes, so an expected value here never changes. */
    @ParameterizedTest
    @CsvSource({
        "a@b.cd,        ALLOW, TOLERANCE,    false, 00000006 04 6140622e6364 00 00 00 00",
        "@b.cd,         BLOCK, DOMAIN_SPAM,  true,  00000005 04 40622e6364 02 01 01 01",
        "a*@b.cd,       BLOCK, SPAMASSASSIN, false, 00000007 04 612a40622e6364 04 01 02 00",
        "192.0.2.1,     ALLOW, DEFAULT,      false, 00000012 04 ff 80 00000000000000000000ffffc0000201 01 00 03 00",
        "2001:db8::/32, BLOCK, TOLERANCE,    false, 00000012 04 ff 20 20010db8000000000000000000000000 03 01 00 00"
    })
    void aSavedEntryKeepsItsBytes(String pattern, Kind kind, Source source, boolean enforced, String hex) {
        view.put(new EntryRecord(1, source, Host.DOMAIN, kind, Pattern.ofCanonical(pattern), pattern, null, enforced));

        assertThat(view.save().lists().map(list -> HexFormat.of().formatHex(list.bytes())))
                .containsExactly(hex.replace(" ", ""));
    }

    @Test
    void aSavedViewDoesNotSeeLaterChanges() {
        EntryRecord first = Host.entry(Host.ANN, Kind.BLOCK, "@first.example", false, null);
        view.put(PLAIN);
        view.put(first);
        SavedView saved = view.save();
        view.put(Host.entry(Host.ANN, Kind.BLOCK, "@second.example", false, null));
        view.remove(first.key());
        view.remove(PLAIN.key());

        saved.directory().forEach(view::put);
        saved.lists().forEach(view::restore);

        assertThat(view.records()).containsExactlyInAnyOrder(PLAIN, first);
        assertThat(view.size()).isEqualTo(2);
    }

    @Test
    void aMaskStillMatchesAfterItsTwinIsRemoved() {
        Host host = new Host().block(Host.ANN, "ads*@shop.example").allow(Host.ANN, "ads*@shop.example");

        host.remove(Host.entry(Host.ANN, Kind.BLOCK, "ads*@shop.example", false, null)
                .key());

        assertThat(host.ruleFor("ads1@shop.example")).isEqualTo(Rule.ALLOW_ENTRY);
    }
}
