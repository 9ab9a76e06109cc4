package dev.sluice.mailhost.postfix;

import dev.sluice.events.InvalidValue;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.net.HostPort;
import dev.sluice.mailhost.Terminal;
import dev.sluice.mailhost.postfix.ConfigFolder.Installation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code postfix install}, {@code uninstall} and {@code check}. */
@Command(
        name = "postfix",
        description = "Connect this host's Postfix to the content filter, check that, or undo it.",
        subcommands = {PostfixCommand.Install.class, PostfixCommand.Uninstall.class, PostfixCommand.Check.class})
public final class PostfixCommand {
    PostfixCommand() {}

    /** All three take the same options, so that a script can pass one set to each. */
    static final class Options {
        @Option(names = "--config", paramLabel = "DIR", description = "The folder of main.cf (Postfix's own).")
        private @Nullable Path config;

        @Option(
                names = "--service",
                paramLabel = "NAME",
                description = "The first field of the smtpd's line in master.cf (the one that takes port 25's mail).")
        private @Nullable String service;

        @Option(names = "--filter", paramLabel = "HOST:PORT", description = "The node's filter (127.0.0.1:10025).")
        private @Nullable String filter;

        @Option(
                names = "--return",
                paramLabel = "HOST:PORT",
                description = "Where Postfix takes filtered mail back (127.0.0.1:10026).")
        private @Nullable String back;

        @Option(
                names = "--expanded-port",
                paramLabel = "PORT",
                description = "A second return port, which expands no aliases (the one after --return).")
        private @Nullable Integer expandedPort;

        @Option(
                names = "--policy",
                paramLabel = "HOST:PORT",
                description = "Also refuse blocked senders at RCPT time, through this policy port (none).")
        private @Nullable String policy;

        @Option(
                names = "--milter",
                paramLabel = "HOST:PORT",
                description =
                        "Also refuse viruses, and spam that a rule says to refuse, after the data, through this milter port (none).")
        private @Nullable String milter;

        @Option(
                names = "--replace-filter",
                description = "Take the place of another content_filter, such as Amavis's. uninstall puts it back.")
        private boolean replaceFilter;

        @Option(names = "--dry-run", description = "Print the changes as a diff, and make none.")
        private boolean dryRun;

        private Host host(Postconf postconf) throws IOException {
            return new Host(new ConfigFolder(config != null ? config : postconf.defaultFolder()), postconf);
        }

        private Wiring.Choices choices(Host host) {
            return new Wiring.Choices(
                    service,
                    address("--filter", filter).orElse(null),
                    address("--return", back).orElse(null),
                    expandedPort,
                    address("--policy", policy).or(host::installedPolicyPort).orElse(null),
                    address("--milter", milter).orElse(null),
                    replaceFilter);
        }

        private static Optional<HostPort> address(String option, @Nullable String typed) {
            try {
                return Optional.ofNullable(typed).map(HostPort::parse);
            } catch (InvalidValue e) {
                throw new InvalidValue(option + ": " + e.getMessage());
            }
        }
    }

    @Command(
            name = "install",
            description =
                    "Add the filter to what Postfix has. Can be repeated: an option that is left out stays as it is.")
    static final class Install implements Callable<Integer> {
        @Mixin
        private Options options = new Options();

        @Override
        public Integer call() throws IOException {
            try (Postconf postconf = new Postconf()) {
                Host host = options.host(postconf);
                Installation installation = host.with(options.choices(host));
                if (installation.after().equals(host.text)) {
                    System.out.println("Postfix has the filter already. Nothing was changed.");
                } else if (options.dryRun) {
                    printDiff(host, installation.after());
                } else {
                    host.folder.install(installation);
                    System.out.printf(
                            "Added the filter to main.cf and master.cf in %s.%n"
                                    + "Run postfix reload now, and then sluice postfix check.%n",
                            host.folder.path());
                }
                return 0;
            }
        }
    }

    @Command(name = "uninstall", description = "Take out what install added. Your changes since then stay.")
    static final class Uninstall implements Callable<Integer> {
        @Mixin
        private Options options = new Options();

        @Override
        public Integer call() throws IOException {
            try (Postconf postconf = new Postconf()) {
                Host host = options.host(postconf);
                Optional<ConfigText> restored = host.withoutSluice();
                if (restored.isEmpty() && host.config.running("smtpd").anyMatch(Wiring::isReturnPort)) {
                    throw new InvalidValue("the filter was added by hand here, so there is no record of what to put"
                            + " back; remove the lines that name sluice from main.cf and master.cf");
                } else if (restored.isEmpty()) {
                    System.out.println("Postfix does not have the filter. Nothing was changed.");
                } else if (options.dryRun) {
                    printDiff(host, restored.get());
                } else {
                    host.folder.uninstall(restored.get());
                    System.out.printf(
                            "Took the filter out of main.cf and master.cf in %s.%n"
                                    + "Run postfix reload now. If mail still waits for the filter, run postsuper -r ALL.%n",
                            host.folder.path());
                }
                return 0;
            }
        }
    }

    @Command(name = "check", description = "Name what would stall mail or let it past the filter. Exits 1 on a fault.")
    static final class Check implements Callable<Integer> {
        @Mixin
        private Options options = new Options();

        @Override
        public Integer call() throws IOException {
            try (Postconf postconf = new Postconf()) {
                Host host = options.host(postconf);
                List<Checkup.Finding> findings =
                        new Checkup(host.config, Wiring.of(host.config, options.choices(host))).run();
                for (Checkup.Finding finding : findings) {
                    System.out.printf(
                            "%-6s %s%n",
                            finding.level().name().toLowerCase(Locale.ROOT), Terminal.printable(finding.text()));
                    if (finding.fix() != null) {
                        System.out.println("       Fix: " + Terminal.printable(finding.fix()));
                    }
                }
                return findings.stream().anyMatch(finding -> finding.level() == Checkup.Level.FAULT) ? 1 : 0;
            }
        }
    }

    private static void printDiff(Host host, ConfigText changed) throws IOException {
        for (String line : host.text.diffTo(changed, host.folder.path())) {
            Bytes.write(System.out, line + "\n");
        }
    }
}
