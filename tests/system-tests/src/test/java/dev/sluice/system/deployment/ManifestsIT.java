package dev.sluice.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Deployment;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.autoscaling.v2.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.gatewayapi.v1.Gateway;
import io.fabric8.kubernetes.api.model.gatewayapi.v1.HTTPRoute;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.openshift.api.model.monitoring.v1.PodMonitor;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.strimzi.api.kafka.model.kafka.Kafka;
import io.strimzi.api.kafka.model.nodepool.KafkaNodePool;
import io.strimzi.api.kafka.model.topic.KafkaTopic;
import io.strimzi.api.kafka.model.user.KafkaUser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rendered overlays, against the operators' own models and against each other. Needs kubectl and npm. */
@Tag("deployment")
@ResourceLock(Lanes.MAIL_HOST)
class ManifestsIT {
    private static final Map<String, Overlay> OVERLAYS = Map.of(
            "small",
            Overlay.render("small"),
            "production",
            Overlay.render("production"),
            "restored",
            Overlay.with("production", "backup", "restore"));
    static final Map<String, Class<?>> JAVA_MODELS = Stream.of(
                    Secret.class,
                    Pod.class,
                    Job.class,
                    Ingress.class,
                    ConfigMap.class,
                    Service.class,
                    io.fabric8.kubernetes.api.model.apps.Deployment.class,
                    StatefulSet.class,
                    HorizontalPodAutoscaler.class,
                    PodDisruptionBudget.class,
                    NetworkPolicy.class,
                    Gateway.class,
                    HTTPRoute.class,
                    PodMonitor.class,
                    PrometheusRule.class,
                    Kafka.class,
                    KafkaNodePool.class,
                    KafkaTopic.class,
                    KafkaUser.class)
            .collect(Collectors.toMap(Class::getSimpleName, model -> model));

    // These two operators publish no Java model.
    private static final Map<String, String> TYPESCRIPT_MODELS = Map.of(
            "Cluster",
            "cloudnative-pg",
            "Database",
            "cloudnative-pg",
            "ScheduledBackup",
            "cloudnative-pg",
            "ClientTrafficPolicy",
            "envoy-gateway",
            "EnvoyProxy",
            "envoy-gateway");

