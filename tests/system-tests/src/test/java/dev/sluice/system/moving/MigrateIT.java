package dev.sluice.system.moving;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Http;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** {@code sluice migrate}, held against the verdicts of the real programs. {@code -Dmigrate.seed} invents another host. */
@Tag("scanners")
@ResourceLock(Lanes.LAUNCHER)
class MigrateIT {
    private static final long SEED = Long.getLong("migrate.seed", 1);
    private static final int MESSAGES = 400;

    private final Host host = new Host();
    private final Population population = new Population(host, SEED);

    @Test
    void spamAssassinDiffersFromSluiceOnlyWhereThePlanSaysSo() throws IOException, SQLException {
        host.load(Population.directory());
        String command = "spamassassin --threshold 5";
        try (OldDatabase database = OldDatabase.on(OldDatabase.Server.MARIADB);
                OldDatabase copy = OldDatabase.on(OldDatabase.Server.POSTGRESQL)) {
            population.fillUserpref(database);
            new Population(host, SEED).fillUserpref(copy);
            JsonNode plan = planAndApply(command, database, copy);
            try (OldScanner old = new OldScanner.SpamAssassin(database)) {
                compare(old, plan);
            }
        }
    }

    @Test
    void amavisDiffersFromSluiceOnlyWhereThePlanSaysSo() throws IOException, SQLException {
        host.load(Population.directory());
        String command = "amavis --threshold 6.2 --upper-threshold 12 --discard";
        try (OldDatabase database = OldDatabase.on(OldDatabase.Server.MARIADB);
                OldDatabase copy = OldDatabase.on(OldDatabase.Server.POSTGRESQL)) {
            population.fillAmavis(database);
            new Population(host, SEED).fillAmavis(copy);
            JsonNode plan = planAndApply(command, database, copy);
            assertThat(plan.path("notes").toString()).contains("Sluice takes it as spam, and discards none of it");
            try (OldScanner old = new OldScanner.Amavis(database)) {
                compare(old, plan);
            }
        }
    }

    @Test
    void mailcowsLevelsAndListsAreCarriedOverAndItsTrapsShown() throws IOException, SQLException {
        host.load("address,aliasOf\nann@D,\nbob@D,\ninfo@D,ann@D");
        try (OldDatabase database = OldDatabase.on(OldDatabase.Server.MARIADB)) {
            database.run(host.expand("""
                    create table filterconf (object varchar(255), `option` varchar(50), value varchar(100));
                    insert into filterconf values ('D', 'blacklist_from', '*@casino.test'),
                        ('D', 'blacklist_from', 'shop.test'), ('ann@D', 'whitelist_from', 'joe@casino.test'),
                        ('ann@D', 'lowspamlevel', '4'), ('ann@D', 'highspamlevel', '30'),
                        ('info@D', 'lowspamlevel', '1'), ('new@D', 'blacklist_from', '*'),
                        ('bob@D', 'whitelist_from', concat('a', char(27), '[2J@x.test'))
                    """));
            assertThat(host.succeed("migrate mailcow --apply", database.options()))
                    .contains(
                            "spam from 7.52 points",
                            "'shop.test' matches nothing in mailcow",
                            "unless you add --discard",
                            "info@D is an alias",
                            "--add-mailboxes",
                            "a<U+001B>[2J@x.test",
                            "10 rows: 4 carried over, 0 in part, 6 not.")
                    .doesNotContain("\u001b");
            eventually(() -> assertThat(verdicts())
                    .containsExactly(
                            "clean score deliver",
                            "spam score to_folder",
                            "spam score to_folder",
                            "spam block_entry to_folder",
                            "clean allow_entry deliver",
                            "clean score deliver",
                            "clean score deliver"));
            host.migrate("mailcow --apply --discard --bare-domains --add-mailboxes", database);
            assertThat(verdicts())
                    .containsExactly(
                            "clean score deliver",
                            "spam score discard",
                            "spam score to_folder",
                            "spam block_entry to_folder",
                            "clean allow_entry deliver",
                            "spam block_entry to_folder",
                            "spam exclusive to_folder");
            assertThat(host.fail("migrate spamassassin --table a`b", database.options()))
                    .contains("a`b", "nothing was sent");
        }
    }

    @Test
    void mailcows999IsNeverAndItsNegativeAlways() throws IOException, SQLException {
        host.load("address,aliasOf\nann@D,\nbob@D,");
        try (OldDatabase database = OldDatabase.on(OldDatabase.Server.MARIADB)) {
            database.run(host.expand("""
                    create table filterconf (object varchar(255), `option` varchar(50), value varchar(100));
                    insert into filterconf values ('D', 'lowspamlevel', '-999'), ('D', 'highspamlevel', '999'),
                        ('ann@D', 'lowspamlevel', '999')
                    """));
            host.migrate("mailcow --apply --discard", database);
            assertThat(host.decide("bob@D", "a@x.test", -5)).isEqualTo("spam score to_folder");
            assertThat(host.decide("bob@D", "a@x.test", 990)).isEqualTo("spam score to_folder");
            assertThat(host.decide("ann@D", "a@x.test", 990)).isEqualTo("clean score deliver");
        }
    }

