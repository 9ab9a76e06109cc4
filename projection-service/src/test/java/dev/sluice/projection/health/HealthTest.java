package dev.sluice.projection.health;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.effective.HealthCheck;
import dev.sluice.projection.live.Nodes;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class HealthTest {
    private static final List<HealthCheck> WELL = List.of(HealthCheck.ok("Kafka", ""));

    @Test
    void aScannerThatIsDownIsNamedWithItsNode() {
        HealthResource.Health health = HealthResource.summed(
                WELL, WELL, List.of(node("current", false, HealthCheck.down("scanner", "refused"))));
        assertThat(health.status()).isEqualTo(HealthCheck.Status.DEGRADED);
        assertThat(health.checks()).contains(HealthCheck.down("scanner on mx1", "refused"));
    }

    @Test
    void aNodeThatIsBehindForAMomentIsWell() {
        assertThat(status(node("behind", false))).isEqualTo(HealthCheck.Status.OK);
        assertThat(status(node("behind", true))).isEqualTo(HealthCheck.Status.DEGRADED);
    }

    @Test
    void itIsDownOnlyWhenNoNodeServes() {
        assertThat(status()).isEqualTo(HealthCheck.Status.DOWN);
        assertThat(status(node("silent", false), node("not_ready", true))).isEqualTo(HealthCheck.Status.DOWN);
        assertThat(status(node("silent", false), node("current", false))).isEqualTo(HealthCheck.Status.DEGRADED);
    }

    private static HealthCheck.Status status(Nodes.Report... nodes) {
        return HealthResource.summed(WELL, WELL, List.of(nodes)).status();
    }

    private static Nodes.Report node(String state, boolean lags, HealthCheck... checks) {
        return new Nodes.Report(new Nodes.Node("mx1", Instant.EPOCH, state, 0), lags, List.of(checks));
    }
}
