package dev.sluice.system.moving;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code sluice sync} against OpenLDAP, MariaDB, MySQL and PostgreSQL. */
@Tag("scanners")
@ResourceLock(Lanes.LAUNCHER)
class SyncIT {
    private final Host host = new Host();

    @ParameterizedTest
    @EnumSource
    void aPanelsTablesStayInStep(OldDatabase.Server server) throws IOException, SQLException {
        try (OldDatabase panel = OldDatabase.on(server)) {
            panel.run(host.expand("""
                    create table domain (domain varchar(255), active boolean);
                    create table alias_domain (alias_domain varchar(255), target_domain varchar(255), active boolean);
                    create table mailbox (username varchar(255), password varchar(255), active boolean);
                    create table alias (address varchar(255), goto text, active boolean);
                    insert into domain values ('ALL', true), ('D', true), ('twin.D', true), ('closed.D', false);
                    insert into alias_domain values ('twin.D', 'D', true);
                    insert into mailbox values ('ann@D', 'x', true), ('Bob@D', 'x', true), ('åsa@D', 'x', true),
                        ('eve@closed.D', 'x', true), ('not valid@D', 'x', true);
                    insert into alias values ('ann@D', 'ann@D', true), ('bob@D', 'bob@D,bob@else.example', true),
                        ('info@D', 'ann@D', true), ('sales@D', 'info@D', true), ('@D', 'bob@D', true),
                        ('all@D', 'ann@D,bob@D', true), ('off@D', 'ann@D', false),
                        ('away@D', 'eve@else.example', true), ('trap@D', 'spam@localhost', true)
                    """));
            assertThat(host.succeed("sync postfixadmin --dry-run", panel.options()))
                    .contains("10 added", "trap@D", "not valid@D", "closed.D");
            assertThat(host.directory()).isEmpty();
            host.succeed("sync postfixadmin", panel.options());
            assertThat(host.directory())
                    .containsExactlyInAnyOrder(
                            "D",
                            "twin.D>D",
                            "ann@D",
                            "bob@D",
                            "åsa@D",
                            "all@D",
                            "away@D",
                            "info@D>ann@D",
                            "sales@D>ann@D",
                            "*@D>bob@D");
            assertThat(host.succeed("sync mailcow --quiet", panel.options())).isEmpty();

            host.admin.awaitLive(host.admin.api(
                    "POST",
                    host.expand("/lists/mailbox:bob@D/entries"),
                    Map.of("kind", "block", "pattern", "shop.example")));
            panel.run(host.expand("""
                    update mailbox set active = false where username = 'Bob@D';
                    update alias set goto = 'bob@D' where address = 'info@D';
                    delete from mailbox where username = 'åsa@D'
                    """));
            assertThat(host.succeed("sync postfixadmin --quiet", panel.options())
                            .lines())
                    .containsExactly("Removed åsa@D", "0 added, 2 changed, 1 removed, 7 unchanged.");
            eventually(() ->
                    assertThat(host.decide("sales@twin.D", "a@shop.example", 0)).startsWith("spam block_entry"));

            List<String> before = host.directory();
            panel.run("delete from mailbox; drop table alias");
            assertThat(host.fail("sync postfixadmin --force", panel.options())).contains("nothing was sent", "alias");
            assertThat(host.directory()).isEqualTo(before);
        }
    }

    @Test
    void oneDomainsTroubleIsReportedAndTheOthersAreSynced() throws IOException, SQLException {
        host.load("address\nann@turned.D\n"
                + IntStream.range(0, 7).mapToObj(n -> "u" + n + "@cut.D\n").collect(Collectors.joining()));
        try (OldDatabase panel = OldDatabase.on(OldDatabase.Server.MARIADB)) {
            panel.run(host.expand("""
                    create table domain (domain varchar(255), active boolean);
                    create table alias_domain (alias_domain varchar(255), target_domain varchar(255), active boolean);
                    create table mailbox (username varchar(255));
                    create table alias (address varchar(255), goto text, active boolean);
                    insert into domain values ('D', true), ('cut.D', true), ('turned.D', true), ('live.D', true);
                    insert into alias_domain values ('turned.D', 'D', true), ('live.D', 'D', false);
                    insert into mailbox values ('ann@D'), ('u0@cut.D'), ('eve@live.D')
                    """));
            assertThat(host.fail("sync postfixadmin --quiet", panel.options()))
                    .contains("Did not sync cut.D", "6 of the 7", "--force", "Did not sync turned.D", "0 removed");
            assertThat(host.directory()).contains("ann@D", "eve@live.D", "u6@cut.D", "ann@turned.D");
        }
    }

