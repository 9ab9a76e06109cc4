package dev.sluice.system.launcher;

import static dev.sluice.testkit.Eventually.eventually;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.KeptMail;
import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

@ResourceLock(Lanes.LAUNCHER)
class AdminCommandsIT {
    private final Launched sluice = Launched.shared();
    private final Caller admin = sluice.admin();
    private final Tenant tenant = Tenant.create(admin);
    private final String domain = "domain:" + tenant.domain();
    private final String scope = "--scope=" + domain;

    @Test
    void sendersAreBlockedAsOneChangeListedUndoneAndRemoved() throws IOException {
        assertThat(run(1, "block", "a@x.example", "abc", scope)).contains("abc").doesNotContain("line 3");
        String change = run(0, "block", "a@x.example", "*.y.example", scope, "--note", "a \"b\", c", "--wait")
                .replaceFirst("(?s)2 added.* Change (\\S+) is live on 1 node.*", "$1");
        assertThat(sluice.edge().outcome(Map.of("recipient", tenant.ann(), "sender", "z@m.y.example")))
                .isEqualTo("spam block_entry");
        assertThat(run(0, "lists", scope)).containsPattern("block +a@x.example +a \"b\", c");
        assertThat(run(0, "lists", scope, "--json").strip())
                .isEqualTo(admin.api("GET", "/lists/" + domain + "/entries").text());
        assertThat(run(0, "history", scope))
                .containsPattern(change + " +First provider key .* added block entry .*, and 1 more");

        run(0, "undo", change);
        run(0, "allow", "bank.example", "--verified", scope);
        assertThat(run(1, "remove", "*@Bank.example", "a@x.example", scope)).contains("nothing was removed");
        assertThat(run(0, "remove", "*@Bank.example", scope)).startsWith("1 removed");
    }

    @Test
    void aFileIsImportedByteForByteAndExported(@TempDir Path folder) throws IOException {
        String file = Files.writeString(folder.resolve("list.csv"), "pattern,note\na@x.example,Grüße\nabc,\n", UTF_16)
                .toString();

        assertThat(run(1, "import", file, scope, "--kind", "allow")).contains("line 3");
        assertThat(run(0, "import", file, scope, "--kind", "allow", "--skip-problems"))
                .contains("1 added", "Left out, wrong: 1 line");
        assertThat(run(0, "export", scope)).contains("allow,a@x.example,Grüße");
    }

    @Test
    void aKeyIsAddedUsedFromTheEnvironmentAndRevoked() throws IOException {
        String key = run(0, "keys", "add", "help desk", scope, "--role", "read").strip();
        Map<String, String> withKey = Map.of("SLUICE_URL", sluice.connection().gateway(), "SLUICE_KEY", key);
        admin.awaitLive(tenant.add("blacklist", "shop.example"));
        sluice.edge()
                .decide(Map.of(
                        "recipient",
                        tenant.ann(),
                        "sender",
                        "a@shop.example",
                        "message",
                        Map.of("subject", "Sale \u202e!")));

        eventually(() -> assertThat(Launched.run(withKey, "messages", "--sender", "shop.example")
                        .output())
                .containsPattern("to_folder +block_entry @shop.example +Sale")
                .doesNotContain("\u202e"));
        assertThat(Launched.run(withKey, "status").output())
                .contains("role read on " + domain)
                .doesNotContain("NODE");
        assertThat(Launched.run(withKey, "block", "a@x.example", scope))
                .matches(refused -> refused.status() == 1 && refused.output().contains("role write"));
        assertThat(run(0, "keys", "--limit", "10000")).contains("help desk");

        run(0, "keys", "revoke", key);
        assertThat(Launched.run(withKey, "status").status()).isOne();
    }

    @Test
    void aCustomerIsSetUpFromNothing() throws IOException {
        String name = Tenant.unique() + ".example";
        String mailbox = "--scope=mailbox:eve@" + name;
        run(0, "directory", "add", "account", name);
        run(0, "directory", "add", "domain", name, "--in", name);
        run(0, "directory", "add", "mailbox", "eve@" + name);
        run(0, "directory", "add", "mailbox", "info@" + name, "--alias-of", "eve");
        assertThat(run(1, "set", mailbox, "--spam-above", "9", "--spam", "toAddress"))
                .contains("to is required");
        assertThat(admin.api("GET", "/thresholds/mailbox:eve@" + name)
                        .json()
                        .path("own")
                        .asBoolean())
                .isFalse();
        assertThat(run(
                        0,
                        "set",
                        "--scope=mailbox:info@" + name,
                        "--spam-above",
                        "never",
                        "--spam",
                        "labelSubject",
                        "--discard-from",
                        "15",
                        "--preference",
                        "use_bayes=0",
                        "--wait"))
                .contains("leads to mailbox:eve@" + name);
        assertThat(run(0, "settings", mailbox))
                .containsPattern("spam-above +never +mailbox:eve")
                .containsPattern("discard-from +15")
                .containsPattern("use_bayes +0");
        run(0, "reset", mailbox, "thresholds", "--wait");
        assertThat(run(0, "settings", mailbox)).containsPattern("spam-above +5.6 +(default|provider)");
        run(1, "directory", "remove", "domain:" + name);
        run(0, "directory", "remove", "mailbox:info@" + name);
        assertThat(run(0, "directory", "list", "--scope=domain:" + name))
                .contains("eve@")
                .doesNotContain("info@");
    }

