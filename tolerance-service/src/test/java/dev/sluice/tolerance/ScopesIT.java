package dev.sluice.tolerance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ScopesIT extends ServiceIT {
    @Test
    void aScopeShowsItsOwnersAsFarAsTheKeyReaches() {
        tenant.addUser(Map.of("name", "info", "parent_id", tenant.annId()));
        JsonNode shown = admin.newKey("domain:" + tenant.domain(), "read")
                .api("GET", "/directory/scopes/mailbox:" + tenant.at("info"))
                .expect(200)
                .json();
        assertThat(shown.path("id").asLong()).isEqualTo(tenant.annId());
        assertThat(shown.findValuesAsText("name")).containsExactly(tenant.ann(), tenant.domain(), "Sales");
        assertThat(admin.api("GET", "/directory/scopes/mailbox:" + tenant.at("eve"))
                        .json()
                        .path("listed")
                        .asBoolean(true))
                .isFalse();
    }

    @Test
    void itemsAreWhatIsDirectlyInsideAndASearchGoesDeeper() {
        String international = "bücher." + tenant.domain();
        admin.create(account + "/domains.xml", "domain", Map.of("name", international, "parent_id", tenant.domainId()));
        Tenant.create(admin);
        String ofAccount = "account:" + tenant.accountId();
        assertThat(names(ofAccount, "")).containsExactly(tenant.domain(), "xn--bcher-kva." + tenant.domain());
        assertThat(names("domain:" + tenant.domain(), "limit=1&after=1")).containsExactly(tenant.ann());
        assertThat(names("group:" + tenant.groupId(), "")).containsExactly(tenant.ann());
        assertThat(names(ofAccount, "search=BOB@")).containsExactly(tenant.bob());
        assertThat(names("provider", "search=" + Http.encode(international))).hasSize(1);
    }

    private List<String> names(String scope, String query) {
        return admin.api("GET", "/directory/scopes/" + scope + "/items?" + query)
                .expect(200)
                .json()
                .findValuesAsText("name");
    }
}
