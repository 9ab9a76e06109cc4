package dev.sluice.importers.migrate;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.api.Refused;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.command.terminal.Progress;
import dev.sluice.events.settings.Score;
import dev.sluice.importers.migrate.plan.Target;
import dev.sluice.importers.migrate.plan.Write;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sluice.client.ApiException;
import sluice.client.ApiResponse;
import sluice.client.api.DiscardApi;
import sluice.client.api.SettingsApi;
import sluice.client.model.FilterLevel;
import sluice.client.model.HandlingEdit;
import sluice.client.model.OwnAttachmentRules;
import sluice.client.model.OwnDiscardRules;
import sluice.client.model.OwnQuarantineRules;
import sluice.client.model.ThresholdsEdit;

/** Makes a plan's writes through Sluice's own API. Each is one change, which can be undone. */
final class Writer {
    /** As many as one account may write at a time. */
    private static final int AT_A_TIME = 2;

    private final Api api;
    private final SettingsApi settings;
    private final DiscardApi discardRules;
    private final Progress progress;

    /**
     * How one write went.
     *
     * @param change absent if Sluice had it already, or refused it
     */
    record Done(
            Write write, @Nullable String change, @Nullable String refusal) {}

    Writer(Api api, Progress progress) {
        this.api = api;
        this.settings = new SettingsApi(api.typed());
        this.discardRules = new DiscardApi(api.typed());
        this.progress = progress;
    }

    /** A refused write does not stop the others. Anything else does. */
    List<Done> write(List<Write> writes) throws InterruptedException {
        progress.step("Writing to " + api.url(), writes.size());
        Map<Integer, Map<Target, List<Write>>> byDepth = writes.stream()
                .collect(Collectors.groupingBy(
                        write -> write.target().depth(),
                        LinkedHashMap::new,
                        Collectors.groupingBy(Write::target, LinkedHashMap::new, Collectors.toList())));
        List<Done> done = new ArrayList<>();
        ExecutorService threads = Executors.newFixedThreadPool(AT_A_TIME);
        try {
            for (Map<Target, List<Write>> scopes : byDepth.values()) {
                List<Future<List<Done>>> running = scopes.values().stream()
                        .map(own -> threads.submit((Callable<List<Done>>)
                                () -> own.stream().map(this::attempt).toList()))
                        .toList();
                for (Future<List<Done>> each : running) {
                    done.addAll(each.get());
                }
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof CommandFailure failure) {
                throw new CommandFailure(
                        "stopped after about %d of %d writes. Run it again to make the rest. The cause: %s"
                                .formatted(done.size(), writes.size(), failure.getMessage()),
                        failure);
            }
            throw new IllegalStateException(e.getCause());
        } finally {
            threads.shutdownNow();
        }
        return done;
    }

    private Done attempt(Write write) {
        try {
            return new Done(write, send(write).orElse(null), null);
        } catch (Refused refused) {
            // Attachment rules alone need the role admin.
            boolean needsAdmin =
                    write instanceof Write.Attachments && refused.answer().status() == 403;
            if (!needsAdmin
                    && !List.of(400, 404, 413, 422).contains(refused.answer().status())) {
                throw refused;
            }
            String first = refused.answer().json().at("/problems/0/message").asText(refused.getMessage());
            return new Done(write, null, first);
        } finally {
            progress.advance(1);
        }
    }

    /** Gives the id of the change. The plan names a mailbox that the directory lacks only if that is to be added. */
    private Optional<String> send(Write write) {
        String scope = write.target().scope();
        if (write instanceof Write.Entries list) {
            return api.csv("/api/v1/lists/" + Api.encode(scope) + "/import", csv(list))
                    .change();
        }
        return Client.changeOf(api.patiently(() -> set(scope, write)));
    }

    private ApiResponse<?> set(String scope, Write write) throws ApiException {
        if (write instanceof Write.Preference preference) {
            return settings.editPreferencesWithHttpInfo(
                    scope, Client.preferences(Map.of(preference.name(), preference.value())), true, false, null);
        }
        if (write instanceof Write.Tolerance tolerance) {
            BigDecimal points = new Score(tolerance.score()).points();
            return settings.editThresholdsWithHttpInfo(
                    scope, new ThresholdsEdit().possibleFrom(points).spamAbove(points), true, false, null);
        }
        if (write instanceof Write.Bands bands) {
            return settings.editThresholdsWithHttpInfo(
                    scope,
                    new ThresholdsEdit()
                            .possibleFrom(bands.min().points())
                            .spamAbove(bands.max().points()),
                    true,
                    false,
                    null);
        }
        if (write instanceof Write.Hold hold) {
            return settings.setQuarantineRulesWithHttpInfo(
                    scope, new OwnQuarantineRules().spam(hold.spam()), true, false, null);
        }
        if (write instanceof Write.Attachments attachments) {
            return settings.setAttachmentRulesWithHttpInfo(
                    scope, new OwnAttachmentRules().block(attachments.block()), true, false, null);
        }
        if (write instanceof Write.Level level) {
            return settings.editHandlingWithHttpInfo(
                    scope,
                    new HandlingEdit()
                            .filterLevel(FilterLevel.fromValue(level.level().spelling())),
                    true,
                    false,
                    null);
        }
        Write.Discard discard = (Write.Discard) write;
        return discardRules.setDiscardRulesWithHttpInfo(
                scope,
                new OwnDiscardRules().fromScore(discard.fromScore()).refuse(discard.refuse()),
                true,
                false,
                null);
    }

    /** In angle brackets, no pattern is read as anything else that a list file can hold. */
    private static String csv(Write.Entries list) {
        return list.entries().stream()
                .map(entry -> "%s,<%s>,%s".formatted(entry.kind().spelling(), entry.pattern(), entry.verified()))
                .collect(Collectors.joining("\n", "kind,pattern,verified\n", "\n"));
    }
}
