package dev.sluice.projection.policy;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.sluice.engine.Explanation;
import dev.sluice.engine.Mail;
import dev.sluice.events.InvalidValue;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.request.Upload;
import dev.sluice.mail.message.Header;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.saved.SavedFacts;
import dev.sluice.mail.saved.SavedMail;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Explains a message that someone has saved as a file. */
@Path("/api/v1/explain/message")
@Tag(name = "Policies")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class SavedMessageResource {
    private final Access access;
    private final Policies policies;

    /** An explanation, and what was read from the file for it. */
    @RegisterForReflection
    @Schema(requiredProperties = {"verdict", "action", "reason", "summary", "trace", "read"})
    public record SavedExplanation(@JsonUnwrapped Explanation explanation, Mail read) {}

    SavedMessageResource(Access access, Policies policies) {
        this.access = access;
        this.policies = policies;
    }

    @POST
    @Needs(Role.READ)
    @Consumes("message/rfc822")
    @Operation(operationId = "explainSavedMessage", summary = "Explain an .eml file. It is not stored")
    public Uni<SavedExplanation> explain(
            @QueryParam("recipient")
                    @Parameter(
                            description =
                                    "By default the first address in Delivered-To, To and Cc that is hosted within the key's scope")
                    @Nullable
                    String recipient,
            Upload message) {
        return message.readFile(access.granted().key().tenant(), file -> Workers.run(() -> read(file)))
                .chain(facts -> (recipient == null
                                ? policies.firstWithinReach(facts.recipients())
                                : Uni.createFrom().item(recipient))
                        .map(to -> mail(facts, to)))
                .chain(mail -> policies.explain(mail).map(explanation -> new SavedExplanation(explanation, mail)));
    }

    private static SavedFacts read(java.nio.file.Path file) throws IOException {
        try (SavedMail saved = new SavedMail(file)) {
            if (!saved.isMail()) {
                throw new InvalidValue("That file has no mail header. Save the message as .eml, and try again.");
            }
            return SavedFacts.read(
                    Header.read(RawMessage.of(saved.next())),
                    saved.sender(),
                    Optional.empty(),
                    SavedFacts.RSPAMD_SCALE);
        }
    }

    private static Mail mail(SavedFacts facts, String to) {
        return new Mail(
                to,
                facts.sender(),
                facts.headerFrom(),
                facts.clientIp().isEmpty() ? null : facts.clientIp(),
                facts.score(),
                facts.checks().spf().spelling(),
                facts.checks().dmarc().spelling(),
                to,
                null);
    }
}
