package dev.sluice.domainspam;

import static dev.sluice.launcher.process.Component.DOMAIN_SPAM;
import static dev.sluice.testkit.Eventually.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.Source;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class ListsIT extends ServiceIT {
    private final String blacklist = tenant.spam("blacklist");

    @ParameterizedTest
    @CsvSource({
        "blacklist,address,name2@spam.com,name1@spam.com",
        "safelist,address,name1@notspam.com,notspam.org",
        "blocklist,address,b@spam.com,a@spam.com",
        "ipBlacklist,ip,216.12.34.2,216.12.34.1",
        "ipSafelist,ip,192.168.0.1,192.168.0.2",
        "ipBlocklist,ip,192.0.2.0/24,2001:db8::/32"
    })
    void aListReadsBackInTheOrderAdded(String root, String item, String first, String second) {
        String list = root.toLowerCase(Locale.ROOT);
        assertThat(tenant.add(list, first).text()).isEmpty();
        tenant.add(list, second);
        assertThat(tenant.add(list, first).header("X-Sluice-Change")).isEmpty();
        assertThat(get(tenant.spam(list)).text()).isEqualTo("{\"addresses\":[\"%s\",\"%s\"]}", first, second);
        assertThat(xml(tenant.spam(list)))
                .isEqualTo(document(
                        root,
                        root,
                        "<addresses><%s>%s</%1$s><%1$s>%s</%1$s></addresses>".formatted(item, first, second)));
        admin.rackspace("DELETE", tenant.spam(list) + "/" + first + "/").expect(200);
        assertThat(entries(tenant.spam(list))).containsExactly(second);
    }

    @ParameterizedTest
    @CsvSource({
        "blacklist,abc,email",
        "safelist,abc,email",
        "blacklist,123,email",
        "blacklist,@example.%,email",
        "safelist,a%@example.com,email",
        "blacklist,*yacht*,email",
        "ipblacklist,123,ip",
        "ipsafelist,123,ip",
        "ipblacklist,192.%.2.1,ip",
        "ipsafelist,192.0.2.010,ip",
        "ipblacklist,192.0.2.7/24,ip",
        "ipblacklist,a@spam.com,ip"
    })
    void anInvalidEntryIsRefusedInTheVendorsWords(String list, String entry, String what) {
        for (String method : List.of("POST", "DELETE")) {
            assertRefused(
                    admin.rackspace(method, tenant.spam(list) + "/" + Http.encode(entry)),
                    "invalid " + what + " address: " + entry);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "blacklist,abc@junkmail.com,list",
        "safelist,anyone@yahoo.com,list",
        "ipblacklist,216.12.34.1,blacklist",
        "ipsafelist,216.12.34.1,list"
    })
    void deletingWhatIsNotThereIsRefusedInTheVendorsWords(String list, String entry, String where) {
        assertRefused(
                admin.rackspace("DELETE", tenant.spam(list) + "/" + entry), entry + " is not found on the " + where);
    }

    @Test
    void aDomainCannotBlacklistItself() {
        assertRefused(
                admin.rackspace("POST", blacklist + "/" + tenant.domain()),
                "Adding " + tenant.domain() + " would blacklist the current domain");
        put(blacklist, Map.of("addList", "@" + tenant.domain().toUpperCase(Locale.ROOT) + "."))
                .expect(400);
        put(blacklist, Map.of("addList", "@%." + tenant.domain() + ",abc@" + tenant.domain()))
                .expect(200);
        tenant.add("safelist", tenant.domain());
    }

    @ParameterizedTest
    @ValueSource(strings = {"blacklist", "safelist"})
    void theSpecsEditsWork(String name) {
        String list = tenant.spam(name);
        String ipList = tenant.spam("ip" + name);
        put(list, Map.of("addList", "@%.example.com,abc@example.com", "removeList", "@examp%.com"))
                .expect(200);
        put(ipList, Map.of("addList", "216.12.34.%,216.12.%.%", "removeList", "216.%.%.%"))
                .expect(200);
        tenant.add(name, "216.12.34.1");
        assertThat(entries(list)).containsExactly("@%.example.com", "abc@example.com");
        assertThat(entries(ipList)).containsExactly("216.12.34.%", "216.12.%.%", "216.12.34.1");
    }

    @Test
    void anEditIsAllOrNothingAndRemovesBeforeItAdds() {
        put(blacklist, Map.of("addList", "b@x.example; a@x.example\r\n\"Lee, Ann\" <c@x.example>, A@x.example,"))
                .expect(200);
        assertRefused(
                put(blacklist, Map.of("addList", "fine@x.example,abc", "removeList", "a@x.example")),
                "invalid email address: abc");
        put(blacklist, Map.of("addList", "b@x.example", "removeList", "b@x.example"))
                .expect(200);
        assertThat(entries(blacklist)).containsExactly("a@x.example", "c@x.example", "b@x.example");
        put(blacklist, Map.of("removeList", "a@x.example", "add_list", "d@x.example"))
                .expect(400);
        put(blacklist, Map.of("addList[0]", "d@x.example")).expect(200);
        assertThat(entries(blacklist)).startsWith("a@x.example").endsWith("d@x.example");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "o'neil@shop.example",
                "a+b=c@shop.example",
                "a/b@shop.example",
                "åsa@shop.example",
                "a&b#c@shop.example",
                "@%.shop.example"
            })
    void anOddEntryIsLiteralAndCanBeDeletedThroughThePath(String entry) {
        admin.rackspace("POST", blacklist + "/" + Http.encode(entry).replace("%2B", "+"))
                .expect(200);
        assertThat(entries(blacklist)).containsExactly(entry);
        admin.rackspace("DELETE", blacklist + "/" + Http.encode(entry)).expect(200);
        assertThat(entries(blacklist)).isEmpty();
    }

    @Test
    void aPathIsNeverReadAsLessThanItSays() {
        admin.rackspace("POST", blacklist + "/shop.example;x").expect(400);
        admin.rackspace("POST", blacklist + "/a%FF@shop.example").expect(400);
        assertThat(admin.rackspace("POST", tenant.spam("ipblacklist") + "/0.0.0.0%2F0")
                        .expect(400)
                        .header("x-error-message"))
                .contains("everyone");
        assertThat(entries(blacklist)).isEmpty();
    }

    @Test
    void aPathThatIsNotAUrlIsReadOrRefusedInRackspacesForm() throws IOException {
        assertThat(postUnescaped("@%.shop.example")).startsWith("HTTP/1.1 400").contains("badRequestFault", "%25");
        assertThat(postUnescaped("å|{b}@shop.example")).startsWith("HTTP/1.1 200");
        assertThat(entries(blacklist)).containsExactly("å|{b}@shop.example");
    }

    private String postUnescaped(String entry) throws IOException {
        try (Socket socket =
                new Socket("127.0.0.1", DEPLOYMENT.process(DOMAIN_SPAM).port())) {
            String request =
                    "POST %s/%s HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\nConnection: close\r\n\r\n";
            socket.getOutputStream()
                    .write(request.formatted(blacklist, entry, admin.key()).getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    @Test
    void whatOurOwnApiWroteShowsAndCanBeDeleted() {
        admin.api(
                        "POST",
                        "/lists/domain:" + tenant.domain() + "/entries",
                        Map.of("kind", "block", "pattern", "*yacht*"))
                .expect(201);
        assertThat(entries(blacklist)).containsExactly("*yacht*");
        admin.rackspace("DELETE", blacklist + "/*yacht*").expect(200);
        assertThat(entries(blacklist)).isEmpty();
    }

    @Test
    void concurrentEditsOfOneListLoseNoUpdate() {
        IntStream.range(0, 30)
                .mapToObj(n -> CompletableFuture.runAsync(
                        () -> put(
                                        tenant.spam("rs", "eve", "blacklist"),
                                        Map.of("addList", "same@x.example,s" + n + "@x.example"))
                                .expect(200),
                        job -> new Thread(job).start()))
                .toList()
                .forEach(CompletableFuture::join);
        assertThat(entries(tenant.spam("rs", "eve", "blacklist"))).hasSize(31).doesNotHaveDuplicates();
        assertThat(users()).containsExactly("ann", "bob", "eve");
    }

    @Test
    void aBulkEditIsOneChangeAndUndoesAsOne() {
        tenant.add("blacklist", "first@x.example");
        tenant.add("blacklist", "second@x.example");
        Reply bulk = put(
                        blacklist,
                        Map.of(
                                "removeList",
                                "first@x.example",
                                "addList",
                                IntStream.range(0, 10_000)
                                        .mapToObj(n -> "s" + n + "@x.example")
                                        .collect(Collectors.joining(","))))
                .expect(200);
        eventually(() -> assertThat(published()
                        .filter(event -> event.change() != null
                                && event.change().id().toString().equals(bulk.change()))
                        .map(event -> event.change().parts())
                        .toList())
                .hasSize(10_001)
                .endsWith(1)
                .containsOnlyOnce(1));
        undo(admin.newKey("domain:" + tenant.domain(), "read"), bulk).expect(403);
        Reply later = admin.rackspace("DELETE", blacklist + "/s9999@x.example").expect(200);
        undo(admin, bulk).expect(409);
        undo(admin, later).expect(200);
        undo(admin, bulk).expect(200);
        assertThat(entries(blacklist)).containsExactly("first@x.example", "second@x.example");
    }

    @Test
    void aDeleteInTheDirectoryPurgesThePolicyUnderIt() {
        admin.rackspace("POST", tenant.spam("rs", "bob", "blacklist/a@x.example"))
                .expect(200);
        put(tenant.spam("rs", "bob", "settings"), Map.of("filterLevel", "off")).expect(200);
        admin.mailprotector("DELETE", "/users/" + tenant.bobId() + ".xml").expect(200);
        eventually(() -> assertThat(
                        published().filter(event -> event.after() == null).map(InputEvent::key))
                .contains(
                        "settings:mailbox:" + tenant.bobId(),
                        "entry:mailbox:" + tenant.bobId() + ":block:a@x.example"));
    }

    private static Stream<InputEvent> published() {
        return DEPLOYMENT.topic(Topics.policy(Source.DOMAIN_SPAM)).records().stream()
                .map(record -> Json.read(record.value(), InputEvent.class));
    }
}
