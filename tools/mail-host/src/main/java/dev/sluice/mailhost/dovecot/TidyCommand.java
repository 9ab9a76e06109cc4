package dev.sluice.mailhost.dovecot;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.engine.Action;
import dev.sluice.engine.PolicyReport;
import dev.sluice.engine.sender.LooseAddress;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.settings.FolderCleaner;
import dev.sluice.mail.net.HostPort;
import dev.sluice.mail.smtp.Envelope;
import dev.sluice.mail.smtp.NextHop;
import dev.sluice.mailhost.EdgeClient;
import dev.sluice.mailhost.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tidy}. */
@Command(
        name = "tidy",
        description =
                "Apply the folder cleaners to Dovecot's Spam folders, and mail quarantine owners a digest. For cron.")
public final class TidyCommand implements Callable<Integer> {
    /** Marks a message that a digest has named. */
    private static final String REPORTED = "$SluiceReported";

    @Mixin
    private EdgeClient edge = new EdgeClient();

    @Option(names = "--dry-run", description = "Say what would be done, and do nothing.")
    private boolean dryRun;

    @Option(
            names = "--as-of",
            paramLabel = "TIME",
            description = "With --dry-run: count ages from this time, such as 2027-03-04T00:00:00Z.")
    private @Nullable Instant asOf;

    @Option(names = "--from", required = true, paramLabel = "ADDRESS", description = "The sender of the digests.")
    private String from = "";

    @Option(
            names = "--smtp",
            paramLabel = "HOST:PORT",
            description = "Takes the digests, past the filter (${DEFAULT-VALUE}).")
    private String smtp = "127.0.0.1:10026";

    @Option(
            names = "--spam-folder",
            paramLabel = "NAME",
            description = "The folder that is cleaned (${DEFAULT-VALUE}).")
    private String spamFolder = "Spam";

    @Option(names = "--junk", description = "Also clean each user's \\Junk folder, where the Sieve rule files spam.")
    private boolean junk;

    @Option(
            names = "--quarantine-folder",
            paramLabel = "NAME",
            description = "The folder that is reported (${DEFAULT-VALUE}).")
    private String quarantineFolder = "Quarantine";

    @Option(names = "--dovecot-config", paramLabel = "FILE", description = "Passed to doveadm as -c.")
    private @Nullable Path dovecotConfig;

    @Parameters(paramLabel = "USER", description = "Dovecot users (all that doveadm lists).")
    private List<String> users = new ArrayList<>();

    private String lastJunkFolder = "Junk";

    @Override
    public Integer call() throws IOException {
        requireSafeOptions();
        Doveadm doveadm = new Doveadm(
                dovecotConfig == null ? List.of("doveadm") : List.of("doveadm", "-c", dovecotConfig.toString()));
        int failures = 0;
        for (String user : users.isEmpty() ? doveadm.users() : users) {
            try {
                Optional<PolicyReport> policy = ownPolicy(user);
                if (policy.isPresent()) {
                    clean(doveadm, user, policy.get().folderCleaner());
                    report(doveadm, user, policy.get());
                }
            } catch (IOException | InvalidValue e) {
                System.err.println(Terminal.printable("tidy: " + user + ": " + e.getMessage()));
                failures++;
            }
        }
        return failures == 0 ? 0 : 1;
    }

    private void requireSafeOptions() {
        edge.requireSettings();
        Address.parse(from);
        HostPort.parse(smtp);
        if (asOf != null && !dryRun) {
            throw new InvalidValue("--as-of needs --dry-run: it would delete mail early");
        }
        if (!mayBeCleaned(spamFolder) || !isOneFolder(quarantineFolder)) {
            throw new InvalidValue("name one folder, with no wildcard; the inbox is never cleaned");
        }
    }

    private static boolean isOneFolder(String name) {
        return !name.isBlank() && !name.contains("*") && !name.contains("%");
    }

    private static boolean mayBeCleaned(String folder) {
        return isOneFolder(folder) && !folder.equalsIgnoreCase("INBOX");
    }

    /** Empty unless the name is that very mailbox's. An alias or a catch-all leads to limits that someone else chose. */
    private Optional<PolicyReport> ownPolicy(String user) throws IOException {
        // doveadm would take a wildcard in a name for other users too.
        if (!user.contains("@") || user.contains("*") || user.contains("?")) {
            return Optional.empty();
        }
        return edge.policy(user)
                .filter(policy ->
                        policy.recipient().equals(LooseAddress.parse(user).toString()));
    }

