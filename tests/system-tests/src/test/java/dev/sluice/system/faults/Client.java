package dev.sluice.system.faults;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes up one client's writes, through all three APIs, to mailboxes that no other client touches. */
final class Client {
    private static final String IN = "in";
    private static final String OUT = "out";

    private final String name;
    private final Tenant tenant;
    private final Caller caller;
    private final Random random;
    private final List<Cell> tolerances = new ArrayList<>();
    private final List<Cell> entries = new ArrayList<>();
    private final Cell handling;
    private final Cell preference;
    private int counter;

    /** A write to make. */
    record Write(Cell cell, String value) {}

    /** {@code shared} is the path of an account or a domain whose tolerance this client alone sets, or null. */
    Client(String name, Tenant tenant, Caller caller, long seed, String shared) {
        this.name = name;
        this.tenant = tenant;
        this.caller = caller;
        this.random = new Random(seed);
        tolerances.add(tolerance("/users/" + tenant.addUser(Map.of("name", name)), tenant.at(name)));
        if (shared != null) {
            tolerances.add(tolerance(shared, tenant.at("unlisted")));
        }
        handling = handling();
        preference = preference();
    }

    /** Settings are overwritten again and again, which shows a stale record. Entries are unique, which shows a lost one. */
    Write next() {
        String word = name + "n" + ++counter;
        return switch (random.nextInt(10)) {
            case 0, 1 -> new Write(tolerances.get(random.nextInt(tolerances.size())), word);
            case 2, 3 -> new Write(handling, word + "@junk.example");
            case 4, 5 -> new Write(preference, "Subject " + word);
            case 6 -> add(bulk(word));
            case 7 -> add(allowed(word, random.nextInt(3) == 0 ? word : name));
            case 8 -> add(aliases(word));
            default -> entries.isEmpty() ? next() : new Write(entries.get(random.nextInt(entries.size())), OUT);
        };
    }

    private Write add(Cell cell) {
        if (cell.owner() != Component.TOLERANCE) {
            entries.add(cell);
        }
        return new Write(cell, IN);
    }

    private Cell tolerance(String entity, String recipient) {
        String path = entity + "/spam_tolerance.xml";
        Function<String, Reply> set = text ->
                caller.mailprotector("PUT", path, Caller.xml("spam_tolerance", Map.of("possible_spam_text", text)));
        set.apply("first").expect(200);
        return new Cell(
                path,
                Component.TOLERANCE,
                "first",
                set,
                get -> get.apply(path).xml("possible_spam_text"),
                view -> view.policy().apply(recipient).at("/threshold/text").asText());
    }

    /** A directory import of two aliases, which are in or out together. */
    private Cell aliases(String word) {
        List<String> aliases = List.of(word + "a", word + "b");
        String rows = aliases.stream()
                .map(alias -> "%d,%s,,%s\n".formatted(tenant.accountId(), tenant.at(alias), tenant.at(name)))
                .collect(Collectors.joining("", "account,address,group,aliasOf\n", ""));
        return new Cell(
                "the aliases " + aliases,
                Component.TOLERANCE,
                OUT,
                value -> caller.send("POST", "/api/v1/directory/import", rows, "text/csv"),
                get -> whole(
                        aliases,
                        alias -> get.apply("/domains/" + tenant.domainId() + "/users.xml?all=true")
                                .text()
                                .contains(">" + alias + "<")),
                view -> whole(
                        aliases,
                        alias -> view.policy()
                                .apply(tenant.at(alias))
                                .path("recipient")
                                .asText()
                                .equals(tenant.at(name))));
    }

    private Cell handling() {
        String path = tenant.spam("rs", name, "settings");
        return new Cell(
                path,
                Component.DOMAIN_SPAM,
                "",
                address -> caller.rackspace(
                        "PUT",
                        path,
                        Map.of(
                                "filterLevel",
                                "on",
                                "rsEmail.spamHandling",
                                "toAddress",
                                "rsEmail.spamForwardingAddress",
                                address)),
                get -> get.apply(path).xml("spamForwardingAddress"),
                view -> view.policy()
                        .apply(tenant.at(name))
                        .at("/spamAction/to")
                        .asText());
    }

    private Cell preference() {
        String address = tenant.at(name);
        return new Cell(
                "rewrite_header of " + address,
                Component.SPAMASSASSIN,
                "",
                value -> caller.torne(
                        "updateSpamAssassinOption",
                        Map.of("email", address, "preference", "rewrite_header", "value", value)),
                get -> torne(get, "getSpamAssassinOptions", address)
                        .at("/preferences/rewrite_header")
                        .asText(),
                view -> view.policy()
                        .apply(address)
                        .at("/spamassassin/rewrite_header")
                        .asText());
    }

    private Cell bulk(String word) {
        List<String> senders = IntStream.range(0, 3)
                .mapToObj(n -> word + "x" + n + "@spam.example")
                .toList();
        String path = tenant.spam("rs", name, "blacklist");
        return new Cell(
                "the entries " + senders,
                Component.DOMAIN_SPAM,
                OUT,
                value -> caller.rackspace(
                        "PUT", path, Map.of(value.equals(IN) ? "addList" : "removeList", String.join(",", senders))),
                get -> whole(senders, sender -> get.apply(path).text().contains(">" + sender + "<")),
                view -> whole(senders, sender -> decidedBy(view, tenant.at(name), sender)));
    }

    /** On a mailbox that may not exist yet, which the write then adds through tolerance-service. */
    private Cell allowed(String word, String mailbox) {
        String sender = word + "@friend.example";
        String address = tenant.at(mailbox);
        return new Cell(
                "the entry " + sender + " of " + address,
                Component.SPAMASSASSIN,
                OUT,
                value -> caller.torne(
                        value.equals(IN) ? "setAddressWhitelist" : "removeAddressWhiteList",
                        Map.of("email", address, "emailmask", sender)),
                get -> torne(get, "getUserWhiteList", address).toString().contains('"' + sender + '"') ? IN : OUT,
                view -> decidedBy(view, address, sender) ? IN : OUT);
    }

    private static JsonNode torne(Function<String, Reply> get, String verb, String address) {
        return get.apply("/3.0/spamassassin/" + verb + "?email=" + Http.encode(address))
                .json()
                .required(verb + "Response");
    }

    private static boolean decidedBy(Observer view, String recipient, String sender) {
        return view.decision()
                .apply(recipient, sender)
                .at("/reason/pattern")
                .asText()
                .equals(sender);
    }

    private static String whole(List<String> parts, Function<String, Boolean> present) {
        return parts.stream()
                .map(part -> present.apply(part) ? IN : OUT)
                .distinct()
                .collect(Collectors.joining(" and "));
    }
}
