package dev.sluice.launcher.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.sluice.launcher.process.LaunchFailure;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The rules of a Gateway API {@code HTTPRoute}, matched as that standard says. */
public final class Routes {
    private static final Comparator<Rule> PRECEDENCE = Comparator.comparing((Rule rule) -> !rule.exact())
            .thenComparing(rule -> -rule.path().length());

    private final List<Rule> rules;

    private record Rule(boolean exact, String path, String backend) {
        boolean matches(String requested) {
            if (exact) {
                return requested.equals(path);
            }
            // A prefix is made of whole segments, and its last slash is ignored.
            String prefix = path.endsWith("/") ? path : path + "/";
            return (requested + "/").startsWith(prefix);
        }
    }

    private Routes(List<Rule> rules) {
        this.rules = rules.stream().sorted(PRECEDENCE).toList();
    }

    /** The routes of {@code deploy/kubernetes/base/routes.yaml}. */
    public static Routes shipped() {
        try (InputStream manifest = Routes.class.getResourceAsStream("/routes.yaml")) {
            return read(manifest);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Routes read(InputStream manifest) throws IOException {
        List<Rule> rules = new ArrayList<>();
        for (JsonNode rule : new YAMLMapper().readTree(manifest).at("/spec/rules")) {
            allowOnly(rule, Set.of("name", "matches", "backendRefs", "timeouts"));
            if (rule.path("backendRefs").size() != 1 || rule.path("matches").isEmpty()) {
                throw unsupported("a rule without matches, or without exactly one backend");
            }
            for (JsonNode match : rule.path("matches")) {
                allowOnly(match, Set.of("path"));
                String type = match.at("/path/type").asText("PathPrefix");
                if (!Set.of("Exact", "PathPrefix").contains(type)) {
                    throw unsupported(type);
                }
                String backend = rule.at("/backendRefs/0/name").asText();
                rules.add(new Rule(type.equals("Exact"), match.at("/path/value").asText("/"), backend));
            }
        }
        return new Routes(rules);
    }

    /** The name of the service that gets a path, given as it was sent and without its query. */
    public Optional<String> backendOf(String path) {
        return rules.stream().filter(rule -> rule.matches(path)).findFirst().map(Rule::backend);
    }

    private static void allowOnly(JsonNode node, Set<String> fields) {
        node.fieldNames().forEachRemaining(field -> {
            if (!fields.contains(field)) {
                throw unsupported(field);
            }
        });
    }

    private static LaunchFailure unsupported(String feature) {
        return new LaunchFailure("the HTTPRoute uses %s, which the local gateway cannot follow".formatted(feature));
    }
}
