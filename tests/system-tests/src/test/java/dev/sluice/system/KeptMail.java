package dev.sluice.system;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.system.scanners.Smtp;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Mail from news@shop.example to a tenant's Ann, through the demo's content filter and into the quarantine. */
public record KeptMail(Launched sluice, Tenant tenant) {
    public static final String SENDER = "news@shop.example";

    /** Has the domain block the sender, and hold its spam. */
    public void blockAndHold() {
        set("PUT", "/quarantine-rules", Map.of("spam", true));
        block();
    }

    public void block() {
        tenant.admin().awaitLive(tenant.add("blacklist", SENDER));
    }

    /** Changes one of the domain's settings. */
    public void set(String method, String route, Map<String, ?> value) {
        tenant.admin()
                .awaitLive(tenant.admin()
                        .api(method, route + "/domain:" + tenant.domain(), value)
                        .expect(200));
    }

    /** Gives the id of the kept copy. */
    public String keep(String subject) throws IOException {
        return keep(subject, "\nHello.\n");
    }

    /** {@code rest} is the rest of the header, an empty line and the body. */
    public String keep(String subject, String rest) throws IOException {
        eventually(() -> assertThat(sluice.edge()
                        .policy(tenant.at("ann+x"))
                        .json()
                        .path("recipient")
                        .asText())
                .isEqualTo(tenant.ann()));
        int before = items().size();
        String message = "From: The Shop <%s>\nTo: %s\nSubject: %s\n%s".formatted(SENDER, tenant.ann(), subject, rest);
        assertThat(Smtp.deliver(sluice.filterPort(), List.of(tenant.ann()), message.replace("\n", "\r\n")))
                .singleElement()
                .asString()
                .startsWith("250");
        eventually(() -> assertThat(items()).hasSize(before + 1));
        return items().at("/0/id").asText();
    }

    public String state(String id) {
        return tenant.admin()
                .api("GET", "/quarantine/" + id)
                .expect(200)
                .json()
                .path("state")
                .asText();
    }

    /** The subjects that the demo's mail server got for Ann. */
    public List<String> delivered() {
        String prefix = "got a message for " + tenant.ann() + ". Subject: ";
        return sluice.output()
                .lines()
                .filter(line -> line.contains(prefix))
                .map(line -> line.substring(line.indexOf(prefix) + prefix.length()))
                .toList();
    }

    private JsonNode items() {
        return tenant.admin()
                .api("GET", "/quarantine?scope=domain:" + tenant.domain())
                .expect(200)
                .json()
                .path("items");
    }
}