    @ParameterizedTest
    @ValueSource(strings = {"small", "production"})
    void everyResourceLoadsIntoItsModelWithNoUnknownField(String overlay) throws IOException {
        for (JsonNode resource : OVERLAYS.get(overlay).resources()) {
            String kind = resource.path("kind").asText();
            if (!TYPESCRIPT_MODELS.containsKey(kind)) {
                assertThat(StrictModels.load(resource, JAVA_MODELS.get(kind))).isNotNull();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "StatefulSet,/spec/template/spec/containers/0",
        "Kafka,/spec/kafka/listeners/0",
        "KafkaUser,/spec/authorization/acls/0",
        "PodMonitor,/spec"
    })
    void aMisspeltFieldIsNoticed(String kind, String where) {
        JsonNode resource = OVERLAYS.get("production").all(kind).get(0).deepCopy();
        ((ObjectNode) resource.at(where)).put("misspelt", 1);
        assertThatThrownBy(() -> StrictModels.load(resource, JAVA_MODELS.get(kind)))
                .isInstanceOf(UnrecognizedPropertyException.class);
    }

    @Test
    void theOtherOperatorsResourcesTypeCheck() throws IOException {
        Path folder = Files.createDirectories(Path.of("target/models").toAbsolutePath());
        Files.writeString(folder.resolve("package.json"), "{}");
        Shell.run(
                folder,
                "npm",
                "install",
                "--silent",
                "--no-audit",
                "--no-fund",
                "--ignore-scripts",
                "typescript@5.9.3",
                "@kubernetes-models/cloudnative-pg@2.0.0",
                "@kubernetes-models/envoy-gateway@2.0.0");
        List<JsonNode> resources = OVERLAYS.values().stream()
                .flatMap(overlay -> overlay.all(TYPESCRIPT_MODELS.keySet().toArray(String[]::new)).stream())
                .toList();
        // The backup plugin has no model, but its configuration has the type of the operator's own.
        ObjectNode withStore =
                OVERLAYS.get("restored").one("sluice-db", "Cluster").deepCopy();
        withStore
                .withObject("/spec/backup")
                .set(
                        "barmanObjectStore",
                        OVERLAYS.get("restored")
                                .one("sluice-backups", "ObjectStore")
                                .at("/spec/configuration"));
        JsonNode misspelt = resources.get(0).deepCopy();
        ((ObjectNode) misspelt.path("spec")).put("misspelt", 1);
        // The compiler fails if the line after this comment has no error.
        Files.writeString(
                folder.resolve("all.ts"),
                resources.stream().map(ManifestsIT::typed).collect(Collectors.joining()) + typed(withStore)
                        + "// @ts-expect-error\n" + typed(misspelt));
        assertThat(resources).hasSize(24);
        Shell.run(
                folder,
                "node_modules/.bin/tsc",
                "--noEmit",
                "--strict",
                "--skipLibCheck",
                "--module",
                "esnext",
                "--moduleResolution",
                "bundler",
                "all.ts");
    }

    @ParameterizedTest
    @ValueSource(strings = {"small", "production"})
    void theTopicsAreThoseOfTheContract(String overlay) {
        assertThat(OVERLAYS.get(overlay).all("KafkaTopic").stream()
                        .map(topic -> new Topics.Spec(
                                Overlay.name(topic),
                                topic.at("/spec/partitions").asInt(),
                                topic.at("/spec/config")
                                        .propertyStream()
                                        .collect(Collectors.toMap(
                                                Map.Entry::getKey,
                                                setting -> setting.getValue().asText())))))
                .containsExactlyInAnyOrderElementsOf(Topics.ALL);
    }

    @ParameterizedTest
    @ValueSource(strings = {"small", "production"})
    void everyPortLeadsToTheSettingThatOpensIt(String name) {
        Overlay overlay = OVERLAYS.get(name);
        Map<String, String> settings = Map.of("http", "SLUICE_HTTP_PORT", "policy", "SLUICE_EDGE_POLICY_PORT");
        for (Component component : Component.values()) {
            JsonNode service = overlay.one(component.module(), "Service").path("spec");
            service.path("selector")
                    .forEachEntry((label, value) -> assertThat(overlay.pod(component)
                                    .at("/metadata/labels")
                                    .path(label))
                            .isEqualTo(value));
            Map<String, String> open = overlay.container(component)
                    .path("ports")
                    .valueStream()
                    .collect(Collectors.toMap(
                            port -> port.path("name").asText(),
                            port -> port.path("containerPort").asText()));
            assertThat(service.findValuesAsText("targetPort")).containsExactlyInAnyOrderElementsOf(open.keySet());
            open.forEach((port, number) ->
                    assertThat(overlay.environment(component)).containsEntry(settings.get(port), number));
            assertThat(overlay.container(component).path("image").asText())
                    .isEqualTo("sluice/%s:%s", component.module(), System.getProperty("sluice.version"));
        }
        for (Component service : Component.services()) {
            assertThat(overlay.environment(Component.PROJECTION)
                            .getOrDefault(service.urlVariable(), url(overlay, service.module())))
                    .isEqualTo(url(overlay, service.module()));
        }
        overlay.one("sluice", "HTTPRoute")
                .findValues("backendRefs")
                .forEach(backends -> backends.forEach(
                        backend -> assertThat(url(overlay, backend.path("name").asText()))
                                .endsWith("-service:" + backend.path("port"))));
    }

    @Test
    void everySettingIsADocumentedOne() throws IOException {
        String docs = Files.readString(Deployment.ROOT.resolve("docs/settings.md"))
                + Files.readString(Deployment.ROOT.resolve("docs/kubernetes.md"))
                + Files.readString(Deployment.ROOT.resolve("docs/edge-node.md"));
        String manifests = OVERLAYS.get("production").resources()
                + Files.readString(Deployment.ROOT.resolve("deploy/systemd/sluice-edge.service"));
        assertThat(Pattern.compile("SLUICE_\\w+")
                        .matcher(manifests)
                        .results()
                        .map(found -> found.group())
                        .distinct())
                .hasSizeGreaterThan(10)
                .allMatch(name -> docs.contains("`" + name + "`"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"small", "production"})
    void postgresIsTheVersionThatTheTestsRunAndDoesNotWaitForThePoolsToClose(String overlay) throws IOException {
        JsonNode cluster = OVERLAYS.get(overlay).one("sluice-db", "Cluster").path("spec");
        String version = cluster.path("imageName").asText().replaceAll(".*:|-.*", "");
        assertThat(Files.readString(Deployment.ROOT.resolve("tools/launcher/pom.xml")))
                .contains("<postgres.version>" + version + ".0<");
        assertThat(cluster.path("smartShutdownTimeout").asInt(180)).isZero();
    }

    @Test
    void aPrimaryIsSwitchedOverWhereThereIsAStandbyAndElseCanBeEvicted() {
        assertThat(OVERLAYS.get("production")
                        .one("sluice-db", "Cluster")
                        .at("/spec/primaryUpdateMethod")
                        .asText())
                .isEqualTo("switchover");
        assertThat(OVERLAYS.get("small")
                        .one("sluice-db", "Cluster")
                        .at("/spec/enablePDB")
                        .asBoolean(true))
                .isFalse();
    }

    @Test
    void prometheusReachesThePortOfTheDatabasesMetrics() {
        Overlay overlay = OVERLAYS.get("production");
        JsonNode policy = overlay.one("sluice-db", "NetworkPolicy").path("spec");
        assertThat(overlay.one("sluice-db-metrics", "PodMonitor").at("/spec/selector"))
                .isEqualTo(policy.path("podSelector"));
        assertThat(policy.path("ingress")).anySatisfy(rule -> {
            assertThat(rule.findValuesAsText("kubernetes.io/metadata.name")).containsExactly("monitoring");
            assertThat(rule.findValuesAsText("port")).containsExactly("9187");
        });
    }

    @Test
    void theFilterComponentOpensItsPortsAndGivesTheNodesTheQuarantinesToken() throws IOException {
        Overlay overlay = Overlay.with("small", "filter");

        assertThat(overlay.one("edge-node", "Service").findValuesAsText("targetPort"))
                .containsExactlyInAnyOrder("http", "policy", "filter", "milter");
        assertThat(overlay.environment(Component.EDGE))
                .containsEntry("SLUICE_EDGE_FILTER_PORT", "10025")
                .containsEntry("SLUICE_QUARANTINE_TOKEN", "sluice-quarantine/token");
        assertThat(overlay.container(Component.EDGE)
                        .at("/envFrom/1/configMapRef/name")
                        .asText())
                .isEqualTo("sluice-filter");
        for (JsonNode resource : overlay.all("StatefulSet", "Service", "NetworkPolicy")) {
            StrictModels.load(resource, JAVA_MODELS.get(resource.path("kind").asText()));
        }
    }

    @Test
    void productionHasSeveralEnvoysThatDoNotWaitForEverForARequest() {
        Overlay overlay = OVERLAYS.get("production");
        String proxy = overlay.one("sluice", "Gateway")
                .at("/spec/infrastructure/parametersRef/name")
                .asText();
        assertThat(overlay.one(proxy, "EnvoyProxy").findPath("replicas").asInt())
                .isGreaterThan(1);
        assertThat(overlay.one("sluice", "ClientTrafficPolicy")
                        .at("/spec/timeout/http/requestReceivedTimeout")
                        .asText())
                .matches("[1-9]\\d*s");
    }

    @Test
    void aRestoreKeepsTheClustersNameAndReadsTheBackupsArchiveButWritesAnother() {
        JsonNode written =
                Overlay.with("small", "backup").one("sluice-db", "Cluster").at("/spec/plugins/0/parameters");
        JsonNode restored = OVERLAYS.get("restored").one("sluice-db", "Cluster").path("spec");
        assertThat(restored.at("/bootstrap/recovery/source")).isEqualTo(restored.at("/externalClusters/0/name"));
        assertThat(restored.at("/externalClusters/0/plugin/parameters"))
                .hasSize(2)
                .isEqualTo(written);
        assertThat(restored.at("/plugins/0/parameters")).hasSize(2).isNotEqualTo(written);
    }

    private static String url(Overlay overlay, String service) {
        return "http://" + service + ":" + overlay.one(service, "Service").at("/spec/ports/0/port");
    }

    private static String typed(JsonNode resource) {
        String kind = resource.path("kind").asText();
        return "(%s) satisfies import('@kubernetes-models/%s/%s/%s').I%4$s;\n"
                .formatted(
                        resource,
                        TYPESCRIPT_MODELS.get(kind),
                        resource.path("apiVersion").asText(),
                        kind);
    }
}
