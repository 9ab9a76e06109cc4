package dev.sluice.importers.migrate;

import dev.sluice.command.api.Connection;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.events.address.DomainName;
import dev.sluice.importers.migrate.old.AmavisTables;
import dev.sluice.importers.migrate.old.FilterconfTable;
import dev.sluice.importers.migrate.old.OldSettings;
import dev.sluice.importers.migrate.old.Rule;
import dev.sluice.importers.migrate.old.UserprefTable;
import dev.sluice.importers.source.Tables;
import java.math.BigDecimal;
import java.sql.SQLException;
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
        @Option(
                names = "--discard",
                description = "Make the upper threshold a discard rule. Nobody is told of discarded mail.")
        private boolean discard;

        @Option(
                names = "--upper-threshold",
                paramLabel = "POINTS",
                description = "The old config file's, for whoever has none in the database.")
        private @Nullable BigDecimal upper;

        @Override
        boolean discards() {
            return discard;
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
            description = "Read Amavis's and iRedAPD's tables.",
            footer = Connection.HELP)
    static final class FromAmavis extends WithUpperThreshold {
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
