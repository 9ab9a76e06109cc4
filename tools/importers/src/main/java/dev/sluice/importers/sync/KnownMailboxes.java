package dev.sluice.importers.sync;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.command.api.Api;
import dev.sluice.command.api.Refused;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The mailboxes that Sluice has, without their aliases. A domain is read when it is first asked about. */
final class KnownMailboxes {
    private final Api api;
    private final Map<String, Set<String>> byDomain = new HashMap<>();

    KnownMailboxes(Api api) {
        this.api = api;
    }

    boolean has(String address) {
        return byDomain.computeIfAbsent(address.substring(address.indexOf('@') + 1), this::read)
                .contains(address);
    }

    private Set<String> read(String domain) {
        Set<String> found = new HashSet<>();
        String path = "/api/v1/directory/scopes/%s/items?search=%%40&limit=10000&after="
                .formatted(Api.encode("domain:" + domain));
        try {
            String next = "0";
            while (next != null) {
                JsonNode page = api.get(path + Api.encode(next)).json();
                for (JsonNode item : page.path("items")) {
                    if (item.path("level").asText().equals("mailbox") && !item.hasNonNull("aliasOf")) {
                        found.add(item.path("name").asText());
                    }
                }
                next = page.path("next").textValue();
            }
        } catch (Refused refused) {
            // The domain is new, or is another's, which the import then says.
            if (refused.answer().status() != 404 && refused.answer().status() != 403) {
                throw refused;
            }
        }
        return found;
    }
}
