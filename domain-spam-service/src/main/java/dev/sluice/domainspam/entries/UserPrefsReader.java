package dev.sluice.domainspam.entries;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.SpamAssassinLine;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.imports.TextLines;
import dev.sluice.store.policy.EntryDraft;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads SpamAssassin's {@code user_prefs} or {@code local.cf}. Plain patterns may stand between its lines. */
final class UserPrefsReader {
    private static final Pattern DIRECTIVE = Pattern.compile("[a-z][a-z0-9_]*+");
    private static final Pattern TELLING = Pattern.compile(
            "(un|def_)?(white|black)list_\\w++|required_(score|hits)|(use|bayes|ok|report)_\\w++|rewrite_header"
                    + "|add_header|(trusted|internal)_networks|score|describe|ifplugin|loadplugin");
    private static final Pattern HAS_FEATURE =
            Pattern.compile("(?i)((can|has|plugin)\\(\\h*+[\\w:]++\\h*+\\)|version\\h*+>=?\\h*+[0-9.]++|1)");
    private static final int DEEPEST = 32;

    private final Drafts drafts;

    /** For each list and mask that a line takes back, the last such line. */
    private final Map<String, Integer> takenBack = new HashMap<>();

    /** Whether the lines under an {@code if} count. A SpamAssassin of today, with all its plugins, is assumed. */
    private enum Branch {
        TAKEN,
        UNKNOWN,
        NOT_TAKEN;

        Branch opposite() {
            return this == UNKNOWN ? this : this == TAKEN ? NOT_TAKEN : TAKEN;
        }
    }

    private UserPrefsReader(Drafts drafts) {
        this.drafts = drafts;
    }

    static boolean recognizes(String text) {
        return TextLines.of(text)
                .filter(line -> line.key().indexOf('@') < 0 && line.key().indexOf('.') < 0)
                .filter(line -> !line.text().endsWith(">"))
                .anyMatch(line -> TELLING.matcher(new SpamAssassinLine(line.text()).directive())
                        .matches());
    }

    static void read(String text, Drafts drafts) {
        UserPrefsReader reader = new UserPrefsReader(drafts);
        reader.eachLine(text, reader::noteRemovals);
        reader.eachLine(text, (line, branch) -> drafts.add(line.number(), () -> reader.entries(line, branch)));
    }

    private void eachLine(String text, BiConsumer<TextLines.Line, Branch> step) {
        Deque<Branch> open = new ArrayDeque<>();
        TextLines.of(text).takeWhile(line -> !drafts.problems.isFull()).forEach(line -> {
            SpamAssassinLine setting = new SpamAssassinLine(line.text());
            switch (setting.directive()) {
                case "ifplugin" -> open.push(Branch.TAKEN);
                case "if" -> open.push(branch(setting.value()));
                case "else" ->
                    open.push(open.isEmpty() ? Branch.UNKNOWN : open.pop().opposite());
                case "endif" -> open.poll();
                default -> {}
            }
            if (open.size() > DEEPEST) {
                throw new InvalidValue("Line %d is under more than %d ifs.".formatted(line.number(), DEEPEST));
            }
            step.accept(line, open.stream().max(Branch::compareTo).orElse(Branch.TAKEN));
        });
    }

    private static Branch branch(String condition) {
        String inner = condition.startsWith("(") && condition.endsWith(")")
                ? condition.substring(1, condition.length() - 1).strip()
                : condition;
        boolean negated = inner.startsWith("!");
        String test = negated ? inner.substring(1).strip() : inner;
        Branch branch = test.equals("0")
                ? Branch.NOT_TAKEN
                : HAS_FEATURE.matcher(test).matches() ? Branch.TAKEN : Branch.UNKNOWN;
        return negated ? branch.opposite() : branch;
    }

    private void noteRemovals(TextLines.Line line, Branch branch) {
        SpamAssassinLine setting = new SpamAssassinLine(line.text());
        if (setting.removes() && branch != Branch.NOT_TAKEN) {
            setting.masks().forEach(mask -> {
                takenBack.put(onList(setting, mask), line.number());
                if (takenBack.size() > drafts.limits.entriesPerScope()) {
                    throw new InvalidValue("The file takes back more entries than one scope can hold.");
                }
            });
        }
    }

    private List<EntryDraft> entries(TextLines.Line line, Branch branch) {
        SpamAssassinLine setting = new SpamAssassinLine(line.text());
        if (!DIRECTIVE.matcher(setting.directive()).matches()) {
            return PlainListReader.entries(line, drafts);
        }
        if (!setting.adds()) {
            throw new ImportProblems.Skip(whyNot(setting));
        }
        if (branch == Branch.NOT_TAKEN) {
            throw new ImportProblems.Skip("The line is under an if that does not hold for today's SpamAssassin.");
        }
        if (branch == Branch.UNKNOWN) {
            throw new InvalidValue("The line is under an if that Sluice cannot judge. Remove the if, or the line.");
        }
        if (setting.masks().findAny().isEmpty()) {
            throw new InvalidValue(setting.directive() + " names no sender.");
        }
        Kind kind = setting.blocks() ? Kind.BLOCK : Kind.ALLOW;
        List<String> masks = setting.masks()
                .filter(mask -> takenBack.getOrDefault(onList(setting, mask), 0) < line.number())
                .limit(drafts.limits.entriesPerScope() + 1L)
                .toList();
        if (masks.isEmpty()) {
            throw new ImportProblems.Skip("A later line takes this one back.");
        }
        List<EntryDraft> entries = masks.stream()
                .map(mask -> Dialect.SPAMASSASSIN.parse(mask, drafts.limits.patterns()))
                .map(pattern -> new EntryDraft(kind, pattern, null, null, false, setting.isVerified()))
                .toList();
        warnOfNewMatches(line, masks, entries);
        return entries;
    }

    private void warnOfNewMatches(TextLines.Line line, List<String> masks, List<EntryDraft> entries) {
        List<String> unmatched = IntStream.range(0, masks.size())
                .filter(i ->
                        !SpamAssassinLine.canMatch(masks.get(i), entries.get(i).pattern()))
                .mapToObj(masks::get)
                .toList();
        if (!unmatched.isEmpty()) {
            drafts.problems.warn(
                    line.number(),
                    "SpamAssassin matches nothing with %s%s. In Sluice it starts to match."
                            .formatted(
                                    AddressText.shown(unmatched.get(0)),
                                    unmatched.size() == 1 ? "" : " and %d more".formatted(unmatched.size() - 1)));
        }
    }

    private static String whyNot(SpamAssassinLine setting) {
        String name = AddressText.shown(setting.directive());
        if (setting.removes()) {
            return name + " takes back earlier lines of this file, and removes nothing that Sluice has.";
        }
        return setting.directive().matches("(def_)?whitelist_from_(rcvd|spf|dkim)")
                ? name + " has a condition that an entry cannot have. The nearest is whitelist_auth."
                : name + " is not a list of senders.";
    }

    private static String onList(SpamAssassinLine setting, String mask) {
        return setting.list() + " " + mask.toLowerCase(Locale.ROOT);
    }
}
