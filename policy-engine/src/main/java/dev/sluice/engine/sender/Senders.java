package dev.sluice.engine.sender;

import dev.sluice.events.pattern.IpPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A message's envelope sender, authors and client, parsed, before anything is known of SPF and DMARC. */
public final class Senders {
    private static final String BATV = "prvs=";

    private final @Nullable LooseAddress envelope;
    private final Set<LooseAddress> authors;
    private final boolean encoded;
    private final @Nullable IpPattern client;

    private Senders(
            @Nullable LooseAddress envelope, Set<LooseAddress> authors, boolean encoded, @Nullable IpPattern client) {
        this.envelope = envelope;
        this.authors = authors;
        this.encoded = encoded;
        this.client = client;
    }

    public static Senders parse(@Nullable String sender, @Nullable String headerFrom, @Nullable String clientIp) {
        String from = headerFrom == null ? "" : headerFrom;
        boolean encoded = EncodedFrom.isEncodedWhole(from);
        return new Senders(
                sender == null ? null : LooseAddress.parse(sender),
                encoded ? EncodedFrom.addresses(from) : FromHeader.addresses(from),
                encoded,
                clientIp == null ? null : IpPattern.ofClient(clientIp).orElse(null));
    }

    /** Every form of the senders, with how far these results let each be trusted. */
    public Origin checked(@Nullable String spf, @Nullable String dmarc) {
        Checks checks = new Checks(spf, dmarc);
        List<SenderForm> forms = new ArrayList<>(2);
        if (envelope != null) {
            addWithUnwrapped(forms, envelope, checks.ofEnvelope());
        }
        Doubt doubt = encoded ? Doubt.ENCODED : authors.size() > 1 ? Doubt.SEVERAL_AUTHORS : null;
        for (LooseAddress author : authors) {
            addWithUnwrapped(
                    forms, author, doubt == null ? checks.ofAuthor(author, envelope) : Standing.doubted(true, doubt));
        }
        return new Origin(forms, client, checks.anyResult());
    }

    private static void addWithUnwrapped(List<SenderForm> forms, LooseAddress address, Standing standing) {
        add(forms, address, standing);
        LooseAddress wrapped = insideSrs(withoutBatv(address.local()));
        if (wrapped != null) {
            add(forms, wrapped, Standing.doubted(standing.fromHeader(), Doubt.SRS_WRAPPED));
        }
    }

    private static void add(List<SenderForm> forms, LooseAddress address, Standing standing) {
        if (address.isEmpty()) {
            return;
        }
        String atDomain = address.domain().isEmpty() ? "" : "@" + address.domain();
        String written = address.local();
        String unsigned = withoutBatv(written);
        String untagged = LooseAddress.withoutTag(unsigned);
        forms.add(standing.form(written, atDomain));
        if (!unsigned.equals(written)) {
            forms.add(standing.form(unsigned, atDomain));
        }
        if (!untagged.equals(unsigned)) {
            forms.add(standing.form(untagged, atDomain));
        }
    }

    private static String withoutBatv(String local) {
        int tagEnd = local.startsWith(BATV) ? local.indexOf('=', BATV.length()) : -1;
        return tagEnd < 0 || tagEnd == local.length() - 1 ? local : local.substring(tagEnd + 1);
    }

    /** Reads {@code SRS0=HASH=TIME=DOMAIN=NAME} and {@code SRS1=HASH=FORWARDER==HASH=TIME=DOMAIN=NAME}. */
    private static @Nullable LooseAddress insideSrs(String local) {
        boolean twice = local.startsWith("srs1");
        if (!(twice || local.startsWith("srs0")) || local.length() < 5 || "=+-".indexOf(local.charAt(4)) < 0) {
            return null;
        }
        String wrapping = local.substring(5);
        if (twice) {
            String[] outer = wrapping.split("=", 3);
            wrapping = outer.length == 3 && !outer[2].isEmpty() ? outer[2].substring(1) : "";
        }
        String[] fields = wrapping.split("=", 4);
        return fields.length == 4 ? LooseAddress.of(fields[3], fields[2]) : null;
    }
}
