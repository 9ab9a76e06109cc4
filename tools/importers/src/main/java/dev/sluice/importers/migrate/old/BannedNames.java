package dev.sluice.importers.migrate.old;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.settings.AttachmentRules;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code $banned_filename_re} from Amavis's configuration. That is Perl, and is never run. */
public final class BannedNames {
    private static final Pattern START = Pattern.compile("(?m)^\\h*\\$banned_filename_re\\s*=\\s*(new_RE\\s*\\()?");
    private static final Pattern OTHER_RULES =
            Pattern.compile("(?m)^\\h*(\\$banned_namepath_re|%banned_rules|@banned_filename_maps)\\s*=");

    /** A comment, a pattern with or without a result, the end of the list, or any other element. */
    private static final Pattern ELEMENT = Pattern.compile(
            "(?s)#[^\\n]*|(?:\\[\\s*)?qr(?<quote>['/\"!])(?<regex>.*?)\\k<quote>(?<flags>[a-z]*)(?:\\s*=>\\s*(?<result>[^\\]\\s]*)\\s*\\])?|(?<end>\\)\\s*;)|[^\\s,)][^\\n,)]*");

    private static final Pattern EXTENSIONS =
            Pattern.compile("(?:\\^?\\.[*+]?)?\\\\\\.(?:\\((?:\\?:)?([\\w|-]+)\\)|([\\w-]+))(?:\\\\\\.[?*])?\\$");
    private static final Pattern MEDIA_TYPE = Pattern.compile("\\^([a-z]+/(?:[\\w.-]|\\\\[.+])+)\\$");

    private BannedNames() {}

    /** Of several assignments the last counts, as in Perl. */
    public static void read(String config, OldSettings settings) {
        OTHER_RULES
                .matcher(config)
                .results()
                .forEach(other -> settings.row(other.group(1)).leave("Only $banned_filename_re is read."));
        Optional<MatchResult> start = START.matcher(config).results().reduce((earlier, later) -> later);
        if (start.isEmpty() || start.get().group(1) == null) {
            settings.row("$banned_filename_re").leave("The configuration does not set it with new_RE(…).");
            return;
        }
        Matcher element = ELEMENT.matcher(config).region(start.get().end(), config.length());
        while (element.find() && element.group("end") == null) {
            if (!element.group().startsWith("#")) {
                settings.row("$banned_filename_re: " + element.group().replaceAll("\\s+", " "), row -> {
                    settings.banned().addAll(new AttachmentRules(plain(element)).block());
                    row.carry();
                });
            }
        }
    }

    private static List<String> plain(Matcher element) {
        if (element.group("regex") != null) {
            if (element.group("result") != null && !element.group("result").equals("1")) {
                throw new InvalidValue("Attachment rules have no exceptions, so what this lets through may be held");
            }
            String regex = element.group("flags").contains("x")
                    ? element.group("regex").replaceAll("\\s", "")
                    : element.group("regex");
            Matcher extensions = EXTENSIONS.matcher(regex);
            if (extensions.matches()) {
                return List.of(
                        extensions.group(extensions.group(1) == null ? 2 : 1).split("\\|"));
            }
            Matcher type = MEDIA_TYPE.matcher(regex);
            if (type.matches()) {
                return List.of(type.group(1).replace("\\", ""));
            }
            if (regex.startsWith("^\\.")) {
                throw new InvalidValue(
                        "It is a type that file(1) finds in the content. Sluice goes by names and media types");
            }
        }
        throw new InvalidValue("It is not a plain list of extensions, or one media type");
    }
}
