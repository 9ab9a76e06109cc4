package dev.sluice.store.api;

import dev.sluice.kit.access.Grant;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The parameters that a write of a scope's settings or lists takes. */
@RegisterForReflection
public class WriteOptions {
    @QueryParam("dryRun")
    @Parameter(description = "Answer without making the change")
    boolean dryRun;

    @QueryParam("addMailbox")
    @Parameter(description = "Add a mailbox that the directory lacks, in place of a 404")
    @Nullable
    Boolean addMailbox;

    public boolean dryRun() {
        return dryRun;
    }

    /** The scope to write to. */
    public Grant target(Grant granted) {
        return Boolean.TRUE.equals(addMailbox) ? granted : granted.listed();
    }

    /** The same for a route that was released as one that adds the mailbox, and so does unless told not to. */
    public Grant targetOrNewMailbox(Grant granted) {
        return addMailbox == null ? granted : target(granted);
    }
}
