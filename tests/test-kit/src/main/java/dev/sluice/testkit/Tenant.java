package dev.sluice.testkit;

import java.util.Map;
import java.util.UUID;

/** A new account with one domain. Its mailbox {@code ann} is in a group, and {@code bob} is not. */
public record Tenant(Caller admin, String domain, long accountId, long domainId, long groupId, long annId, long bobId) {
    public static Tenant create(Caller admin) {
        String domain = unique() + ".example";
        long account = admin.create("/accounts.xml", "account", Map.of("name", domain));
        long domainId = admin.create("/accounts/" + account + "/domains.xml", "domain", Map.of("name", domain));
        long group = admin.create("/domains/" + domainId + "/user_groups.xml", "user_group", Map.of("name", "Sales"));
        long ann = admin.create("/user_groups/" + group + "/users.xml", "user", Map.of("name", "ann"));
        long bob = admin.create("/domains/" + domainId + "/users.xml", "user", Map.of("name", "bob"));
        return new Tenant(admin, domain, account, domainId, group, ann, bob);
    }

    /** A word that no other test uses. */
    public static String unique() {
        return "t" + UUID.randomUUID().toString().substring(24);
    }

    public String at(String name) {
        return name + "@" + domain;
    }

    public String ann() {
        return at("ann");
    }

    public String bob() {
        return at("bob");
    }

    public long addUser(Map<String, ?> fields) {
        return admin.create("/domains/" + domainId + "/users.xml", "user", fields);
    }

    /** {@code entity} is a path such as {@code /users/7}. */
    public Reply setTolerance(String entity, int min, int max) {
        String body =
                Caller.xml("spam_tolerance", Map.of("possible_spam_min_score", min, "possible_spam_max_score", max));
        return admin.mailprotector("PUT", entity + "/spam_tolerance.xml", body).expect(200);
    }

    /** The Rackspace path of the domain's {@code settings}, or of one of its lists. */
    public String spam(String resource) {
        return "/v0/customers/%d/domains/%s/spam/%s".formatted(accountId, domain, resource);
    }

    /** The same for a mailbox, on the route {@code rs} or {@code ex}. */
    public String spam(String route, String mailbox, String resource) {
        return "/v0/customers/%d/domains/%s/%s/mailboxes/%s/spam/%s"
                .formatted(accountId, domain, route, mailbox, resource);
    }

    /** Adds to one of the domain's Rackspace lists. */
    public Reply add(String list, String entry) {
        return admin.rackspace("POST", spam(list) + "/" + Http.encode(entry)).expect(200);
    }
}
