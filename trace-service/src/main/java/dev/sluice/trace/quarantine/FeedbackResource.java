package dev.sluice.trace.quarantine;
import dev.sluice.kit.access.Access;
import jakarta.ws.rs.Consumes;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.api.FromFields;
import dev.sluice.kit.access.Grant;
import dev.sluice.events.scope.Level;
import java.util.Locale;
import dev.sluice.trace.search.MessageView;
import dev.sluice.trace.search.Messages;
import dev.sluice.events.Named;
import dev.sluice.kit.access.Needs;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import io.quarkus.runtime.annotations.RegisterForReflection;
import dev.sluice.kit.access.Role;
import java.util.UUID;
import io.smallrye.mutiny.Uni;

import org.eclipse.microprofile.openapi.annotations.media.Schema;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import jakarta.validation.constraints.NotNull;
/** What people say of a recorded message. */
@Path("/api/v1/messages/{id}/feedback") @Tag(name = "Messages") @Produces(MediaType.APPLICATION_JSON) @RegisterForReflection
public class FeedbackResource {
 private final Access access; private final Database database; private final Messages messages; private final Feedback feedback; private final Wakeups wakeups;

 /** Spam, or wanted mail. */
 @RegisterForReflection public enum MessageClass implements Named { SPAM, HAM;
  @Override public String spelling() { return name().toLowerCase(Locale.ROOT); } }

 /** What the message is. */
 @FromFields(strict = true) @RegisterForReflection
 public record NewFeedback(@NotNull(message = "is required: spam or ham") MessageClass is) {}

 FeedbackResource(Access access, Database database, Messages messages, Feedback feedback, Wakeups wakeups) { this.access = access; this.database = database; this.messages = messages; this.feedback = feedback; this.wakeups = wakeups; }

 @POST @Needs(Role.WRITE) @Consumes(MediaType.APPLICATION_JSON) @Operation(operationId = "giveFeedback", summary = "Say that a message is spam or is not. Where it is kept, the scanner may learn that")
 public Uni<MessageView> give(@PathParam("id") String id, @Valid NewFeedback given) {
  Grant.Key key = access.granted().key();
  UUID message = Messages.parseId("a message's id", id);
  return messages.byId(key, Role.WRITE, message).chain(() -> database.transaction(tx -> feedback.record(tx, message, given.is() == MessageClass.SPAM, key.scope().level() != Level.MAILBOX))).invoke(wakeups::wake).chain(() -> messages.byId(key, Role.READ, message));
 }
}
