package dev.sluice.importers.migrate;

import dev.sluice.command.api.Answer;
import dev.sluice.command.api.Api;
import dev.sluice.command.api.Refused;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.command.terminal.Progress;
import dev.sluice.importers.migrate.plan.Target;
import dev.sluice.importers.migrate.plan.Write;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes a plan's writes through the public APIs. Each is one change, which can be undone. */
final class Writer {
    /** As many as one account may write at a time. */
    private static final int AT_A_TIME = 2;

    private final Api api;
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
            return new Done(write, send(write).change().orElse(null), null);
        } catch (Refused refused) {
            if (!List.of(400, 404, 413, 422).contains(refused.answer().status())) {
                throw refused;
            }
            String first = refused.answer().json().at("/problems/0/message").asText(refused.getMessage());
            return new Done(write, null, first);
        } finally {
            progress.advance(1);
        }
    }

    private Answer send(Write write) {
        Target target = write.target();
        String scope = Api.encode(target.scope());
        if (write instanceof Write.Entries list) {
            return api.csv("/api/v1/lists/" + scope + "/import", csv(list));
        }
        if (write instanceof Write.Preference preference) {
            return api.json(
                    "POST",
                    "/3.0/spamassassin/updateSpamAssassinOption",
                    Map.of("email", target.name(), "preference", preference.name(), "value", preference.value()));
        }
        if (write instanceof Write.Tolerance tolerance) {
            return api.json(
                    "PUT",
                    entity(target) + "/spam_tolerance.xml",
                    Map.of("possible_spam_min_score", tolerance.score(), "possible_spam_max_score", tolerance.score()));
        }
        if (write instanceof Write.Level level) {
            return api.json("PUT", spamSettings(target), Map.of("filterLevel", level.level()));
        }
        Write.Discard discard = (Write.Discard) write;
        return api.json(
                "PUT",
                "/api/v1/discard/" + scope,
                discard.fromScore() == null ? Map.of("blocked", false) : Map.of("fromScore", discard.fromScore()));
    }

    /** In angle brackets, no pattern is read as anything else that a list file can hold. */
    private static String csv(Write.Entries list) {
        return list.entries().stream()
                .map(entry -> "%s,<%s>,%s".formatted(entry.kind().spelling(), entry.pattern(), entry.verified()))
                .collect(Collectors.joining("\n", "kind,pattern,verified\n", "\n"));
    }

    private String entity(Target target) {
        if (target.isRoot()) {
            return target.scope().equals("provider") ? "/provider" : "/accounts/" + target.name();
        }
        return "/domains/"
                + api.get("/api/v1/directory/scopes/" + Api.encode(target.scope()))
                        .json()
                        .path("id")
                        .asLong();
    }

    private String spamSettings(Target target) {
        String name = target.name();
        int at = name.indexOf('@');
        String mailbox = at < 0 ? "" : route(name) + Api.encode(name.substring(0, at));
        return "/v1/domains/" + name.substring(at + 1) + mailbox + "/spam/settings";
    }

    /** A write through the other route would change whether the mailbox is an Exchange one. */
    private String route(String mailbox) {
        try {
            String action = api.get("/api/v1/policies/" + Api.encode(mailbox))
                    .json()
                    .at("/spamAction/type")
                    .asText();
            return action.equals("quarantine") ? "/ex/mailboxes/" : "/rs/mailboxes/";
        } catch (Refused refused) {
            // A domain that was only just added has no policy yet.
            if (refused.answer().status() != 404) {
                throw refused;
            }
            return "/rs/mailboxes/";
        }
    }
}
