package dev.sluice.domainspam;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.topic.Topics;
import dev.sluice.testkit.Reply;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class DiscardIT extends ServiceIT {
    private static final String INHERITS = "{\"blocked\":false,\"own\":false}";

    private final String ofAnn = "/discard/mailbox:" + tenant.ann();

    @Test
    void rulesAreSetReadBackUndoneAndDropped() {
        assertThat(rules()).isEqualTo(INHERITS);
        admin.api("PUT", ofAnn, Map.of("fromScore", "15,50", "blocked", true)).expect(200);
        assertThat(rules()).isEqualTo("{\"fromScore\":15.5,\"blocked\":true,\"own\":true}");

        Reply none = admin.api("PUT", ofAnn, Map.of()).expect(200);
        assertThat(rules()).isEqualTo("{\"blocked\":false,\"own\":true}");
        undo(admin, none).expect(200);
        assertThat(rules()).contains("15.5");

        admin.api("DELETE", ofAnn).expect(204);
        assertThat(rules()).isEqualTo(INHERITS);
    }

    @ParameterizedTest
    @CsvSource({
        "fromScore,-1",
        "fromScore,1001",
        "fromScore,high",
        "fromScore,'1,500'",
        "blocked,maybe",
        "from_score,15"
    })
    void anInvalidRuleIsNamed(String field, String value) {
        assertThat(admin.api("PUT", ofAnn, Map.of(field, value)).expect(400).text())
                .contains(field);
        assertThat(rules()).isEqualTo(INHERITS);
    }

    @Test
    void theyStandBesideRackspacesSettings() {
        String settings = tenant.spam("rs", "ann", "settings");
        put(settings, Map.of("filterLevel", "off")).expect(200);
        admin.api("PUT", ofAnn, Map.of("fromScore", 20)).expect(200);
        assertThat(get(settings).json().path("filterLevel").asText()).isEqualTo("off");

        put(tenant.spam("settings"), Map.of("filterLevel", "on", "overrideUserSettings", true))
                .expect(200);

        assertThat(get(settings).json().path("filterLevel").asText()).isEqualTo("on");
        assertThat(rules()).contains("\"fromScore\":20,");
    }

    @Test
    void deletingTheMailboxPurgesThem() {
        admin.api("PUT", ofAnn, Map.of("blocked", true)).expect(200);

        admin.mailprotector("DELETE", "/users/" + tenant.annId() + ".xml").expect(200);

        eventually(
                () -> assertThat(DEPLOYMENT.topic(Topics.DOMAIN_SPAM).latest().get("discard:mailbox:" + tenant.annId()))
                        .contains("\"before\"")
                        .doesNotContain("\"after\""));
    }

    private String rules() {
        return admin.api("GET", ofAnn).expect(200).text();
    }
}
