package dev.sluice.kit.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.kit.error.Refusal;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.quarkus.security.credential.Credential;
import io.vertx.ext.web.RoutingContext;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a caller presents to prove that it holds an API key: the secret, or a Rackspace signature made with it. */
@RegisterForReflection
public record Credentials(
        String keyId, @Nullable String secret, @Nullable Signature signature) implements Credential {
    private static final int LONGEST = 512;

    /** The parts of {@code X-Api-Signature}, and the user agent that it covers. */
    public record Signature(String userAgent, String timestamp, String digest) {}

    public static Credentials of(String keyId, String secret) {
        if (keyId.length() + secret.length() > LONGEST) {
            throw missing();
        }
        return new Credentials(keyId, secret, null);
    }

    /** From {@code ID.SECRET}. */
    public static Credentials ofKey(String key) {
        int dot = key.indexOf('.');
        if (dot < 0) {
            throw missing();
        }
        return of(key.substring(0, dot), key.substring(dot + 1));
    }

    /** From {@code Authorization: Bearer ID.SECRET}, which every API takes. */
    public static Credentials bearer(RoutingContext request) {
        return authorization(request, "Bearer").map(Credentials::ofKey).orElseThrow(Credentials::missing);
    }

    /** From a bearer key, or from Basic authentication with the whole key as the user, or as user and password. */
    public static Credentials basicOrBearer(RoutingContext request) {
        return authorization(request, "Basic").map(Credentials::basic).orElseGet(() -> bearer(request));
    }

    /** As {@code ID.SECRET}, to pass on to another service. */
    public String key() {
        return keyId + "." + secret;
    }

    public static Refusal missing() {
        return new Refusal(
                Refusal.Reason.UNAUTHENTICATED,
                "The request has no valid API key. Send one as Authorization: Bearer ID.SECRET.");
    }

    private static Credentials basic(String encoded) {
        String pair;
        try {
            pair = new String(Base64.getDecoder().decode(encoded), UTF_8);
        } catch (IllegalArgumentException e) {
            throw missing();
        }
        int colon = pair.indexOf(':');
        String user = colon < 0 ? pair : pair.substring(0, colon);
        return user.contains(".") ? ofKey(user) : of(user, pair.substring(colon + 1));
    }

    private static Optional<String> authorization(RoutingContext request, String scheme) {
        return Optional.ofNullable(request.request().getHeader("Authorization"))
                .filter(header -> header.regionMatches(true, 0, scheme + " ", 0, scheme.length() + 1))
                .map(header -> header.substring(scheme.length()).strip());
    }

    @Override
    public String toString() {
        return "credentials of key " + keyId;
    }
}
