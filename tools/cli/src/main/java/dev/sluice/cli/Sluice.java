package dev.sluice.cli;

import dev.sluice.cli.admin.AddCommand;
import dev.sluice.cli.admin.DirectoryCommand;
import dev.sluice.cli.admin.ExplainCommand;
import dev.sluice.cli.admin.ExportCommand;
import dev.sluice.cli.admin.HealthCommand;
import dev.sluice.cli.admin.HistoryCommand;
import dev.sluice.cli.admin.ImportCommand;
import dev.sluice.cli.admin.KeysCommand;
import dev.sluice.cli.admin.ListsCommand;
import dev.sluice.cli.admin.MessagesCommand;
import dev.sluice.cli.admin.QuarantineCommand;
import dev.sluice.cli.admin.RemoveCommand;
import dev.sluice.cli.admin.ResetCommand;
import dev.sluice.cli.admin.SetCommand;
import dev.sluice.cli.admin.SettingsCommand;
import dev.sluice.cli.admin.StatusCommand;
import dev.sluice.cli.admin.UndoCommand;
import dev.sluice.cli.data.BackupCommand;
import dev.sluice.cli.data.RecoveryCommand;
import dev.sluice.cli.edge.CheckCommand;
import dev.sluice.cli.edge.LearnCommand;
import dev.sluice.cli.edge.PostfixCommand;
import dev.sluice.cli.edge.TidyCommand;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.command.terminal.Text;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.importers.migrate.MigrateCommand;
import dev.sluice.importers.sync.SyncCommand;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.up.UpCommand;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The {@code sluice} command. */
@Command(
        name = "sluice",
        description = "Spam policy for mail hosts: three vendor APIs in, one verdict per recipient out.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Sluice.Version.class,
        subcommands = {
            UpCommand.class,
            StatusCommand.class,
            HealthCommand.class,
            MessagesCommand.class,
            QuarantineCommand.class,
            ExplainCommand.class,
            SettingsCommand.class,
            SetCommand.class,
            ResetCommand.class,
            AddCommand.Allow.class,
            AddCommand.Block.class,
            RemoveCommand.class,
            ListsCommand.class,
            ImportCommand.class,
            ExportCommand.class,
            HistoryCommand.class,
            UndoCommand.class,
            DirectoryCommand.class,
            KeysCommand.class,
            CheckCommand.class,
            PostfixCommand.class,
            TidyCommand.class,
            LearnCommand.class,
            SyncCommand.class,
            MigrateCommand.class,
            BackupCommand.class,
            RecoveryCommand.FromBackup.class,
            RecoveryCommand.Rebuild.class,
            RecoveryCommand.Republish.class,
            RecoveryCommand.Restored.class,
            CompletionCommand.class
        })
public final class Sluice {
    private Sluice() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Sluice())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(DomainName.class, typed(DomainName::parse))
                .registerConverter(ScopeName.class, typed(ScopeName::parse))
                .setExecutionExceptionHandler(Sluice::printFailure)
                .execute(arguments));
    }

    /** A value that does not parse is wrong usage. */
    private static <T> ITypeConverter<T> typed(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (InvalidValue e) {
                throw new TypeConversionException(e.getMessage());
            }
        };
    }

    private static int printFailure(Exception failure, CommandLine command, ParseResult unused) throws Exception {
        if (failure instanceof CommandFailure) {
            command.getErr().println("sluice: " + Text.safe(String.valueOf(failure.getMessage())));
        } else if (failure instanceof LaunchFailure || failure instanceof InvalidValue) {
            command.getErr().println("sluice: " + failure.getMessage());
        } else if (failure instanceof IOException || failure instanceof UncheckedIOException) {
            Throwable cause = failure instanceof UncheckedIOException ? failure.getCause() : failure;
            command.getErr().println("sluice: cannot read or write a file: " + cause);
        } else {
            throw failure;
        }
        return 1;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Sluice.class.getPackage().getImplementationVersion();
            return new String[] {"sluice " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
