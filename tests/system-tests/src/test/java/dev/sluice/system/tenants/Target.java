package dev.sluice.system.tenants;

import static dev.sluice.testkit.Eventually.patiently;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.system.Launched;
import dev.sluice.system.scanners.Smtp;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A tenant with one of everything, and for each operation a valid request about it, or about its mailbox Ann. */
public final class Target {
    public final Tenant tenant;

    private final String sender = "ads@" + Tenant.unique() + ".example";
    private final String scope;
    private final Reply entry;
    private final String keyId;
    private String held;

    public Target(Caller admin) {
        tenant = Tenant.create(admin);
        scope = "mailbox:" + tenant.ann();
        entry = admin.api("POST", "/lists/" + scope + "/entries", Map.of("kind", "block", "pattern", sender))
                .expect(201);
        tenant.add("blacklist", sender);
        tenant.addUser(Map.of("name", "info", "user_type", "alias", "parent_id", tenant.annId()));
        keyId = admin.newKey(scope, "read").id();
        admin.awaitLive(entry);
    }

    /** With no key if {@code key} is null. */
    Reply call(Operation operation, String key) {
        return call(operation, key, body(operation), Map.of("Content-Type", Http.FORM));
    }

    /** A GET or DELETE goes with no body. */
    public Reply call(Operation operation, String key, Object body, Map<String, String> more) {
        String path = Pattern.compile("\\{(\\w+)}")
                .matcher(operation.path())
                .replaceAll(name -> Matcher.quoteReplacement(parameter(operation.path(), name.group(1))));
        Map<String, String> headers = new HashMap<>(more);
        if (key != null) {
            headers.put("Authorization", "Bearer " + key);
        }
        if (path.endsWith("/explain/message")) {
            path += "?recipient=" + tenant.ann();
        }
        if (operation.method().equals("GET") || operation.method().equals("DELETE")) {
            return tenant.admin().raw(operation.method(), path + query(operation), null, headers);
        }
        return tenant.admin().raw(operation.method(), path, body, headers);
    }

    private String parameter(String path, String name) {
        return switch (name) {
            case "id" -> id(path);
            case "version" -> "v1";
            case "customer" -> String.valueOf(tenant.accountId());
            case "domain" -> tenant.domain();
            case "route" -> "rs";
            case "mailbox" -> "ann";
            case "alias" -> "info";
            case "list" -> "blacklist";
            case "entry" -> sender;
            case "scope" -> path.endsWith("/exceptions") ? "domain:" + tenant.domain() : scope;
            case "recipient" -> tenant.ann();
            case "pairs" -> "email/" + tenant.ann();
            default -> throw new AssertionError("give {%s} of %s a value here".formatted(name, path));
        };
    }

    private String id(String path) {
        return String.valueOf(
                switch (path.replaceFirst("^(/api/v1)?/([^/]+).*", "$2")) {
                    case "accounts" -> tenant.accountId();
                    case "domains" -> tenant.domainId();
                    case "user_groups" -> tenant.groupId();
                    case "users" -> tenant.annId();
                    case "keys" -> keyId;
                    case "lists" -> entry.json().path("id").asText();
                    case "changes" -> entry.change();
                    case "vendor-lists" ->
                        vendorEntry(path.replace("{scope}", scope)
                                .replace("/api/v1", "")
                                .replace("/{id}", ""));
                    case "sessions" -> openLink();
                    case "nodes" -> "edge-retired";
                    case "messages" -> recordedMessage();
                    case "quarantine" -> heldMessage();
                    default -> throw new AssertionError("give {id} of %s a value here".formatted(path));
                });
    }

    private String vendorEntry(String list) {
        if (tenant.admin().api("GET", list).expect(200).json().path("entries").isEmpty()) {
            tenant.admin()
                    .mailprotector(
                            "POST",
                            "/users/" + tenant.annId() + "/allow_block_rules.xml",
                            "address=pills.example&type=block")
                    .expect(200);
            tenant.admin().verb("setAddressWhitelist", Map.of("email", tenant.ann(), "emailmask", sender));
        }
        return tenant.admin()
                .api("GET", list)
                .json()
                .requiredAt("/entries/0/id")
                .asText();
    }

