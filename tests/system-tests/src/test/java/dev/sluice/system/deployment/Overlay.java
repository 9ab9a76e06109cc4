package dev.sluice.system.deployment;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.sluice.events.topic.Json;
import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Deployment;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** A Kustomize overlay or the Helm chart, rendered. */
record Overlay(List<JsonNode> resources) {
    static Overlay render(String name) {
        return render(Deployment.ROOT.resolve("deploy/kubernetes/" + name));
    }

    /** A copy of an overlay with components added, as the docs tell an admin to add them. */
    static Overlay with(String name, String... components) {
        try {
            Path copy = Path.of("target", "overlays", name + "-" + String.join("-", components))
                    .toAbsolutePath();
            FileUtils.deleteDirectory(copy.toFile());
            FileUtils.copyDirectory(Deployment.ROOT.resolve("deploy/kubernetes").toFile(), copy.toFile());
            Files.writeString(
                    copy.resolve(name).resolve("kustomization.yaml"),
                    "components: [../" + String.join(", ../", components) + "]\n",
                    StandardOpenOption.APPEND);
            return render(copy.resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Overlay render(Path folder) {
        return of(Shell.run(folder, "kubectl", "kustomize", "."));
    }

    static Overlay of(String yaml) {
        try {
            return new Overlay(new YAMLMapper()
                    .readerFor(JsonNode.class)
                    .<JsonNode>readValues(yaml)
                    .readAll());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<JsonNode> all(String... kinds) {
        return resources.stream()
                .filter(resource ->
                        List.of(kinds).contains(resource.path("kind").asText()))
                .toList();
    }

    JsonNode one(String name, String... kinds) {
        return all(kinds).stream()
                .filter(resource -> name(resource).equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + List.of(kinds) + " named " + name));
    }

    JsonNode pod(Component component) {
        return one(component.module(), "Deployment", "StatefulSet").at("/spec/template");
    }

    JsonNode container(Component component) {
        return pod(component).at("/spec/containers/0");
    }

    /** The container's variables. A secret's value is {@code SECRET/KEY}, and an optional one is left out. */
    Map<String, String> environment(Component component) {
        Map<String, String> variables = new HashMap<>();
        JsonNode container = container(component);
        one(container.at("/envFrom/0/configMapRef/name").asText(), "ConfigMap")
                .path("data")
                .forEachEntry((name, value) -> variables.put(name, value.asText()));
        for (JsonNode variable : container.path("env")) {
            JsonNode secret = variable.at("/valueFrom/secretKeyRef");
            if (!secret.path("optional").asBoolean()) {
                variables.put(
                        variable.path("name").asText(),
                        secret.isMissingNode()
                                ? variable.path("value").asText(component.module() + "-0")
                                : secret.path("name").asText() + "/"
                                        + secret.path("key").asText());
            }
        }
        return variables;
    }

    /** Every PromQL expression of the alerts and the dashboard. */
    List<String> queries() {
        JsonNode dashboard = Json.read(
                one("sluice-dashboard", "ConfigMap").at("/data/dashboard.json").asText(), JsonNode.class);
        return Stream.of(one("sluice", "PrometheusRule"), dashboard)
                .flatMap(source -> source.findValuesAsText("expr").stream())
                .toList();
    }

    static String name(JsonNode resource) {
        return resource.at("/metadata/name").asText();
    }
}
