package dev.sluice.engine.sender;

import dev.sluice.events.Typed;
import dev.sluice.events.pattern.IpPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who a message comes from: every form of its senders that entries are tried on, and its client. */
public record Origin(List<SenderForm> senders, @Nullable IpPattern client) {
    private static final String BATV = "prvs=";

    public static Origin of(
            @Nullable String sender,
            @Nullable String headerFrom,
            @Nullable String clientIp,
            @Nullable String spf,
            @Nullable String dmarc) {
        Doubt onEnvelope = failed(dmarc) ? Doubt.DMARC_FAILED : failed(spf) ? Doubt.SPF_FAILED : null;
        List<SenderForm> forms = new ArrayList<>(2);
        if (sender != null) {
            addWithUnwrapped(forms, LooseAddress.parse(sender), false, onEnvelope);
        }
        if (headerFrom != null) {
            Set<LooseAddress> authors = FromHeader.addresses(headerFrom);
            Doubt onHeader = authors.size() > 1 ? Doubt.SEVERAL_AUTHORS : is(dmarc, "pass") ? null : onEnvelope;
            authors.forEach(author -> addWithUnwrapped(forms, author, true, onHeader));
        }
        return new Origin(
                forms, clientIp == null ? null : IpPattern.ofClient(clientIp).orElse(null));
    }

    private static void addWithUnwrapped(
            List<SenderForm> forms, LooseAddress address, boolean fromHeader, @Nullable Doubt doubt) {
        add(forms, address, fromHeader, doubt);
        LooseAddress wrapped = insideSrs(withoutBatv(address.local()));
        if (wrapped != null) {
            add(forms, wrapped, fromHeader, Doubt.SRS_WRAPPED);
        }
    }

    private static void add(List<SenderForm> forms, LooseAddress address, boolean fromHeader, @Nullable Doubt doubt) {
        if (address.isEmpty()) {
            return;
        }
        String atDomain = address.domain().isEmpty() ? "" : "@" + address.domain();
        String written = address.local();
        String unsigned = withoutBatv(written);
        String untagged = LooseAddress.withoutTag(unsigned);
        forms.add(new SenderForm(written + atDomain, atDomain, fromHeader, doubt));
        if (!unsigned.equals(written)) {
            forms.add(new SenderForm(unsigned + atDomain, atDomain, fromHeader, doubt));
        }
        if (!untagged.equals(unsigned)) {
            forms.add(new SenderForm(untagged + atDomain, atDomain, fromHeader, doubt));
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

    private static boolean failed(@Nullable String result) {
        return is(result, "fail") || is(result, "hardfail");
    }

    private static boolean is(@Nullable String result, String wanted) {
        return result != null && Typed.strip(result).equalsIgnoreCase(wanted);
    }
}
