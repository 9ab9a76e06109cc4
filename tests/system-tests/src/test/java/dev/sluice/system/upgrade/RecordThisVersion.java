package dev.sluice.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.topic.Json;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.scanners.Smtp;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Stores one of everything as this version writes it, for {@link UpgradeIT}. It runs only when it is named. */
class RecordThisVersion {
    @AutoClose
    private final Deployment sluice =
            Stored.withQuarantine(Deployment.isolated("record")).start(Component.values());

    private final Caller admin = sluice.admin();
    private final Tenant tenant = Tenant.create(admin);
    private final Tenant observed = Tenant.create(admin);

    @Test
    void record() throws IOException {
        String version = System.getProperty("upgrade.version");
        assertThat(version).as("the property upgrade.version").isNotBlank();
        Stored stored = new Stored(Stored.ALL.resolve(version));
        assertThat(stored.folder())
                .as("what a released version stored must not change")
                .doesNotExist();

        List<Reply> writes = writeOneOfEverything();
        writes.forEach(write -> admin.awaitLive(write.expect(write.status() == 201 ? 201 : 200)));
        String key = admin.newKey("domain:" + tenant.domain(), "write").key();
        Answers answers = new Answers(
                key, writes.get(writes.size() - 1).change(), decisions(), reads(logAMessage(), holdAMessage()));
        sluice.process(Component.TRACE).stop();
        sendToCat("This one waits on the node's disk");

        List.of(Component.values())
                .forEach(component -> sluice.process(component).stop());
        stored.save(sluice);
        Files.writeString(
                stored.folder().resolve(Answers.FILE),
                Json.read(Json.write(answers), JsonNode.class).toPrettyString() + "\n");
    }

    private List<Reply> writeOneOfEverything() {
        admin.create(
                "/accounts/" + tenant.accountId() + "/domains.xml",
                "domain",
                Map.of("name", "bücher.example", "parent_id", tenant.domainId()));
        tenant.addUser(Map.of("name", "info", "user_type", "alias", "parent_id", tenant.annId()));
        tenant.addUser(Map.of("name", "team", "user_type", "mailing_list"));
        tenant.addUser(Map.of("name", "cat"));
        String cat = "/mailbox:" + tenant.at("cat");
        tenant.addUser(Map.of("name", "eve", "mailbox_type", "exchange", "password", "open sesame 42"));
        admin.mailprotector("DELETE", "/users/" + tenant.addUser(Map.of("name", "gone")) + ".xml")
                .expect(200);
        return List.of(
                tenant.setTolerance("/accounts/" + tenant.accountId(), 300, 400),
                tenant.setTolerance("/user_groups/" + tenant.groupId(), 100, 200),
                admin.rackspace(
                        "PUT",
                        tenant.spam("settings"),
                        Map.of("filterLevel", "on", "rsEmail.hasFolderCleaner", true, "rsEmail.spamFolderAgeLimit", 7)),
                admin.rackspace(
                        "PUT",
                        tenant.spam("rs", "bob", "settings"),
                        Map.of("filterLevel", "on", "rsEmail.spamHandling", "delete")),
                admin.rackspace(
                        "PUT",
                        tenant.spam("ex", "eve", "settings"),
                        Map.of("filterLevel", "exclusive", "quarantineOwner", tenant.bob())),
                admin.torne(
                        "updateSpamAssassinOption",
                        Map.of("email", tenant.bob(), "preference", "required_hits", "value", "4.5")),
                admin.torne("setAddressWhitelist", Map.of("email", tenant.ann(), "emailmask", "*@*.friend.example")),
                admin.api(
                        "POST",
                        "/lists/account:" + tenant.accountId() + "/entries",
                        Map.of(
                                "kind",
                                "block",
                                "pattern",
                                "@fraud.example",
                                "enforced",
                                true,
                                "note",
                                "Möller",
                                "expiresAt",
                                "2200-01-01T00:00:00Z")),
                admin.api("PUT", "/discard/mailbox:" + tenant.ann(), Map.of("fromScore", 15)),
                admin.api(
                        "POST",
                        "/lists/mailbox:" + tenant.ann() + "/entries",
                        Map.of("kind", "allow", "pattern", "@bank.example", "verified", true)),
                admin.send("POST", "/api/v1/lists/mailbox:" + tenant.bob() + "/import", longList(), "text/csv"),
                admin.api("PUT", "/quarantine-rules" + cat, Map.of("spam", true, "days", 20, "digest", "weekly")),
                admin.api(
                        "PUT", "/attachment-rules" + cat, Map.of("block", List.of("exe", "application/x-msdownload"))),
                admin.api("PUT", "/discard" + cat, Map.of("fromScore", 18, "refuse", true)),
                admin.api("POST", "/lists" + cat + "/entries", Map.of("kind", "block", "pattern", "@prizes.example")),
                admin.api("PATCH", "/handling/domain:" + observed.domain(), Map.of("observe", true)),
                tenant.add("ipblacklist", "192.0.2.%"),
                tenant.add("blacklist", "removed@shop.example"),
                admin.rackspace("DELETE", tenant.spam("blacklist") + "/removed@shop.example"),
                tenant.add("blacklist", UpgradeIT.UNDONE_SENDER));
    }

