package dev.sluice.importers.sync;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Connection;
import dev.sluice.command.terminal.Progress;
import dev.sluice.events.address.DomainName;
import dev.sluice.importers.source.SourceDatabase;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sluice sync}, with a subcommand for each kind of source. */
@Command(
        name = "sync",
        description = "Make the directory match LDAP, PostfixAdmin or mailcow.",
        subcommands = {SyncCommand.FromLdap.class, SyncCommand.FromPanel.class})
public final class SyncCommand {
    private SyncCommand() {}

    @Command(name = "ldap", description = "Read LDAP or Active Directory.", footer = Connection.HELP)
    static final class FromLdap extends Sync {
        @Mixin
        private LdapServer server = new LdapServer();

        // Required, since a directory also holds addresses of domains that the host has no say over.
        @Option(
                names = "--domain",
                required = true,
                split = ",",
                paramLabel = "DOMAIN",
                description = "The domains to keep in step. Addresses in others are ignored.")
        private List<DomainName> domains = new ArrayList<>();

        @Override
        Listing read(Api api, Progress progress) throws IOException {
            Listing listing = new Listing();
            domains.forEach(listing::domain);
            LdapEntries entries = new LdapEntries(listing);
            server.search(
                    LdapEntries.ATTRIBUTES,
                    progress,
                    entries::add,
                    url -> listing.leaveOut(url, "It is a referral, and those are not followed."));
            entries.finish(new KnownMailboxes(api)::has);
            return listing;
        }
    }

    @Command(
            name = "postfixadmin",
            aliases = "mailcow",
            description = "Read PostfixAdmin's or mailcow's tables.",
            footer = Connection.HELP)
    static final class FromPanel extends Sync {
        @Mixin
        private SourceDatabase database = new SourceDatabase();

        @Option(
                names = "--domain",
                split = ",",
                paramLabel = "DOMAIN",
                description = "Keep only these domains in step, and not all.")
        private List<DomainName> domains = new ArrayList<>();

        @Override
        Listing read(Api api, Progress progress) throws IOException {
            return database.read(progress, tables -> PanelTables.read(tables, Set.copyOf(domains)));
        }
    }
}
