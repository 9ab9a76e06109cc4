package dev.sluice.edge.smtp;

import dev.sluice.edge.message.Bytes;
import dev.sluice.edge.scanner.Arrival;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.pattern.IpPattern;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One sender and one recipient exactly as Postfix gave them, with each byte as one character.
 *
 * @param forwarded the XFORWARD attributes, still in xtext
 */
public record Envelope(Mailbox sender, Mailbox recipient, Map<String, String> forwarded) {

    /** An address without its angle brackets, and its ESMTP parameters. */
    public record Mailbox(String address, List<String> parameters) {
        /** Reads what follows {@code MAIL FROM:} or {@code RCPT TO:}. Postfix has accepted it, so nothing is refused. */
        static Mailbox parse(String argument) {
            String text = argument.strip();
            boolean bracketed = text.startsWith("<");
            int start = bracketed ? 1 : 0;
            int end = start;
            for (boolean quoted = false;
                    end < text.length() && (quoted || text.charAt(end) != (bracketed ? '>' : ' '));
                    end++) {
                quoted ^= text.charAt(end) == '"';
                end += text.charAt(end) == '\\' ? 1 : 0;
            }
            String after = end < text.length() ? text.substring(end + 1) : "";
            // The size changes in the filter.
            List<String> parameters = Stream.of(after.split(" ", -1))
                    .filter(word -> !word.isEmpty() && !startsWith(word, "SIZE="))
                    .toList();
            return new Mailbox(text.substring(start, Math.min(end, text.length())), parameters);
        }

        @Override
        public String toString() {
            return "<" + address + ">"
                    + parameters.stream().map(parameter -> " " + parameter).collect(Collectors.joining());
        }
    }

    /** For mail that Sluice writes itself. No notice is ever sent about it. */
    public static Envelope of(String sender, String recipient) {
        return new Envelope(new Mailbox("", List.of()), new Mailbox("", List.of()), Map.of())
                .redirected(sender, recipient);
    }

    /** The same message between other addresses, with no notice ever sent about it. */
    public Envelope redirected(String newSender, String newRecipient) {
        List<String> parameters = new ArrayList<>(sender.parameters().stream()
                .filter(word -> startsWith(word, "BODY=") || startsWith(word, "SMTPUTF8"))
                .toList());
        if (!AddressText.isAscii(newSender + newRecipient)
                && parameters.stream().noneMatch("SMTPUTF8"::equalsIgnoreCase)) {
            parameters.add("SMTPUTF8");
        }
        return new Envelope(
                new Mailbox(Bytes.ofText(newSender), parameters),
                new Mailbox(Bytes.ofText(newRecipient), List.of("NOTIFY=NEVER")),
                forwarded);
    }

    public Arrival arrival() {
        return new Arrival(
                Bytes.asText(recipient.address()),
                Bytes.asText(sender.address()),
                IpPattern.ofClient(attribute("ADDR")).map(IpPattern::canonical).orElse(""),
                attribute("NAME"),
                attribute("HELO"),
                attribute("IDENT"));
    }

    private String attribute(String name) {
        String xtext = forwarded.getOrDefault(name, "");
        if (xtext.equalsIgnoreCase("[UNAVAILABLE]") || xtext.equalsIgnoreCase("[TEMPUNAVAIL]")) {
            return "";
        }
        StringBuilder bytes = new StringBuilder();
        for (int i = 0; i < xtext.length(); i++) {
            boolean escape = xtext.charAt(i) == '+'
                    && i + 2 < xtext.length()
                    && HexFormat.isHexDigit(xtext.charAt(i + 1))
                    && HexFormat.isHexDigit(xtext.charAt(i + 2));
            bytes.append(escape ? (char) HexFormat.fromHexDigits(xtext, i + 1, i + 3) : xtext.charAt(i));
            i += escape ? 2 : 0;
        }
        return Bytes.asText(bytes.toString());
    }

    static boolean startsWith(String text, String prefix) {
        return text.regionMatches(true, 0, prefix, 0, prefix.length());
    }
}
