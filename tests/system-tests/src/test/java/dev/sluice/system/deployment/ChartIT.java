package dev.sluice.system.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Deployment;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the Helm chart renders. {@link ClusterRun} installs it. Needs helm and kubectl. */
@Tag("deployment")
@ResourceLock(Lanes.MAIL_HOST)
class ChartIT {
    private static final Path CHART = Deployment.ROOT.resolve("deploy/kubernetes");
    private static final String OWN =
            "postgres.host=db,postgres.user=u,postgres.password=p,kafka.bootstrapServers=k:9092";
    private static final String OPERATORS = "postgres.operator.enabled=true,kafka.operator.enabled=true";
    private static final String EVERYTHING = ",httpRoute.enabled=true,gateway.enabled=true,gateway.className=eg"
            + ",ingress.enabled=true,ingress.host=s.example,ingress.tlsSecret=tls,networkPolicy.enabled=true"
            + ",monitoring.enabled=true,services.autoscaling.enabled=true,services.pod.nodeSelector.disk=ssd"
            + ",edge.filter.enabled=true,edge.filter.networks={192.0.2.7},edge.filter.nextHop=mx:10026"
            + ",edge.filter.scannerUrl=rspamd://scan:11333,edge.milter.enabled=true,edge.quarantine.enabled=true"
            + ",edge.clamd.url=tcp://av:3310,edge.learn.from=admins,edge.learn.rspamdSecret=rspamd"
            + ",edge.service.type=LoadBalancer,image.pullSecrets={registry},publicUrl=https://s.example";

