package dev.sluice.engine.sender;

import dev.sluice.events.pattern.IpPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Who a message comes from: every form of its senders that entries are tried on, and its client.
 *
 * @param checked whether SPF or DMARC has a result
 */
public record Origin(List<SenderForm> senders, @Nullable IpPattern client, boolean checked) {
    private static final String BATV = "prvs=";

    public Origin(List<SenderForm> senders, @Nullable IpPattern client) {
        this(senders, client, false);
    }

    public static Origin of(
            @Nullable String sender,
            @Nullable String headerFrom,
            @Nullable String clientIp,
            @Nullable String spf,
            @Nullable String dmarc) {
        Checks checks = new Checks(spf, dmarc);
        List<SenderForm> forms = new ArrayList<>(2);
        LooseAddress envelope = sender == null ? null : LooseAddress.parse(sender);
        if (envelope != null) {
            addWithUnwrapped(forms, envelope, checks.ofEnvelope());
        }
        if (headerFrom != null && EncodedFrom.isEncodedWhole(headerFrom)) {
            EncodedFrom.addresses(headerFrom)
                    .forEach(author -> addWithUnwrapped(forms, author, Standing.doubted(true, Doubt.ENCODED)));
        } else if (headerFrom != null) {
            Set<LooseAddress> authors = FromHeader.addresses(headerFrom);
            for (LooseAddress author : authors) {
                addWithUnwrapped(
                        forms,
                        author,
                        authors.size() > 1
                                ? Standing.doubted(true, Doubt.SEVERAL_AUTHORS)
                                : checks.ofAuthor(author, envelope));
            }
        }
        return new Origin(
                forms, clientIp == null ? null : IpPattern.ofClient(clientIp).orElse(null), checks.anyResult());
    }

    /** As a recipient in these domains sees it. Forgers like to claim the recipient's own domain. */
    public Origin receivedIn(String domain, String otherName) {
        if (!checked) {
            return this;
        }
        List<SenderForm> forms = new ArrayList<>(senders);
        forms.replaceAll(form -> form.vouchedFor() || !(isIn(form, domain) || isIn(form, otherName))
                ? form
                : new SenderForm(
                        form.address(), form.atDomain(), form.fromHeader(), form.doubt(), Doubt.OWN_DOMAIN, false));
        return new Origin(forms, client, true);
    }

    private static boolean isIn(SenderForm form, String domain) {
        return form.atDomain().length() == domain.length() + 1
                && form.atDomain().endsWith(domain);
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
