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

    private final String text;

    private VirtualMapRows(String text) {
        this.text = text;
    }

    static Optional<RowSource> find(String text) {
        boolean isMap = TextLines.joined(text)
                .map(TextLines.Joined::line)
                .anyMatch(line ->
                        line.key().matches("[^,;@]*@[^,;@]+") && line.value().contains("@"));
        return isMap ? Optional.of(new VirtualMapRows(text)) : Optional.empty();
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

    private static ImportRow row(TextLines.Joined entry) {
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
        if (targets.size() == 1 && !targets.get(0).matches("[^@]*@[^@.]+\\..+")) {
            throw new ImportProblems.Skip("Its target is a local name, and not a mailbox that Sluice hosts.");
        }
        return ImportRow.of(line.number(), line.key(), targets, ImportRow.Details.NONE);
    }
}