    @Test
    void theKustomizeBaseIsWhatTheChartRenders(@TempDir Path copy) throws IOException {
        FileUtils.copyDirectory(CHART.toFile(), copy.toFile());
        Shell.run(copy, "sh", "render");

        for (String file : List.of("base/rendered.yaml", "base/rendered.env")) {
            assertThat(CHART.resolve(file))
                    .as("run deploy/kubernetes/render")
                    .hasSameTextualContentAs(copy.resolve(file));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {OWN, OWN + EVERYTHING, OPERATORS + EVERYTHING})
    void everyObjectLoadsIntoItsModelWithNoUnknownField(String values) throws IOException {
        Shell.run(CHART, "helm", "lint", "--strict", "--kube-version=1.30.0", "--set", values, ".");
        Overlay chart = render(values);

        for (JsonNode object : chart.all(ManifestsIT.JAVA_MODELS.keySet().toArray(String[]::new))) {
            StrictModels.load(
                    object, ManifestsIT.JAVA_MODELS.get(object.path("kind").asText()));
        }
        assertThat(chart.container(Component.TRACE).path("image").asText())
                .isEqualTo("sluice/trace-service:" + System.getProperty("sluice.version"));
    }

    @Test
    void theRouteAndTheIngressHaveTheOneTable() {
        JsonNode table = Overlay.render("small").one("sluice", "HTTPRoute").at("/spec/rules");
        Overlay chart = render(OWN + EVERYTHING);

        assertThat(chart.one("sluice", "HTTPRoute").at("/spec/rules")).isEqualTo(table);
        assertThat(chart.one("sluice", "Ingress").at("/spec/rules/0/http/paths"))
                .map(path -> path.path("path").asText() + " "
                        + path.at("/backend/service/name").asText())
                .containsExactlyElementsOf(table.valueStream()
                        .flatMap(rule -> rule.findValuesAsText("value").stream()
                                .map(path -> path + " "
                                        + rule.at("/backendRefs/0/name").asText()))
                        .toList());
    }

    @Test
    void withTheOperatorsThePodsHaveTheOverlaysSettingsAndTheDataOutlivesAnUninstall() {
        Overlay chart = render(OPERATORS + ",kafka.operator.replicas=1");
        Overlay small = Overlay.render("small");

        for (Component component : Component.values()) {
            assertThat(chart.environment(component)).isEqualTo(small.environment(component));
        }
        assertThat(chart.one("sluice", "Kafka").path("spec"))
                .isEqualTo(small.one("sluice", "Kafka").path("spec"));
        assertThat(chart.one("sluice-db", "Cluster").path("spec"))
                .isEqualTo(small.one("sluice-db", "Cluster").path("spec"));
        assertThat(chart.all("KafkaUser")).hasSize(6);
        assertThat(chart.all("Job")).isEmpty();
        assertThat(chart.all("Secret", "Cluster", "Database", "Kafka", "KafkaNodePool", "KafkaTopic"))
                .hasSize(24)
                .allMatch(object ->
                        object.findValuesAsText("helm.sh/resource-policy").equals(List.of("keep")));
    }

    @Test
    void withExistingSecretsItMakesNoneAndAProcessCanHaveItsOwnLogin() {
        Overlay chart = render(
                "postgres.host=db,postgres.existingSecret=pg,postgres.secrets.trace-service=pg-trace"
                        + ",kafka.bootstrapServers=k:9092,kafka.sasl.mechanism=PLAIN,kafka.sasl.existingSecret=all"
                        + ",kafka.sasl.secrets.edge-node=reader,existingSecrets.keys=a,existingSecrets.edge=b,existingSecrets.quarantine=c");

        assertThat(chart.all("Secret")).isEmpty();
        assertThat(chart.environment(Component.TOLERANCE))
                .containsAllEntriesOf(Map.of(
                        "SLUICE_DB_PASSWORD",
                        "pg/password",
                        "SLUICE_MASTER_KEY",
                        "a/master-key",
                        "KAFKA_SASL_JAAS_CONFIG",
                        "all/sasl.jaas.config",
                        "KAFKA_SECURITY_PROTOCOL",
                        "SASL_PLAINTEXT"));
        assertThat(chart.environment(Component.TRACE)).containsEntry("SLUICE_DB_USER", "pg-trace/username");
        assertThat(chart.environment(Component.EDGE))
                .containsEntry("KAFKA_SASL_JAAS_CONFIG", "reader/sasl.jaas.config");
    }

    @Test
    void aKafkaPasswordIsQuoted() {
        String jaas = render(OWN + ",kafka.sasl.mechanism=PLAIN,kafka.sasl.user=u,kafka.sasl.password=a\"b")
                .one("sluice-logins", "Secret")
                .at("/data/sasl.jaas.config")
                .asText();

        assertThat(new String(Base64.getDecoder().decode(jaas), UTF_8))
                .endsWith("PlainLoginModule required username=\"u\" password=\"a\\\"b\";");
    }

    @Test
    void onlyTheEdgeNodesAndTheQuarantineGetItsTokenAndThePoliciesOpenTheirWays() {
        Overlay chart = render(OWN + EVERYTHING);

        assertThat(Component.values())
                .filteredOn(component -> chart.container(component).toString().contains("sluice-quarantine"))
                .containsExactly(Component.TRACE, Component.EDGE);
        assertThat(chart.one("sluice-filter", "NetworkPolicy")
                        .at("/spec/egress")
                        .findValuesAsText("port"))
                .containsExactly("10026", "11333", "3310", "11334", "http");
        assertThat(chart.one("sluice-filter", "NetworkPolicy").findValuesAsText("cidr"))
                .containsExactly("192.0.2.7/32");
    }

    @Test
    void aNativeImageGetsItsHeapAsAnArgument() {
        Overlay chart = render(OWN + ",edge.native=true,image.registry=r.example,image.tag=v1");

        assertThat(chart.container(Component.EDGE).path("image").asText())
                .isEqualTo("r.example/sluice/edge-node:v1-native");
        assertThat(chart.container(Component.EDGE).path("args"))
                .map(JsonNode::asText)
                .containsExactly("-Xmx512m", "-Xmn32m");
        assertThat(chart.container(Component.TRACE).path("image").asText()).endsWith(":v1");
    }

    @Test
    void alertsOnTheOperatorsMetricsComeOnlyWithTheOperator() {
        assertThat(render(OWN + EVERYTHING).queries()).isNotEmpty().noneMatch(query -> query.contains("cnpg_"));
        assertThat(render(OPERATORS + EVERYTHING).queries())
                .isEqualTo(Overlay.render("production").queries());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgres.host=                 | Set one of postgres.host
            postgres.existingSecret=pg     | Set either postgres.user
            postgres.sslMode=verify-full   | needs postgres.caSecret
            kafka.bootstrapServers=kafka   | bootstrapServers
            kafka.sasl.user=u              | needs kafka.sasl.mechanism
            httpRoute.enabled=true         | needs httpRoute.parentRefs
            edge.filter.enabled=true       | needs edge.filter.networks
            edge.quarantine.enabled=true   | need edge.filter.enabled
            edge.replcas=3                 | replcas
            """)
    void aBadValueIsNamed(String value, String message) {
        Shell helm = Shell.attempt(CHART, command(OWN + "," + value));

        assertThat(helm.status()).isNotZero();
        assertThat(helm.output()).contains(message);
    }

    private static Overlay render(String values) {
        return Overlay.of(Shell.run(CHART, command(values)));
    }

    private static String[] command(String values) {
        return new String[] {"helm", "template", "sluice", ".", "--kube-version=1.30.0", "--set", values};
    }
}
