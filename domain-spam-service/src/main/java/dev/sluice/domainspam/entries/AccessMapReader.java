package dev.sluice.domainspam.entries;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.IpRanges;
import dev.sluice.events.pattern.Spelled;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.imports.TextLines;
import dev.sluice.store.policy.EntryDraft;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads a Postfix access map or CIDR table: a key, and then an action. */
final class AccessMapReader {
    private static final Pattern ACTION =
            Pattern.compile("(?i)(ok|reject\\w*+|permit\\w*+|defer\\w*+|discard|dunno|hold"
                    + "|filter|prepend|redirect|bcc|warn|info|[45][0-9][0-9])([\\h,].*)?");
    private static final Pattern KEY = Pattern.compile("[@:/]|\\.[^.]|^[0-9]+$|^<>$");

    private final Drafts drafts;
    private final Map<dev.sluice.events.pattern.Pattern, First> seen = new HashMap<>();
    private int openConditions;

    private record First(int line, Kind kind) {}

    private AccessMapReader(Drafts drafts) {
        this.drafts = drafts;
    }

    static boolean recognizes(String text) {
        return TextLines.joined(text).anyMatch(entry -> isEntry(entry.line()));
    }

    static void read(String text, Drafts drafts) {
        AccessMapReader reader = new AccessMapReader(drafts);
        TextLines.joined(text)
                .takeWhile(entry -> !drafts.problems.isFull())
                .forEach(entry -> drafts.add(entry.line().number(), () -> reader.entries(entry)));
    }

    private static boolean isEntry(TextLines.Line line) {
        return KEY.matcher(line.key()).find() && ACTION.matcher(line.value()).matches();
    }

    private List<EntryDraft> entries(TextLines.Joined entry) {
        TextLines.Line line = entry.line();
        if (followsCondition(line)) {
            throw new InvalidValue("Sluice has no conditions, so the lines from if to endif cannot be imported.");
        }
        if (entry.continuation() != null && isEntry(entry.continuation())) {
            throw new InvalidValue(
                    "Line %d is indented, so it continues this one, but it looks like an entry of its own."
                            .formatted(entry.continuation().number()));
        }
        if (line.key().startsWith("/")) {
            // A regular expression may hold spaces, which would cut it short here.
            drafts.patterns(line.text().substring(0, Math.max(1, line.text().indexOf('/', 1) + 1)));
        }
        Kind kind = kind(line);
        List<Spelled> patterns = patterns(line.key());
        for (Spelled pattern : patterns) {
            First first = seen.getOrDefault(pattern.pattern(), new First(line.number(), kind));
            if (first.kind() != kind) {
                throw new InvalidValue("Lines %d and %d disagree about %s."
                        .formatted(first.line(), line.number(), AddressText.shown(line.key())));
            }
            seen.put(pattern.pattern(), first);
        }
        return drafts.plain(kind, patterns);
    }

    private boolean followsCondition(TextLines.Line line) {
        if (line.key().equalsIgnoreCase("endif") && openConditions > 0) {
            openConditions--;
            return true;
        }
        openConditions += line.key().equalsIgnoreCase("if") ? 1 : 0;
        return openConditions > 0;
    }

    private static Kind kind(TextLines.Line line) {
        String action = line.value().split("[\\h,]", 2)[0].toUpperCase(Locale.ROOT);
        if (action.isEmpty()) {
            throw new InvalidValue("The file is a Postfix access map, and this line has no action, such as REJECT.");
        }
        if (action.matches("OK|PERMIT")) {
            return Kind.ALLOW;
        }
        if (action.matches("REJECT|DISCARD|5[0-9][0-9]")) {
            return Kind.BLOCK;
        }
        throw new ImportProblems.Skip(
                action.equals("DUNNO")
                        ? "DUNNO makes an exception to wider lines, and Sluice has none: they apply to this sender too."
                        : "The action %s neither allows nor blocks.".formatted(AddressText.shown(action)));
    }

    private List<Spelled> patterns(String key) {
        if (key.equals("<>")) {
            throw new ImportProblems.Skip("No entry matches the empty sender.");
        }
        return IpRanges.startingWith(key)
                .map(range -> List.of(new Spelled(range, range.canonical())))
                .orElseGet(() -> drafts.patterns(key.endsWith("@") ? key + "*" : key));
    }
}
