package dev.sluice.store.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.input.ChangeId;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.error.Refusal;
import java.util.Optional;
import java.util.UUID;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** ETag and If-Match. A tag is a digest of what a GET shows, so it also changes with what a scope inherits. */
public final class EntityTags {
    public static final String IF_MATCH = "If-Match";

    private EntityTags() {}

    public static String of(Object shown) {
        return '"' + UUID.nameUUIDFromBytes(Json.write(shown).getBytes(UTF_8)).toString() + '"';
    }

    /** A gateway that compresses a reply makes its tag weak, so a weak one matches too. */
    public static void require(@Nullable String ifMatch, String current) {
        if (ifMatch != null && !ifMatch.strip().equals("*") && !ifMatch.contains(current.replace("\"", ""))) {
            throw new Refusal(
                    Refusal.Reason.STALE,
                    "Someone else has changed this since you read it. Nothing was saved. Read it again, and repeat your change.");
        }
    }

    public static <V> RestResponse<V> reply(V shown, String tag, Optional<ChangeId> change) {
        RestResponse.ResponseBuilder<V> reply =
                RestResponse.ResponseBuilder.ok(shown).header("ETag", tag);
        change.ifPresent(id -> reply.header(ChangeHeader.NAME, id.toString()));
        return reply.build();
    }
}
