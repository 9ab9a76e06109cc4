package dev.sluice.mail.message;

import dev.sluice.mail.message.Checks.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads SPF and DMARC from the RFC 8601 fields that carry this host's own id. */
public final class AuthenticationResults {
    private AuthenticationResults() {}

    public static Checks read(List<String> values, String ownId) {
        Checks checks = Checks.UNKNOWN;
        for (String value : values) {
            List<String> parts = parts(value.toLowerCase(Locale.ROOT));
            if (parts.get(0).split(" ", -1)[0].equalsIgnoreCase(ownId)) {
                // Microsoft 365 writes no id, so its first part is a result too.
                for (String part : parts) {
                    checks = checks.or(checks(part));
                }
            }
        }
        return checks;
    }

    private static Checks checks(String part) {
        String[] words = part.replace(" =", "=").replace("= ", "=").split("[ =]", 3);
        String word = words.length > 1 ? words[1] : "";
        Result result = switch (word) {
            case "pass" -> Result.PASS;
            case "fail", "hardfail" -> Result.FAIL;
            case "softfail" -> Result.SOFTFAIL;
            case "neutral", "temperror", "permerror" -> Result.NEUTRAL;
            default -> Result.NONE;
        };
        // A check of the HELO name says nothing of the sender.
        boolean ofHelo = part.contains("smtp.helo") && !part.contains("smtp.mailfrom");
        return new Checks(
                words[0].equals("spf") && !ofHelo ? result : Result.NONE,
                words[0].equals("dmarc") ? result : Result.NONE);
    }

    /** Splits at semicolons. Comments are dropped, and quoted text, which a sender can choose, splits nothing. */
    private static List<String> parts(String value) {
        List<String> parts = new ArrayList<>();
        StringBuilder part = new StringBuilder();
        boolean quoted = false;
        int depth = 0;
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c == '\\') {
                i++;
            } else if (c == '"' && depth == 0) {
                quoted = !quoted;
            } else if (!quoted && (c == '(' || (c == ')' && depth > 0))) {
                depth += c == '(' ? 1 : -1;
            } else if (!quoted && depth == 0 && c == ';') {
                parts.add(tidy(part));
                part.setLength(0);
            } else if (depth == 0) {
                part.append(c);
            }
        }
        parts.add(tidy(part));
        return parts;
    }

    private static String tidy(StringBuilder part) {
        return part.toString().strip().replaceAll("\\s+", " ");
    }

    /** The id in the topmost field, which the last host that checked the message wrote. */
    public static Optional<String> topmostId(List<String> values) {
        return values.stream()
                .findFirst()
                .map(value -> parts(value.toLowerCase(Locale.ROOT)).get(0).split(" ", -1)[0]);
    }
}
