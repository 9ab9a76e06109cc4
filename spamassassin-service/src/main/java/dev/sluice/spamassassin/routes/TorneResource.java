package dev.sluice.spamassassin.routes;

import dev.sluice.events.list.Kind;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.request.Requests;
import dev.sluice.spamassassin.lists.SenderLists;
import dev.sluice.spamassassin.options.Options;
import dev.sluice.spamassassin.torne.TorneCall;
import dev.sluice.spamassassin.torne.TorneReplies;
import dev.sluice.spamassassin.torne.Verb;
import dev.sluice.spamassassin.verify.Verification;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** The endpoint's routes. Parameters come in the query, in a JSON or form body, or as /name/value after the verb. */
@Path("/3.0")
@Tag(name = "TorneAPI")
public class TorneResource {
    private static final List<String> PARAMETERS =
            List.of("application", "authKey", "email", "login", "password", "emailmask", "host", "preference", "value");

    private static final String EXAMPLE = "{\"email\":\"ann@example.com\"}";

    private final Access access;
    private final Requests requests;
    private final TorneReplies replies;
    private final SenderLists lists;
    private final Options options;
    private final Verification verification;

    TorneResource(
            Access access,
            Requests requests,
            TorneReplies replies,
            SenderLists lists,
            Options options,
            Verification verification) {
        this.access = access;
        this.requests = requests;
        this.replies = replies;
        this.lists = lists;
        this.options = options;
        this.verification = verification;
    }

    @POST
    @Path("spamassassin/{verb}")
    @Operation(summary = "Call a verb with a JSON or form body")
    @RequestBody(content = @Content(mediaType = "application/json", example = EXAMPLE))
    public Uni<Response> post(
            @Parameter(schema = @Schema(implementation = Verb.class)) @PathParam("verb") String typed,
            RoutingContext request) {
        TorneCall call = call(request);
        Verb verb;
        try {
            verb = Verb.parse(typed);
            if (verb.writes()) {
                Requests.refuseCrossSite(request);
            }
        } catch (Refusal refusal) {
            return access.refuse(refusal);
        }
        return run(verb, call);
    }

    @GET
    @Path("spamassassin/{verb}")
    @Operation(summary = "Call a verb with parameters in the query")
    @Parameter(name = "email", in = ParameterIn.QUERY)
    public Uni<Response> get(
            @Parameter(schema = @Schema(implementation = Verb.class)) @PathParam("verb") String verb,
            RoutingContext request) {
        return post(verb, request);
    }

    @GET
    @Path("spamassassin/{verb}/{pairs:.+}")
    @Operation(summary = "Call a verb with parameters in the path, as name/value")
    public Uni<Response> getWithPairs(
            @Parameter(schema = @Schema(implementation = Verb.class)) @PathParam("verb") String verb,
            @Parameter(example = "email/ann@example.com") @PathParam("pairs") String pairs,
            RoutingContext request) {
        return post(verb, request);
    }

    @POST
    @Path("spamassassin/{verb}/{pairs:.+}")
    @Operation(summary = "Call a verb with parameters in the path and in the body")
    public Uni<Response> postWithPairs(
            @Parameter(schema = @Schema(implementation = Verb.class)) @PathParam("verb") String verb,
            @Parameter(example = "email/ann@example.com") @PathParam("pairs") String pairs,
            RoutingContext request) {
        return post(verb, request);
    }

    @GET
    @Path("test/key")
    @Operation(summary = "Check a key")
    public Uni<Response> testKey(RoutingContext request) {
        TorneCall call = call(request);
        return access.key().map(key -> replies.reply(call, "test", "key", WriteResult.nothing(true)));
    }

    @POST
    @Path("test/key")
    @Operation(summary = "The same as GET")
    public Uni<Response> testKeyByPost(RoutingContext request) {
        return testKey(request);
    }

    private TorneCall call(RoutingContext request) {
        return TorneCall.of(request, requests.fields(request, PARAMETERS));
    }

    private Uni<Response> run(Verb verb, TorneCall call) {
        Function<WriteResult<?>, Response> written =
                outcome -> replies.reply(call, "spamassassin", verb.spelling(), outcome);
        Function<Object, Response> read = result -> written.apply(WriteResult.nothing(result));
        return switch (verb) {
            case GET_USER_WHITELIST -> lists.ofMailbox(call, read::apply);
            case SET_ADDRESS_WHITELIST ->
                lists.editMailbox(call, SenderLists.Step.ADD).map(written);
            case REMOVE_ADDRESS_WHITELIST ->
                lists.editMailbox(call, SenderLists.Step.REMOVE).map(written);
            case GET_GLOBAL_WHITELIST -> lists.global(Kind.ALLOW, read::apply);
            case SET_GLOBAL_WHITELIST_HOST ->
                lists.editGlobalHost(call, SenderLists.Step.ADD).map(written);
            case DEL_GLOBAL_WHITELIST_HOST ->
                lists.editGlobalHost(call, SenderLists.Step.REMOVE).map(written);
            case GET_GLOBAL_BLACKLIST -> lists.global(Kind.BLOCK, read::apply);
            case SET_GLOBAL_BLACKLIST ->
                lists.editGlobalBlacklist(call, SenderLists.Step.ADD).map(written);
            case DEL_GLOBAL_BLACKLIST ->
                lists.editGlobalBlacklist(call, SenderLists.Step.REMOVE).map(written);
            case GET_OPTIONS -> options.show(call).map(read);
            case UPDATE_OPTION -> options.update(call).map(written);
            case VERIFY_ACCOUNT -> verification.verify(call).map(read);
        };
    }
}
