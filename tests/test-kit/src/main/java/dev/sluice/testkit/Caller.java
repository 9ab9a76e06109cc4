package dev.sluice.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.restassured.RestAssured;
import io.restassured.specification.RequestSpecification;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One key, in each API's own form of authentication. Bodies are as {@link Http#send} takes them.
 *
 * @param baseOf gives the base URL that serves a path
 */
public record Caller(UnaryOperator<String> baseOf, String key) {
    /** The same key, with every call sent to one gateway or process. */
    public Caller at(String url) {
        return new Caller(path -> url, key);
    }

    public Caller withKey(String other) {
        return new Caller(baseOf, other);
    }

    public Caller newKey(String scope, String role) {
        Reply made = api("POST", "/keys", Map.of("name", "test", "scope", scope, "role", role));
        return withKey(made.expect(201).json().path("key").asText());
    }

    public String id() {
        return key.substring(0, key.indexOf('.'));
    }

    public String secret() {
        return key.substring(key.indexOf('.') + 1);
    }

    /** Adds no header, not even the key. */
    public Reply raw(String method, String path, @Nullable Object body, Map<String, String> headers) {
        return Http.send(method, baseOf.apply(path.split("\\?", 2)[0]) + path, body, headers);
    }

    /** With the key as a bearer token, which every API takes. */
    public Reply send(String method, String path, @Nullable Object body, String contentType) {
        return raw(method, path, body, Map.of("Authorization", "Bearer " + key, "Content-Type", contentType));
    }

    /** A REST Assured request for a path, with the key as a bearer token. */
    public RequestSpecification given(String path) {
        return RestAssured.given()
                .urlEncodingEnabled(false)
                .baseUri(baseOf.apply(path))
                .basePath(path)
                .header("Authorization", "Bearer " + key);
    }

    /** {@code path} follows {@code /api/v1}. */
    public Reply api(String method, String path) {
        return api(method, path, null);
    }

    public Reply api(String method, String path, @Nullable Object body) {
        return send(method, "/api/v1" + path, body, Http.JSON);
    }

    public Reply mailprotector(String method, String path) {
        return raw(method, path, null, Map.of("Authorization", basic(key, "x")));
    }

    public Reply mailprotector(String method, String path, Object xml) {
        return raw(method, path, xml, Map.of("Authorization", basic(key, "x"), "Content-Type", "application/xml"));
    }

    /** Creates a directory entity, and returns its id. */
    public long create(String collection, String element, Map<String, ?> fields) {
        return Long.parseLong(mailprotector("POST", collection, xml(element, fields))
                .expect(201)
                .xml("id"));
    }

    /** Asks for JSON. */
    public Reply rackspace(String method, String path) {
        return rackspace(method, path, null);
    }

    public Reply rackspace(String method, String path, @Nullable Object form) {
        Map<String, String> headers = signature();
        headers.putAll(Map.of("Accept", Http.JSON, "Content-Type", Http.FORM));
        return raw(method, path, form, headers);
    }

    /** Rackspace's two headers, in a map that the caller may add to. */
    public Map<String, String> signature() {
        String agent = "sluice-tests";
        String time = "20260101120000";
        try {
            byte[] digest = MessageDigest.getInstance("SHA-1").digest((id() + agent + time + secret()).getBytes(UTF_8));
            String signature = id() + ":" + time + ":" + Base64.getEncoder().encodeToString(digest);
            return new HashMap<>(Map.of("User-Agent", agent, "X-Api-Signature", signature));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    public Reply torne(String verb, Map<String, ?> parameters) {
        Map<String, String> headers = Map.of("Authorization", basic(id(), secret()), "Content-Type", Http.JSON);
        return raw("POST", "/3.0/spamassassin/" + verb, parameters, headers);
    }

    /** The result of a TorneAPI verb that must succeed. */
    public JsonNode verb(String verb, Map<String, ?> parameters) {
        return torne(verb, parameters).expect(200).json().required(verb + "Response");
    }

    /** Waits until every edge node answers with the change that a write made. */
    public void awaitLive(Reply write) {
        Reply status = api("GET", "/changes/" + write.change() + "?wait=60").expect(200);
        if (!status.json().path("live").asBoolean()) {
            throw new AssertionError("not live: " + status);
        }
    }

    public static String basic(String user, String password) {
        return "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
    }

    public static String xml(String element, Map<String, ?> fields) {
        return fields.entrySet().stream()
                .map(field -> "<%1$s>%2$s</%1$s>"
                        .formatted(
                                field.getKey(),
                                String.valueOf(field.getValue())
                                        .replace("&", "&amp;")
                                        .replace("<", "&lt;")))
                .collect(Collectors.joining("", "<" + element + ">", "</" + element + ">"));
    }
}
