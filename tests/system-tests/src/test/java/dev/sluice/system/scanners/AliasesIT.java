package dev.sluice.system.scanners;

import static dev.sluice.system.scanners.MailHost.message;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A Postfix whose aliases Sluice does not know, with a blind copy of all mail and a relay to other hosts. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class AliasesIT {
    private static final String BLOCKED = "ads@spam.example";
    private static final MailHost HOST = MailHost.shared();
    private static final Dovecot DOVECOT = HOST.dovecot;
    private static final int UNFILTERED = FreePorts.one();
    private static Sink outside;
    private static Postfix postfix;
    private static String archive;

    @BeforeAll
    static void start() throws IOException {
        outside = new Sink();
        archive = HOST.tenant("archive").at("archive");
        postfix = Postfix.before(DOVECOT);
        String aliases = """
            /^(.*)@old\\.(.*\\.example)$/ $1@$2
            /^(team|list|held|abuse)@(.*)$/ ann@$2, bob@$2, cat@$2
            /^sales@(.*)$/ ann@$1, bob@$1
            /^dan@(.*)$/ dan@$1, bob@$1
            /^late@(.*)$/ late@$1, slow@$1
            /^away@(.*)$/ friend@else.test
            /^junk@(.*)$/ cat@$1
            """;
        postfix.main("""
                    virtual_alias_maps = regexp:%s
                    always_bcc = %s
                    recipient_delimiter = -
                    queue_run_delay = 1s
                    minimal_backoff_time = 1s
                    maximal_backoff_time = 1s
                    default_transport = smtp:[127.0.0.1]:%d
                    """.formatted(postfix.write("aliases", aliases), archive, outside.port()))
                .listening()
                .master("127.0.0.1:" + UNFILTERED + " inet n - n - - smtpd\n")
                .install(HOST.listsOnly())
                .start();
    }

    @AfterAll
    static void stop() throws IOException {
        postfix.close();
        outside.close();
    }

    @AfterEach
    void nothingElseLeftTheHost() {
        delivered();
        assertThat(outside.received).isEmpty();
    }

    @Test
    void eachTargetOfAnAliasOrAnAliasDomainGetsItsOwnPolicy() throws IOException {
        Tenant t = HOST.tenant("cat");
        block(t, "ann", MailHost.SENDER);
        block(t, "cat", MailHost.SENDER);
        send(MailHost.SENDER, "team@old." + t.domain());
        assertThat(DOVECOT.only(t.ann(), "Spam")).doesNotContain(t.bob(), t.at("cat"));
        assertThat(DOVECOT.only(t.bob(), "INBOX")).doesNotContain(t.ann(), t.at("cat"));
        DOVECOT.only(t.at("cat"), "Spam");
    }

    @Test
    void anAliasThatIncludesItselfAndTheBlindCopyAreExpandedOnce() throws IOException {
        Tenant t = HOST.tenant("dan", "cat");
        block(t, "dan", MailHost.SENDER);
        send(MailHost.SENDER, t.at("dan"), t.ann(), t.at("cat"));
        delivered();
        DOVECOT.only(t.at("dan"), "Spam");
        DOVECOT.only(t.bob(), "INBOX");
        String id = DOVECOT.only(t.ann(), "INBOX")
                .lines()
                .filter(line -> line.startsWith("Message-ID"))
                .findFirst()
                .orElseThrow();
        assertThat(DOVECOT.messages(archive, "INBOX"))
                .filteredOn(copy -> copy.contains(id))
                .hasSize(1);
    }

    @Test
    void oneTargetsBlockEntryStaysTheirsWhenTheDirectoryKnowsTheAliasAsTheirs() throws IOException {
        Tenant t = HOST.tenant();
        t.addUser(Map.of("name", "sales", "parent_id", t.annId()));
        block(t, "ann", MailHost.SENDER);
        assertThat(HOST.deployment.edge().policy(t.at("sales")).text()).contains(t.ann());
        send(MailHost.SENDER, t.at("sales"));
        DOVECOT.only(t.ann(), "Spam");
        DOVECOT.only(t.bob(), "INBOX");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RCPT TO:<%s>",
                "RCPT TO:<%s> ORCPT=rfc822;x@else.test",
                " rcpt to:<%s>\torcpt=rfc822;x@else.test NOTIFY=NEVER",
                "RCPT TO:<%s> ORCPT\\=rfc822;x@else.test"
            })
    void aListKeepsItsBlockEntriesWhateverOrcptTheSenderWrites(String command) throws IOException {
        Tenant t = HOST.tenant("cat");
        addList(t, "list");
        block(t, "list", MailHost.SENDER);
        try (Smtp smtp = new Smtp(postfix.port)) {
            smtp.say("EHLO mail.shop.example");
            smtp.say("MAIL FROM:<" + MailHost.SENDER + ">");
            assertThat(smtp.say("RCPT TO:<" + t.at("list") + "> ORCPT=rfc822;a@else.test ORCPT=rfc822;b@else.test"))
                    .startsWith("501");
            assertThat(smtp.say(command.formatted(t.at("list")))).startsWith("250");
            assertThat(smtp.data(message(MailHost.SENDER))).startsWith("250");
        }
        for (String member : List.of(t.ann(), t.bob(), t.at("cat"))) {
            assertThat(DOVECOT.only(member, "Spam")).contains("scope=mailbox:" + t.at("list"));
        }
    }

    @Test
    void aListsQuarantineGetsOneCopyAndItsMembersNone() throws IOException {
        Tenant t = HOST.tenant("cat", "quarantine");
        t.addUser(Map.of("name", "quarantine"));
        addList(t, "held");
        HOST.settings(t, "ex", "held", Map.of("sendToDomainQuarantine", "true"));
        send(BLOCKED, t.at("held"));
        delivered();
        assertThat(DOVECOT.only(t.at("quarantine"), "Quarantine")).contains("X-Sluice-Recipient: " + t.at("held"));
        assertThat(DOVECOT.folder.resolve("mail").resolve(t.ann())).doesNotExist();
    }

    @Test
    void spamForAnOutsideTargetIsQuarantinedOrElseRelayedWithItsSubjectUntouched() throws IOException {
        Tenant t = HOST.tenant("quarantine");
        HOST.settings(t, "", "", Map.of("rsEmail.spamHandling", "labelSubject"));
        send(BLOCKED, t.at("away"));
        delivered();
        assertThat(outside.received.remove().message())
                .contains("X-Sluice-Possible-Spam: [SPAM]\r\n", "\r\nSubject: Our new catalogue\r\n");

        t.addUser(Map.of("name", "quarantine"));
        block(t, "ann", "wait@until.example");
        send(BLOCKED, t.at("away"));
        assertThat(DOVECOT.only(t.at("quarantine"), "Quarantine")).contains("X-Sluice-Recipient: " + t.at("away"));
        send(MailHost.SENDER, t.at("away"));
        delivered();
        assertThat(outside.received.remove().message()).contains("X-Sluice-Action: deliver");
    }

    @Test
    void aForwardingAddressThatIsAnAliasIsExpanded() throws IOException {
        Tenant t = HOST.tenant("cat");
        HOST.settings(
                t,
                "rs",
                "ann",
                Map.of("rsEmail.spamHandling", "toAddress", "rsEmail.spamForwardingAddress", t.at("junk")));
        send(BLOCKED, t.ann());
        assertThat(DOVECOT.only(t.at("cat"), "INBOX")).contains("X-Sluice-Recipient: " + t.ann());
    }

    @Test
    void aTagAfterTheHostsOwnDelimiterLeadsToItsMailboxsPolicy() throws IOException {
        Tenant t = HOST.tenant("ann-shop");
        block(t, "ann", MailHost.SENDER);
        send(MailHost.SENDER, t.at("ann-shop"));
        assertThat(DOVECOT.only(t.at("ann-shop"), "Spam")).contains("scope=mailbox:" + t.ann());
        assertThat(HOST.admin
                        .api("POST", "/explain", Map.of("recipient", t.at("ann-shop"), "sender", MailHost.SENDER))
                        .expect(200)
                        .json()
                        .at("/reason/scope")
                        .asText())
                .isEqualTo("mailbox:" + t.ann());
    }

    @Test
    void aCopyThatIsRetriedAloneEndsAsExplainSaid() throws IOException {
        Tenant t = HOST.tenant("late", "slow");
        HOST.settings(t, "rs", "late", Map.of("rsEmail.spamHandling", "delete"));
        block(t, "late", MailHost.SENDER);
        assertThat(explained(t.at("late"), t.at("late"), MailHost.SENDER)).isEqualTo("discard");
        assertThat(explained(t.at("late"), t.at("slow"), MailHost.SENDER)).isEqualTo("deliver");

        // With the return port refusing mail, the first try ends only the discarded copy.
        String back = "127.0.0.1:" + HOST.listsOnly().backExpanded() + "/inet/smtpd_client_restrictions";
        String restrictions = postfix.postconf("-Ph", back).strip();
        postfix.postconf("-P", back + "=defer");
        // After a reload, a connection that the node has kept would still take mail.
        postfix.restart();
        try {
            send(MailHost.SENDER, t.at("late"));
            eventually(() -> assertThat(postfix.queue())
                    .contains("delay_reason", t.at("slow"))
                    .doesNotContain(t.at("late")));
        } finally {
            postfix.postconf("-P", back + "=" + restrictions);
            postfix.reload();
        }
        DOVECOT.only(t.at("slow"), "INBOX");
    }

    @Test
    void aListWithTheFilterOffReachesItsMembersAndEachHasARecord() throws IOException {
        Tenant t = HOST.tenant("cat");
        addList(t, "abuse");
        HOST.settings(t, "rs", "abuse", Map.of("filterLevel", "off"));
        HOST.settings(t, "", "", Map.of("filterLevel", "exclusive", "rsEmail.spamHandling", "delete"));
        send(MailHost.SENDER, t.at("abuse"));
        for (String member : List.of(t.ann(), t.bob())) {
            assertThat(explained(t.at("abuse"), member, MailHost.SENDER)).isEqualTo("deliver");
            DOVECOT.only(member, "INBOX");
            eventually(() -> assertThat(logged("mailbox:" + member)).containsExactly("deliver filter_off"));
        }
    }

    @Test
    void aForwarderInADomainWithACatchAllIsNoneOfItsOwnersBusiness() throws IOException {
        Tenant t = HOST.tenant();
        t.addUser(Map.of("name", "*", "parent_id", t.annId()));
        HOST.settings(t, "rs", "ann", Map.of("rsEmail.spamHandling", "delete"));
        block(t, "ann", MailHost.SENDER);
        assertThat(explained(t.at("away"), "friend@else.test", MailHost.SENDER)).isEqualTo("deliver");
        send(MailHost.SENDER, t.at("away"));
        delivered();
        assertThat(outside.received.remove().message()).contains("X-Sluice-Action: deliver");
        eventually(() -> assertThat(logged("domain:" + t.domain())).containsExactly("deliver score"));
        assertThat(logged("mailbox:" + t.ann())).isEmpty();
    }

    @Test
    void spamThatIsForwardedToAnotherCustomerMeetsTheirPolicyAndTheirLog() throws IOException {
        Tenant t = HOST.tenant();
        Tenant other = HOST.tenant();
        block(other, "ann", MailHost.SENDER);
        for (var forward : Map.of("ann", other.ann(), "bob", other.at("team")).entrySet()) {
            HOST.settings(
                    t,
                    "rs",
                    forward.getKey(),
                    Map.of(
                            "filterLevel",
                            "exclusive",
                            "rsEmail.spamHandling",
                            "toAddress",
                            "rsEmail.spamForwardingAddress",
                            forward.getValue()));
        }
        assertThat(explained(t.ann(), t.ann(), MailHost.SENDER)).isEqualTo("forward");
        assertThat(explained(t.bob(), t.bob(), MailHost.SENDER)).isEqualTo("to_folder");
        send(MailHost.SENDER, t.ann(), t.bob());
        DOVECOT.only(other.ann(), "Spam");
        DOVECOT.only(t.bob(), "Spam");
        eventually(() -> assertThat(logged("domain:" + other.domain())).containsExactly("to_folder block_entry"));
    }

    @Test
    void aForgedHeaderFromAnUnfilteredPortNeverReachesSieve() throws IOException {
        Tenant t = HOST.tenant();
        String forged = message(MailHost.SENDER, "X-Sluice-Action: quarantine", "x-sluice-action : to_folder");
        assertThat(Smtp.send(UNFILTERED, MailHost.SENDER, List.of(t.ann()), forged))
                .startsWith("250");
        assertThat(DOVECOT.only(t.ann(), "INBOX")).doesNotContainIgnoringCase("x-sluice");
    }

    private static void addList(Tenant t, String name) {
        t.addUser(Map.of("name", name, "user_type", "mailing_list"));
    }

    private static String explained(String recipient, String deliveredTo, String sender) {
        return HOST.admin
                .api("POST", "/explain", Map.of("recipient", recipient, "deliveredTo", deliveredTo, "sender", sender))
                .expect(200)
                .json()
                .at("/action/type")
                .asText();
    }

    private static List<String> logged(String scope) {
        return HOST.admin
                .api("GET", "/messages?scope=" + scope)
                .expect(200)
                .json()
                .path("messages")
                .valueStream()
                .map(row -> row.at("/action/type").asText() + " "
                        + row.at("/reason/rule").asText())
                .toList();
    }

    private static void block(Tenant t, String mailbox, String sender) {
        HOST.admin.awaitLive(HOST.admin
                .rackspace("POST", t.spam("rs", mailbox, "blacklist") + "/" + sender)
                .expect(200));
    }

    private static void send(String sender, String... recipients) throws IOException {
        assertThat(Smtp.send(postfix.port, sender, List.of(recipients), message(sender)))
                .startsWith("250");
    }

    /** Twice, since one listing can miss a message that moves between two queues. */
    private static void delivered() {
        eventually(() -> assertThat(postfix.queue() + postfix.queue()).isEmpty());
    }
}