    @Test
    void aMisspeltMailboxIsRefusedByTheNewCommandsAndAnnouncedByTheOld() throws IOException {
        String typo = "--scope=mailbox:" + tenant.at("anne");
        assertThat(run(1, "set", typo, "--spam", "delete")).contains("no mailbox");
        assertThat(run(0, "block", "a@x.example", typo))
                .contains("There is no mailbox " + tenant.at("anne") + ", so this adds it");
    }

    @Test
    void messagesComeAsCsvThatASpreadsheetDoesNotRun() throws IOException {
        admin.awaitLive(tenant.add("blacklist", "shop.example"));
        sluice.edge().decide(Map.of("recipient", tenant.ann(), "message", Map.of("subject", "=1+\"1\"")));
        eventually(() -> assertThat(run(0, "messages", "--to", tenant.ann(), "--since", "1h", "--csv"))
                .contains("\"'=1+\"\"1\"\"\""));
    }

    @Test
    void healthExitsAsANagiosPluginDoes() throws IOException {
        eventually(() -> assertThat(run(0, "health")).startsWith("OK: all").contains("Kafka", "disk on "));
        assertThat(Launched.run(
                        Map.of("SLUICE_URL", "http://127.0.0.1:" + FreePorts.one(), "SLUICE_KEY", "a.b"), "health"))
                .matches(down -> down.status() == 2 && down.output().startsWith("DOWN"));
    }

    @Test
    void theAdminKeyIsNotPrintedIntoAFile() {
        assertThat(sluice.output()).contains("adminKey in ").doesNotContain(admin.secret());
    }

    @Test
    void theDemoIsShownAndExplained() throws IOException {
        assertThat(run(0, "status")).contains("NODE", "role admin on provider");
        assertThat(run(0, "explain", "--to", "info@example.com", "--from", "news@shop.example", "--spf", "Pass"))
                .contains("The message is clean", "leads to the mailbox ann@example.com", "lost", "@shop.example");
    }

    @Test
    void wrongUsageIsStatusTwoAndAnUnreachableSluiceOne() throws IOException {
        assertThat(run(2, "explain", "--to", tenant.ann(), "--spf", "maybe"))
                .contains("softfail", "Usage: sluice explain");
        assertThat(run(2, "lists", "--scope", "example.com")).contains("domain:");
        assertThat(run(2, "check")).contains("Usage: sluice check").doesNotContain("edge-node");
        Map<String, String> nowhere = Map.of("SLUICE_URL", "http://127.0.0.1:" + FreePorts.one(), "SLUICE_KEY", "a.b");
        assertThat(Launched.run(nowhere, "keys"))
                .isEqualTo(new Launched.Outcome(
                        1, "sluice: cannot ask " + nowhere.get("SLUICE_URL") + ": nothing answers there\n"));
    }

    @Test
    void bashCompletesCommandsAndValues() throws IOException {
        String script = """
                source <("$0" completion)
                complete() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); COMP_LINE="$*"; _complete_sluice 2> /dev/null; echo "${COMPREPLY[@]}"; }
                complete sluice hi
                complete sluice explain --spf so
                """;
        Process bash = new ProcessBuilder(
                        "bash", "-c", script, Deployment.ROOT.resolve("sluice").toString())
                .start();

        assertThat(new String(bash.getInputStream().readAllBytes(), StandardCharsets.UTF_8).lines())
                .containsExactly("history", "softfail");
    }

