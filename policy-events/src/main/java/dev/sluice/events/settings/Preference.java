package dev.sluice.events.settings;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Named;
import dev.sluice.events.Typed;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The SpamAssassin preferences that Sluice keeps for a mailbox. */
public enum Preference implements Named {
    BAYES_AUTO_LEARN("1"),
    FOLD_HEADERS("1"),
    NORMALIZE_CHARSET("1"),
    OK_LANGUAGES("all"),
    OK_LOCALES("all"),
    REPORT_SAFE("0"),
    REWRITE_HEADER(""),
    SKIP_RBL_CHECKS("0"),
    USE_AUTO_WHITELIST("1"),
    USE_BAYES("1"),
    USE_PYZOR("1"),
    USE_RAZOR2("1"),
    REQUIRED_HITS("5");

    private static final Pattern CODE = Pattern.compile("[a-z]{2,3}(\\.[a-z0-9-]{1,20})?");
    private static final Pattern REWRITE = Pattern.compile("(?i)(subject|from|to) +(\\S.*)");

    private final String defaultValue;

    Preference(String defaultValue) {
        this.defaultValue = defaultValue;
    }

    /** A new, modifiable map of every preference's default. */
    public static Map<String, String> defaults() {
        Map<String, String> all = new LinkedHashMap<>();
        for (Preference preference : values()) {
            all.put(preference.spelling(), preference.defaultValue);
        }
        return all;
    }

    @Override
    public String spelling() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean isFlag() {
        return switch (this) {
            case OK_LANGUAGES, OK_LOCALES, REPORT_SAFE, REWRITE_HEADER, REQUIRED_HITS -> false;
            default -> true;
        };
    }

    /** A strict preference always has its default. */
    public boolean isStrict() {
        return this == BAYES_AUTO_LEARN || this == USE_AUTO_WHITELIST;
    }

    /** The value in SpamAssassin's spelling. A {@code rewrite_header} text may hold a {@code #}: escape it in a config. */
    public String parse(String typed) {
        String text = Typed.line(spelling(), Typed.strip(typed));
        return switch (this) {
            case OK_LANGUAGES, OK_LOCALES -> codes(text);
            case REPORT_SAFE -> Long.toString(Typed.wholeNumber(spelling(), text, 0, 2));
            case REWRITE_HEADER -> rewrite(text);
            case REQUIRED_HITS -> Typed.decimal(spelling(), text, -100, 1000).toPlainString();
            default -> Typed.flag(spelling(), text) ? "1" : "0";
        };
    }

    private String codes(String text) {
        List<String> codes = Arrays.stream(text.toLowerCase(Locale.ROOT).split("[\\h,;]+"))
                .filter(code -> !code.isEmpty())
                .distinct()
                .toList();
        if (codes.isEmpty() || !codes.stream().allMatch(CODE.asMatchPredicate())) {
            throw refusal("all, or language codes such as \"sv en\"", text);
        }
        return String.join(" ", codes);
    }

    private String rewrite(String text) {
        if (text.isEmpty()) {
            return text;
        }
        Matcher parts = REWRITE.matcher(text);
        if (!parts.matches()) {
            throw refusal("Subject, From or To, then a space and the text", text);
        }
        String header = parts.group(1);
        return header.substring(0, 1).toUpperCase(Locale.ROOT)
                + header.substring(1).toLowerCase(Locale.ROOT) + " " + parts.group(2);
    }

    private InvalidValue refusal(String wanted, String text) {
        return new InvalidValue("%s must be %s, not \"%s\"".formatted(spelling(), wanted, Typed.shortened(text)));
    }
}
