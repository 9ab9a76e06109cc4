package dev.sluice.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Deployment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

/** The alert rules, evaluated by Prometheus's promtool on made-up series. */
@Tag("deployment")
@ResourceLock(Lanes.MAIL_HOST)
class AlertsIT {
    private static final Path CASES =
            Deployment.ROOT.resolve("tests/system-tests/src/test/resources/deployment/alerts-test.yaml");
    private static final JsonNode RULES =
            Overlay.render("production").one("sluice", "PrometheusRule").path("spec");

    @Test
    void eachAlertFiresOnItsFaultAndNotBefore(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("rules.yaml"), RULES.toString());
        Shell.run(folder, "promtool", "check", "rules", "rules.yaml");

        JsonNode bare = RULES.deepCopy();
        bare.findParents("annotations").forEach(rule -> ((ObjectNode) rule).remove("annotations"));
        Files.writeString(file, bare.toString());
        Files.copy(CASES, folder.resolve("cases.yaml"));
        assertThat(Shell.run(folder, "promtool", "test", "rules", "cases.yaml")).contains("SUCCESS");
    }

    @Test
    void everyAlertHasACaseThatFiresAndOneThatDoesNot() throws IOException {
        List<JsonNode> cases = new YAMLMapper().readTree(CASES.toFile()).findParents("alertname");
        assertThat(RULES.findValuesAsText("alert"))
                .isNotEmpty()
                .allSatisfy(alert -> assertThat(cases.stream()
                                .filter(each -> each.path("alertname").asText().equals(alert))
                                .map(each -> each.path("exp_alerts").isEmpty()))
                        .as(alert)
                        .contains(true, false));
    }
}
