package dev.sluice.tolerance;

import static dev.sluice.launcher.process.Component.TOLERANCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;

import dev.sluice.events.Source;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.scope.Place;
import dev.sluice.events.settings.ToleranceBlock;
import dev.sluice.events.topic.Topics;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import io.quarkus.test.junit.QuarkusTest;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class ToleranceIT extends ServiceIT {
    private static final String SPEC_REQUEST = """
            <spam_tolerance>
             <possible_spam_min_score>200</possible_spam_min_score>
             <possible_spam_max_score>350</possible_spam_max_score>
             <possible_spam_text_location>subject</possible_spam_text_location>
             <possible_spam_text>[Possible Spam]</possible_spam_text>
            </spam_tolerance>
            """;

    @Test
    void theReplyHasOneElementALineAndNoAttributes() {
        assertThat(get(ann + "/spam_tolerance.xml").text().lines().map(String::strip))
                .containsExactly(
                        "<?xml version=\"1.0\" encoding=\"utf-8\"?>",
                        "<spam_tolerance>",
                        "<entity_type>Provider</entity_type>",
                        "<entity_id>1</entity_id>",
                        "<possible_spam_min_score>220</possible_spam_min_score>",
                        "<possible_spam_max_score>280</possible_spam_max_score>",
                        "<possible_spam_text_location>subject</possible_spam_text_location>",
                        "<possible_spam_text>[Possible spam]</possible_spam_text>",
                        "</spam_tolerance>");
    }

    @ParameterizedTest
    @ValueSource(strings = {"GET", "POST", "PUT"})
    void theSpecsRequestSetsEachKindOfEntity(String method) {
        for (String entity : List.of(domain, group, ann)) {
            assertThat(admin.mailprotector(method, entity + "/spam_tolerance.xml", SPEC_REQUEST)
                            .expect(200)
                            .text())
                    .isEmpty();
            admin.given(entity + "/spam_tolerance.xml")
                    .get()
                    .then()
                    .statusCode(200)
                    .body("spam_tolerance.entity_id", equalTo(entity.replaceAll("\\D", "")))
                    .body("spam_tolerance.possible_spam_max_score", equalTo("350"))
                    .body("spam_tolerance.possible_spam_text", equalTo("[Possible Spam]"));
        }
    }

    @Test
    void eachResetUncoversTheNextOwner() {
        tenant.setTolerance(account, 40, 350);
        tenant.setTolerance(domain, 30, 350);
        tenant.setTolerance(group, 20, 350);
        tenant.setTolerance(ann, 10, 350);
        assertThat(origin(bob)).isEqualTo("Domain %d: 30", tenant.domainId());
        assertThat(origin(ann)).isEqualTo("User %d: 10", tenant.annId());
        assertThat(get(ann + "/reset_spam_tolerance.xml").header("Cache-Control"))
                .isEqualTo("no-store");
        assertThat(origin(ann)).isEqualTo("UserGroup %d: 20", tenant.groupId());
        admin.mailprotector("POST", group + "/reset_spam_tolerance.xml").expect(200);
        assertThat(origin(ann)).isEqualTo("Domain %d: 30", tenant.domainId());
        admin.mailprotector("PUT", domain + "/reset_spam_tolerance").expect(200);
        assertThat(origin(ann)).isEqualTo("Account %d: 40", tenant.accountId());
        get(account + "/reset_spam_tolerance.xml");
        assertThat(origin(ann)).isEqualTo("Provider 1: 220");
        assertThat(get(ann + "/reset_spam_tolerance.xml").header("X-Sluice-Change"))
                .isEmpty();
    }

    @Test
    void theProviderHasATolerance() {
        tenant.setTolerance("/provider", 100, 900);
        try {
            assertThat(origin(ann)).isEqualTo("Provider 1: 100");
        } finally {
            tenant.setTolerance("/provider", 220, 280);
        }
        admin.mailprotector("GET", "/provider/reset_spam_tolerance.xml").expect(404);
    }

    @Test
    void fieldsLeftOutKeepTheValuesInForceAtThatMoment() {
        tenant.setTolerance(domain, 10, 333);
        get(ann + "/spam_tolerance.xml?possible_spam_min_score=9");
        tenant.setTolerance(domain, 500, 600);
        assertThat(get(ann + "/spam_tolerance.xml").xml("possible_spam_max_score"))
                .isEqualTo("333");
    }

    @Test
    void aMinOf1000LiftsTheMax() {
        get(ann + "/spam_tolerance.xml?possible_spam_min_score=1000");
        assertThat(get(ann + "/spam_tolerance.xml").xml("possible_spam_max_score"))
                .isEqualTo("1000");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "spam_tolerance%5Bpossible_spam_min_score%5D=111",
                "spam_tolerance[possible_spam_min_score]=+111+",
                "possible_spam_min_score=111\n",
                "<spam-tolerance><possible-spam-min-score type=\"integer\">\n 111 </possible-spam-min-score></spam-tolerance>",
                "{\"spam_tolerance\":{\"possible_spam_min_score\":111}}"
            })
    void clientsSendFormsDashesAndTheWrongContentType(String body) {
        admin.send("PUT", ann + "/spam_tolerance", body, Http.FORM).expect(200);
        assertThat(origin(ann)).endsWith(": 111");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "ISO-8859-1"})
    void tagTextComesBackUnchanged(String encoding) {
        String text = " [Möjlig skräppost] <b> & \"x\"";
        String body = "<?xml version=\"1.0\" encoding=\"" + encoding + "\"?>"
                + Caller.xml(
                        "spam_tolerance",
                        Map.of("possible_spam_text", text, "possible_spam_text_location", " Header "));
        admin.mailprotector("POST", ann + "/spam_tolerance.xml", body.getBytes(Charset.forName(encoding)))
                .expect(200);
        Reply read = get(ann + "/spam_tolerance.xml");
        assertThat(List.of(read.xml("possible_spam_text"), read.xml("possible_spam_text_location")))
                .containsExactly(text, "header");
    }

    @ParameterizedTest
    @CsvSource({
        "possible_spam_min_score,-1",
        "possible_spam_max_score,1001",
        "possible_spam_min_score,lots",
        "possible_spam_min_score,2.5",
        "possible_spam_min_score,''",
        "possible_spam_min_score,300",
        "possible_spam_max_score,100",
        "possible_spam_text_location,footer",
        "possible_spam_text,'x\nBcc: a@b.example'",
        "possible_spam_min,5",
        "min,5"
    })
    void anInvalidValueNamesItsFieldAndChangesNothing(String field, String value) {
        assertThat(send("POST", ann + "/spam_tolerance.xml", "spam_tolerance", Map.of(field, value))
                        .expect(422)
                        .xml("error"))
                .contains(field);
        assertThat(origin(ann)).startsWith("Provider");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<spam_tolerance>",
                "<!DOCTYPE a []><spam_tolerance/>",
                "<!DOCTYPE a [<!ENTITY b \"c\">]><spam_tolerance>&b;</spam_tolerance>",
                "{\"a\":",
                "a=%zz"
            })
    void aBodyThatDoesNotParseIs400(String body) {
        assertThat(admin.mailprotector("POST", ann + "/spam_tolerance.xml", body)
                        .expect(400)
                        .xml("error"))
                .isNotBlank();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "<spam_tolerance/>", "{}"})
    void aRequestWithNoFieldChangesNothing(String body) {
        assertThat(admin.mailprotector("POST", ann + "/spam_tolerance.xml", body)
                        .expect(422)
                        .xml("error"))
                .contains("possible_spam_min_score");
        assertThat(origin(ann)).startsWith("Provider");
    }

    @Test
    void eachLimitIsNamed() {
        String path = ann + "/spam_tolerance.xml";
        assertThat(send("POST", path, "spam_tolerance", Map.of("possible_spam_text", "x".repeat(201)))
                        .expect(422)
                        .xml("error"))
                .contains("200");
        assertThat(admin.mailprotector("POST", path, "<a>".repeat(33) + "</a>".repeat(33))
                        .expect(400)
                        .xml("error"))
                .contains("32");
        assertThat(admin.mailprotector("POST", path, "x".repeat(1024 * 1024 + 1))
                        .expect(413)
                        .xml("error"))
                .contains("1048576");
    }

    @Test
    void aManagerWithoutAccessGets403() {
        Caller reader = admin.newKey("domain:" + tenant.domain(), "read");
        reader.mailprotector("GET", domain + "/spam_tolerance.xml").expect(200);
        reader.mailprotector("GET", domain + "/spam_tolerance.xml", SPEC_REQUEST)
                .expect(403);
        reader.mailprotector("POST", domain + "/spam_tolerance.xml", SPEC_REQUEST)
                .expect(403);
        reader.mailprotector("GET", domain + "/reset_spam_tolerance.xml").expect(403);
        reader.mailprotector("GET", account + "/spam_tolerance.xml").expect(403);
        assertThat(admin.raw("GET", domain + "/spam_tolerance.xml", null, Map.of())
                        .expect(401)
                        .header("WWW-Authenticate"))
                .startsWith("Basic");
        admin.withKey(admin.id() + ".wrong")
                .mailprotector("GET", domain + "/spam_tolerance.xml")
                .expect(401);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/users/999999999", "/users/abc", "/users/99999999999999999999", "/users/0", "/nothing/1"})
    void anUnknownIdIs404(String entity) {
        assertThat(admin.at(DEPLOYMENT.process(TOLERANCE).url())
                        .mailprotector("GET", entity + "/spam_tolerance.xml")
                        .expect(404)
                        .xml("error"))
                .isNotBlank();
    }

    @Test
    void anotherSiteCannotMakeABrowserWrite() {
        Map<String, String> headers =
                Map.of("Authorization", Caller.basic(admin.key(), "x"), "Sec-Fetch-Site", "cross-site");
        admin.raw("GET", ann + "/spam_tolerance.xml", null, headers).expect(200);
        admin.raw("GET", ann + "/spam_tolerance.xml?possible_spam_min_score=0", null, headers)
                .expect(403);
        admin.raw("GET", ann + "/reset_spam_tolerance.xml", null, headers).expect(403);
    }

    @Test
    void whatIsWrittenForAnAliasGoesToItsTarget() {
        tenant.setTolerance("/users/" + tenant.addUser(Map.of("name", "sales", "parent_id", tenant.annId())), 7, 8);
        assertThat(origin(ann)).isEqualTo("User %d: 7", tenant.annId());
    }

    @Test
    void aWriteIsPublishedWithBeforeAfterAndWho() {
        tenant.setTolerance(ann, 1, 2);
        InputEvent event = events(Topics.policy(Source.TOLERANCE), tenant.setTolerance(ann, 3, 4))
                .get(0);
        assertThat(List.of(event.before(), event.after()))
                .extracting(block -> ((ToleranceBlock) block).tolerance().min().value())
                .containsExactly(1, 3);
        assertThat(event.change().key()).isEqualTo(admin.id());
        assertThat(event.change().place())
                .isEqualTo(new Place(tenant.accountId(), tenant.domainId(), tenant.groupId(), tenant.annId()));
    }

    @Test
    void concurrentEditsOfDifferentFieldsLoseNoUpdate() {
        for (int round = 1; round <= 10; round++) {
            List<String> edits = List.of(
                    "possible_spam_min_score=" + round,
                    "possible_spam_max_score=" + (900 + round),
                    "possible_spam_text=t" + round);
            edits.stream()
                    .map(edit -> CompletableFuture.runAsync(
                            () -> get(ann + "/spam_tolerance.xml?" + edit), job -> new Thread(job).start()))
                    .toList()
                    .forEach(CompletableFuture::join);
            assertThat(get(ann + "/spam_tolerance.xml").text())
                    .contains(">" + round + "</possible_spam_min", ">" + (900 + round) + "<", ">t" + round + "<");
        }
    }
}
