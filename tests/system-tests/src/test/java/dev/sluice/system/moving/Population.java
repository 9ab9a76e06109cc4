package dev.sluice.system.moving;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Invents a host's users, their old settings and their mail. One seed gives the same for either database. */
final class Population {
    private static final List<String> DOMAINS = List.of("D", "branch.D", "second-D", "third-D");
    private static final List<String> NAMES = List.of("ann", "bob", "cat", "dan", "eve", "fay", "gus", "hal");
    private static final List<String> SENDER_NAMES = List.of("news", "bills", "joe", "jim");
    private static final List<String> SENDER_DOMAINS = List.of(
            "shop.test", "mail.shop.test", "bank.test", "casino.test", "eu.casino.test", "club.test", "paper.test");
    private static final List<String> THRESHOLDS = List.of("3", "4.5", "6.31", "7.25", "10", "22");

    private final Host host;
    private final Random random;

    /** How many rows it has put into the database. */
    int rows;

    Population(Host host, long seed) {
        this.host = host;
        this.random = new Random(seed);
    }

    static String directory() {
        return mailboxes().collect(Collectors.joining("\n", "address\n", "\n"));
    }

    /** Half of them score at a threshold, or just beside one. */
    List<Message> messages(int count) {
        return IntStream.range(0, count)
                .mapToObj(n -> new Message(
                        host.expand(any(NAMES) + "@" + any(DOMAINS)),
                        any(SENDER_NAMES) + "@" + any(SENDER_DOMAINS),
                        random.nextBoolean()
                                ? (int) (Double.parseDouble(any(THRESHOLDS)) * 20) + random.nextInt(3) - 1
                                : random.nextInt(500)))
                .toList();
    }

    void fillUserpref(OldDatabase database) throws SQLException {
        database.run("""
                create table userpref (username varchar(100), preference varchar(50), value varchar(255),
                    prefid int auto_increment primary key)""");
        List<String[]> all = new ArrayList<>();
        all.add(new String[] {"$GLOBAL", "blacklist_from", "*@eu.casino.test"});
        all.add(new String[] {"$GLOBAL", "welcomelist_from", "bills@bank.test"});
        all.add(new String[] {"%branch.D", "required_score", "22"});
        all.add(new String[] {"%second-D", "required_hits", "6.31"});
        all.add(new String[] {"gus@D", "whitelist_from", "*@*"});
        all.add(new String[] {"hal@D", "blacklist_from", "*"});
        all.add(new String[] {"gus@third-D", "whitelist_to", "gus@third-D"});
        all.add(new String[] {"hal@third-D", "score BIT_7", "0.1"});
        all.add(new String[] {"fay@third-D", "unblacklist_from", "*@eu.casino.test"});
        all.add(new String[] {"gone@D", "required_score", "2"});
        DOMAINS.forEach(domain -> all.add(listRow("%" + domain)));
        mailboxes().forEach(user -> {
            IntStream.range(0, random.nextInt(4)).forEach(n -> all.add(listRow(user)));
            if (random.nextInt(3) == 0) {
                all.add(new String[] {user, "required_score", any(THRESHOLDS)});
            }
            if (random.nextInt(8) == 0) {
                all.add(new String[] {user, "rewrite_header Subject", "[Junk]"});
            }
        });
        for (String[] row : all) {
            insert(
                    database,
                    "userpref (username, preference, value)",
                    host.expand(row[0]),
                    row[1],
                    host.expand(row[2]));
        }
    }

    private String[] listRow(String user) {
        String globs = Stream.generate(this::glob).limit(1 + random.nextInt(2)).collect(Collectors.joining(" "));
        return new String[] {
            user, any(List.of("whitelist_from", "welcomelist_from", "blacklist_from", "blocklist_from")), globs
        };
    }

    private String glob() {
        String domain = any(SENDER_DOMAINS);
        String name = any(SENDER_NAMES);
        return any(List.of(
                name + "@" + domain,
                name.toUpperCase() + "@" + domain,
                "*@" + domain,
                "*@*." + domain,
                "j??@" + domain,
                name + "@*" + domain,
                domain,
                "@" + domain));
    }

    void fillAmavis(OldDatabase database) throws SQLException {
        database.run("""
                create table policy (id int, spam_lover char(1), bypass_spam_checks char(1), spam_tag2_level float,
                    spam_kill_level float, spam_subject_tag2 varchar(64));
                create table users (id int, priority int, policy_id int, email varbinary(255));
                create table mailaddr (id int, priority int, email varbinary(255));
                create table wblist (rid int, sid int, wb varchar(10))""");
        List<String> senders = new ArrayList<>(List.of("@."));
        SENDER_DOMAINS.forEach(
                domain -> senders.addAll(List.of("@." + domain, "@" + domain, "joe@" + domain, "news@" + domain)));
        for (int id = 0; id < senders.size(); id++) {
            String key = senders.get(id);
            int usual = key.startsWith("@.") ? key.length() : key.startsWith("@") ? 50 : 100;
            insert(database, "mailaddr", id, random.nextInt(10) == 0 ? 70 : usual, key.getBytes(UTF_8));
        }
        List<String> users = new ArrayList<>(List.of("@.", "@.D", "@branch.D", "@second-D", "hal"));
        mailboxes().filter(user -> random.nextInt(5) > 0).forEach(users::add);
        for (int id = 0; id < users.size(); id++) {
            String key = host.expand(users.get(id));
            int usual = id < 5 ? id : 10;
            insert(database, "users", id, id >= 5 && random.nextInt(8) == 0 ? -1 : usual, id, key.getBytes(UTF_8));
            addPolicy(database, id, id < 4);
            Set<Integer> listed = new HashSet<>();
            for (int n = random.nextInt(id < 5 ? 3 : 5); n > 0; n--) {
                listed.add(1 + random.nextInt(senders.size() - 1));
            }
            for (int sender : listed) {
                insert(database, "wblist", id, sender, any(List.of("W", "Y", "W", "B", "N", "B", " ", "-4")));
            }
            if (id % 12 == 7) {
                insert(database, "wblist", id, 0, id % 24 == 7 ? "B" : "W");
            }
        }
    }

    /** One user in six has a policy that is not there. */
    private void addPolicy(OldDatabase database, int id, boolean wide) throws SQLException {
        if (wide || random.nextInt(6) > 0) {
            insert(
                    database,
                    "policy",
                    id,
                    sometimes(wide ? 0 : 15, "Y"),
                    sometimes(wide ? 0 : 10, any(List.of("Y", "Y", "N"))),
                    sometimes(50, Double.valueOf(any(THRESHOLDS))),
                    sometimes(40, Double.valueOf(any(List.of("7.25", "10", "15", "22", "9999")))),
                    sometimes(10, "[Junk] "));
        }
    }

    private void insert(OldDatabase database, String into, Object... values) throws SQLException {
        database.insert(into, values);
        rows += into.equals("policy") || into.equals("mailaddr") ? 0 : 1;
    }

    private Object sometimes(int percent, Object value) {
        return random.nextInt(100) < percent ? value : null;
    }

    private String any(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static Stream<String> mailboxes() {
        return DOMAINS.stream().flatMap(domain -> NAMES.stream().map(name -> name + "@" + domain));
    }
}