    @Test
    void anExchangeMailboxKeepsItsQuarantine() throws IOException, SQLException {
        host.load("address,aliasOf\nann@D,");
        String settings = host.expand("/v1/domains/D/ex/mailboxes/ann/spam/settings");
        host.admin.awaitLive(
                host.admin.send("PUT", settings, "filterLevel=on", Http.FORM).expect(200));
        try (OldDatabase database = OldDatabase.on(OldDatabase.Server.MARIADB)) {
            database.run(host.expand("""
                    create table filterconf (object varchar(255), `option` varchar(50), value varchar(100));
                    insert into filterconf values ('ann@D', 'blacklist_from', '*')
                    """));
            host.migrate("mailcow --apply", database);
            assertThat(host.decide("ann@D", "a@x.test", 0)).isEqualTo("spam exclusive quarantine");
        }
    }

    private List<String> verdicts() {
        return List.of(
                host.decide("bob@D", "a@x.test", 7.5),
                host.decide("bob@D", "a@x.test", 15),
                host.decide("ann@D", "a@x.test", 15),
                host.decide("bob@D", "joe@casino.test", 0),
                host.decide("info@D", "joe@casino.test", 20),
                host.decide("bob@D", "a@shop.test", 0),
                host.decide("new@D", "a@x.test", 0));
    }

    /** The plan changes nothing, accounts for every row, is the same from either server, and can be applied twice. */
    private JsonNode planAndApply(String command, OldDatabase database, OldDatabase copy) throws IOException {
        String history = "/changes?scope=account:" + host.account;
        String before = host.admin.api("GET", history).text();
        JsonNode shown = host.migrate(command, copy);
        assertThat(host.admin.api("GET", history).text()).isEqualTo(before);

        JsonNode plan = host.migrate(command + " --apply", database);
        assertThat(plan.findValues("values")).isEqualTo(shown.findValues("values"));
        assertThat(plan.path("rows").findValuesAsText("row"))
                .filteredOn(row -> row.matches("(userpref|users|wblist): .*"))
                .hasSize(population.rows);
        assertThat(plan.path("rows"))
                .allMatch(row -> row.path("outcome").asText().equals("carried") != row.has("why"));
        assertThat(host.migrate(command + " --apply", database).findValues("change"))
                .isEmpty();
        return plan;
    }

    private void compare(OldScanner old, JsonNode plan) throws IOException {
        List<String> unannounced = new ArrayList<>();
        Set<String> rules = new HashSet<>();
        int differing = 0;
        int announced = 0;
        for (Message message : population.messages(MESSAGES)) {
            String[] now = host.decide(message.recipient(), message.sender(), message.score())
                    .split(" ");
            String before = old.judge(message);
            boolean blocked = now[1].equals("block_entry") || now[1].equals("exclusive");
            boolean same = before.equals(now[2].equals("discard") ? "discard" : now[0])
                    || (blocked && before.equals("discard"));
            boolean covered = all(plan.path("differences")).anyMatch(each -> covers(each, message, now[1]));
            rules.add(now[1]);
            differing += same ? 0 : 1;
            announced += covered ? 1 : 0;
            if (!same && !covered) {
                unannounced.add("%s was %s, and is %s".formatted(message, before, String.join(" ", now)));
            }
        }
        System.out.printf(
                "%s: %d rows, %d messages, %d that the plan warns of, %d that differ, %d of those unannounced%n",
                old.getClass().getSimpleName(), population.rows, MESSAGES, announced, differing, unannounced.size());
        assertThat(unannounced).as(plan.toPrettyString()).isEmpty();
        assertThat(rules).contains("allow_entry", "block_entry", "filter_off", "exclusive", "score");
        assertThat(differing).as("the generated settings hold traps").isPositive();
        assertThat(announced)
                .as("a plan that warns of everything proves nothing")
                .isLessThan(MESSAGES / 3);
    }

    private boolean covers(JsonNode difference, Message message, String rule) {
        String recipient = message.recipient().replace(host.domain, "D");
        List<String> scopes =
                List.of("account:" + host.account, "domain:" + recipient.split("@")[1], "mailbox:" + recipient);
        return scopes.contains(difference.path("scope").asText())
                && all(difference.path("senders")).allMatch(mask -> matches(mask.asText(), message.sender()))
                && (!difference.has("fromScore")
                        || message.score().compareTo(difference.get("fromScore").decimalValue()) >= 0)
                && (!difference.has("belowScore")
                        || message.score()
                                        .compareTo(difference.get("belowScore").decimalValue())
                                < 0)
                && (!difference.has("scannerRule")
                        || message.hits().contains(difference.get("scannerRule").asText()))
                && (!difference.has("blocked") || rule.equals("block_entry"));
    }

    private static boolean matches(String mask, String sender) {
        String quoted = Pattern.quote(mask.startsWith("@") ? "*" + mask : mask);
        return sender.matches(quoted.replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"));
    }

    private static Stream<JsonNode> all(JsonNode array) {
        return StreamSupport.stream(array.spliterator(), false);
    }
}