    private void clean(Doveadm doveadm, String user, @Nullable FolderCleaner cleaner) throws IOException {
        if (cleaner == null) {
            return;
        }
        clean(doveadm, user, spamFolder, cleaner);
        Optional<String> junkFolder = junk ? doveadm.junkFolder(user, lastJunkFolder) : Optional.empty();
        if (junkFolder.isPresent()) {
            lastJunkFolder = junkFolder.get();
            if (!lastJunkFolder.equals(spamFolder) && mayBeCleaned(lastJunkFolder)) {
                clean(doveadm, user, lastJunkFolder, cleaner);
            }
        }
    }

    private void clean(Doveadm doveadm, String user, String folder, FolderCleaner cleaner) throws IOException {
        Set<Long> doomed = new TreeSet<>();
        long cutoff = requireNonNullElse(asOf, Instant.now())
                .minus(Duration.ofDays(cleaner.days()))
                .getEpochSecond();
        if (cleaner.days() > 0 && cutoff > 0) {
            doomed.addAll(doveadm.search(user, folder, "savedbefore", Long.toString(cutoff)));
        }
        if (cleaner.messages() > 0) {
            List<Long> left = doveadm.search(user, folder, "all").stream()
                    .filter(uid -> !doomed.contains(uid))
                    .toList();
            doomed.addAll(left.subList(0, Math.max(0, left.size() - cleaner.messages())));
        }
        if (!doomed.isEmpty()) {
            if (!dryRun) {
                doveadm.expunge(user, folder, List.copyOf(doomed));
            }
            say(user, "%s %d from %s".formatted(dryRun ? "would delete" : "deleted", doomed.size(), folder));
        }
    }

    private void report(Doveadm doveadm, String user, PolicyReport own) throws IOException {
        Map<String, Optional<Address>> owners = new HashMap<>();
        Map<Address, List<Doveadm.Held>> byOwner = new LinkedHashMap<>();
        for (Doveadm.Held message : doveadm.withoutKeyword(user, quarantineFolder, REPORTED)) {
            if (!owners.containsKey(message.recipient())) {
                owners.put(message.recipient(), owner(message.recipient(), own));
            }
            requireNonNull(owners.get(message.recipient()))
                    .ifPresent(owner -> byOwner.computeIfAbsent(owner, unused -> new ArrayList<>())
                            .add(message));
        }
        for (Map.Entry<Address, List<Doveadm.Held>> each : byOwner.entrySet()) {
            List<Doveadm.Held> messages = each.getValue();
            if (!dryRun) {
                // Sent before it is marked: after a crash between the two, a message is named twice rather than never.
                new NextHop(HostPort.parse(smtp))
                        .send(
                                Envelope.of(
                                        Address.parse(from).toString(),
                                        each.getKey().toString()),
                                new Digest(Address.parse(from), each.getKey(), own.recipient(), messages)::writeTo)
                        .get(0)
                        .requireAccepted();
                doveadm.addKeyword(
                        user,
                        quarantineFolder,
                        REPORTED,
                        messages.stream().map(Doveadm.Held::uid).toList());
            }
            say(
                    user,
                    "%s %s of %d in %s"
                            .formatted(
                                    dryRun ? "would tell" : "told", each.getKey(), messages.size(), quarantineFolder));
        }
    }

    /** Who is told today of this recipient's spam, if that goes to this quarantine; else the quarantine's own owner. */
    private Optional<Address> owner(String recipient, PolicyReport own) throws IOException {
        Optional<PolicyReport> theirs =
                recipient.contains("@") && recipient.length() < 400 ? edge.policy(recipient) : Optional.empty();
        return Stream.concat(theirs.stream(), Stream.of(own))
                .map(PolicyReport::spamAction)
                .filter(action -> action.type() == Action.Type.QUARANTINE
                        && own.recipient().equals(String.valueOf(action.to())))
                .findFirst()
                .map(PolicyReport.ActionPart::owner);
    }

    private static void say(String user, String what) {
        System.out.println(Terminal.printable(user + ": " + what));
    }
}
