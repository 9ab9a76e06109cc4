package dev.sluice.domainspam;

import static dev.sluice.launcher.process.Component.DOMAIN_SPAM;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Probes;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the framework must not refuse, and the words and order of what it does. */
@QuarkusTest
class TypedRoutesIT extends ServiceIT {
    private final String entries = "/api/v1/lists/domain:" + tenant.domain() + "/entries";

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "application/x-www-form-urlencoded | | {\"kind\":\"block\",\"pattern\":\"a@x.example\",\"enforced\":true}",
                "application/json | | \uFEFF{\"Kind\":\" BLOCK \",\"PATTERN\":\"A@x.example\",\"enforced\":1,\"note\":null,\"more\":[{}]}",
                "not a type | | kind=block&pattern=a%40x.example&enforced=yes&expiresAt=",
                "text/plain; charset=latin1 | ?kind=block&Enforced=on | <pattern>a@x.example</pattern>",
                "multipart/form-data | ?kind=block&enforced=1&pattern=a@x.example | ''"
            })
    void anEntryIsReadWhateverItsTypeAndTheTypeThatIsAskedFor(String type, String query, String body) {
        Map<String, String> headers =
                Map.of("Authorization", "Bearer " + admin.key(), "Content-Type", type, "Accept", "text/html");

        Reply added = admin.raw("POST", entries + Objects.toString(query, ""), body, headers)
                .expect(201);

        assertThat(added.header("Content-Type")).startsWith(Http.JSON);
        assertThat(added.text())
                .matches(
                        "\\{\"id\":\"\\d+\",\"kind\":\"block\",\"pattern\":\"a@x.example\",\"enforced\":true,\"verified\":false,\"etag\":\"[^,]+\"}");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{} | kind is required: allow or block",
                "kind=block&pattern=+ | pattern is required",
                "kind=deny | kind must be one of allow, block, not \"deny\"",
                "kind=block&kind=allow | kind is given more than once, with different values",
                "kind=block&pattern=a@x.example&enforced=2 | enforced must be true or false, not \"2\"",
                "kind=block&pattern=a@x.example&note=a%0Ab | note must not hold a line break or control character, but has U+000A",
                "kind=block&pattern=a@x.example&note=LONG | note is longer than the limit of 200 characters",
                "kind=block&pattern=a@x.example&expiresAt=2001-02-03 | expiresAt: 2001-02-03T00:00:00Z has already passed",
                "{\"kind\" | The JSON does not parse at line 1, column 8."
            })
    void anInvalidBodyIsNamedOnlyToAKeyThatMayWrite(String body, String detail) {
        String sent = body.replace("LONG", "n".repeat(201));
        Caller reader = admin.newKey("domain:" + tenant.domain(), "read");

        assertThat(detail(admin.send("POST", entries, sent, Http.FORM))).isEqualTo(detail);
        reader.send("POST", entries, sent, Http.FORM).expect(403);
        admin.withKey("no.such").send("POST", entries, sent, Http.FORM).expect(401);
    }

    @Test
    void queryParametersAreReadAsPeopleTypeThem() {
        tenant.add("blacklist", "a+b@x.example");
        tenant.add("blacklist", "c@x.example");

        assertThat(list("?LIMIT=%201&Kind=Block&after=&other=1&other=2").json().findValuesAsText("pattern"))
                .containsExactly("a+b@x.example");
        assertThat(list("?search=nothing;kind=x").text()).isEqualTo("{\"entries\":[],\"next\":null}");
        assertThat(detail(list("?limit=0"))).isEqualTo("limit must be a whole number from 1 to 10000, not \"0\"");
        assertThat(detail(list("?limit=1&limit=2"))).startsWith("limit is given more than once");
        admin.withKey("no.such")
                .send("GET", entries + "?limit=0", null, Http.JSON)
                .expect(401);
    }

    @Test
    void theCauseOfAFailedCallToAnotherServiceIsLogged() {
        String nobody = Probes.url(FreePorts.one());
        try (Running cutOff = DEPLOYMENT
                .replica(DOMAIN_SPAM, Map.of("SLUICE_TOLERANCE_URL", nobody))
                .start()) {
            admin.at(cutOff.url()).send("GET", entries, null, Http.JSON).expect(503);

            assertThat(cutOff.log())
                    .contains("tolerance-service at " + nobody, "Connection refused")
                    .doesNotContain(admin.secret());
        }
    }

    private Reply list(String query) {
        return admin.send("GET", entries + query, null, Http.JSON);
    }

    private static String detail(Reply refused) {
        return refused.expect(400).json().path("detail").asText();
    }
}
