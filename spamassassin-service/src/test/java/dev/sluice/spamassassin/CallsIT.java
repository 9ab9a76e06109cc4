package dev.sluice.spamassassin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;

import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class CallsIT extends ServiceIT {
    @Test
    void parametersComeInTheQueryThePathAFormOrJson() {
        admin.send(
                        "GET",
                        ENDPOINT + "SETADDRESSWHITELIST/email/" + tenant.ann() + "/emailmask/a%2Fb+c@x.example/",
                        null,
                        Http.JSON)
                .expect(200);
        String wanted = "{\"getUserWhiteListResponse\":[\"a/b+c@x.example\"]}";
        assertThat(List.of(
                        admin.send("GET", ENDPOINT + "getuserwhitelist?email=" + tenant.ann(), null, Http.JSON),
                        admin.send("POST", ENDPOINT + "getUserWhiteList/", Map.of("email", tenant.ann()), Http.FORM),
                        admin.send(
                                "POST",
                                ENDPOINT + "getUserWhiteList",
                                "{\"email\":\"" + tenant.ann() + "\"}",
                                Http.FORM)))
                .extracting(Reply::text)
                .containsOnly(wanted);
    }

    @Test
    void keyParametersBringTheEnvelope() {
        Map<String, String> form = Map.of("application", admin.id(), "authKey", admin.secret(), "email", tenant.ann());
        assertThat(admin.raw("POST", ENDPOINT + "getuserwhitelist", form, Map.of("Content-Type", Http.FORM))
                        .text())
                .isEqualTo("""
                {"response":{"endpoint":{"name":"spamassassin","verb":"getUserWhiteList","request":[],"misc":[]},\
                "getUserWhiteListResponse":[]},"errors":{"code":"200","success":"1","faultstring":""}}""");
    }

    @Test
    void aKeyCanBeTested() {
        admin.given("/3.0/test/key").get().then().statusCode(200).body("keyResponse", equalTo(true));
        fault(admin.raw("GET", "/3.0/test/key?application=" + admin.id() + "&authKey=wrong", null, Map.of()), 401);
        fault(admin.raw("GET", "/3.0/test/key", null, Map.of()), 401);
    }

    @Test
    void anyKeyReadsTheGlobalListsAndOnlyTheProvidersChangesThem() {
        Caller ann = admin.newKey("mailbox:" + tenant.ann(), "admin");
        ann.verb("getGlobalBlackListSender", Map.of());
        fault(ann.torne("setGlobalWhitelistHost", Map.of("host", "shop.example")), 403);
        fault(ann.torne("getUserWhiteList", Map.of("email", tenant.bob())), 403);
        fault(
                admin.newKey("provider", "read").torne("setGlobalBlackListSender", Map.of("emailmask", "shop.example")),
                403);
    }

    @Test
    void anExceptionNamesItsCause() {
        assertThat(fault(admin.torne("dropTables", Map.of()), 404)).contains("getUserWhiteList");
        assertThat(fault(admin.torne("getUserWhiteList", Map.of("email", "ann@x" + tenant.domain())), 404))
                .contains("x" + tenant.domain());
        assertThat(fault(admin.torne("getUserWhiteList", Map.of()), 400)).contains("email");
        assertThat(fault(admin.send("GET", ENDPOINT + "getUserWhiteList/email", null, Http.JSON), 400))
                .contains("no value");
        assertThat(fault(
                        admin.send(
                                "POST",
                                ENDPOINT + "getUserWhiteList",
                                "{\"a\":".repeat(33) + "1" + "}".repeat(33),
                                Http.JSON),
                        400))
                .contains("32");
        fault(admin.send("DELETE", ENDPOINT + "getUserWhiteList", null, Http.JSON), 405);
    }

    @Test
    void anotherSiteCannotMakeABrowserWrite() {
        Map<String, String> headers =
                Map.of("Authorization", Caller.basic(admin.id(), admin.secret()), "Sec-Fetch-Site", "cross-site");
        fault(
                admin.raw(
                        "GET",
                        ENDPOINT + "setAddressWhitelist?emailmask=a@x.example&email=" + tenant.ann(),
                        null,
                        headers),
                403);
        admin.raw("GET", ENDPOINT + "getUserWhiteList?email=" + tenant.ann(), null, headers)
                .expect(200);
    }
}
