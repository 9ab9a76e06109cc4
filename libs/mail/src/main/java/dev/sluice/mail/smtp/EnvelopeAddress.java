package dev.sluice.mail.smtp;

import dev.sluice.mail.message.Bytes;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A sender or recipient exactly as the mail server gave it, without its angle brackets. Each byte is one character. */
public record EnvelopeAddress(String address, List<String> parameters) {
    /** Reads what follows {@code MAIL FROM:} or {@code RCPT TO:}. The mail server has accepted it, so nothing is refused. */
    static EnvelopeAddress parse(String argument) {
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
        return new EnvelopeAddress(text.substring(start, Math.min(end, text.length())), parameters);
    }

    /** A recipient about whom no notice is ever sent. */
    public static EnvelopeAddress silent(String text) {
        return new EnvelopeAddress(Bytes.ofText(text), List.of("NOTIFY=NEVER"));
    }

    public EnvelopeAddress withoutNotice() {
        return new EnvelopeAddress(address, List.of("NOTIFY=NEVER"));
    }

    public String text() {
        return Bytes.asText(address);
    }

    /** The address in {@code ORCPT}. */
    public Optional<String> original() {
        return parameters.stream()
                .filter(word -> startsWith(word, "ORCPT=") && word.contains(";"))
                .findFirst()
                .map(word -> {
                    String decoded = Xtext.decode(word.substring(word.indexOf(';') + 1));
                    return startsWith(word, "ORCPT=utf-8;") ? Xtext.decodeUnicode(decoded) : decoded;
                });
    }

    /** Without the parameters that start with one of these. */
    EnvelopeAddress without(String... names) {
        return new EnvelopeAddress(
                address,
                parameters.stream()
                        .filter(word -> Stream.of(names).noneMatch(name -> startsWith(word, name)))
                        .toList());
    }

    static boolean startsWith(String text, String prefix) {
        return text.regionMatches(true, 0, prefix, 0, prefix.length());
    }

    @Override
    public String toString() {
        return "<" + address + ">" + (parameters.isEmpty() ? "" : " " + String.join(" ", parameters));
    }
}
