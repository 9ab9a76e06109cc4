package dev.sluice.mail.smtp;

import static dev.sluice.mail.smtp.EnvelopeAddress.startsWith;

import dev.sluice.events.address.AddressText;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.mail.message.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A message's sender and recipients.
 *
 * @param forwarded the XFORWARD attributes, still in xtext
 * @param expanded whether the mail server has expanded its aliases already. Only then is {@code ORCPT} its own word.
 */
public record Envelope(
        EnvelopeAddress sender, List<EnvelopeAddress> recipients, Map<String, String> forwarded, boolean expanded) {

    /** For mail that Sluice writes itself. No notice is ever sent about it. */
    public static Envelope of(String sender, String recipient) {
        return new Envelope(
                        new EnvelopeAddress("", List.of()), List.of(EnvelopeAddress.silent(recipient)), Map.of(), false)
                .from(sender);
    }

    /** The same message to other recipients. */
    public Envelope to(List<EnvelopeAddress> others, boolean othersExpanded) {
        return new Envelope(sender, others, forwarded, othersExpanded);
    }

    /** The same message from another sender, who has asked for no notices. */
    public Envelope from(String newSender) {
        List<String> parameters = new ArrayList<>(sender.parameters().stream()
                .filter(word -> startsWith(word, "BODY=") || startsWith(word, "SMTPUTF8"))
                .toList());
        boolean ascii = AddressText.isAscii(newSender)
                && recipients.stream().allMatch(recipient -> AddressText.isAscii(recipient.address()));
        if (!ascii && parameters.stream().noneMatch("SMTPUTF8"::equalsIgnoreCase)) {
            parameters.add("SMTPUTF8");
        }
        return new Envelope(new EnvelopeAddress(Bytes.ofText(newSender), parameters), recipients, forwarded, expanded);
    }

    public Arrival arrival() {
        return new Arrival(
                sender.text(),
                IpPattern.ofClient(attribute("ADDR")).map(IpPattern::canonical).orElse(""),
                attribute("NAME"),
                attribute("HELO"),
                attribute("IDENT"));
    }

    private String attribute(String name) {
        String xtext = forwarded.getOrDefault(name, "");
        return xtext.equalsIgnoreCase("[UNAVAILABLE]") || xtext.equalsIgnoreCase("[TEMPUNAVAIL]")
                ? ""
                : Xtext.decode(xtext);
    }
}
