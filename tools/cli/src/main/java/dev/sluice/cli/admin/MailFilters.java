package dev.sluice.cli.admin;

import dev.sluice.events.scope.ScopeName;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sluice.client.model.Verdict;

/** Which mail to list, in the message log and in the quarantine. */
final class MailFilters {
    @Option(names = "--scope", paramLabel = "SCOPE", description = AdminCommand.SCOPE_OR_OWN)
    private @Nullable ScopeName scope;

    @Option(names = "--to", paramLabel = "ADDRESS", description = "Only mail for this mailbox, in place of --scope.")
    private @Nullable String to;

    @Option(
            names = "--sender",
            paramLabel = "TEXT",
            description = "An address, a domain and its subdomains, or a name.")
    @Nullable
    String sender;

    @Option(names = "--search", paramLabel = "TEXT", description = "A queue id, a Message-ID, or part of a subject.")
    @Nullable
    String search;

    @Option(names = "--verdict", paramLabel = "VERDICT", description = "One of ${COMPLETION-CANDIDATES}.")
    private @Nullable Wanted verdict;

    @Option(
            names = "--since",
            paramLabel = "TIME",
            description = "A date in UTC, an RFC 3339 time, or an age such as 1h.")
    @Nullable
    String since;

    @Option(names = "--until", paramLabel = "TIME", description = "The same. A date's whole day counts.")
    @Nullable
    String until;

    enum Wanted {
        CLEAN,
        POSSIBLE_SPAM,
        SPAM;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Nullable
    String scope() {
        return to == null ? AdminCommand.spelled(scope) : "mailbox:" + to;
    }

    @Nullable
    Verdict verdict() {
        return verdict == null ? null : Verdict.fromValue(verdict.toString());
    }

    boolean narrowTheScope() {
        return Stream.of(sender, search, verdict, since, until).anyMatch(Objects::nonNull);
    }
}
