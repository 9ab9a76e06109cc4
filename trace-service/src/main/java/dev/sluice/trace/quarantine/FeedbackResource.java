package dev.sluice.trace.quarantine;

import dev.sluice.events.Named;
import dev.sluice.events.scope.Level;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.api.FromFields;
import dev.sluice.kit.db.Database;
import dev.sluice.trace.search.MessageView;
import dev.sluice.trace.search.Messages;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.Locale;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** What people say of a recorded message. */
@Path("/api/v1/messages/{id}/feedback")
@Tag(name = "Messages")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class FeedbackResource {
    private final Access access;
    private final Database database;
    private final Messages messages;
    private final Feedback feedback;
    private final Wakeups wakeups;

    /** Spam, or wanted mail. */
    @RegisterForReflection
    public enum MessageClass implements Named {
        SPAM,
        HAM;

        @Override
        public String spelling() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What the message is. */
    @FromFields(strict = true)
    @RegisterForReflection
    public record NewFeedback(
            @NotNull(message = "is required: spam or ham") MessageClass is) {}

    FeedbackResource(Access access, Database database, Messages messages, Feedback feedback, Wakeups wakeups) {
        this.access = access;
        this.database = database;
        this.messages = messages;
        this.feedback = feedback;
        this.wakeups = wakeups;
    }

    @POST
    @Needs(Role.WRITE)
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(
            operationId = "giveFeedback",
            summary = "Say that a message is spam or is not. Where it is kept, the scanner may learn that")
    public Uni<MessageView> give(@PathParam("id") String id, @Valid NewFeedback given) {
        Grant.Key key = access.granted().key();
        UUID message = Messages.parseId("a message's id", id);
        return messages.byId(key, Role.WRITE, message)
                .chain(() -> database.transaction(tx -> feedback.record(
                        tx,
                        message,
                        given.is() == MessageClass.SPAM,
                        key.scope().level() != Level.MAILBOX)))
                .invoke(wakeups::wake)
                .chain(() -> messages.byId(key, Role.READ, message));
    }
}
