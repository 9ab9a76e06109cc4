package dev.sluice.system.scanners;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.engine.Mail;
import dev.sluice.engine.Merge;
import dev.sluice.engine.Rule;
import dev.sluice.engine.View;
import dev.sluice.events.Source;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.events.scope.Scope;
import dev.sluice.system.Lanes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Holds Sluice's matching equal to SpamAssassin's own, on the sender globs that SpamAssassin ships. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class GlobsIT {
    /** Reads lines of a glob and addresses, and prints a digit for each address. */
    private static final String SPAMASSASSIN = """
        use Mail::SpamAssassin; use Mail::SpamAssassin::Plugin::WLBLEval;
        my $conf = Mail::SpamAssassin->new({ local_tests_only => 1, dont_copy_prefs => 1 })->{conf};
        while (<>) {
          my ($glob, @addresses) = split;
          $conf->{probe} = {};
          $conf->{parser}->add_to_addrlist('probe', $glob);
          print map({ Mail::SpamAssassin::Plugin::WLBLEval->_check_welcomelist($conf->{probe}, $_) ? 1 : 0 } @addresses), "\\n";
        }
        """;

    @Test
    void bothMatchTheSameAddresses(@TempDir Path folder) throws IOException {
        List<String> globs = shippedGlobs();
        assertThat(globs).hasSizeGreaterThan(500);
        Path cases = Files.write(
                folder.resolve("cases"),
                globs.stream()
                        .map(glob -> glob + " " + String.join(" ", probes(glob)))
                        .toList());
        List<String> theirs = Program.succeed("perl", "-e", SPAMASSASSIN, cases.toString())
                .lines()
                .toList();
        assertThat(theirs)
                .hasSameSizeAs(globs)
                .allMatch(digits -> digits.startsWith("1"))
                .anyMatch(digits -> digits.contains("0"));
        for (int i = 0; i < globs.size(); i++) {
            assertThat(ours(globs.get(i)))
                    .as("%s on %s", globs.get(i), probes(globs.get(i)))
                    .isEqualTo(theirs.get(i));
        }
    }

    private static String ours(String glob) {
        View view = new View();
        view.put(Merge.domain(new Domain(1, 1, DomainName.parse("example.com"), null), List.of()));
        view.put(new EntryRecord(
                1,
                Source.SPAMASSASSIN,
                Scope.PROVIDER,
                Kind.ALLOW,
                Dialect.SPAMASSASSIN.parse(glob, PatternLimits.DEFAULT).pattern(),
                glob,
                null,
                false));
        return probes(glob).stream()
                .map(sender -> view.decide(Mail.ofEnvelope("ann@example.com", sender, null), Instant.EPOCH)
                                        .reason()
                                        .rule()
                                == Rule.ALLOW_ENTRY
                        ? "1"
                        : "0")
                .collect(Collectors.joining());
    }

    /** Addresses that fit, and near misses. */
    private static List<String> probes(String glob) {
        String fits = glob.replace("*", "a.b").replace('?', 'c');
        return List.of(
                fits,
                fits.toUpperCase(Locale.ROOT),
                glob.replace("*", "").replace("?", "c"),
                glob.replace("*.", "").replace("*", "x").replace("?", ""),
                "x" + fits,
                fits + ".net",
                fits.replace("@", "@my"),
                fits.replace("@", "@sub."),
                fits.replace('.', 'x'),
                fits.substring(0, fits.length() - 1));
    }

    private static List<String> shippedGlobs() throws IOException {
        Set<String> globs = new TreeSet<>();
        try (Stream<Path> files = Files.list(Path.of("/usr/share/spamassassin"))) {
            for (Path file : files.filter(path -> path.getFileName().toString().startsWith("60_welcomelist"))
                    .toList()) {
                Files.readAllLines(file, ISO_8859_1).stream()
                        .map(line -> line.strip().split("\\s+"))
                        .filter(words -> words.length > 1 && words[0].startsWith("def_welcomelist_"))
                        .forEach(words -> globs.add(words[1]));
            }
        }
        // SpamAssassin pairs this one with a signer. Alone it matches everyone, and Sluice refuses it.
        globs.remove("*@*");
        return List.copyOf(globs);
    }
}
