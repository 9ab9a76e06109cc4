package dev.sluice.trace.quarantine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.message.MailText;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.request.Requests;
import dev.sluice.kit.request.Upload;
import dev.sluice.mail.quarantine.Errand;
import dev.sluice.trace.search.Messages;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirements;

/** The routes of edge nodes. Their token can hand mail in, and fetch only what is to be sent. */
@Path(Errand.PATH)
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class NodesResource {
    private static final Duration LONG_POLL = Duration.ofSeconds(20);
    private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(1);

    private final QuarantineSettings settings;
    private final Database database;
    private final Intake intake;
    private final ErrandTable errands;
    private final Upkeep upkeep;
    private final Feedback feedback;
    private final ReplyFiles files;
    private final Wakeups wakeups;
    private volatile boolean stopping;

    NodesResource(
            QuarantineSettings settings,
            Database database,
            Intake intake,
            ErrandTable errands,
            Upkeep upkeep,
            Feedback feedback,
            ReplyFiles files,
            Wakeups wakeups) {
        this.settings = settings;
        this.database = database;
        this.intake = intake;
        this.errands = errands;
        this.upkeep = upkeep;
        this.feedback = feedback;
        this.files = files;
        this.wakeups = wakeups;
    }

    /** A stop waits for the requests in hand. */
    void endPolls(@Observes ShutdownDelayInitiatedEvent event) {
        stopping = true;
        wakeups.wake();
    }

    @POST
    @Path("messages")
    @SecurityRequirements
    @Operation(hidden = true)
    public Uni<Void> handIn(@Context RoutingContext request, Upload handover) {
        nodeOf(request);
        return handover.readFile(Scope.PROVIDER, intake::store);
    }

    @POST
    @Path("{kind:(long-)?poll}")
    @SecurityRequirements
    @Operation(hidden = true)
    public Uni<Errand.Batch> poll(@Context RoutingContext request, @PathParam("kind") String kind) {
        String node = nodeOf(request);
        if (stopping) {
            throw new Refusal(Refusal.Reason.UNAVAILABLE, "This replica is stopping.");
        }
        List<Long> full = upkeep.fullAccounts();
        long deadline = System.nanoTime()
                + (kind.equals("poll")
                        ? 0
                        : Math.min(LONG_POLL.toNanos(), settings.nodeTimeout().toNanos() / 3));
        return errands.heard(node)
                .chain(() -> wakeups.repeat(
                        deadline,
                        BETWEEN_LOOKS,
                        () -> errands.take(node),
                        taken -> !taken.isEmpty() || stopping || !full.equals(upkeep.fullAccounts())))
                .map(taken -> new Errand.Batch(taken, upkeep.fullAccounts()));
    }

    @POST
    @Path("errands/{id}/message")
    @Produces("application/gzip")
    @SecurityRequirements
    @Operation(hidden = true)
    public Uni<java.nio.file.Path> fetch(@Context RoutingContext request, @PathParam("id") String id) {
        String node = nodeOf(request);
        UUID errand = Messages.parseId("an errand's id", id);
        return errands.heard(node)
                .chain(() -> errands.fetch(errand, node))
                .chain(payload -> {
                    if (payload.body() == null && payload.digest().length() == 0) {
                        throw Items.missing();
                    }
                    return payload.body() == null
                            ? files.of(request, payload.digest().getBytes())
                            : files.compressed(request, payload.body());
                })
                .onFailure(
                        failure -> failure instanceof Refusal refusal && refusal.reason() == Refusal.Reason.NOT_FOUND)
                .recoverWithUni(gone -> errands.finish(errand, node, gone.getMessage())
                        .chain(() -> Uni.createFrom()
                                .failure(new Refusal(Refusal.Reason.CONFLICT, "Its message is gone."))));
    }

    @POST
    @Path("errands/{id}/result")
    @SecurityRequirements
    @Operation(hidden = true)
    public Uni<Void> finish(@Context RoutingContext request, @PathParam("id") String id, Errand.Result result) {
        return errands.finish(Messages.parseId("an errand's id", id), nodeOf(request), result.failure());
    }

    @POST
    @Path("feedback")
    @SecurityRequirements
    @Operation(hidden = true)
    public Uni<Void> feedback(@Context RoutingContext request, Errand.Feedback moved) {
        nodeOf(request);
        return database.transaction(tx -> feedback.record(tx, moved));
    }

    /** The calling node's id. Throws unless it has the token. */
    private String nodeOf(RoutingContext request) {
        byte[] given = Objects.toString(request.request().getHeader("Authorization"), "")
                .getBytes(UTF_8);
        if (settings.token()
                .filter(token -> MessageDigest.isEqual(given, ("Bearer " + token.strip()).getBytes(UTF_8)))
                .isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.UNAUTHENTICATED,
                    "Send SLUICE_QUARANTINE_TOKEN as a bearer token. It must be set for trace-service too.");
        }
        return Objects.toString(MailText.line(Requests.query(request).required("node"), MessageFacts.LONGEST_LINE), "");
    }
}
