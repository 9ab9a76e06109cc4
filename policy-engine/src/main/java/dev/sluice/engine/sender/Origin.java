package dev.sluice.engine.sender;

import dev.sluice.events.pattern.IpPattern;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who a message comes from: every form of its senders that entries are tried on, and its client.
 *
 * @param checked whether SPF or DMARC has a result
 */
public record Origin(List<SenderForm> senders, @Nullable IpPattern client, boolean checked) {
    public Origin(List<SenderForm> senders, @Nullable IpPattern client) {
        this(senders, client, false);
    }

    public static Origin of(
            @Nullable String sender,
            @Nullable String headerFrom,
            @Nullable String clientIp,
            @Nullable String spf,
            @Nullable String dmarc) {
        return Senders.parse(sender, headerFrom, clientIp).checked(spf, dmarc);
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
}
