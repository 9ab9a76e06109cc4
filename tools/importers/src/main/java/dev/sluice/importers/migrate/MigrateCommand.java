package dev.sluice.importers.migrate;

import dev.sluice.command.api.Connection;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.command.terminal.Progress;
import dev.sluice.events.address.DomainName;
import dev.sluice.importers.migrate.old.AmavisTables;
import dev.sluice.importers.migrate.old.BannedNames;
import dev.sluice.importers.migrate.old.FilterconfTable;
import dev.sluice.importers.migrate.old.OldSettings;
import dev.sluice.importers.migrate.old.Rule;
import dev.sluice.importers.migrate.old.UserprefTable;
import dev.sluice.importers.migrate.plan.KillLevel;
import dev.sluice.importers.source.SourceDatabase;
import dev.sluice.importers.source.Tables;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code sluice migrate}, with a subcommand for each old system. */
@Command(
        name = "migrate",
        description = "Carry lists and thresholds over from SpamAssassin, Amavis or mailcow.",
        subcommands = {
            MigrateCommand.FromSpamAssassin.class,
            MigrateCommand.FromAmavis.class,
            MigrateCommand.FromMailcow.class
        })
public final class MigrateCommand {
    private MigrateCommand() {}

    @Command(name = "spamassassin", description = "Read SpamAssassin's userpref table.", footer = Connection.HELP)
    static final class FromSpamAssassin extends Migration {
        @Option(names = "--table", paramLabel = "NAME", description = "The table (${DEFAULT-VALUE}).")
        private String table = "userpref";

        @Option(names = "--domain", paramLabel = "DOMAIN", description = "The domain of users who have a bare name.")
        private @Nullable DomainName domain;

        @Override
        OldSettings read(Tables tables, boolean withBareDomains) throws SQLException {
            return new UserprefTable(domain, withBareDomains).read(tables, table);
        }
    }

    /** A system that refuses or quarantines mail from a second, higher threshold. */
    abstract static class WithUpperThreshold extends Migration {
        @Option(names = "--discard", description = "The same as --kill-level discard.")
        private boolean discard;

        @Option(
                names = "--kill-level",
                paramLabel = "ACTION",
                description =
                        "What becomes of mail from the upper threshold: discard, hold, refuse, or spam (the default).")
        private @Nullable KillLevel killLevel;

        @Option(
                names = "--upper-threshold",
                paramLabel = "POINTS",
                description = "The old config file's, for whoever has none in the database.")
        private @Nullable BigDecimal upper;

        @Override
        KillLevel killLevel() {
            if (discard && killLevel != null && killLevel != KillLevel.DISCARD) {
                throw new CommandFailure("give --discard or --kill-level, not both.");
            }
            return Objects.requireNonNullElse(killLevel, discard ? KillLevel.DISCARD : KillLevel.SPAM);
        }

        OldSettings withUpper(OldSettings old, @Nullable BigDecimal usual) {
            if (upper != null) {
                old.addDefault("--upper-threshold " + upper.toPlainString(), Rule.Setting.UPPER, upper);
            } else if (usual != null) {
                old.addDefault(
                        "%s's default upper threshold, %s".formatted(old.product(), usual), Rule.Setting.UPPER, usual);
            }
            return old;
        }
    }

    @Command(
            name = "amavis",
            aliases = "iredapd",
            description = "Read Amavis's and iRedAPD's tables, and Amavis's banned attachments.",
            modelTransformer = SourceDatabase.MayBeLeftOut.class,
            footer = Connection.HELP)
    static final class FromAmavis extends WithUpperThreshold {
        @Option(
                names = "--config",
                paramLabel = "PATH",
                description =
                        "amavisd.conf or the folder conf.d, for $$banned_filename_re. With it, --db may be left out.")
        private @Nullable Path config;

        @Override
        OldSettings read(SourceDatabase source, Progress progress) throws IOException {
            if (config == null && !source.isNamed()) {
                throw new CommandFailure("give --db and --user, or --config, or all three.");
            }
            OldSettings old =
                    source.isNamed() ? super.read(source, progress) : withUpper(new AmavisTables(false).none(), null);
            if (config != null) {
                BannedNames.read(textOf(config), old);
            }
            return old;
        }

        /** A folder's files in Debian's order, without those that its run-parts skips, such as backups. */
        private static String textOf(Path path) throws IOException {
            if (!Files.isDirectory(path)) {
                return Files.readString(path, StandardCharsets.ISO_8859_1);
            }
            StringBuilder text = new StringBuilder();
            try (Stream<Path> files = Files.list(path)) {
                for (Path file : files.sorted().toList()) {
                    if (Files.isRegularFile(file)
                            && String.valueOf(file.getFileName()).matches("[\\w-]+")) {
                        text.append(textOf(file)).append('\n');
                    }
                }
            }
            return text.toString();
        }

        @Override
        OldSettings read(Tables tables, boolean withBareDomains) throws SQLException {
            return withUpper(new AmavisTables(withBareDomains).read(tables), null);
        }
    }

    @Command(name = "mailcow", description = "Read mailcow's filterconf table.", footer = Connection.HELP)
    static final class FromMailcow extends WithUpperThreshold {
        @Option(
                names = "--scale",
                paramLabel = "FACTOR",
                description = "What the filter multiplies Rspamd's scores by, if that is not 0.94.")
        private BigDecimal scale = new BigDecimal("0.94");

        @Override
        OldSettings read(Tables tables, boolean withBareDomains) throws SQLException {
            if (scale.signum() <= 0) {
                throw new CommandFailure("--scale must be above 0.");
            }
            return withUpper(new FilterconfTable(withBareDomains, scale).read(tables), BigDecimal.valueOf(15));
        }

        @Override
        BigDecimal usualThreshold() {
            return BigDecimal.valueOf(8);
        }
    }
}