    @Test
    void anLdapEntryKeepsTheMailboxThatSluiceHas() throws IOException {
        host.load("address\nann@D");
        String entries =
                Slapd.entry("ann", "device", "mail: a.lee@D", "mail: ann@D", "mailAlias: a@D", "shadowAddress: b@D")
                        + Slapd.entry("eve", "device", "mail: eve@new.D", "mail: e@new.D");
        try (Slapd slapd = new Slapd(host.expand(entries))) {
            host.succeed(
                    "sync ldap --domain D,new.D --base %1$s --bind-dn cn=reader,%1$s".formatted(Slapd.BASE),
                    List.of("--url", slapd.url()));
            assertThat(host.directory())
                    .containsExactlyInAnyOrder(
                            "D",
                            "ann@D",
                            "a.lee@D>ann@D",
                            "a@D>ann@D",
                            "b@D>ann@D",
                            "new.D",
                            "eve@new.D",
                            "e@new.D>eve@new.D");
        }
    }

    @Test
    void ldapIsReadInPagesAndASearchThatIsCutOffSendsNothing(@TempDir Path folder) throws IOException {
        String entries = Slapd.entry(
                        "ann",
                        "device",
                        "mail: ann@D",
                        "proxyAddresses: SMTP:ann@D",
                        "proxyAddresses: smtp:a.lee@D",
                        "proxyAddresses: smtp:ann@cloud.example",
                        "proxyAddresses: sip:phone@D")
                + Slapd.entry("bob", "device", "mail: b@D", "mail: bob@D", "uid: bob", "otherMailbox: robert@D")
                + Slapd.entry("cat", "device", "mail: cat@D", "mailAlternativeAddress: info@D")
                + Slapd.entry("staff", "groupOfNames", "mail: staff@D", "member: cn=ann," + Slapd.BASE)
                + Slapd.entry("contact", "device", "mail: eve@else.example")
                + IntStream.range(0, 1200)
                        .mapToObj(n -> Slapd.entry("u" + n, "device", "mail: u" + n + "@D"))
                        .collect(Collectors.joining());
        try (Slapd slapd = new Slapd(host.expand(entries))) {
            String sync = "sync ldap --domain D --base " + Slapd.BASE;
            String reader = sync + " --bind-dn cn=reader," + Slapd.BASE;
            List<String> plain = List.of("--url", slapd.url());
            List<String> secure = List.of("--url", slapd.secureUrl(), "--ca-file", slapd.authority.toString());
            assertThat(host.succeed(reader, secure)).contains("1,209 added");
            List<String> all = host.directory();
            assertThat(all)
                    .filteredOn(name -> !name.startsWith("u"))
                    .containsExactlyInAnyOrder(
                            "D",
                            "ann@D",
                            "a.lee@D>ann@D",
                            "bob@D",
                            "b@D>bob@D",
                            "robert@D>bob@D",
                            "cat@D",
                            "info@D>cat@D",
                            "staff@D");

            assertThat(host.fail(sync + " --force --bind-dn cn=limited," + Slapd.BASE, plain))
                    .contains("size limit", "nothing was sent");
            assertThat(host.fail(reader + " --filter (mail=u1*)", plain)).contains("--force");
            assertThat(host.fail(reader + " --filter (mail=nobody)", plain)).contains("no mailbox");
            assertThat(host.fail(reader + " --starttls", plain)).contains("nothing was sent", "certification path");
            assertThat(host.fail(reader, List.of("--url", slapd.secureUrl(), "--ca-file", slapd.namesake.toString())))
                    .contains("nothing was sent", "Signature");
            Path wrong = Files.writeString(folder.resolve("password"), "another\n");
            assertThat(host.fail(reader, List.of("--url", slapd.url(), "--password-file", wrong.toString())))
                    .contains("invalid credentials");
            assertThat(host.directory()).isEqualTo(all);

            assertThat(host.succeed(
                            reader + " --starttls --filter (&(mail=*)(!(cn=cat)))",
                            List.of("--url", slapd.url(), "--ca-file", slapd.authority.toString())))
                    .contains("Removed cat@D", "Removed info@D", "2 removed");
        }
    }
}
