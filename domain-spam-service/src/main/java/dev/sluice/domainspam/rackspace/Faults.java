package dev.sluice.domainspam.rackspace;

import dev.sluice.events.topic.Json;
import dev.sluice.kit.error.ErrorForm;
import dev.sluice.kit.error.Refusal;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlType;
import java.util.Map;
import java.util.stream.Collectors;

/** Rackspace's format of an error reply. */
@Singleton
class Faults implements ErrorForm {
    private static final String READ_ONLY =
            "Customers, domains, mailboxes and aliases are read only here. Change them through"
                    + " /accounts.xml, /domains.xml and /domains/ID/users.xml, or /api/v1/directory/import.";

    /** The body of a fault. */
    @XmlType(propOrder = {"message", "details"})
    @RegisterForReflection
    static final class Fault extends RackspaceDocument {
        public String message = "";
        public String details = "";

        @XmlAttribute
        public int code;
    }

    @Override
    public Reply reply(Refusal refusal, RoutingContext request) {
        String detail = refusal.detail();
        return switch (refusal.reason()) {
            case INVALID, MALFORMED ->
                fault(
                        request,
                        "badRequestFault",
                        400,
                        detail,
                        refusal instanceof RackspaceRefusal worded ? worded.explanation() : detail);
            case UNAUTHENTICATED ->
                fault(
                        request,
                        "unauthorizedFault",
                        403,
                        "Authentication failed.",
                        "X-Api-Signature must be ID:TIMESTAMP:base64(SHA1(ID + User-Agent + TIMESTAMP + SECRET)), with a key that is not revoked.");
            case FORBIDDEN -> fault(request, "unauthorizedFault", 403, "Authentication failed.", detail);
            case TOO_MANY -> fault(request, "unauthorizedFault", 403, "Exceeded request limits", detail);
            // The same words for both, so that a key cannot learn which domains are hosted.
            case OUT_OF_SCOPE, NOT_FOUND ->
                fault(
                        request,
                        "itemNotFoundFault",
                        404,
                        "Resource not found.",
                        "There is no such route, customer, domain or mailbox within this key's scope.");
            case WRONG_METHOD -> {
                String advice = request.normalizedPath().contains("/spam/") ? detail : READ_ONLY;
                yield fault(request, "appsFault", refusal.reason().status(), advice, advice);
            }
            default -> fault(request, "appsFault", refusal.reason().status(), detail, detail);
        };
    }

    private static Reply fault(RoutingContext request, String name, int status, String message, String details) {
        Fault fault = new Fault();
        fault.message = message;
        fault.details = details;
        fault.code = status;
        boolean json = RackspaceDocument.wantsJson(request);
        return new Reply(
                status,
                json ? RackspaceDocument.JSON : RackspaceDocument.XML,
                json ? Json.write(Map.of(name, fault)) : fault.xml(name, null),
                Map.of("x-error-message", ascii(message)));
    }

    /** A header has no charset, so whatever is not ASCII is escaped there. The body has the text itself. */
    private static String ascii(String message) {
        return message.chars()
                .mapToObj(c -> c < 127 ? Character.toString(c) : "\\u%04x".formatted(c))
                .collect(Collectors.joining());
    }
}
