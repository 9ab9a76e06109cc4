package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.InvalidValue;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.imports.TextLines;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A Postfix virtual map: an address, and then where its mail goes. */
final class VirtualMapRows implements RowSource {
    private static final Pattern BETWEEN_TARGETS = Pattern.compile("[\\h,]+");

    /** Two targets make a list, but any of them may be the address itself. */
    private static final int MOST_TARGETS = 10_000;

    private static final Pattern KEY = Pattern.compile("[^,;@]*+@[^,;@]++");

    private final String text;

    /** With none, the map delivers to the system's own users, and two of those are no reason for a list. */
    private final boolean hasFullTargets;

    private VirtualMapRows(String text) {
        this.text = text;
        this.hasFullTargets = targets(text).anyMatch(value -> value.contains("@"));
    }

    static Optional<RowSource> find(String text) {
        return targets(text).findAny().map(any -> new VirtualMapRows(text));
    }

    /** What follows the address, on each line that starts with one. */
    private static Stream<String> targets(String text) {
        return TextLines.joined(text)
                .map(TextLines.Joined::line)
                .filter(line -> KEY.matcher(line.key()).matches())
                .map(TextLines.Line::value)
                .filter(value -> !value.isEmpty());
    }

    @Override
    public Stream<ImportRow> rows(ImportProblems problems, IntPredicate wanted) {
        return TextLines.joined(text)
                .takeWhile(entry -> !problems.isFull())
                .filter(entry -> wanted.test(entry.line().number()))
                .flatMap(entry -> problems.attempt(entry.line().number(), () -> row(entry)).stream());
    }

    @Override
    public boolean hasGroups() {
        return false;
    }

    @Override
    public boolean isAliasMap() {
        return true;
    }

    private ImportRow row(TextLines.Joined entry) {
        TextLines.Line line = entry.line();
        TextLines.Line last = entry.continuation();
        if (last != null && !last.text().contains(",") && last.value().contains("@")) {
            throw new InvalidValue(
                    "Line %d is indented, so it continues this one, but it looks like an alias of its own."
                            .formatted(last.number()));
        }
        if (line.key().startsWith("/")) {
            throw new InvalidValue("This is a regular expression, and an alias is one address.");
        }
        List<String> targets = BETWEEN_TARGETS
                .splitAsStream(line.value())
                .filter(target -> !target.isEmpty())
                .limit(MOST_TARGETS)
                .toList();
        if (targets.isEmpty()) {
            throw new InvalidValue("The file is a Postfix virtual map, and this line has no target.");
        }
        if (!line.key().contains("@")) {
            throw new ImportProblems.Skip("The line is about a local name or declares a domain, and is no address.");
        }
        if (!hasFullTargets || (targets.size() == 1 && !targets.get(0).matches("[^@]*@[^@.]+\\..+"))) {
            throw new ImportProblems.Skip(
                    "Its target is a local name, and Sluice knows a mailbox by its address. Add @ and the mailbox's domain to the target.");
        }
        return ImportRow.of(line.number(), line.key(), targets, ImportRow.Details.NONE);
    }
}
