package dev.sluice.domainspam.entries;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.pattern.Spelled;
import dev.sluice.kit.imports.TextLines;
import dev.sluice.store.policy.EntryDraft;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one pattern a line, which may have an Rspamd map's weight after it. */
final class PlainListReader {
    private static final Pattern WEIGHT = Pattern.compile("([+-]?)([0-9]{1,9}([.,][0-9]{1,9})?)");
    private static final Pattern SPACE = Pattern.compile("\\h+");
    private static final Pattern NAME_START = Pattern.compile("[\\p{L}\\p{N}'].*");

    /** A domain, an IP or a label such as "Contact:", but not initials such as J.R.. */
    private static final Pattern NO_NAME = Pattern.compile("\\.[\\p{L}-]{2}|[0-9]\\.[0-9]|[#;:*]");

    private PlainListReader() {}

    static void read(String text, Drafts drafts) {
        TextLines.of(text)
                .takeWhile(line -> !drafts.problems.isFull())
                .forEach(line -> drafts.add(line.number(), () -> entries(line, drafts)));
    }

    static List<EntryDraft> entries(TextLines.Line line, Drafts drafts) {
        String entry = EntryCsv.value(withoutEmptyCells(line.text()));
        Matcher weight = WEIGHT.matcher(line.value());
        // "192.0.2.10 -20" is a range.
        if (weight.matches() && !(weight.group(1).equals("-") && line.key().matches("[0-9.]+"))) {
            if (weight.group(1).equals("-") || weight.group(2).matches("[0.,]+")) {
                throw new InvalidValue(
                        "A weight of %s cancels the entry or turns it round. Remove the line, or move it to the other list."
                                .formatted(line.value()));
            }
            entry = line.key();
        }
        refuseStrayWords(entry);
        List<Spelled> patterns = drafts.patterns(entry);
        return drafts.plain(drafts.defaultKind(), patterns);
    }

    private static String withoutEmptyCells(String text) {
        int end = text.length();
        while (end > 1 && ",;\t".indexOf(text.charAt(end - 1)) >= 0) {
            end--;
        }
        return text.substring(0, end);
    }

    /** Whatever stands before {@code <ann@shop.example>} would be dropped as Ann's name. */
    private static void refuseStrayWords(String entry) {
        int open = entry.lastIndexOf('<');
        String name = open < 0 ? "" : Typed.strip(entry.substring(0, open));
        if (name.isEmpty() || (name.startsWith("\"") && name.endsWith("\""))) {
            return;
        }
        String address = AddressText.bare(entry);
        boolean isName = NAME_START.matcher(name).matches()
                && KindWords.plain(SPACE.split(name, 2)[0]).isEmpty()
                && SPACE.splitAsStream(name.toLowerCase(Locale.ROOT))
                        .allMatch(word -> !NO_NAME.matcher(word).find() || isPartOf(word, address));
        if (!isName) {
            throw new InvalidValue(
                    "%s has two readings: the name of %s, or something else. Put a name in quotes, and a # before a comment."
                            .formatted(AddressText.shown(name), AddressText.shown(address)));
        }
    }

    /** As in {@code Shop.example <news@mail.shop.example>}. */
    private static boolean isPartOf(String word, String address) {
        return address.equals(word) || address.endsWith("@" + word) || address.endsWith("." + word);
    }
}