    private String openLink() {
        tenant.admin()
                .api("POST", "/sessions/links", Map.of("scope", scope, "role", "read"))
                .expect(201);
        return tenant.admin()
                .api("GET", "/sessions?scope=" + scope)
                .json()
                .requiredAt("/sessions/0/id")
                .asText();
    }

    private String recordedMessage() {
        Launched.shared()
                .edge()
                .decide(Map.of("recipient", tenant.ann(), "score", 9, "message", Map.of("subject", "Hello")));
        return patiently()
                .until(
                        () -> tenant.admin()
                                .api("GET", "/messages?scope=" + scope)
                                .json()
                                .at("/messages/0/id"),
                        JsonNode::isTextual)
                .asText();
    }

    private String heldMessage() {
        if (held == null) {
            tenant.admin()
                    .awaitLive(tenant.admin()
                            .api("PUT", "/quarantine-rules/" + scope, Map.of("spam", true))
                            .expect(200));
            try {
                Smtp.send(
                        Launched.shared().filterPort(),
                        sender,
                        List.of(tenant.ann()),
                        "Subject: Held\r\n\r\nHello\r\n");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            held = patiently()
                    .until(
                            () -> tenant.admin()
                                    .api("GET", "/quarantine?scope=" + scope)
                                    .json()
                                    .at("/items/0/id"),
                            JsonNode::isTextual)
                    .asText();
        }
        return held;
    }

    private String query(Operation operation) {
        if (operation.isTorneApi()) {
            return "?" + torneParameters();
        }
        return operation
                        .path()
                        .matches("/api/v1/(changes|messages|statistics|sessions|quarantine|quarantine/now-clean)")
                ? "?scope=" + scope
                : "";
    }

    private String torneParameters() {
        return "email=%s&emailmask=%s&host=%s&preference=use_bayes&value=0"
                .formatted(tenant.ann(), sender, sender.substring(sender.indexOf('@') + 1));
    }

    /** A map of fields, or a text. */
    public Object body(Operation operation) {
        String path = operation.path();
        if (operation.isTorneApi()) {
            return Stream.of((torneParameters() + (path.contains("verifyAccount") ? "&password=guess" : "")).split("&"))
                    .map(pair -> pair.split("="))
                    .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        }
        if (path.contains("/attachment-rules/")) {
            return "{\"block\": [\"exe\"]}";
        }
        return switch (path.substring(path.lastIndexOf('/') + 1)) {
            case "feedback" -> Map.of("is", "spam");
            case "release" -> "{\"ids\": [\"%s\"]}".formatted(heldMessage());
            case "spam_tolerance.xml" -> Map.of("possible_spam_min_score", 220);
            case "accounts.xml", "user_groups.xml", "users.xml" -> Map.of("name", Tenant.unique());
            case "domains.xml" -> Map.of("name", Tenant.unique() + ".example", "account_id", tenant.accountId());
            case "allow_block_rules.xml", "destroy_rules.xml" ->
                "<rules><rule><address>other.example</address><type>block</type></rule></rules>";
            case "move.xml" ->
                path.startsWith("/users")
                        ? Map.of("user_group_id", tenant.groupId())
                        : Map.of("account_id", tenant.accountId());
            case "settings" -> Map.of("filterLevel", "off");
            case "{list}" -> Map.of("addList", "other@shop.example");
            case "keys", "links" -> Map.of("name", "test", "scope", scope, "role", "read");
            case "edit" -> Map.of("kind", "allow", "text", "other@shop.example");
            case "accounts" -> Map.of("name", Tenant.unique());
            case "domains" -> Map.of("name", Tenant.unique() + ".example", "account", "account:" + tenant.accountId());
            case "groups" -> Map.of("name", Tenant.unique(), "domain", tenant.domain());
            case "mailboxes" -> Map.of("address", tenant.at(Tenant.unique()));
            case "message" -> "From: a@shop.example\n\nHello\n";
            case "entries" -> Map.of("kind", "allow", "pattern", "other@shop.example");
            case "preview" -> "{\"scope\": \"%s\", \"filterLevel\": \"off\"}".formatted(scope);
            case "explain" -> "{\"recipient\": \"%s\"}".formatted(tenant.ann());
            case "import" ->
                path.contains("directory")
                        ? "account,address\n%d,%s\n".formatted(tenant.accountId(), tenant.at("imported"))
                        : "kind,pattern\nallow,other@shop.example\n";
            default -> "";
        };
    }
}
