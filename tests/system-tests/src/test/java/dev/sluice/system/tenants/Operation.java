package dev.sluice.system.tenants;

import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * One thing that an API does.
 *
 * @param path as its OpenAPI document has it, with TorneAPI's verb filled in
 */
public record Operation(Component service, String method, String path) {
    /** Marks the GET of a tolerance that carries fields, and so sets it. */
    static final String WITH_FIELDS = "?possible_spam_min_score=220";

    /** These take no key, or only a session's, and so have tests of their own. */
    private static final String OF_SESSIONS =
            "POST /api/v1/(sessions|quarantine/digest/.*)|GET /api/v1/sessions/options|DELETE /api/v1/sessions/self";

    private static final Set<String> METHODS = Set.of("get", "head", "post", "put", "patch", "delete");

    /** All in the services' OpenAPI documents, as the gateway serves them, but for those of sessions. */
    public static List<Operation> all(Caller admin) {
        // The one route of TorneAPI stands for all its verbs, which it lists when it is asked for another.
        String refusal = admin.torne("list", Map.of())
                .expect(404)
                .json()
                .at("/errors/faultstring")
                .asText();
        List<String> verbs =
                List.of(refusal.replaceAll(".*The verbs are |\\.$", "").split(", "));
        List<Operation> all = new ArrayList<>();
        for (Component service : Component.services()) {
            String document = "/api/docs/" + service.module().replace("-service", "") + "/openapi";
            admin.raw("GET", document, null, Map.of("Accept", Http.JSON))
                    .expect(200)
                    .json()
                    .required("paths")
                    .forEachEntry((path, item) -> item.propertyStream()
                            .map(Map.Entry::getKey)
                            .filter(METHODS::contains)
                            .forEach(method -> variants(method, path, verbs)
                                    .forEach(each ->
                                            all.add(new Operation(service, method.toUpperCase(Locale.ROOT), each)))));
        }
        all.removeIf(operation -> operation.toString().matches(OF_SESSIONS));
        return all;
    }

    private static List<String> variants(String method, String path, List<String> verbs) {
        if (path.contains("{verb}")) {
            return verbs.stream()
                    // It takes a password, which is refused in a URL.
                    .filter(verb -> !verb.equals("verifyAccount") || method.equals("post"))
                    .map(verb -> path.replace("{verb}", verb))
                    .toList();
        }
        return method.equals("get") && path.endsWith("/spam_tolerance.xml")
                ? List.of(path, path + WITH_FIELDS)
                : List.of(path);
    }

    /** The path as it is in the document. */
    public String template() {
        return path.replace(WITH_FIELDS, "").replaceFirst("/spamassassin/\\w+", "/spamassassin/{verb}");
    }

    boolean isTorneApi() {
        return path.startsWith("/3.0/");
    }

    /** Whether a call uses up what it is about. */
    public boolean destroys() {
        return method.equals("DELETE") || path.matches(".*/(undo|release)");
    }

    public boolean writes() {
        if (isTorneApi()) {
            return !path.matches("/3.0/(test/key|spamassassin/(get|verify).*)");
        }
        boolean writingGet = path.contains("/reset_") || path.endsWith(WITH_FIELDS);
        return method.equals("GET")
                ? writingGet || path.matches(".*/quarantine/.*/(content|raw)")
                : !path.matches("/api/v1/(explain(/message)?|preview)");
    }

    @Override
    public String toString() {
        return method + " " + path;
    }
}