    @Test
    void keptMailIsListedShownAsPlainTextReleasedAndDeleted() throws IOException {
        KeptMail mail = new KeptMail(sluice, tenant);
        mail.blockAndHold();
        String apples = mail.keep("Apples", "X-Note: \u001b[2J\n\nOne\u001b]0;title\u0007\nTwo\n");
        String pears = mail.keep("=?utf-8?q?Pears=E2=80=AE=1B?=");
        mail.keep("Plums");

        assertThat(run(0, "quarantine", "list", scope, "--state", "held"))
                .containsPattern(pears + " +held .* Pears")
                .doesNotContain("\u001b", "\u202e");
        assertThat(run(0, "quarantine", "show", apples))
                .contains("Subject: Apples", "\nTwo")
                .doesNotContain("\u001b", "\u0007");
        assertThat(run(0, "quarantine", "release", apples)).containsPattern(apples + " +released");
        run(0, "quarantine", "delete", pears);
        run(1, "quarantine", "release", pears);
        assertThat(run(0, "quarantine", "list", scope, "--now-clean")).doesNotContain("Plums");
        run(0, "remove", KeptMail.SENDER, scope, "--wait");
        run(0, "allow", KeptMail.SENDER, scope, "--wait");
        run(0, "quarantine", "release", "--now-clean", scope);

        assertThat(mail.delivered()).containsExactly("Apples", "Plums");
    }

    @Test
    void rulesAreSetInPartShownExplainedAndReset(@TempDir Path folder) throws IOException {
        String mailbox = "--scope=mailbox:" + tenant.ann();
        run(
                0,
                "set",
                scope,
                "--hold-spam",
                "--hold-days",
                "14",
                "--discard-from",
                "15",
                "--refuse",
                "--block-attachments",
                "exe,.JS",
                "--wait");
        run(0, "set", mailbox, "--digest", "weekly", "--discard-from", "18", "--wait");

        assertThat(run(0, "settings", mailbox))
                .containsPattern("hold-days +14 +mailbox:")
                .containsPattern("digest +weekly")
                .containsPattern("refuse +true +mailbox:")
                .containsPattern("block-attachments +exe,js +domain:");
        assertThat(run(0, "explain", "--to", tenant.ann(), "--attachment", "a.exe"))
                .contains("is spam", "exe");
        assertThat(run(0, "explain", "--to", tenant.ann(), "--virus", "Eicar-Test"))
                .contains("is spam", "Eicar-Test");
        String saved = Files.writeString(
                        folder.resolve("a.eml"),
                        "From: a@x.example\nContent-Type: application/octet-stream; name=a.js\n\nx\n")
                .toString();
        assertThat(run(0, "check", "--to", tenant.ann(), saved)).contains("action=hold rule=attachment");
        assertThat(run(0, "check", "--to", tenant.ann(), "--virus", "Eicar-Test", saved))
                .contains("rule=virus");
        assertThat(run(0, "history", scope)).contains("added quarantine rules", "added attachment rules");

        run(0, "reset", mailbox, "quarantine");
        run(0, "reset", scope, "attachments");
        run(0, "set", scope, "--observe", "--wait");
        assertThat(run(0, "settings", mailbox))
                .containsPattern("digest +daily +domain:")
                .containsPattern("block-attachments +none")
                .containsPattern("observe +true");
    }

    @Test
    void anAmavisWithNoDatabaseIsMigratedFromItsConfiguration(@TempDir Path folder) throws IOException {
        Files.writeString(
                folder.resolve("20-defaults"),
                "$banned_filename_re = new_RE(qr'.\\.(exe|vbs)$'i, qr'^\\.(exe-ms)$');\n");
        Files.writeString(folder.resolve("50-user.bak"), "$banned_filename_re = undef;\n");

        assertThat(run(
                        0,
                        "migrate",
                        "amavis",
                        "--config",
                        folder.toString(),
                        "--account",
                        String.valueOf(tenant.accountId()),
                        "--threshold",
                        "5",
                        "--upper-threshold",
                        "10",
                        "--kill-level",
                        "hold",
                        "--apply"))
                .contains("exe-ms", "file(1)");

        eventually(() -> assertThat(sluice.edge().policy(tenant.ann()).text()).contains("\"block\":[\"exe\",\"vbs\"]"));
        assertThat(sluice.edge().outcome(Map.of("recipient", tenant.ann(), "score", 9.9)))
                .isEqualTo("possible_spam score");
        assertThat(sluice.edge()
                        .decide(Map.of("recipient", tenant.ann(), "score", 10))
                        .toString())
                .contains("\"hold\":true");
        assertThat(run(2, "migrate", "mailcow")).contains("--db");
    }

    private String run(int status, String... arguments) throws IOException {
        String[] all = Arrays.copyOf(arguments, arguments.length + 1);
        all[arguments.length] = "--data=" + sluice.data();
        Launched.Outcome outcome = Launched.run(Map.of(), all);
        assertThat(outcome.status()).as(outcome.output()).isEqualTo(status);
        return outcome.output();
    }
}