    /** Just long enough for its search to go through a summary. */
    private static String longList() {
        return IntStream.range(0, 500)
                .mapToObj(n -> "block,@" + n + ".example\n")
                .collect(Collectors.joining("", "kind,pattern\n", ""));
    }

    /** Gives its id. */
    private String logAMessage() {
        sluice.edge()
                .decide(Map.of(
                        "recipient",
                        tenant.ann(),
                        "sender",
                        "a@fraud.example",
                        "message",
                        Map.of("subject", "Gr\u00fc\u00dfe")));
        return Eventually.patiently()
                .until(
                        () -> admin.api("GET", "/messages")
                                .json()
                                .at("/messages/0/id")
                                .asText(),
                        id -> !id.isEmpty());
    }

    /** Gives its id. */
    private String holdAMessage() throws IOException {
        sendToCat("You have won");
        return Eventually.patiently()
                .until(
                        () -> admin.api("GET", "/quarantine")
                                .json()
                                .at("/items/0/id")
                                .asText(),
                        id -> !id.isEmpty());
    }

    private void sendToCat(String subject) throws IOException {
        int port = Integer.parseInt(sluice.process(Component.EDGE).environment().get("SLUICE_EDGE_FILTER_PORT"));
        String message = "From: win@prizes.example\r\nSubject: " + subject + "\r\n\r\nCome and get it.\r\n";
        assertThat(Smtp.send(port, "win@prizes.example", List.of(tenant.at("cat")), message))
                .startsWith("250");
    }

    private List<Answers.Decided> decisions() {
        List<Map<String, Object>> mails = new ArrayList<>();
        for (String recipient : List.of("info@bücher.example", tenant.bob(), tenant.at("eve"), tenant.at("gone"))) {
            mails.add(Map.of("recipient", recipient, "score", 4.5));
        }
        for (String sender :
                List.of("a@mail.friend.example", "a@fraud.example", "removed@shop.example", UpgradeIT.UNDONE_SENDER)) {
            mails.add(Map.of("recipient", tenant.ann(), "sender", sender));
        }
        mails.add(Map.of("recipient", tenant.ann(), "clientIp", "192.0.2.7"));
        mails.add(Map.of("recipient", tenant.ann(), "score", 15));
        mails.add(Map.of("recipient", tenant.ann(), "sender", "a@bank.example"));
        mails.add(Map.of("recipient", tenant.ann(), "sender", "a@bank.example", "spf", "pass"));
        mails.add(Map.of("recipient", tenant.at("cat"), "sender", "a@prizes.example"));
        mails.add(Map.of("recipient", tenant.at("cat"), "score", 19));
        return mails.stream()
                .map(mail -> new Answers.Decided(mail, sluice.edge().decide(mail)))
                .toList();
    }

    private Map<String, String> reads(String message, String held) {
        Map<String, String> reads = new TreeMap<>();
        for (String path : List.of(
                "/users/" + tenant.annId() + "/spam_tolerance.xml",
                tenant.spam("settings"),
                tenant.spam("ex", "eve", "settings"),
                tenant.spam("blacklist"),
                "/3.0/spamassassin/getUserWhiteList?email=" + tenant.ann(),
                "/api/v1/lists/account:" + tenant.accountId() + "/entries",
                "/api/v1/lists/mailbox:" + tenant.bob() + "/entries?search=@499",
                "/api/v1/discard/mailbox:" + tenant.ann(),
                "/api/v1/messages/" + message,
                "/api/v1/quarantine/" + held + "/content",
                "/api/v1/quarantine-rules/mailbox:" + tenant.at("cat"),
                "/api/v1/attachment-rules/mailbox:" + tenant.at("cat"),
                "/api/v1/handling/domain:" + observed.domain(),
                "/api/v1/policies/" + tenant.bob(),
                "/api/v1/changes?scope=mailbox:" + tenant.ann())) {
            reads.put(path, admin.send("GET", path, null, Http.FORM).expect(200).text());
        }
        return reads;
    }
}
